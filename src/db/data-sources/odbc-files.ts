// Where unixODBC keeps its drivers and data sources, and how those files are changed safely.
import { existsSync } from 'node:fs';
import { mkdir, rmdir } from 'node:fs/promises';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf, LegworkError, replaceFile, writeError } from '../../core/index.js';
import { IniFile, type Settings, sameName } from './ini-file.js';

/** Whose data source it is: this user's, or every user's. */
export type DataSourceScope = 'user' | 'system';

/** Sections that hold the driver manager's own settings and indexes. */
const RESERVED = ['ODBC', 'ODBC Data Sources', 'ODBC Drivers'];
const LOCK_WAIT = 10_000;

export const isReserved = (name: string) => RESERVED.some((reserved) => sameName(reserved, name));

function systemFolder(): string {
  const usual = ['/etc', '/usr/local/etc', '/opt/homebrew/etc', '/etc/unixODBC'];
  return process.env.ODBCSYSINI || (usual.find((folder) => existsSync(join(folder, 'odbcinst.ini'))) ?? '/etc');
}

/** unixODBC takes the home folder from the account, and not from $HOME. */
function home(): string {
  try {
    return userInfo().homedir;
  } catch {
    return homedir();
  }
}

export function sourceFile(scope: DataSourceScope): string {
  if (scope === 'system') return join(systemFolder(), 'odbc.ini');
  if (scope === 'user') return process.env.ODBCINI || join(home(), '.odbc.ini');
  throw new LegworkError('BAD_INPUT', `The scope of a data source is "user" or "system", not ${String(scope)}`);
}

export async function entriesOf(path: string): Promise<{ name: string; settings: Settings }[]> {
  return (await IniFile.read(path)).sections().filter(({ name }) => !isReserved(name));
}

export async function installedDrivers(): Promise<{ name: string; settings: Settings }[]> {
  const files = [join(systemFolder(), process.env.ODBCINSTINI || 'odbcinst.ini'), join(home(), '.odbcinst.ini')];
  return (await Promise.all(files.map(entriesOf))).flat();
}

/** The data source that the driver manager would use: the user's before the system's. */
export async function findSource(name: string, only?: DataSourceScope) {
  for (const scope of only ? [only] : (['user', 'system'] as const)) {
    const entry = (await entriesOf(sourceFile(scope))).find((source) => sameName(source.name, name));
    if (entry) return { ...entry, scope };
  }
  return undefined;
}

/** Reads, changes and replaces a file, under a lock so that no other edit of ours is lost. */
export async function editSources(scope: DataSourceScope, change: (file: IniFile) => void): Promise<void> {
  const path = sourceFile(scope);
  const lock = `${path}.lock`;
  const taken = (error: unknown) => (codeOf(error) === 'EEXIST' ? true : Promise.reject(writeError(error, path)));
  for (let waited = 0; await mkdir(lock).then(() => false, taken); waited += 20) {
    if (waited >= LOCK_WAIT) {
      throw new LegworkError('TEMPORARY', `${path} is being changed by another process; if it is not, remove ${lock}`);
    }
    await delay(20);
  }
  try {
    const file = await IniFile.read(path);
    change(file);
    const mode = scope === 'user' ? 0o600 : 0o644;
    await replaceFile(path, file.bytes(), { mode: existsSync(path) ? undefined : mode });
  } finally {
    await rmdir(lock);
  }
}
