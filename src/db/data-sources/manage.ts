import { stat } from 'node:fs/promises';
import {
  isSecretSetting,
  LegworkError,
  type OptionNames,
  type Warn,
  warn,
  warnOfUnknownOptions,
} from '../../core/index.js';
import { Table } from '../../tables/index.js';
import { type IniFile, sameName, settingOf } from './ini-file.js';
import {
  type DataSourceScope,
  editSources,
  entriesOf,
  findSource,
  installedDrivers,
  isReserved,
  sourceFile,
} from './odbc-files.js';

export interface DataSourceOptions {
  /** A new data source is the user's by default. An existing one is looked for among the user's, then the system's. */
  scope?: DataSourceScope | undefined;
  onWarning?: Warn | undefined;
}

const DATA_SOURCE_OPTIONS: OptionNames<DataSourceOptions> = { scope: true, onWarning: true };

/** A data source as the driver manager's file has it. */
export interface DataSource {
  name: string;
  scope: DataSourceScope;
  /** A password is there for the asking, but not enumerable, so that it is never printed by accident. */
  settings: Record<string, string>;
}

/** The settings of a data source, such as `{ Driver: 'SQLite3', Database: '/var/db/site.db' }`. */
export type DataSourceSettings = Record<string, string | number | null>;

function requireFiles(): void {
  if (process.platform !== 'win32') return;
  throw new LegworkError('CONFIG', 'Windows keeps drivers and data sources in its registry; use odbcad32.exe');
}

/**
 * The installed ODBC drivers: name, library and description.
 * @example await odbcDrivers()
 */
export async function odbcDrivers(): Promise<Table> {
  requireFiles();
  const rows = (await installedDrivers()).map(({ name, settings }) => [
    name,
    settingOf(settings, 'Driver64') ?? settingOf(settings, 'Driver'),
    settingOf(settings, 'Description'),
  ]);
  return new Table(['name', 'library', 'description'], rows);
}

/**
 * The user's and the system's data sources (DSNs): name, scope, driver and description.
 * @example await dataSources()
 */
export async function dataSources(): Promise<Table> {
  requireFiles();
  const rows = [];
  for (const scope of ['user', 'system'] as const) {
    for (const { name, settings } of await entriesOf(sourceFile(scope))) {
      rows.push([name, scope, settingOf(settings, 'Driver'), settingOf(settings, 'Description')]);
    }
  }
  return new Table(['name', 'scope', 'driver', 'description'], rows);
}

const missing = (name: string) =>
  new LegworkError('CONFIG', `There is no data source "${name}"; see what there is with: legwork sql --dsns`);

const holds = (file: IniFile, name: string) => file.sections().some((section) => sameName(section.name, name));

async function existingSource(name: string, { scope }: DataSourceOptions): Promise<DataSource> {
  requireFiles();
  const source = await findSource(String(name), scope);
  if (!source) throw missing(name);
  return source;
}

/**
 * The settings of one data source.
 * @example (await readDataSource('site')).settings.Database
 */
export async function readDataSource(name: string, options: DataSourceOptions = {}): Promise<DataSource> {
  warnOfUnknownOptions('readDataSource', options, DATA_SOURCE_OPTIONS);
  const source = await existingSource(name, options);
  for (const [key, value] of Object.entries(source.settings)) {
    if (isSecretSetting(key) || /password\s*=/i.test(value))
      Object.defineProperty(source.settings, key, { enumerable: false });
  }
  return source;
}

/** unixODBC trims each value, has no escapes, and reads 1,000 bytes of a line. */
function checked(settings: DataSourceSettings): [string, string | null][] {
  if (typeof settings !== 'object' || settings === null || Array.isArray(settings)) {
    throw new LegworkError('BAD_INPUT', "Give the settings as an object, such as { Driver: 'SQLite3' }");
  }
  return Object.getOwnPropertyNames(settings).map((key) => {
    const given = settings[key];
    if (!/^\w(?:[\w .-]*\w)?$/.test(key)) throw new LegworkError('BAD_INPUT', `"${key}" cannot name a setting`);
    if (given === null) return [key, null];
    const value = String(given);
    const plain = ['string', 'number'].includes(typeof given) && value === value.trim() && !/\p{Cc}/u.test(value);
    if (plain && Buffer.byteLength(key + value) <= 990) return [key, value];
    const rule = 'one line of text, of at most 990 bytes with its name, and with no space at either end';
    throw new LegworkError('BAD_INPUT', `The setting ${key} must be ${rule}`);
  });
}

async function write(
  source: { name: string; scope: DataSourceScope; exists: boolean },
  settings: DataSourceSettings,
  onWarning: Warn = warn,
): Promise<void> {
  const { name, scope, exists } = source;
  const entries = checked(settings);
  await editSources(scope, (file) => {
    if (exists && !holds(file, name)) throw missing(name);
    if (!exists && holds(file, name)) {
      throw new LegworkError('CONFIG', `There is already a ${scope} data source "${name}"; change it or remove it`);
    }
    for (const [key, value] of entries) value === null ? file.unset(name, key) : file.set(name, key, value);
    const result = file.sections().find((section) => sameName(section.name, name));
    if (!result || !settingOf(result.settings, 'Driver')) {
      throw new LegworkError('BAD_INPUT', `The data source "${name}" needs a Driver; see: legwork sql --drivers`);
    }
  });
  const path = sourceFile(scope);
  if (entries.some(([key, value]) => isSecretSetting(key) && value) && (await stat(path)).mode & 0o044) {
    onWarning(`other users can read the password of "${name}" in ${path}`);
  }
}

/**
 * Adds a data source, leaving every other line of the file as it was.
 * @example await addDataSource('site', { Driver: 'SQLite3', Database: '/var/db/site.db' })
 */
export async function addDataSource(
  name: string,
  settings: DataSourceSettings,
  options: DataSourceOptions = {},
): Promise<void> {
  warnOfUnknownOptions('addDataSource', options, DATA_SOURCE_OPTIONS);
  requireFiles();
  const wellFormed = typeof name === 'string' && name === name.trim() && /^[^[\]{}(),;?*=!@\\\p{Cc}]+$/u.test(name);
  if (!wellFormed || Buffer.byteLength(name) > 32 || isReserved(name)) {
    const rule = 'ODBC allows 1 to 32 bytes, none of []{}(),;?*=!@\\, and keeps "ODBC" for itself';
    throw new LegworkError('BAD_INPUT', `That cannot be the name of a data source: ${rule}`);
  }
  await write({ name, scope: options.scope ?? 'user', exists: false }, settings, options.onWarning);
}

/**
 * Changes the given settings of a data source and keeps the others. `null` removes a setting.
 * @example await changeDataSource('site', { Database: '/srv/site.db', Timeout: null })
 */
export async function changeDataSource(
  name: string,
  changes: DataSourceSettings,
  options: DataSourceOptions = {},
): Promise<void> {
  warnOfUnknownOptions('changeDataSource', options, DATA_SOURCE_OPTIONS);
  await write({ ...(await existingSource(name, options)), exists: true }, changes, options.onWarning);
}

/**
 * Removes a data source. Its database is not touched.
 * @example await removeDataSource('site')
 */
export async function removeDataSource(name: string, options: DataSourceOptions = {}): Promise<void> {
  warnOfUnknownOptions('removeDataSource', options, DATA_SOURCE_OPTIONS);
  await editSources((await existingSource(name, options)).scope, (file) => {
    file.remove(name);
    file.unset('ODBC Data Sources', name);
  });
}
