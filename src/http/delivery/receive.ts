import { writeSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { formatBytes, LegworkError, replaceFile } from '../../core/index.js';
import type { Call, Reply } from '../call/call.js';
import type { HttpRequestOptions } from '../call/options.js';
import { statedLength } from '../message/headers.js';
import { Inbox } from '../message/incoming-body.js';
import { maskedUrl } from '../message/masking.js';
import { HttpResponse } from '../message/response.js';
import { isSuccess } from '../message/status.js';
import { codingsOf, contentOf, isArchive } from '../policies/decoding.js';

/** Waiting for the disk would take longer than the transfer of a larger file on a fast network. */
const LARGEST_FLUSHED = 64 * 2 ** 20;

/** Gives each chunk to `write`, which must not keep it. Bytes that need no decoding go there without a copy. */
async function pour(chunks: AsyncIterable<Buffer>, write: (chunk: Buffer) => void): Promise<void> {
  if (chunks instanceof Inbox) await chunks.pour(write);
  else for await (const chunk of chunks) write(chunk);
}

/** Appends a body to a plain file. Writing at once to the system's cache is what lets the read buffer be reused. */
export function pourIntoFile(chunks: AsyncIterable<Buffer>, file: FileHandle): Promise<void> {
  return pour(chunks, (chunk) => {
    for (let at = 0; at < chunk.length; ) at += writeSync(file.fd, chunk, at);
  });
}

/** Puts a download on the disk before it takes the old file's name, so that a power cut leaves one of the two. */
export async function flushUnlessLarge(file: FileHandle): Promise<void> {
  const stats = await file.stat();
  if (stats.isFile() && stats.size <= LARGEST_FLUSHED) await file.datasync();
}

export function reportProgress(reply: Reply, onProgress: HttpRequestOptions['onProgress'], before = 0): void {
  if (!onProgress) return;
  const length = reply.decoded && reply.headers.has('content-encoding') ? undefined : statedLength(reply.headers);
  reply.body.onProgress = (received) =>
    onProgress(before + received, length === undefined ? undefined : before + length);
}

function tooLarge(reply: Reply, limit: number): LegworkError {
  const advice = 'save it to a file, or raise maxBytes (--max-bytes)';
  return new LegworkError('LIMIT', `The body of ${maskedUrl(reply.url)} is over ${formatBytes(limit)}; ${advice}`);
}

async function gather(reply: Reply, call: Call, limit: number): Promise<Buffer> {
  const { chunks, asSent } = await contentOf(reply, call, false);
  const expected = (asSent && statedLength(reply.headers)) || 0;
  if (expected > limit) throw tooLarge(reply, limit);
  // One growing buffer, since a list of chunks from a dripping server would cost far more than its bytes.
  let buffer = Buffer.allocUnsafe(Math.min(expected, 2 ** 26));
  let size = 0;
  await pour(chunks, (chunk) => {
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

/** The body in memory, if it has not outgrown `maxBytes`. A small one is here already. */
function readWhole(reply: Reply, call: Call): Buffer | Promise<Buffer> {
  const limit = Math.min(call.settings.maxBytes, 2 ** 32 - 1);
  const ready = reply.body.received <= limit && codingsOf(reply).length === 0 && reply.body.whole();
  return ready || gather(reply, call, limit);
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
  const { chunks } = await contentOf(reply, call, isArchive(reply, saveTo));
  const deliver = async (file?: FileHandle) => {
    if (file && !onChunk && (await file.stat()).isFile()) return pourIntoFile(chunks, file);
    for await (const block of blockSize ? inBlocks(chunks, blockSize) : chunks) {
      call.delivered = true;
      if (file) await call.guard(file.writeFile(block));
      if (call.error) throw call.error;
      const waiting = onChunk?.(block);
      if (waiting) await call.guard(waiting);
    }
  };
  if (saveTo === undefined) await deliver();
  else await replaceFile(saveTo, (file) => deliver(file).then(() => flushUnlessLarge(file)), { durable: false });
}

/** The error for a part of a file, or none of it, where all was asked for. */
export function notWhole({ url, status }: Reply): LegworkError {
  return new LegworkError('PROTOCOL', `${maskedUrl(url)} answered ${status} when asked for the whole file`);
}

/** Reads the body to where the options send it. That of an error stays in memory, and touches no file or callback. */
export async function receive(reply: Reply, call: Call, options: HttpRequestOptions): Promise<HttpResponse> {
  reportProgress(reply, options.onProgress);
  if ((options.saveTo !== undefined || options.onChunk) && isSuccess(reply.status)) {
    await stream(reply, call, options);
    return new HttpResponse(reply, undefined);
  }
  const body = readWhole(reply, call);
  return new HttpResponse(reply, body instanceof Promise ? await body : body, options.encoding);
}
