import { StringDecoder } from 'node:string_decoder';
import { types } from 'node:util';
import { LegworkError } from '../core/index.js';
import type { WireEncoding } from './options.js';
import type { ReadBuffer } from './read-buffer.js';

/** What `expect` waits for: exact text or a regular expression. */
export type Pattern = string | RegExp;

/** What `expect` found. */
export interface Match {
  /** Which pattern of the list matched, from 0. */
  index: number;
  /** The text that came before the match. */
  before: string;
  /** The text that matched. */
  text: string;
  /** The captures in order, from 0; named ones are also there by name. */
  groups: (string | undefined)[] & Record<string, string | undefined>;
}

/** How far back each new packet is searched. A longer match is found by a full search. */
const WINDOW = 1024;
/** Text kept before the window, so that `^`, `\b` and look-behind do not take its edge for the start. */
const CONTEXT = 64;

/** How many of `bytes` decode to `text`, where U+FFFD may stand for one to three broken bytes. */
function utf8Length(bytes: Buffer, text: string): number {
  let length = 0;
  for (const [index, piece] of text.split('\ufffd').entries()) {
    if (index > 0) {
      const at = length;
      length += [3, 2].find((n) => at + n <= bytes.length && bytes.toString('utf8', at, at + n) === '\ufffd') ?? 1;
    }
    length += Buffer.byteLength(piece);
  }
  return length;
}

/** The unread bytes as text. It is kept from one `expect` to the next, so that each byte is decoded once. */
export class UnreadText {
  text = '';
  #decoder: StringDecoder;
  #from = 0;
  #upTo = 0;
  readonly #received: ReadBuffer;
  readonly #encoding: WireEncoding;

  constructor(received: ReadBuffer, encoding: WireEncoding) {
    this.#received = received;
    this.#encoding = encoding;
    this.#decoder = new StringDecoder(encoding);
  }

  /** Catches up with the buffer and returns the text that is new. Half a character waits for its other half. */
  refresh(): string {
    const { position, bytes } = this.#received;
    if (position !== this.#from) {
      this.text = '';
      this.#from = this.#upTo = position;
      this.#decoder = new StringDecoder(this.#encoding);
    }
    const added = this.#decoder.write(bytes.subarray(this.#upTo - position));
    this.#upTo = position + bytes.length;
    this.text += added;
    return added;
  }

  /** Takes the first `count` characters out of the buffer, and returns their bytes. */
  take(count: number): Buffer {
    const halfCharacter = /[\ud800-\udbff]/.test(this.text.charAt(count - 1));
    const text = this.text.slice(0, halfCharacter ? count + 1 : count);
    const bytes = this.#received.take(this.#encoding === 'utf8' ? utf8Length(this.#received.bytes, text) : text.length);
    this.text = this.text.slice(text.length);
    this.#from = this.#received.position;
    return bytes;
  }
}

function compile(pattern: Pattern): RegExp {
  if (types.isRegExp(pattern)) return new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`);
  if (typeof pattern === 'string' && pattern) return new RegExp(pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'g');
  throw new LegworkError(
    'BAD_INPUT',
    'expect takes a string that is not empty, a regular expression, or a list of them',
  );
}

/** One search for the earliest of several patterns in text that keeps growing. */
export class Matcher {
  readonly description: string;
  readonly #patterns: RegExp[];
  #recent = '';

  constructor(patterns: Pattern | readonly Pattern[]) {
    const list: Pattern[] = [patterns].flat();
    if (list.length === 0) throw new LegworkError('BAD_INPUT', 'expect was given an empty list of patterns');
    this.#patterns = list.map(compile);
    this.description = list.map((one) => (typeof one === 'string' ? JSON.stringify(one) : String(one))).join(' or ');
  }

  /** Whether a match lies in or shortly before `added`. The cost does not grow with the text before that. */
  spots(added: string): boolean {
    const from = Math.max(0, this.#recent.length - WINDOW);
    const text = this.#recent + added;
    this.#recent = text.slice(-(WINDOW + CONTEXT));
    return this.#patterns.some((pattern) => {
      pattern.lastIndex = from;
      return pattern.test(text);
    });
  }

  /** The earliest match in the whole text; between equals, the first in the list. */
  search(text: string): Match | undefined {
    let best: { index: number; found: RegExpExecArray } | undefined;
    for (const [index, pattern] of this.#patterns.entries()) {
      pattern.lastIndex = 0;
      const found = pattern.exec(text);
      if (found && (!best || found.index < best.found.index)) best = { index, found };
    }
    this.#recent = best ? '' : text.slice(-(WINDOW + CONTEXT));
    if (!best) return undefined;
    const { index, found } = best;
    const { length: _reserved, ...named } = found.groups ?? {};
    const groups = Object.assign(found.slice(1), named) as Match['groups'];
    return { index, before: text.slice(0, found.index), text: found[0], groups };
  }
}
