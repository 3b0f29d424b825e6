// From what the user typed to the string that the driver gets.
import { isSecretSetting, LegworkError, withoutPassword } from '../../core/index.js';
import { braced, parseConnectionString } from '../data-sources/connection-string.js';
import { type Settings, sameName, settingOf } from '../data-sources/ini-file.js';
import { findSource, installedDrivers } from '../data-sources/odbc-files.js';
import type { Dialect } from '../dialects/dialect.js';
import { mariadb } from '../dialects/mariadb.js';
import { otherDialect } from '../dialects/other-drivers.js';
import { postgres } from '../dialects/postgres.js';
import { sqlite } from '../dialects/sqlite.js';
import type { DatabaseLabel } from '../driver/driver-process.js';

export interface Target extends DatabaseLabel {
  connectionString: string;
  dialect: Dialect;
}

async function dialectOf(driver: string, settings: Settings[]): Promise<Dialect> {
  const installed = (await installedDrivers().catch(() => [])).find(({ name }) => sameName(name, driver));
  const library = (installed && settingOf(installed.settings, 'Driver')) ?? driver;
  if (/psqlodbc|^postgresql/i.test(library)) return postgres;
  if (/mysql|myodbc|maria|maodbc/i.test(library)) return mariadb(settings);
  return /sqlite3/i.test(library) ? sqlite : otherDialect;
}

function hider(all: Settings[]): Target['hide'] {
  const secrets = all
    .flatMap((settings) => Object.entries(settings))
    .flatMap(([key, value]) => (isSecretSetting(key) ? value : (/password\s*=\s*'?([^\s']+)/i.exec(value)?.[1] ?? [])))
    .filter(Boolean)
    .sort((a, b) => b.length - a.length);
  return (text) => secrets.reduce((result, secret) => result.replaceAll(secret, '***'), text);
}

/** `source` is the name of a data source or a connection string. */
export async function resolveTarget(source: string, login: { user?: string; password?: string }): Promise<Target> {
  const { user, password } = login;
  const texts = [source, user ?? '', password ?? ''];
  if (texts.some((text) => typeof text !== 'string' || text.includes('\0')) || /^\s*$|^[\w+:]+:\/\//.test(source)) {
    const example = '"Driver=SQLite3;Database=site.db"';
    throw new LegworkError('BAD_INPUT', `Give the name of a data source, or an ODBC connection string like ${example}`);
  }
  const written = /[=;]/.test(source) ? source.trim() : `DSN=${source.trim()}`;
  const given = parseConnectionString(written);
  const dsn = settingOf(given, 'DSN');
  // A file that we cannot read is the driver manager's to report.
  const stored = (dsn && (await findSource(dsn).catch(() => undefined))?.settings) || {};
  const driver = settingOf(stored, 'Driver') ?? settingOf(given, 'Driver') ?? '';
  const dialect = await dialectOf(driver, [stored, given]);

  // A user name goes in braces only where it must, since not every driver takes them off.
  const uid = user !== undefined && /[;{}]/.test(user) ? braced(user) : user;
  const added = Object.entries({ ...dialect.settings, UID: uid, PWD: password && braced(password) })
    .filter(([key, value]) => value !== undefined && settingOf(given, key) === undefined)
    .map(([key, value]) => `${key}=${value};`);
  const hide = hider([given, stored, { password: password ?? '' }]);
  const place = ['Database', 'Server', 'Servername'].flatMap((key) => settingOf(given, key) || []).join(' on ');
  return {
    connectionString: `${written}${written.endsWith(';') ? '' : ';'}${added.join('')}`,
    label: hide(withoutPassword(dsn ?? (place || driver || 'the database'))),
    dialect,
    hide,
  };
}
