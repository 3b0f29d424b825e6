// From what the user typed to the string that the driver gets.
import { LegworkError, withoutPassword } from '../core/index.js';
import type { Dialect } from './dialect.js';
import { type Settings, sameName, settingOf } from './ini.js';
import { findSource, installedDrivers } from './odbc-files.js';
import { otherDialect } from './other-drivers.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';

export interface Target {
  connectionString: string;
  /** Names the database in messages. */
  label: string;
  dialect: Dialect;
  /** Masks the passwords in a text. */
  hide(text: string): string;
}

export const isSecret = (key: string) => /pwd|pass(word|wd|phrase)|secret|token/i.test(key);

/** ODBC gives its length in 16 bits. */
const LONGEST = 32_767;

const braced = (value: string) => `{${value.replaceAll('}', '}}')}}`;

/** Errors say where, and quote nothing, since any part may be a password. */
export function parseConnectionString(text: string): Settings {
  if (text.length > LONGEST) throw new LegworkError('LIMIT', `A connection string has ${LONGEST} characters at most`);
  const pair = /([^=;]*)=(?:\s*\{((?:[^}]|\}\})*)\}\s*|(?!\s*\{)([^;]*))(?:;|$)|\s*(?:;|$)/y;
  const entries: [string, string][] = [];
  while (pair.lastIndex < text.length) {
    const found = pair.exec(text);
    if (!found) {
      const advice = 'write KEY=VALUE;KEY=VALUE, with {braces} around a value that has a semicolon';
      throw new LegworkError(
        'BAD_INPUT',
        `Part ${entries.length + 1} of the connection string is not valid; ${advice}`,
      );
    }
    const [, key, quoted, plain = ''] = found;
    if (key !== undefined) entries.push([key.trim(), quoted?.replaceAll('}}', '}') ?? plain.trim()]);
  }
  return Object.fromEntries(entries);
}

async function dialectOf(driver: string): Promise<Dialect> {
  const installed = (await installedDrivers().catch(() => [])).find(({ name }) => sameName(name, driver));
  const library = (installed && settingOf(installed.settings, 'Driver')) ?? driver;
  if (/psqlodbc|^postgresql/i.test(library)) return postgres;
  return /sqlite3/i.test(library) ? sqlite : otherDialect(library);
}

function hider(all: Settings[]): Target['hide'] {
  const secrets = all
    .flatMap((settings) => Object.entries(settings))
    .flatMap(([key, value]) => (isSecret(key) ? value : (/password\s*=\s*'?([^\s']+)/i.exec(value)?.[1] ?? [])))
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
  const dialect = await dialectOf(driver);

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
