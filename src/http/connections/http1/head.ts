import { LegworkError } from '../../../core/index.js';
import { fromByteString, HttpHeaders, TOKEN } from '../../message/headers.js';
import type { Head } from '../client.js';

const LONGEST_HEAD = 256 * 1024;
const STATUS_LINE = /^HTTP\/(\d(?:\.\d)?)[ \t]+([1-9]\d\d)(?!\d)(.*)$/is;

/** Without `trim`, which would also take the last byte of a UTF-8 "à". */
function stripped(text: string, from = 0): string {
  let start = from;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

/** Finds the head of one response in the bytes of a connection, however they are cut. */
export class HeadReader {
  readonly #peer: string;
  #size = 0;
  #partial = '';
  #status: RegExpExecArray | undefined;
  #fields: string[] = [];

  constructor(peer: string) {
    this.#peer = peer;
  }

  /** The head and the bytes after it, or undefined if more is needed. Interim 1xx responses are passed over. */
  read(chunk: Buffer): { head: Head; rest: Buffer } | undefined {
    // Decoded a window at a time, as most of a chunk may be body.
    for (let base = 0; base < chunk.length; base += 1024) {
      const text = chunk.toString('latin1', base, base + 1024);
      let at = 0;
      for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', at)) {
        const head = this.#line(this.#partial + text.slice(at, end));
        this.#partial = '';
        at = end + 1;
        if (head) {
          this.#size += at;
          return { head, rest: chunk.subarray(base + at) };
        }
      }
      const checked = this.#partial.length >= 5;
      this.#partial += text.slice(at);
      this.#size += text.length;
      if (!this.#status && !checked && !'HTTP/'.startsWith(stripped(this.#partial.slice(0, 5)).toUpperCase())) {
        throw this.#notHttp(this.#partial);
      }
      if (this.#size > LONGEST_HEAD) {
        throw new LegworkError('LIMIT', `${this.#peer} sent more than ${LONGEST_HEAD / 1024} KiB of headers`);
      }
    }
    return undefined;
  }

  #line(line: string): Head | undefined {
    const fields = this.#fields;
    const blank = line === '\r' || line === '';
    if (!this.#status) {
      if (blank) return undefined;
      this.#status = STATUS_LINE.exec(stripped(line)) ?? undefined;
      if (!this.#status) throw this.#notHttp(line);
    } else if (blank) {
      const [, httpVersion = '', code, reason = ''] = this.#status;
      const status = Number(code);
      if (status === 101) throw new LegworkError('PROTOCOL', `${this.#peer} switched to another protocol unasked`);
      this.#status = undefined;
      this.#fields = [];
      if (status >= 200)
        return { httpVersion, status, message: fromByteString(stripped(reason)), headers: new HttpHeaders(fields) };
    } else if (line[0] === ' ' || line[0] === '\t') {
      if (fields.length > 0) fields[fields.length - 1] += `${fields.at(-1) ? ' ' : ''}${stripped(line)}`;
    } else {
      const colon = line.indexOf(':');
      const name = line.slice(0, Math.max(colon, 0)).trimEnd();
      if (TOKEN.test(name)) fields.push(name.toLowerCase(), stripped(line, colon + 1));
    }
    return undefined;
  }

  #notHttp(line: string): LegworkError {
    const said = stripped(line.slice(0, 60));
    return new LegworkError(
      'PROTOCOL',
      `${this.#peer} does not speak HTTP (it said "${said}"); check the port and the scheme`,
    );
  }
}
