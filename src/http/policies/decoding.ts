import { pipeline, type Transform } from 'node:stream';
import { codeOf, LegworkError, messageOf } from '../../core/index.js';
import type { Call, Policy } from '../call/call.js';
import { merged } from '../message/headers.js';
import { type Hop, isBodiless, type Reply } from '../message/hop.js';
import { truncated } from '../message/incoming-body.js';
import { maskedUrl } from '../message/masking.js';
import { isSuccess } from '../message/status.js';

const zlib = () => process.getBuiltinModule('node:zlib');

const MOST_CODINGS = 4;
const GZIP_NAME = /\.(gz|tgz|svgz)$/i;

/** The codings to undo, outermost first. As in browsers, a word that names none, such as "utf-8", is passed over. */
function codingsOf({ headers, unpacked, url }: Reply): string[] {
  const stated = unpacked ? null : headers.get('content-encoding');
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
function namesArchive(...names: string[]): boolean {
  return names.some((name) => GZIP_NAME.test(name));
}

/** Whether a gzip Content-Encoding describes the file itself, as Apache's AddEncoding has it, and not its transfer. */
function isArchive(reply: Reply, file = ''): boolean {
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

/** Has a reply's `content` undo these codings. An archive that is streamed keeps its last layer of gzip. */
async function unpack(reply: Reply, codings: string[], call: Call): Promise<void> {
  const { streamed, file } = call.delivery;
  const keepsGzip = streamed && isSuccess(reply.status) && isArchive(reply, file);
  for (const [index, coding] of codings.entries()) {
    if (keepsGzip && coding === 'gzip' && index === codings.length - 1) {
      const [start, whole] = await peek(reply.content, 1024);
      reply.content = whole;
      if (!isGzippedTwice(start)) return;
    }
    reply.content = undo(coding, reply.content, reply, call);
    reply.unpacked = true;
  }
}

function offeringCodings(hop: Hop, call: Call): Hop {
  if (hop.headers['accept-encoding'] !== undefined) return hop;
  // Compression would hide the length from HEAD, make a range unreadable, and wrap an archive twice.
  const plain = hop.method === 'HEAD' || hop.headers.range || namesArchive(call.delivery.file ?? '', hop.url.pathname);
  return { ...hop, headers: merged(hop.headers, { 'accept-encoding': plain ? 'identity' : 'gzip, deflate, br' }) };
}

/** Offers compression, and undoes it. */
export const withDecoding: Policy = (next) => async (hop, call) => {
  const reply = await next(offeringCodings(hop, call), call);
  const codings = isBodiless(hop.method, reply.status) ? [] : codingsOf(reply);
  if (codings.length > 0) await unpack(reply, codings, call);
  return reply;
};
