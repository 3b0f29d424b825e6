import { isUtf8 } from 'node:buffer';
import { isSecretField, LegworkError } from '../../core/index.js';
import { pairsOf, textOf } from './fields.js';
import { maskedHeader } from './masking.js';

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_ASCII = /[^\x00-\x7f]/;
const SET_BY_THE_CONNECTION = new Set(['transfer-encoding', 'keep-alive', 'upgrade', 'expect']);

/** Request headers by lower-case name. null stands for one that the user removed, so no default takes its place. */
export type HeaderSet = Record<string, string | null>;

/** Not a spread: in Node.js 20, one that gains a key gets a new hidden class each time, which adds 8% to a request. */
export function merged(base: HeaderSet, over?: HeaderSet): HeaderSet {
  return Object.assign({}, base, over);
}

export function withoutHeaders(headers: HeaderSet, drop: (name: string) => boolean): HeaderSet {
  return Object.fromEntries(Object.entries(headers).filter(([name, value]) => value === null || !drop(name)));
}

/** The headers that may go to another origin than the one they were given for. */
export function forStrangers(headers: HeaderSet): HeaderSet {
  return withoutHeaders(headers, (name) => name === 'host' || isSecretField(name));
}

/** Text as a string of its UTF-8 bytes, which is how header values are held. */
export function toByteString(text: string): string {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** A header value as text: UTF-8 where it is valid, else Latin-1. */
export function fromByteString(value: string): string {
  if (!NOT_ASCII.test(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

/** Checks the user's headers. Errors never quote a value, which may be a secret. */
export function headerSet(fields: object): HeaderSet {
  const headers: HeaderSet = {};
  for (const [given, value] of pairsOf(fields, 'headers')) {
    const name = given.toLowerCase();
    if (value === undefined) continue;
    if (!TOKEN.test(name)) {
      throw new LegworkError('BAD_INPUT', `The header name that begins "${/^[\w-]*/.exec(given)}" is not valid`);
    }
    const text = value === null ? null : toByteString(textOf(value, given));
    if (text !== null && SET_BY_THE_CONNECTION.has(name)) {
      throw new LegworkError('BAD_INPUT', `The header ${given} belongs to the connection and cannot be set`);
    }
    if (text !== null && /[\x00-\x08\x0a-\x1f\x7f]/.test(text)) {
      throw new LegworkError('BAD_INPUT', `The value of the header ${given} holds a line break or control character`);
    }
    const earlier = Object.hasOwn(headers, name) && headers[name];
    headers[name] = earlier && text ? `${earlier}${name === 'cookie' ? ';' : ','} ${text}` : text;
  }
  return headers;
}

/**
 * The headers of a response. Names are matched in any case; values are Latin-1, as with `fetch`.
 * @example response.headers.get('Content-Type')
 */
export class HttpHeaders implements Iterable<[string, string]> {
  readonly #fields: readonly string[];

  /** Takes lower-case names and their values in turn. */
  constructor(fields: readonly string[]) {
    this.#fields = fields;
  }

  /** A header's values joined by commas, or null if it is absent. */
  get(name: string): string | null {
    const wanted = name.toLowerCase();
    const fields = this.#fields;
    let joined: string | null = null;
    for (let at = 0; at < fields.length; at += 2) {
      if (fields[at] === wanted) joined = joined === null ? (fields[at + 1] ?? '') : `${joined}, ${fields[at + 1]}`;
    }
    return joined;
  }

  /** Each value of a header, as Set-Cookie needs. */
  getAll(name: string): string[] {
    const wanted = name.toLowerCase();
    const fields = this.#fields;
    const values: string[] = [];
    for (let at = 0; at < fields.length; at += 2) if (fields[at] === wanted) values.push(fields[at + 1] ?? '');
    return values;
  }

  /** Whether the header is present. */
  has(name: string): boolean {
    return this.get(name) !== null;
  }

  *[Symbol.iterator](): Iterator<[string, string]> {
    const fields = this.#fields;
    for (let at = 0; at < fields.length; at += 2) yield [fields[at] ?? '', fields[at + 1] ?? ''];
  }

  /** The headers as an object for printing, with secrets masked. */
  toJSON(): Record<string, string> {
    const shown = new Map<string, string>();
    for (const [name, value] of this) {
      shown.set(name, (shown.has(name) ? `${shown.get(name)}, ` : '') + maskedHeader(name, value));
    }
    return Object.fromEntries(shown);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Record<string, string> {
    return this.toJSON();
  }
}

/** The length of the body as sent, where the server states it. */
export function statedLength(headers: HttpHeaders): number | undefined {
  const length = headers.has('transfer-encoding') ? null : /^\d+/.exec(headers.get('content-length') ?? '');
  return length ? Number(length[0]) : undefined;
}

export function dateHeader(headers: HttpHeaders, name: string): Date | undefined {
  return httpDate(headers.getAll(name)[0]);
}

/** All three formats of RFC 9110 are in GMT, though asctime's does not say so. */
export function httpDate(value = ''): Date | undefined {
  if (!/\d:\d\d:\d\d/.test(value)) return undefined;
  const date = new Date(/(GMT|UTC?|Z|[+-]\d{4}|[ECMP][SD]T)$/i.test(value) ? value : `${value} GMT`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
