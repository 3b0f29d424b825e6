import { pipeline, type Transform } from 'node:stream';
import { codeOf, LegworkError, messageOf } from '../../core/index.js';
import type { Call, Reply } from '../call/call.js';
import { maskedUrl } from '../message/masking.js';
import { truncated } from '../transport/failures.js';

const zlib = () => process.getBuiltinModule('node:zlib');

const MOST_CODINGS = 4;
const GZIP_NAME = /\.(gz|tgz|svgz)$/i;

/** The codings to undo, outermost first. As in browsers, a word that names none, such as "utf-8", is passed over. */
export function codingsOf({ headers, decoded, url }: Reply): string[] {
  const stated = decoded ? null : headers.get('content-encoding');
  if (!stated) return [];
  const words = stated
    .toLowerCase()
    .split(',')
    .map((word) => word.trim().replace(/^x-/, ''));
  const codings = words.filter((word) => /^(gzip|deflate|br)$/.test(word)).reverse();
  if (codings.length > MOST_CODINGS || words.includes('zstd') || words.includes('compress')) {
    throw new LegworkError(
      'PROTOCOL',
      `${maskedUrl(url)} came in the unsupported Content-Encoding "${stated.slice(0, 60)}"`,
    );
  }
  return codings;
}

/** Whether one of these names says that the file is gzipped in its own right. */
export function namesArchive(...names: string[]): boolean {
  return names.some((name) => GZIP_NAME.test(name));
}

/** Whether a gzip Content-Encoding describes the file itself, as Apache's AddEncoding has it, and not its transfer. */
export function isArchive(reply: Reply, file = ''): boolean {
  const type = reply.headers.get('content-type') ?? '';
  return (
    namesArchive(file, new URL(reply.url).pathname) || /^application\/(x-)?(gzip|gunzip|tgz|compressed-tar)/i.test(type)
  );
}

const isGzip = (start: Buffer) => start[0] === 0x1f && start[1] === 0x8b;

/** Whether gzip data holds gzip data: an archive that the server compressed once more for the transfer. */
function isGzippedTwice(start: Buffer): boolean {
  try {
    return isGzip(zlib().gunzipSync(start.subarray(0, 1024), { finishFlush: zlib().constants.Z_SYNC_FLUSH }));
  } catch {
    return false;
  }
}

/** The first `count` bytes or more of a body, unless it is shorter, and the body again from its start. */
async function peek(source: AsyncIterable<Buffer>, count: number): Promise<[Buffer, AsyncIterable<Buffer>]> {
  const iterator = source[Symbol.asyncIterator]();
  let start: Buffer = Buffer.alloc(0);
  while (start.length < count) {
    const next = await iterator.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* again() {
    if (start.length > 0) yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [start, again()];
}

function decoderFor(coding: string, start: Buffer): Transform {
  const options = { chunkSize: 65_536 };
  if (coding === 'br') return zlib().createBrotliDecompress(options);
  if (coding === 'gzip' || isGzip(start)) return zlib().createGunzip(options);
  // "deflate" means the zlib format (RFC 1950), but some servers leave out its header.
  const header = start.length > 1 ? start.readUInt16BE() : 0;
  return (header & 0x0f00) === 0x0800 && header % 31 === 0
    ? zlib().createInflate(options)
    : zlib().createInflateRaw(options);
}

async function* undo(coding: string, source: AsyncIterable<Buffer>, reply: Reply, call: Call): AsyncGenerator<Buffer> {
  const [start, whole] = await peek(source, 2);
  if (start.length === 0) return;
  try {
    for await (const chunk of pipeline(whole, decoderFor(coding, start), () => {})) {
      // A few bytes can go on unpacking long after the connection has finished.
      if (call.error) throw call.error;
      yield chunk;
    }
  } catch (cause) {
    if (codeOf(cause) === 'Z_BUF_ERROR') throw truncated(reply.url, reply.body.received, undefined, cause);
    if (!/^(Z_|ERR_(_|BROTLI))/.test(codeOf(cause) ?? '')) throw cause;
    throw new LegworkError(
      'PROTOCOL',
      `The ${coding} body of ${maskedUrl(reply.url)} is damaged: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/**
 * The content of a reply, and whether that is its bytes just as they were sent. An `archive` keeps its last layer
 * of gzip.
 */
export async function contentOf(
  reply: Reply,
  call: Call,
  archive: boolean,
): Promise<{ chunks: AsyncIterable<Buffer>; asSent: boolean }> {
  let chunks: AsyncIterable<Buffer> = reply.body;
  let asSent = true;
  const codings = codingsOf(reply);
  for (const [index, coding] of codings.entries()) {
    if (archive && coding === 'gzip' && index === codings.length - 1) {
      const [start, whole] = await peek(chunks, 1024);
      chunks = whole;
      if (!isGzippedTwice(start)) break;
    }
    chunks = undo(coding, chunks, reply, call);
    asSent = false;
  }
  return { chunks, asSent };
}
