import { tidy } from '../../text.js';
import { type Field, fieldOf } from '../../words/labels.js';
import type { Box, Line, Phrase } from './model.js';

const NONE: readonly string[] = [];
/** Never added to: the first phrase of a line gets a list of its own. */
const NO_PHRASES: Phrase[] = [];
const RULE = /^[-_=*~–—. ]{5,}$/;

const DIALS = /^\s*(?:mailto|tel):/i;

/** Styles often make blocks of inline elements, so that no space is written between their words. */
function areApart(last: Phrase, text: string, box: Box): boolean {
  if (last.box.href !== box.href && (DIALS.test(box.href ?? '') || DIALS.test(last.box.href ?? ''))) return true;
  return (
    last.text.length > 3 &&
    ((/[\p{Ll})]$/u.test(last.text) && /^\p{Lu}/u.test(text)) || fieldOf(last.text) !== undefined)
  );
}

/** The pieces of a line that is to be read as several. */
export type LineSplitter = (line: Line, above: Line | undefined) => string[] | undefined;

/** Gathers text into lines, as the walk over a page meets it. */
export class LineWriter {
  readonly lines: Line[] = [];
  #open: Line | undefined;
  #joinDepth = 0;
  #afterGap = false;
  #icon: Field | undefined;
  readonly #piecesOf: LineSplitter;

  constructor(piecesOf: LineSplitter) {
    this.#piecesOf = piecesOf;
  }

  /** The line being written, if it has begun. */
  get open(): Line | undefined {
    return this.#open;
  }

  /** How many lines there are, with the one being written. */
  get count(): number {
    return this.lines.length;
  }

  text(text: string, box: Box): void {
    const phrases = this.#open?.phrases;
    const last = phrases?.[phrases.length - 1];
    if (!/[^\s\u200b\ufeff]/.test(text)) {
      if (last) last.text += ' ';
      return;
    }
    if (last?.box.phrase === box.phrase && !this.#icon) last.text += text;
    else {
      if (last && areApart(last, text, box)) last.text += ' ';
      const line = this.#begin(box);
      const phrase = { text, box, icon: this.#icon };
      // Most lines have one phrase, and `push` would make room for many.
      if (last) line.phrases.push(phrase);
      else line.phrases = [phrase];
    }
    this.#icon = undefined;
    this.#joinDepth = box.depth;
  }

  picture(description: string, box: Box): void {
    this.end();
    this.#begin(box).picture = description;
    this.end();
  }

  icon(field: Field): void {
    this.#icon = field;
  }

  /** Adds to the last line of a finished element, or makes a line for one that shows nothing. */
  contacts(box: Box, emails: readonly string[], phone?: string): void {
    const line = (box.start < this.count && this.lines.at(-1)) || this.#begin(box);
    if (emails.length > 0) line.linkedEmails = line.linkedEmails === NONE ? emails : line.linkedEmails.concat(emails);
    if (phone) line.linkedPhones = [...line.linkedPhones, phone];
    this.#icon = undefined;
  }

  /** Notes a script that writes into the page. */
  script(box: Box): void {
    this.#begin(box).scripted = true;
  }

  /** Notes that the walk has come back up to an element of this depth. */
  rise(depth: number): void {
    if (depth < this.#joinDepth) this.#joinDepth = depth;
  }

  gap(): void {
    this.end();
    this.#afterGap = true;
  }

  end(): void {
    const line = this.#open;
    if (!line) return;
    for (const phrase of line.phrases) line.text += phrase.text;
    // A no-break space in the wrong encoding is the commonest damage to a page.
    line.text = tidy(
      line.text.includes('\ufffd') ? line.text.replace(/(?<=[\p{Ll}.])\ufffd(?=\p{Lu})/gu, ' ') : line.text,
    );
    this.#open = undefined;
    if (RULE.test(line.text) && line.linkedEmails.length === 0) {
      line.text = '';
      this.#afterGap = true;
    }
    const [only] = line.phrases;
    const pieces =
      only && line.phrases.length === 1 && line.linkedEmails.length === 0
        ? this.#piecesOf(line, this.lines.at(-2))
        : undefined;
    if (!only || !pieces) return;
    for (const [at, text] of pieces.entries()) {
      const piece = at === 0 ? line : this.#begin(line.box);
      piece.text = tidy(text);
      piece.phrases = [{ ...only, text }];
      this.#open = undefined;
    }
  }

  #begin(box: Box): Line {
    if (this.#open) return this.#open;
    this.#open = {
      index: this.count,
      text: '',
      phrases: NO_PHRASES,
      box,
      joinDepth: this.#joinDepth,
      afterGap: this.#afterGap,
      picture: undefined,
      linkedEmails: NONE,
      linkedPhones: NONE,
      scripted: false,
    };
    this.lines.push(this.#open);
    this.#afterGap = false;
    this.#joinDepth = box.depth;
    return this.#open;
  }
}
