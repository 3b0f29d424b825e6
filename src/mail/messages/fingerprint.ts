import { CHANGING_HEADERS } from './keys.js';
import { LONGEST_HEADERS } from './mime.js';

const BLANK_LINE = /(?:^|\n)\r?\n/g;
const HEADING = /^(?:Message-ID|Date|From|Subject):.*/gim;
/** Headers are turned to text in slices of this many bytes, so that little of the body is. */
const SLICE = 1024;

/** Parts a message, which may come cut anywhere, into its headers as text and the pieces of its body. */
export class HeaderReader {
  /** The headers with their blank line, in Latin-1; all of them once `complete` is set. */
  text = '';
  complete = false;

  /** Takes the next piece, and returns what it holds of the body. */
  read(piece: Buffer): Buffer {
    let at = 0;
    while (!this.complete && at < piece.length) {
      const before = this.text.length;
      this.text += piece.toString('latin1', at, at + Math.min(SLICE, LONGEST_HEADERS - before));
      BLANK_LINE.lastIndex = Math.max(0, before - 2);
      const ended = BLANK_LINE.test(this.text);
      if (ended) this.text = this.text.slice(0, BLANK_LINE.lastIndex);
      this.complete = ended || this.text.length === LONGEST_HEADERS;
      at += this.text.length - before;
    }
    return at === 0 ? piece : piece.subarray(at);
  }
}

let zlib: typeof import('node:zlib') | undefined;

function crc32(data: string | Buffer, start = 0): number {
  zlib ??= process.getBuiltinModule('node:zlib');
  return zlib.crc32(data, start);
}

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
/** `toString(16)` takes a slow path for numbers above 2 ** 30. */
const hex = (crc: number) =>
  `${HEX_BYTES[crc >>> 24]}${HEX_BYTES[(crc >>> 16) & 255]}${HEX_BYTES[(crc >>> 8) & 255]}${HEX_BYTES[crc & 255]}`;

/** A CRC-32 in eight hex digits. */
export function checksum(text: string): string {
  return hex(crc32(text));
}

/**
 * Tells one message from another by its content: the CRC-32s of its heading, of the headers that do not change as mail
 * is read, and of its body, with the body's length. SHA-256 would slow a fetch by a fifth. A sender who forged a match
 * could only make a message of their own pass for an earlier one.
 */
export class Fingerprinter {
  readonly #headers = new HeaderReader();
  #bodyCrc = 0;
  #bodyBytes = 0;

  update(piece: Buffer): void {
    const body = this.#headers.read(piece);
    if (body.length === 0) return;
    this.#bodyCrc = crc32(body, this.#bodyCrc);
    this.#bodyBytes += body.length;
  }

  /** The start of the message, to judge whether it is one. */
  get headers(): string {
    return this.#headers.text;
  }

  finish(): string {
    const { text } = this.#headers;
    const heading = checksum(text.match(HEADING)?.join('\n') ?? '');
    const headers = checksum(text.replace(CHANGING_HEADERS, ''));
    return [heading, headers, hex(this.#bodyCrc), this.#bodyBytes].join('');
  }
}

export function fingerprintOf(message: Buffer): string {
  const fingerprinter = new Fingerprinter();
  fingerprinter.update(message);
  return fingerprinter.finish();
}

/** The part of a fingerprint that stands for the message's ID, date, sender and subject, which TOP also shows. */
export function headingOf(fingerprint: string): string {
  return fingerprint.slice(0, 8);
}
