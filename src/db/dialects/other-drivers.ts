// Reads values as the binding gives them, and refuses those that it may have changed. For drivers that we know
// nothing of, and for statements that cannot be wrapped in a query.
import { LegworkError } from '../../core/index.js';
import type { Cell } from '../../tables/index.js';
import { type RawCell, type RawColumn, type RawResult, SQL } from '../driver/binding.js';
import { isQuery, outlineOf } from '../sql/outline.js';
import type { Statement } from '../sql/statement.js';
import { COMMON_SYNTAX } from '../sql/tokens.js';
import {
  type Dialect,
  doubleQuoted,
  type ReadPlan,
  type RunStatement,
  type TargetColumn,
  wholeNumber,
} from './dialect.js';

/** No round number, because bytes of exactly this length make the binding drop the rows that follow. */
const BUFFER_SIZE = 65_522;
const TEXT: number[] = [SQL.CHAR, SQL.VARCHAR, SQL.LONGVARCHAR, SQL.WCHAR, SQL.WVARCHAR, SQL.WLONGVARCHAR];

export type CellReader = (cell: NonNullable<RawCell>) => Cell;

function harmed(column: RawColumn, why: string, advice: string): LegworkError {
  return new LegworkError(
    'TRUNCATED',
    `Cannot read column "${column.name}" exactly: the ODBC binding ${why}; ${advice}`,
  );
}

/** For a column of which only NULL can be trusted. */
export function refusing(column: RawColumn, why: string, advice: string): CellReader {
  return () => {
    throw harmed(column, why, advice);
  };
}

/** Whether a column of one of these types has a value below zero. */
export function hasNegatives({ columns, rows }: RawResult, types: number[]): boolean {
  return columns.some(({ dataType }, at) => types.includes(dataType) && rows.some((row) => Number(row[at]) < 0));
}

/** For an integer column whose type may be unsigned, which the binding does not ask. */
export function refusingNegatives(column: RawColumn, lookalike: string): CellReader {
  const refuse = refusing(column, `cannot tell a negative integer from ${lookalike}`, 'cast the column to text');
  return (cell) => (Number(cell) < 0 ? refuse(cell) : wholeNumber(BigInt(cell as number | bigint)));
}

/** The binding asks for a bit as text. Some drivers give the digit, and some the byte, of which zero ends the text. */
function bitReader(column: RawColumn): CellReader {
  return (cell) => {
    if (cell === '1' || cell === '\x01') return true;
    if (cell === '0' || cell === '') return false;
    throw harmed(column, 'was given a bit that is neither 0 nor 1', 'cast the column to an integer');
  };
}

/** The binding reads a decimal into a buffer of its precision plus one, and then into a double. */
function decimalReader(column: RawColumn): CellReader {
  const scale = Math.min(Math.max(column.decimalDigits, 0), 100);
  return (cell) => {
    const text = Number(cell).toFixed(scale);
    const digits = text.replace(/^-?0?|\./g, '').length;
    if (digits <= 15 && !text.includes('e') && text.length <= column.columnSize + 1 && Number(text) === cell)
      return text;
    throw harmed(column, 'rounds such decimals', 'cast the column to text in the statement');
  };
}

/** The binding reserves four bytes, or for wide text one UTF-16 unit, for each character that the driver announces. */
function textReader(column: RawColumn, isWide: boolean): CellReader {
  const size = column.columnSize;
  return (cell) => {
    const text = String(cell);
    const full = isWide
      ? text.length >= size && (/[\ud800-\udfff]/.test(text) || size >= 255)
      : text.length > size && Buffer.byteLength(text) > size * 4 - 4 && [...text].length > size;
    if (!full) return text;
    throw harmed(column, 'may have cut a value short', 'cast it to a long text type, and use a batchSize of 1');
  };
}

function bytesReader(column: RawColumn, isLong: boolean): CellReader {
  return (cell) => {
    const bytes = Buffer.from(cell as ArrayBuffer);
    if (isLong ? bytes.length !== BUFFER_SIZE : bytes.length <= column.columnSize) return bytes;
    throw harmed(column, `mishandles a value of ${bytes.length} bytes`, 'select it as hexadecimal text');
  };
}

/** `inBlocks`: several rows are fetched at once, so that even a long value may have a buffer of fixed size. */
function cellReader(column: RawColumn, inBlocks: boolean): CellReader | undefined {
  const unbounded = column.columnSize === 0;
  switch (column.dataType) {
    case SQL.TINYINT:
    case SQL.SMALLINT:
    case SQL.INTEGER:
    case SQL.FLOAT:
    case SQL.DOUBLE:
      return undefined;
    case SQL.BIGINT:
      return (cell) => wholeNumber(cell as bigint);
    case SQL.BIT:
      return bitReader(column);
    case SQL.NUMERIC:
    case SQL.DECIMAL:
      return decimalReader(column);
    case SQL.REAL:
      return refusing(column, 'can cut off the exponent of a REAL', 'cast the column to double precision');
    case SQL.BINARY:
    case SQL.VARBINARY:
    case SQL.LONGVARBINARY:
      return bytesReader(column, unbounded || column.dataType === SQL.LONGVARBINARY);
    case SQL.LONGVARCHAR:
    case SQL.WLONGVARCHAR:
      return inBlocks ? textReader(column, column.dataType === SQL.WLONGVARCHAR) : undefined;
    default:
      return unbounded
        ? undefined
        : textReader(column, column.dataType === SQL.WCHAR || column.dataType === SQL.WVARCHAR);
  }
}

/** Converts rows in place. A column with no reader is right as it is. */
export function readRows(rows: RawCell[][], readers: (CellReader | undefined)[]): Cell[][] {
  for (const [at, read] of readers.entries()) {
    if (!read) continue;
    for (const row of rows) {
      const cell = row[at];
      if (cell !== null && cell !== undefined) (row as unknown[])[at] = read(cell);
    }
  }
  return rows as Cell[][];
}

/** `ownReader` is for the columns that a dialect knows better. */
export function checkedPlan(
  statement: Statement,
  fetchSize?: number,
  ownReader?: (column: RawColumn) => CellReader | undefined,
): ReadPlan {
  const reader = (column: RawColumn) => ownReader?.(column) ?? cellReader(column, (fetchSize ?? 1) > 1);
  return {
    statement,
    fetchSize,
    bufferSize: BUFFER_SIZE,
    decode: ({ rows, columns }) => readRows(rows, columns.map(reader)),
  };
}

/** The columns of the table with this name, whose parts are quoted already. */
export async function describedTable(path: string[], run: RunStatement): Promise<RawColumn[]> {
  return (await run({ sql: `SELECT * FROM ${path.join('.')} WHERE 1 = 0`, values: [] })).columns;
}

export function describedColumn({ name, dataType }: RawColumn): TargetColumn {
  return { name, holds: TEXT.includes(dataType) ? 'text' : 'no text', isMoment: dataType === SQL.TIMESTAMP };
}

export const otherDialect: Dialect = {
  settings: {},
  syntax: COMMON_SYNTAX,
  types: {
    text: 'VARCHAR(4000)',
    integer: 'BIGINT',
    float: 'DOUBLE PRECISION',
    decimal: 'VARCHAR(4000)',
    boolean: 'SMALLINT',
    bytes: 'VARBINARY(4000)',
  },
  insertValues: 1,
  quote: doubleQuoted,
  async split(statement, _, warn) {
    const { several, words } = outlineOf(statement.sql);
    if (several && !words.includes('begin')) {
      warn('the driver may not report the failure of any statement but the first; run them one by one');
    }
    return [statement];
  },
  prepare: async (statement) => statement,
  targetColumns: async (path, run) => (await describedTable(path.map(doubleQuoted), run)).map(describedColumn),
  // One row a fetch is the only size at which the binding reads long values safely from every driver.
  plan: async (statement, _, stream) =>
    checkedPlan(statement, stream && isQuery(outlineOf(statement.sql)) ? (stream.batchSize ?? 1) : undefined),
};
