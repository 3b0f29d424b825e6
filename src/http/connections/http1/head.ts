// undici's parser refuses much that old servers send and browsers accept: bare LF line ends, folded or malformed
// lines, a repeated Content-Length, an unasked 100 Continue. So the head is read here, and undici is handed a
// spotless one that holds only what it needs to find the end of the body.
import { LegworkError } from '../../../core/index.js';
import { fromByteString, HttpHeaders, TOKEN } from '../../message/headers.js';

const LONGEST_HEAD = 256 * 1024;
const CHUNKED = 'transfer-encoding: chunked\r\n';
const STATUS_LINE = /^HTTP\/(\d(?:\.\d)?)[ \t]+([1-9]\d\d)(?!\d)(.*)$/is;

export interface Head {
  httpVersion: string;
  status: number;
  message: string;
  headers: HttpHeaders;
}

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

  get started(): boolean {
    return this.#size > 0;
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

/** The head for undici, by RFC 9112, 6.3, and what marks the end of the body if no length does. */
export function framingOf(
  { httpVersion, status, headers }: Head,
  method: string,
  peer: string,
): { text: string; endsAtClose: boolean; chunked: boolean } {
  const connection = headers.get('connection') ?? '';
  const coding = headers.get('transfer-encoding');
  const stated = headers.get('content-length');
  let close = httpVersion === '1.1' ? /close/i.test(connection) : !/keep-alive/i.test(connection);
  let framing = '';
  if (method === 'HEAD' || status === 204 || status === 304) {
    framing = 'content-length: 0\r\n';
  } else if (coding && !/^identity$/i.test(coding)) {
    if (!/^chunked(, ?chunked)*$/i.test(coding)) {
      throw new LegworkError('PROTOCOL', `${peer} sent the unknown Transfer-Encoding "${coding.slice(0, 60)}"`);
    }
    framing = CHUNKED;
    close ||= stated !== null;
  } else if (stated !== null) {
    const length = /^(\d{1,15})(?:, ?\1)*$/.exec(stated)?.[1];
    if (!length)
      throw new LegworkError('PROTOCOL', `${peer} sent the unusable Content-Length "${stated.slice(0, 60)}"`);
    framing = `content-length: ${length}\r\n`;
  }
  const linger = /timeout=\d{1,6}/.exec(headers.get('keep-alive') ?? '')?.[0];
  const reuse = close || !framing ? 'connection: close\r\n' : linger ? `keep-alive: ${linger}\r\n` : '';
  return { text: `HTTP/1.1 200 \r\n${framing}${reuse}\r\n`, endsAtClose: !framing, chunked: framing === CHUNKED };
}
