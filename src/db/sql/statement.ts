import { LegworkError } from '../../core/index.js';
import type { Cell } from '../../tables/index.js';
import type { BoundValue } from '../driver/binding.js';

/** What can be bound to a `?`. A date is sent as ISO text, in UTC. */
export type SqlValue = Cell | Date;

export interface Statement {
  sql: string;
  values: BoundValue[];
  /** The places of the values that stand for a moment in time. Each is ISO text with a zone. */
  moments?: number[] | undefined;
}

/** The binding counts parameters in 16 bits. */
const MOST_VALUES = 32_767;

const unfit = (text: string) =>
  text.includes('\0') ? 'has a NUL character' : /\p{Surrogate}/u.test(text) && 'has half of a surrogate pair';

/** A value as the binding takes it. It would cut text at a NUL, wrap a huge bigint, and bind anything else as junk. */
export function boundValue(value: unknown, name: () => string): BoundValue {
  const refuse = (why: string) => new LegworkError('BAD_INPUT', `${name()} ${why}`);
  if (typeof value === 'string') {
    const flaw = unfit(value);
    if (flaw) throw refuse(`${flaw}, which ODBC cannot carry in text; send it as bytes`);
    return value;
  }
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? value : String(value);
  // The binding would take this one number for the largest 64-bit integer, which is one less.
  if (value === 2 ** 63) return String(2n ** 63n);
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  const what =
    value === undefined || typeof value === 'number' || value instanceof Date ? value : `of type ${typeof value}`;
  throw refuse(`is ${what}; give text, a number, a bigint, a boolean, a date, bytes or null`);
}

export function statementOf(sql: string, params: readonly unknown[] = []): Statement {
  const flaw = typeof sql !== 'string' ? 'must be a string' : sql.trim() === '' ? 'is empty' : unfit(sql);
  if (flaw) throw new LegworkError('BAD_INPUT', `The SQL statement ${flaw}`);
  if (!Array.isArray(params))
    throw new LegworkError('BAD_INPUT', 'Give the parameters as an array, a value for each ?');
  if (params.length > MOST_VALUES) {
    throw new LegworkError(
      'LIMIT',
      `A statement takes ${MOST_VALUES} parameters at most; load them with insert and join`,
    );
  }
  const values = Array.from(params, (value, at) => boundValue(value, () => `Parameter ${at + 1}`));
  return { sql, values, moments: params.flatMap((value, at) => (value instanceof Date ? at : [])) };
}

/** Each value becomes a `?`, and an array a list of them, as `IN (...)` needs. */
export function statementOfTemplate(parts: TemplateStringsArray, values: readonly unknown[]): Statement {
  const markers = values.map((value, at) => {
    if (!Array.isArray(value)) return '?';
    if (value.length > 0) return Array.from(value, () => '?').join(', ');
    throw new LegworkError('BAD_INPUT', `Value ${at + 1} is an empty list, which SQL has no way to write`);
  });
  const sql = parts.map((part, at) => (part ?? parts.raw[at]) + (markers[at] ?? '')).join('');
  return statementOf(sql, values.flat());
}
