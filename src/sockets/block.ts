const CR = 0x0d;
const LF = 0x0a;
const DOT = 0x2e;
const LF_DOT = Buffer.from('\n.');

/**
 * Undoes the framing of a dot-terminated block (RFC 1939 section 3), from bytes cut anywhere.
 *
 * From a peer that ends its lines in CRLF, a bare LF inside a message is data, and a dot after it neither ends the
 * block nor is stuffing. The exception is a server that sends stored Unix text as it is, which its first line shows.
 * A `lenient` decoder takes every LF for a line's end, and removes only a dot that is doubled.
 */
export class BlockDecoder {
  done = false;
  #crlfPeer: boolean | undefined;
  #unixText: boolean | undefined;
  readonly #lenient: boolean;
  #last = LF;
  #beforeLast = CR;

  /** `crlfPeer` is how the peer's last line ended; where there was none, the block's first line tells. */
  constructor(crlfPeer: boolean | undefined, lenient = false) {
    this.#crlfPeer = crlfPeer;
    this.#lenient = lenient;
  }

  /** Adds the content in `bytes` to `parts` and returns how many bytes it used. Offer the rest again, with more. */
  decode(bytes: Buffer, parts: Buffer[]): number {
    const before = (at: number) => (at > 0 ? bytes[at - 1] : at === 0 ? this.#last : this.#beforeLast) ?? 0;
    if (this.#unixText === undefined) {
      const firstEnd = bytes.indexOf(LF);
      if (firstEnd >= 0) {
        this.#unixText = before(firstEnd) !== CR;
        this.#crlfPeer ??= !this.#unixText;
      }
    }
    const nextDot = (from: number) => bytes.indexOf(LF_DOT, from) + 1 || -1;
    let start = 0;
    let end = bytes.length;
    let terminator = 0;

    for (let dot = this.#last === LF && bytes[0] === DOT ? 0 : nextDot(0); dot >= 0; dot = nextDot(dot)) {
      const properLine = !this.#crlfPeer || before(dot - 1) === CR;
      if (!properLine && !this.#unixText && !this.#lenient) continue;
      const next = bytes[dot + 1];
      if (next === CR && bytes[dot + 2] === LF) terminator = 3;
      else if (next === LF && (!this.#crlfPeer || this.#lenient)) terminator = 2;
      if (terminator > 0 || next === undefined || (next === CR && dot + 2 === bytes.length)) {
        end = dot;
        break;
      }
      if (next === DOT || (properLine && next !== LF && !this.#lenient)) {
        if (dot > start) parts.push(bytes.subarray(start, dot));
        start = dot + 1;
      }
    }

    if (end > start) parts.push(bytes.subarray(start, end));
    [this.#last, this.#beforeLast] = [before(end), before(end - 1)];
    this.done = terminator > 0;
    return end + terminator;
  }
}

/** Frames content as a block: leading dots doubled, the last line ended, and the terminator added. */
export function encodeBlock(content: Buffer): Buffer {
  const stuffed = content.toString('latin1').replace(/(^|\r\n)\./g, '$1..');
  return Buffer.from(`${stuffed}${stuffed === '' || stuffed.endsWith('\r\n') ? '' : '\r\n'}.\r\n`, 'latin1');
}
