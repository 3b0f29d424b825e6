import { LegworkError } from '../../core/index.js';

/** One value in a table. `null` and the empty string are gaps. */
export type Cell = string | number | bigint | boolean | null | Uint8Array;

export type Rows = readonly (readonly Cell[])[];

/**
 * A cell as the text formats write it: a gap is empty, and bytes are hexadecimal after `0x`.
 * @example cellText(table.rows[0][1])
 */
export function cellText(cell: Cell | undefined): string {
  if (typeof cell === 'string') return cell;
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'object') return `0x${Buffer.from(cell.buffer, cell.byteOffset, cell.length).toString('hex')}`;
  return String(cell);
}

/** Any value as a cell: a date becomes ISO text, and a list or an object becomes JSON text. */
export function toCell(value: unknown): Cell {
  if (value === undefined || value === null) return null;
  if (typeof value === 'function' || typeof value === 'symbol') {
    throw new LegworkError('BAD_INPUT', `A cell cannot hold a ${typeof value}; give text, a number or null`);
  }
  if (typeof value !== 'object' || value instanceof Uint8Array) return value as Cell;
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  try {
    const json = JSON.stringify(value, (_, inner: unknown) => {
      if (inner instanceof Map) return Object.fromEntries(inner);
      return inner instanceof Set ? [...inner] : typeof inner === 'bigint' ? String(inner) : inner;
    });
    return json.startsWith('"') || json === 'null' ? JSON.parse(json) : json;
  } catch (cause) {
    throw new LegworkError('BAD_INPUT', 'A cell holds an object that cannot be written as JSON', { cause });
  }
}

/** A value quoted for a message, and cut if it is long. */
export function quote(cell: Cell | undefined): string {
  const text = cellText(cell);
  return `"${text.length > 60 ? `${text.slice(0, 59)}…` : text}"`;
}
