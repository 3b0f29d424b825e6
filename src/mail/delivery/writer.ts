import { writeSync } from 'node:fs';

const CR = 0x0d;
const LF = 0x0a;
const QUOTE = 0x3e;
const FROM = Buffer.from('From ');
/** The state of a line that can no longer be a From line. */
const IN_TEXT = -1;

/**
 * Writes messages in their local form, through one buffer that is used again: CRLF becomes LF and, for an mbox, each
 * line that matches `>*From ` gains a `>` (mboxrd). Messages may come cut anywhere.
 */
export class MessageWriter {
  /** The open file that the bytes go to. */
  fd = -1;
  /** How many CRLFs have become LF so far. */
  shortenedLines = 0;
  /** Bytes given to files so far, or waiting in the buffer. */
  #flushed = 0;
  readonly #buffer = Buffer.allocUnsafeSlow(256 << 10);
  readonly #words = new DataView(this.#buffer.buffer);
  #used = 0;
  readonly #lineStart: number;
  /** How much of `From ` this line has matched and is holding back, or IN_TEXT. */
  #matched: number;
  #heldCr = false;
  #endsLine = true;

  constructor(mbox: boolean) {
    this.#lineStart = this.#matched = mbox ? 0 : IN_TEXT;
  }

  get length(): number {
    return this.#flushed + this.#used;
  }

  /** Adds a short text as it is. */
  literal(text: string): void {
    if (this.#used + text.length > this.#buffer.length) this.flush();
    this.#used += this.#buffer.write(text, this.#used, 'latin1');
  }

  /** Adds the next piece of a message. */
  write(piece: Buffer): void {
    // A slice grows by a sixth at most, with up to 5 bytes that were held back.
    for (let at = 0; at < piece.length; at += 64 << 10) {
      const end = Math.min(piece.length, at + (64 << 10));
      if (this.#used + 2 * (end - at) + 8 > this.#buffer.length) this.flush();
      this.#convert(piece, at, end);
    }
    if (piece.length > 0) this.#endsLine = piece[piece.length - 1] === LF;
  }

  #convert(piece: Buffer, start: number, end: number): void {
    const out = this.#buffer;
    const source = new DataView(piece.buffer, piece.byteOffset, piece.length);
    const target = this.#words;
    let used = this.#used;
    let matched = this.#matched;
    let at = start;
    let shortened = 0;
    if (this.#heldCr && piece[at] !== LF) out[used++] = CR;
    else if (this.#heldCr) shortened++;
    this.#heldCr = false;
    while (at < end) {
      if (matched !== IN_TEXT) {
        const byte = piece[at];
        if (byte === QUOTE && matched === 0) {
          out[used++] = QUOTE;
          at++;
        } else if (byte === FROM[matched]) {
          at++;
          if (++matched < FROM.length) continue;
          used += out.write('>From ', used, 'latin1');
          matched = IN_TEXT;
        } else {
          for (let held = 0; held < matched; held++) out[used++] = FROM[held] as number;
          matched = IN_TEXT;
        }
        continue;
      }
      const lineStart = used;
      // Four bytes at a time, up to the word that holds a line feed; the test is the usual one for a zero byte.
      for (; at + 4 < end; at += 4, used += 4) {
        const word = source.getInt32(at, true);
        const marked = word ^ 0x0a0a0a0a;
        if ((marked - 0x01010101) & ~marked & 0x80808080) break;
        target.setInt32(used, word, true);
      }
      let byte = 0;
      while (at < end && byte !== LF) out[used++] = byte = piece[at++] as number;
      if (byte === LF) {
        if (used - lineStart > 1 && out[used - 2] === CR) {
          out[--used - 1] = LF;
          shortened++;
        }
        matched = this.#lineStart;
      } else if (byte === CR) {
        used--;
        this.#heldCr = true;
      }
    }
    this.#used = used;
    this.#matched = matched;
    this.shortenedLines += shortened;
  }

  /** Ends a message, and tells whether its last line had an end. */
  endMessage(): boolean {
    this.literal(this.#heldCr ? '\r' : 'From '.slice(0, Math.max(0, this.#matched)));
    const endsLine = this.#endsLine;
    this.#startMessage();
    return endsLine;
  }

  /** Drops what has not reached a file yet, and any message that is half written. */
  discard(): void {
    this.#used = 0;
    this.#startMessage();
  }

  #startMessage(): void {
    this.#matched = this.#lineStart;
    this.#heldCr = false;
    this.#endsLine = true;
  }

  flush(): void {
    // A write that meets a full disk may be short, and only the next one fails.
    for (let at = 0; at < this.#used; ) at += writeSync(this.fd, this.#buffer, at, this.#used - at);
    this.#flushed += this.#used;
    this.#used = 0;
  }
}
