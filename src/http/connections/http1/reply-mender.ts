// undici's parser refuses much that old servers send and browsers accept: bare LF line ends, folded or malformed
// lines, a repeated Content-Length, an unasked 100 Continue. So the head is read here, and undici is handed a
// spotless stand-in that holds only what it needs to find the end of the body.
import { LegworkError } from '../../../core/index.js';
import { isBodiless } from '../../message/hop.js';
import type { Head } from '../client.js';
import { ChunkLines } from './chunk-lines.js';
import { HeadReader } from './head.js';

/** What marks the end of a body: its length, its last chunk, or the end of the connection. */
type Framing = number | 'chunked' | 'close';

/** RFC 9112, 6.3. */
function framingOf({ status, headers }: Head, method: string, peer: string): Framing {
  if (isBodiless(method, status)) return 0;
  const coding = headers.get('transfer-encoding');
  if (coding && !/^identity$/i.test(coding)) {
    if (/^chunked(, ?chunked)*$/i.test(coding)) return 'chunked';
    throw new LegworkError('PROTOCOL', `${peer} sent the unknown Transfer-Encoding "${coding.slice(0, 60)}"`);
  }
  const stated = headers.get('content-length');
  if (stated === null) return 'close';
  const length = /^(\d{1,15})(?:, ?\1)*$/.exec(stated)?.[1];
  if (length) return Number(length);
  throw new LegworkError('PROTOCOL', `${peer} sent the unusable Content-Length "${stated.slice(0, 60)}"`);
}

function isLastOnConnection({ httpVersion, headers }: Head, framing: Framing): boolean {
  // A reply that is framed in two ways may have been tampered with.
  if (framing === 'close' || (framing === 'chunked' && headers.has('content-length'))) return true;
  const connection = headers.get('connection') ?? '';
  return httpVersion === '1.1' ? /close/i.test(connection) : !/keep-alive/i.test(connection);
}

function standInFor(head: Head, framing: Framing): string {
  let text = 'HTTP/1.1 200 \r\n';
  if (framing === 'chunked') text += 'transfer-encoding: chunked\r\n';
  else if (framing !== 'close') text += `content-length: ${framing}\r\n`;
  const idleTime = /timeout=\d{1,6}/.exec(head.headers.get('keep-alive') ?? '')?.[0];
  if (isLastOnConnection(head, framing)) text += 'connection: close\r\n';
  else if (idleTime) text += `keep-alive: ${idleTime}\r\n`;
  return `${text}\r\n`;
}

/** Turns the bytes of one reply, however they are cut, into bytes that undici accepts. */
export class ReplyMender {
  /** The reply's own head, once it is whole. */
  head: Head | undefined;
  framing: Framing | undefined;
  readonly #method: string;
  readonly #peer: string;
  readonly #headReader: HeadReader;
  #chunkLines: ChunkLines | undefined;

  constructor(method: string, peer: string) {
    this.#method = method;
    this.#peer = peer;
    this.#headReader = new HeadReader(peer);
  }

  /** The bytes to parse in place of these, or undefined while the head is not whole. */
  mend(bytes: Buffer): Buffer | undefined {
    if (this.head) return this.#mendBody(bytes);
    const found = this.#headReader.read(bytes);
    if (!found) return undefined;
    this.framing = framingOf(found.head, this.#method, this.#peer);
    this.head = found.head;
    if (this.framing === 'chunked') this.#chunkLines = new ChunkLines(this.#peer);
    const standIn = standInFor(found.head, this.framing);
    const body = this.#mendBody(found.rest);
    const mended = Buffer.allocUnsafe(standIn.length + body.length);
    mended.set(body, mended.write(standIn, 'latin1'));
    return mended;
  }

  #mendBody(bytes: Buffer): Buffer {
    return this.#chunkLines?.mend(bytes) ?? bytes;
  }
}
