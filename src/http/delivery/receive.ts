import { writeSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { formatBytes, LegworkError, replaceFile } from '../../core/index.js';
import type { Call, Delivery } from '../call/call.js';
import type { HttpRequestOptions } from '../call/options.js';
import type { Reply } from '../message/hop.js';
import { IncomingBody } from '../message/incoming-body.js';
import { maskedUrl } from '../message/masking.js';
import { isSuccess } from '../message/status.js';

/** Waiting for the disk would take longer than the transfer of a larger file on a fast network. */
const LARGEST_FLUSHED = 64 * 2 ** 20;

/** Gives each chunk to `write`, which must not keep it. Bytes that need no decoding go there without a copy. */
async function drain(chunks: AsyncIterable<Buffer>, write: (chunk: Buffer) => void): Promise<void> {
  if (chunks instanceof IncomingBody) await chunks.drainInto(write);
  else for await (const chunk of chunks) write(chunk);
}

/** Appends a body to a plain file. Writing at once to the system's cache is what lets the read buffer be reused. */
export function drainIntoFile(chunks: AsyncIterable<Buffer>, file: FileHandle): Promise<void> {
  return drain(chunks, (chunk) => {
    for (let at = 0; at < chunk.length; ) at += writeSync(file.fd, chunk, at);
  });
}

/** Puts a download on the disk before it takes the old file's name, so that a power cut leaves one of the two. */
export async function flushUnlessLarge(file: FileHandle): Promise<void> {
  const stats = await file.stat();
  if (stats.isFile() && stats.size <= LARGEST_FLUSHED) await file.datasync();
}

export function reportProgress({ body }: Reply, onProgress: HttpRequestOptions['onProgress'], before = 0): void {
  if (!onProgress) return;
  const total = body.expected === undefined ? undefined : before + body.expected;
  body.onProgress = (received) => onProgress(before + received, total);
  // Decoding may have looked at the start of the body already.
  if (body.taken > 0) body.onProgress(body.taken);
}

function tooLarge(reply: Reply, limit: number): LegworkError {
  const advice = 'save it to a file, or raise maxBytes (--max-bytes)';
  return new LegworkError('LIMIT', `The body of ${maskedUrl(reply.url)} is over ${formatBytes(limit)}; ${advice}`);
}

async function gather(reply: Reply, limit: number): Promise<Buffer> {
  const expected = reply.unpacked ? 0 : (reply.body.expected ?? 0);
  if (expected > limit) throw tooLarge(reply, limit);
  // One growing buffer, since a list of chunks from a dripping server would cost far more than its bytes.
  let buffer = Buffer.allocUnsafe(Math.min(expected, 2 ** 26));
  let size = 0;
  await drain(reply.content, (chunk) => {
    const needed = size + chunk.length;
    if (needed > limit) throw tooLarge(reply, limit);
    if (needed > buffer.length) {
      const larger = Buffer.allocUnsafe(Math.min(limit, needed * 2));
      buffer.copy(larger, 0, 0, size);
      buffer = larger;
    }
    size += chunk.copy(buffer, size);
  });
  return buffer.subarray(0, size);
}

/** Reads a reply's content into its `bytes`, unless it outgrows `maxBytes`. */
export async function readIntoMemory(reply: Reply, call: Call): Promise<Reply> {
  const { body, content } = reply;
  const limit = Math.min(call.settings.maxBytes, 2 ** 32 - 1);
  // A small body is here already, and taking it as it is saves about 5% of its request.
  const ready = content === body && body.received <= limit ? body.whole() : undefined;
  reply.bytes = ready ?? (await gather(reply, limit));
  return reply;
}

async function* inBlocks(chunks: AsyncIterable<Buffer>, size: number): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    heldBytes += chunk.length;
    if (heldBytes < size) continue;
    let rest = held.length === 1 ? chunk : Buffer.concat(held);
    for (; rest.length >= size; rest = rest.subarray(size)) yield rest.subarray(0, size);
    held = rest.length > 0 ? [rest] : [];
    heldBytes = rest.length;
  }
  if (heldBytes > 0) yield Buffer.concat(held);
}

async function stream(reply: Reply, call: Call, { saveTo, onChunk, blockSize }: HttpRequestOptions): Promise<void> {
  const chunks = reply.content;
  const deliver = async (file?: FileHandle) => {
    if (file && !onChunk && (await file.stat()).isFile()) return drainIntoFile(chunks, file);
    for await (const block of blockSize ? inBlocks(chunks, blockSize) : chunks) {
      call.delivered = true;
      if (file) await call.unlessStopped(file.writeFile(block));
      if (call.error) throw call.error;
      const waiting = onChunk?.(block);
      if (waiting) await call.unlessStopped(waiting);
    }
  };
  if (saveTo === undefined) await deliver();
  else await replaceFile(saveTo, (file) => deliver(file).then(() => flushUnlessLarge(file)), { durable: false });
}

/** The error for a part of a file, or none of it, where all was asked for. */
export function notWhole({ url, status }: Reply): LegworkError {
  return new LegworkError('PROTOCOL', `${maskedUrl(url)} answered ${status} when asked for the whole file`);
}

/** Delivers a body to where the options send it. That of an error stays in memory, and touches no file or callback. */
export function deliveryFor(options: HttpRequestOptions): Delivery {
  const streamed = options.saveTo !== undefined || options.onChunk !== undefined;
  return {
    streamed,
    file: options.saveTo,
    async run(send, hop, call) {
      const reply = await send(hop, call);
      if (reply.status === 206 && !hop.headers.range) throw notWhole(reply);
      reportProgress(reply, options.onProgress);
      await (streamed && isSuccess(reply.status) ? stream(reply, call, options) : readIntoMemory(reply, call));
      return reply;
    },
  };
}
