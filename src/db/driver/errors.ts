import { type ErrorCode, LegworkError } from '../../core/index.js';
import type { Diagnostic, RawFailure } from './binding.js';

/**
 * A failure that the driver or the driver manager reported.
 * @example try { await db.insert('staff', staff); } catch (error) { if (error.sqlState !== '23505') throw error; }
 */
export class DatabaseError extends LegworkError {
  override readonly name = 'DatabaseError';
  /** The five-character SQLSTATE. */
  readonly sqlState: string;
  /** The driver's or the server's own error number. */
  readonly nativeCode: number;
  /** The driver's text, less any password. */
  readonly driverMessage: string;

  constructor(code: ErrorCode, message: string, diagnostic: Diagnostic, options?: ErrorOptions) {
    super(code, message, options);
    this.sqlState = diagnostic.state;
    this.nativeCode = diagnostic.code;
    this.driverMessage = diagnostic.message;
  }
}

/** What to install where the binding is missing or does not load. */
export function bindingError(problem: string): LegworkError {
  const steps =
    'install unixODBC, a compiler and a driver (on Debian: apt install unixodbc-dev g++ make python3, with ' +
    'libsqliteodbc, odbc-postgresql or odbc-mariadb), then run "npm install odbc" where legwork is installed ' +
    '(with -g if it is global), or beside a bundled script';
  return new LegworkError('CONFIG', `Databases need the optional package odbc, which ${problem}; ${steps}`);
}

const CHECK_SETTINGS = 'check the settings, and that the database is there';

/** Drivers disagree on SQLSTATEs: PostgreSQL's gives 08001 for a wrong password, and SQLite's HY000 for everything. */
const KINDS: [test: RegExp, code: ErrorCode, advice: string][] = [
  [/^28|^08.*(authentication failed|no password supplied|pg_hba)/s, 'AUTH', 'check the user and the password'],
  [/^IM00[2-5]|^01000.*open lib/s, 'CONFIG', 'see what there is with: legwork sql --dsns, or --drivers'],
  [/^08.*could not translate host name|^HY000 .*Unknown (MySQL )?server host/s, 'DNS', 'check the name of the server'],
  [/^HYT0/, 'TIMEOUT', 'try again later'],
  [/^(40001|40P01|53300|57P03)|^HY000 \[SQLite\]database (table )?is locked/, 'TEMPORARY', 'try again'],
  [/^HY000 \[ma-.*(Lock wait timeout exceeded|Too many connections)/, 'TEMPORARY', 'try again'],
  [/^HY000 \[ma-[^\]]*\]Can't connect to|^42000 \[ma-[^\]]*\]Unknown database/, 'CONNECT', CHECK_SETTINGS],
  [/^42000 \[ma-[^\]]*\]Access denied/, 'AUTH', 'check that the user may use this database'],
  [/^(0800[14])|^HY000 \[SQLite\]connect failed/, 'CONNECT', CHECK_SETTINGS],
  [/^(08|57P0)/, 'CLOSED', 'open the database again'],
];

/** Translates what the binding threw. `doing` continues "Failed while ..."; `hide` removes passwords. */
export function driverError(failure: RawFailure, doing: string, hide: (text: string) => string): LegworkError {
  const cause = new Error(hide(failure.message));
  const first = failure.diagnostics.find(({ state }) => !state.startsWith('01')) ?? failure.diagnostics[0];
  if (!first) return new LegworkError('BAD_INPUT', `Failed while ${doing}: ${cause.message}`, { cause });

  const message = hide(failure.diagnostics.map((record) => record.message).join('\n')).trim();
  const [, code = 'DATABASE', advice] = KINDS.find(([test]) => test.test(`${first.state} ${first.message}`)) ?? [];
  const text = message.replace(/;\nError while [\w ]+$/, '').replace(/\s+/g, ' ');
  const line = `${text.length > 500 ? `${text.slice(0, 499)}…` : text} (SQLSTATE ${first.state}, native code ${first.code})`;
  const whole = `Failed while ${doing}: ${line}${advice ? `; ${advice}` : ''}`;
  return new DatabaseError(code, whole, { ...first, message }, { cause });
}
