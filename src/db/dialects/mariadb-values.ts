// Left to themselves, MariaDB's driver and the binding would wrap an unsigned integer around, round a decimal or a
// FLOAT, and cut text at a NUL. So the server is asked for each value in a form that survives.
import type { Cell } from '../../tables/index.js';
import { type RawColumn, SQL } from '../driver/binding.js';
import { wholeNumber } from './dialect.js';
import type { CellReader } from './other-drivers.js';

/** A column of this size is a long one, whose values the binding reads whatever their length. */
const MOST_ROOM = 70_000;

/** The expression that carries a column, and the reader of what arrives. */
export interface Carrier {
  expression: string;
  read?: CellReader;
}

/** The shortest number that is the same FLOAT: 0.1, and not 0.10000000149011612. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/**
 * The binding keeps as many bytes as the server announces, and for a parameter the server counts characters instead.
 * An alternative that is never taken makes it announce enough.
 */
function bytesCarrier(column: RawColumn, bytes: string, read: (bytes: Buffer) => Cell): Carrier {
  const isLong = column.dataType === SQL.LONGVARCHAR || column.dataType === SQL.LONGVARBINARY;
  const room = Math.min(column.columnSize * 4, MOST_ROOM);
  return {
    expression: isLong ? bytes : `IFNULL(${bytes}, CAST(NULL AS BINARY(${room})))`,
    read: (cell) => read(Buffer.from(cell as ArrayBuffer)),
  };
}

export function carrierOf(column: RawColumn, name: string): Carrier {
  const asText = `CAST(${name} AS CHAR)`;
  switch (column.dataType) {
    case SQL.TINYINT:
    case SQL.SMALLINT:
    case SQL.INTEGER:
    case SQL.BIGINT:
      return { expression: asText, read: (text) => wholeNumber(BigInt(String(text))) };
    case SQL.BIT:
      return { expression: `${name} <> 0`, read: (bit) => Number(bit) === 1 };
    case SQL.REAL:
      return { expression: `${name} * 1e0`, read: (value) => shortestFloat(Number(value)) };
    case SQL.FLOAT:
    case SQL.DOUBLE:
      return { expression: name };
    case SQL.DECIMAL:
    case SQL.DATE:
    case SQL.TIME:
    case SQL.TIMESTAMP:
      return { expression: asText };
    case SQL.BINARY:
    case SQL.VARBINARY:
    case SQL.LONGVARBINARY:
      return bytesCarrier(column, `CONVERT(${name} USING binary)`, (bytes) => bytes);
    default:
      return bytesCarrier(column, `CONVERT(CONVERT(${name} USING utf8mb4) USING binary)`, String);
  }
}
