import { formatBytes } from '../../../core/index.js';
import { LONGEST_RECORD, lineError, type ReadContext } from '../options.js';

/** The text of one JSON value, and the line on which it begins. */
export interface JsonPiece {
  text: string;
  line: number;
}

/** The quote that ends the string which opens at `open`, or the end of its line. */
function endOfString(text: string, open: number): number {
  for (let at = open + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) return at;
    if (code === 0x0a || code === 0x0d) return at - 1;
    if (code === 0x5c) at++;
  }
  return text.length - 1;
}

/**
 * Cuts JSON into its values without parsing them, so that a long array needs no more memory than one record, and
 * keys keep an order that `JSON.parse` would lose. Each piece is checked when it is parsed.
 */
export class JsonScanner {
  readonly #reading: ReadContext;
  /** 1 to yield what stands inside the outermost brackets; 0 to yield a sequence of whole values. */
  readonly #level: number;
  #line: number;
  #depth = 0;
  #open: JsonPiece | undefined;

  constructor(level: 0 | 1, firstLine: number, reading: ReadContext) {
    this.#level = level;
    this.#line = firstLine;
    this.#reading = reading;
  }

  /** `text` is whole lines. */
  *push(text: string, isLast: boolean): Generator<JsonPiece> {
    const word = /[^\s,:[\]{}"]*/y;
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const character = text[at] as string;
      if (character === '\n' || (character === '\r' && text[at + 1] !== '\n')) this.#line++;
      if (character <= ' ' || character === ',' || character === ':') continue;
      const opens = character === '{' || character === '[';
      const closes = character === '}' || character === ']';
      if (this.#depth === 0 && (closes || (this.#level > 0 && !opens))) {
        throw lineError(this.#reading, this.#line, `"${character}" stands outside the JSON; remove it`);
      }
      if (this.#depth === this.#level && !closes) {
        this.#open = { text: '', line: this.#line };
        start = at;
      }
      if (opens || closes) this.#depth += opens ? 1 : -1;
      else if (character === '"') at = endOfString(text, at);
      else if (this.#depth === this.#level) {
        word.lastIndex = at + 1;
        word.test(text);
        at = word.lastIndex - 1;
      }
      if (this.#open && this.#depth === this.#level) {
        yield { text: this.#open.text + text.slice(start, at + 1), line: this.#open.line };
        this.#open = undefined;
      }
    }
    if (this.#open) this.#open.text += text.slice(start);
    this.#check(isLast);
  }

  #check(isLast: boolean): void {
    const line = this.#open?.line ?? this.#line;
    if (isLast && this.#depth > 0) {
      throw lineError(this.#reading, line, 'a JSON bracket is never closed; check that the file is whole');
    }
    if ((this.#open?.text.length ?? 0) > LONGEST_RECORD) {
      const text = `one JSON value is over ${formatBytes(LONGEST_RECORD)}; give an array of records, or JSON Lines`;
      throw lineError(this.#reading, line, text, 'LIMIT');
    }
  }
}
