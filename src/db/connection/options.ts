import { LegworkError, type OptionNames, type TraceOption, type Warn } from '../../core/index.js';

/** With ODBC's SQL_TXN_* numbers. */
const LEVELS = { 'read uncommitted': 1, 'read committed': 2, 'repeatable read': 4, serializable: 8 };

/** How far a transaction is shielded from others. */
export type IsolationLevel = keyof typeof LEVELS;

/** The limits of one call to a database. */
export interface DatabaseCallOptions {
  /** Milliseconds for each statement or fetch. Default: the connection's. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface DatabaseOptions {
  /** Used where the connection string has no UID. */
  user?: string | undefined;
  /** Used where the connection string has no PWD. Any character may be in it. */
  password?: string | undefined;
  /** Milliseconds for each statement or fetch. Default: 5 minutes. */
  timeout?: number | undefined;
  /** Milliseconds in which to connect and log in. Default: 15 s, or `timeout` if that is shorter. */
  connectTimeout?: number | undefined;
  /** Default: the database's own. */
  isolation?: IsolationLevel | undefined;
  /** Cancels the connecting. Later calls take their own. */
  signal?: AbortSignal | undefined;
  /** Shows each statement as the driver gets it, without its values. */
  trace?: TraceOption | undefined;
  /** Receives the warnings of the connection and of every call on it. */
  onWarning?: Warn | undefined;
}

export interface RowsOptions extends DatabaseCallOptions {
  /** Rows a fetch. Default: 1,000 for SQLite, PostgreSQL and MariaDB, and 1 for other drivers. */
  batchSize?: number | undefined;
}

export interface TransactionOptions extends DatabaseCallOptions {
  /** For this transaction alone. */
  isolation?: IsolationLevel | undefined;
}

export interface SchemaOptions extends DatabaseCallOptions {
  /** A table's name is one identifier, dots and all; its schema goes here. */
  schema?: string | undefined;
}

export interface InsertOptions extends SchemaOptions {
  /** Creates the table if it is not there, with column types that fit the cells. */
  create?: boolean | undefined;
  /** With `create`: the SQL type of some columns, such as `{ hired: 'date' }`. */
  types?: Record<string, string> | undefined;
  /** With `create`: text that is all plain numbers, as from CSV, makes a numeric column. `0042` stays text. */
  detectNumbers?: boolean | undefined;
}

export const DATABASE_OPTIONS: OptionNames<DatabaseOptions> = {
  user: true,
  password: true,
  timeout: true,
  connectTimeout: true,
  isolation: true,
  signal: true,
  trace: true,
  onWarning: true,
};
export const CALL_OPTIONS: OptionNames<DatabaseCallOptions> = { timeout: true, signal: true };
export const ROWS_OPTIONS: OptionNames<RowsOptions> = { ...CALL_OPTIONS, batchSize: true };
export const TRANSACTION_OPTIONS: OptionNames<TransactionOptions> = { ...CALL_OPTIONS, isolation: true };
export const SCHEMA_OPTIONS: OptionNames<SchemaOptions> = { ...CALL_OPTIONS, schema: true };
export const INSERT_OPTIONS: OptionNames<InsertOptions> = {
  ...SCHEMA_OPTIONS,
  create: true,
  types: true,
  detectNumbers: true,
};

export function isolationLevel(name: IsolationLevel | undefined): number | undefined {
  if (name === undefined) return undefined;
  if (Object.hasOwn(LEVELS, name)) return LEVELS[name];
  throw new LegworkError('BAD_INPUT', `isolation is one of ${Object.keys(LEVELS).join(', ')}; not ${String(name)}`);
}
