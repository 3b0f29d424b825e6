import { LegworkError, type Warn } from '../../core/index.js';
import type { Cell } from '../../tables/index.js';
import type { RawCell, RawColumn, RawResult } from '../driver/binding.js';
import type { Statement } from '../sql/statement.js';
import type { SqlSyntax } from '../sql/tokens.js';

/** Runs a statement on the connection and gives its rows as the binding does. */
export type RunStatement = (statement: Statement) => Promise<RawResult>;

/** How to run a statement so that its values come back unharmed. */
export interface ReadPlan {
  statement: Statement;
  /** The names of the columns, where they are not those of the result. */
  names?(columns: RawColumn[]): string[];
  /** Rows a fetch. Absent for a statement that is not to be read by cursor. */
  fetchSize?: number | undefined;
  /** How many fetches make one batch. Default: 1. */
  fetchesABatch?: number | undefined;
  /** The binding's first guess at the size of a long value; it allocates this for every one. */
  bufferSize: number;
  /** The rows are pieces of one text. */
  asText?: boolean;
  /** Asks the database what `decode` must know of this result. */
  inquire?(result: RawResult): Promise<void>;
  decode(result: RawResult): Cell[][];
}

export type ColumnKind = 'text' | 'integer' | 'float' | 'decimal' | 'boolean' | 'bytes';

/** A column as a load sees it. In SQLite, one with no declared type holds `anything`. */
export interface TargetColumn {
  name: string;
  holds: 'text' | 'no text' | 'anything';
  /** Whether it is for a date with a time. */
  isMoment?: boolean;
  /** Whether the column, though declared exact, would round this number. */
  rounds?: ((text: string) => boolean) | undefined;
}

/** How transactions go on a database that can be asked whether one is open. */
interface TransactionRules {
  /** The statements that begin one. Without them, the driver's own calls begin and end it. */
  begin?(isolation: string | undefined): string[];
  isOpen(run: RunStatement): Promise<boolean>;
  /** A statement can begin or end a transaction without saying so, as SAVEPOINT does in SQLite. */
  changesUnsaid?: boolean;
  /** What to run after `sql` has left a transaction open, for a driver that may not have noticed. */
  tellDriver?(sql: string): string[];
  /** CREATE TABLE, its like, and a second BEGIN commit the open transaction. */
  commitsOnDefinition?: boolean;
  /** The statements that lead another connection to the database that this one is using now. */
  sameDatabase?(run: RunStatement): Promise<string[]>;
}

/** What differs from one driver to the next. */
export interface Dialect {
  /** Added to the connection string, unless it names them itself. */
  settings: Record<string, string>;
  /** Run once, after connecting. */
  setup?: string[];
  syntax: SqlSyntax;
  types: Record<ColumnKind, string>;
  /** The type for decimals with so many digits before and after the point, where `types` has none that fits all. */
  decimalType?(whole: number, decimals: number): string;
  /** Where what SQL calls a schema is a catalog to the driver: the query for the one in use. */
  currentCatalog?: string;
  /** Without these, transactions are left to the driver, and the user's own are known by their words alone. */
  transactions?: TransactionRules;
  /** The most parameters in one INSERT of several rows. */
  insertValues: number;
  /** The engine is serializable whatever is asked. */
  alwaysSerializable?: boolean;
  quote(name: string): string;
  /** A column's size and scale, where the figures in the driver's catalogue are made up. */
  declaredSize?(type: string, details: Record<string, RawCell>): [number | null, number | null] | undefined;
  /** The statements of a text, where the driver must get them one at a time. */
  split?(statement: Statement, run: RunStatement, warn: Warn): Promise<Statement[]>;
  /** Calls `start`, which runs the statement, and throws an error that the driver would pass over. */
  withLateErrors?(statement: Statement, run: RunStatement, start: () => Promise<RawResult>): Promise<RawResult>;
  /** The statement in a form whose parameters reach the database unharmed. */
  prepare(statement: Statement, run: RunStatement): Promise<Statement>;
  /** The columns of a table, whose name is given in parts. */
  targetColumns(path: string[], run: RunStatement): Promise<TargetColumn[]>;
  /** Without `stream`, the result is wanted whole. */
  plan(statement: Statement, run: RunStatement, stream?: { batchSize: number | undefined }): Promise<ReadPlan>;
}

export const doubleQuoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

export const backticked = (name: string) => `\`${name.replaceAll('`', '``')}\``;

/** A whole number as a number where that is exact, else as a bigint. */
export function wholeNumber(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** For a statement that only asks about another: the database's refusal is an answer, any other failure is not. */
export function unlessRefused(error: unknown): undefined {
  if (error instanceof LegworkError && error.code === 'DATABASE') return undefined;
  throw error;
}

/** The columns of a query, without running it; undefined where it cannot stand inside another. */
export async function columnsOf({ sql, values }: Statement, run: RunStatement): Promise<RawColumn[] | undefined> {
  return (await run({ sql: `SELECT * FROM (${sql}) AS legwork LIMIT 0`, values }).catch(unlessRefused))?.columns;
}
