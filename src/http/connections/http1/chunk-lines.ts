// Devices that end header lines with a bare LF end chunk lines so too, and Apache 1.3 pads a chunk's size with spaces.
// Browsers take both and undici's parser neither, so those lines are mended before it sees them.
import { LegworkError } from '../../../core/index.js';

const LONGEST_LINE = 256 * 1024;

/** Ends each size, gap and trailer line of a chunked body with a plain CRLF, however the bytes are cut. */
export class ChunkLines {
  readonly #peer: string;
  #dataLeft = 0;
  #partial = '';
  #inTrailers = false;

  constructor(peer: string) {
    this.#peer = peer;
  }

  /** The bytes to parse in place of these: the same buffer, unless a line is faulty or unfinished. */
  mend(bytes: Buffer): Buffer {
    const pieces: Buffer[] = [];
    let copied = 0;
    for (let at = 0; at < bytes.length; ) {
      const data = Math.min(this.#dataLeft, bytes.length - at);
      this.#dataLeft -= data;
      at += data;
      const end = bytes.indexOf(0x0a, at) + 1 || bytes.length;
      const text = bytes.toString('latin1', at, end);
      const mended = this.#line(text);
      if (mended !== text) {
        pieces.push(bytes.subarray(copied, at), Buffer.from(mended, 'latin1'));
        copied = end;
      }
      at = end;
    }
    return pieces.length === 0 ? bytes : Buffer.concat([...pieces, bytes.subarray(copied)]);
  }

  /** The whole line once `text` ends it, and nothing before that. */
  #line(text: string): string {
    this.#partial += text;
    if (this.#partial.length > LONGEST_LINE) {
      throw new LegworkError('LIMIT', `${this.#peer} sent a chunk line of more than ${LONGEST_LINE / 1024} KiB`);
    }
    if (!text.endsWith('\n')) return '';
    const line = this.#partial.trimEnd();
    this.#partial = '';
    const size = this.#inTrailers ? undefined : /^[\da-f]+/i.exec(line)?.[0];
    if (size) {
      this.#dataLeft = Number.parseInt(size, 16);
      this.#inTrailers = this.#dataLeft === 0;
    }
    return `${line}\r\n`;
  }
}
