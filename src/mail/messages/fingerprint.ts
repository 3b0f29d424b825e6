import type { Hash } from 'node:crypto';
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

/** Hex digits of SHA-256 that are kept: 160 bits, which leave a Maildir name room for a long host name. */
const DIGEST_LENGTH = 40;

function headersIn(start: Buffer): string {
  const headers = new HeaderReader();
  headers.read(start);
  return headers.text;
}

const headingIn = (headers: string) => checksum(headers.match(HEADING)?.join('\n') ?? '');

/** The start of a message, which holds all its headers, without those that change as mail is read. */
function lastingPart(start: Buffer, headers: string): Buffer {
  const lasting = headers.replace(CHANGING_HEADERS, '');
  if (lasting.length === headers.length) return start;
  return Buffer.concat([Buffer.from(lasting, 'latin1'), start.subarray(headers.length)]);
}

/**
 * Tells messages apart by their content, one after another. A fingerprint is the checksum of the heading, then a SHA-256 of
 * all but the headers that change. A match permits deletion, and strangers write the mail, so no weaker hash will do.
 */
export class Fingerprinter {
  readonly #crypto = process.getBuiltinModule('node:crypto');
  /** Most messages fit here whole, and so are hashed in one call. It grows once, to hold the longest headers. */
  #start = Buffer.allocUnsafeSlow(32 << 10);
  #held = 0;
  /** For a message that does not fit. */
  #long: { headers: string; hash: Hash } | undefined;

  update(piece: Buffer): void {
    if (this.#held + piece.length > this.#start.length && this.#start.length < LONGEST_HEADERS)
      this.#start = Buffer.concat([this.#start], LONGEST_HEADERS);
    if (this.#long) this.#long.hash.update(piece);
    else if (this.#held + piece.length <= this.#start.length) {
      this.#start.set(piece, this.#held);
      this.#held += piece.length;
    } else {
      const rest = piece.subarray(piece.copy(this.#start, this.#held));
      const headers = headersIn(this.#start);
      const hash = this.#crypto.createHash('sha256').update(lastingPart(this.#start, headers));
      this.#long = { headers, hash: hash.update(rest) };
    }
  }

  /** Ends a message. Its `headers` are given too, to judge whether it is one. */
  finish(): { fingerprint: string; headers: string } {
    const start = this.#start.subarray(0, this.#held);
    const headers = this.#long?.headers ?? headersIn(start);
    const digest = this.#long?.hash.digest('hex') ?? this.#crypto.hash('sha256', lastingPart(start, headers));
    this.#held = 0;
    this.#long = undefined;
    return { fingerprint: headingIn(headers) + digest.slice(0, DIGEST_LENGTH), headers };
  }
}

export function fingerprintOf(message: Buffer): string {
  const fingerprinter = new Fingerprinter();
  fingerprinter.update(message);
  return fingerprinter.finish().fingerprint;
}

/** The heading of a message, from its start. It is a hint only: a sender can as well copy the headers as match their CRC. */
export function headingOfStart(start: Buffer): string {
  return headingIn(headersIn(start));
}

/** The part of a fingerprint that stands for the message's ID, date, sender and subject, which TOP also shows. */
export function headingOf(fingerprint: string): string {
  return fingerprint.slice(0, 8);
}
