import { LegworkError } from '../../core/index.js';

export type Fields<Value> = Readonly<Record<string, Value | readonly Value[]>> | Iterable<readonly [string, Value]>;
export type Scalar = string | number | bigint | boolean | null | undefined;

/** Names and values, as an object or as pairs. An array repeats its name; null and undefined are left out. */
export type HttpFields = Fields<Scalar>;

/** The pairs of an object or of a list of pairs, an array of values giving one pair each. */
export function pairsOf(fields: object, option: string): [string, unknown][] {
  const wrong = () => new LegworkError('BAD_INPUT', `${option} must be an object, or a list of [name, value] pairs`);
  if (typeof fields !== 'object' || fields === null) throw wrong();
  const entries = Symbol.iterator in fields ? (fields as Iterable<unknown>) : Object.entries(fields);
  const pairs: [string, unknown][] = [];
  for (const entry of entries) {
    if (!Array.isArray(entry)) throw wrong();
    const [name, value]: unknown[] = entry;
    for (const one of Array.isArray(value) ? value : [value]) pairs.push([String(name), one]);
  }
  return pairs;
}

/** A field's value as text. An object is refused, since it would go out as "[object Object]". */
export function textOf(value: unknown, name: string): string {
  if (typeof value !== 'object' && typeof value !== 'function') return String(value);
  if (value instanceof URL) return value.href;
  throw new LegworkError('BAD_INPUT', `The value of "${name}" must be text, a number or a boolean`);
}

/** Fields as application/x-www-form-urlencoded. */
export function urlEncoded(fields: object, option: string): string {
  const params = new URLSearchParams();
  for (const [name, value] of pairsOf(fields, option)) if (value != null) params.append(name, textOf(value, name));
  return params.toString();
}
