import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { LegworkError, readError, signalFor, unlessAborted } from '../../core/index.js';
import type { ReadContext, TableSource } from './options.js';

/** Small enough that the rows of one chunk die young, and the heap stays small. */
export const CHUNK = 16_384;

/** What messages call a source. */
export function nameOf(source: TableSource): string {
  if (source === '-') return 'standard input';
  if (typeof source !== 'string' && !(source instanceof URL)) return 'the input';
  if (/^https?:\/\//i.test(String(source))) {
    throw new LegworkError('BAD_INPUT', 'A table is not read from the web; pipe in what legwork get or table prints');
  }
  if (String(source).includes('\n')) {
    throw new LegworkError('BAD_INPUT', 'A string is taken for a path; to read text, pass Buffer.from(text)');
  }
  return source instanceof URL ? source.pathname : source;
}

function streamOf(source: TableSource): AsyncIterable<Uint8Array | string> {
  if (source === '-') return process.stdin;
  if (typeof source === 'string' || source instanceof URL)
    return createReadStream(source, { highWaterMark: 4 * CHUNK });
  if (source instanceof Uint8Array) return Readable.from([source]);
  if (typeof source?.[Symbol.asyncIterator] === 'function') return source;
  throw new LegworkError('BAD_INPUT', 'A table is read from a path, from bytes or from a stream');
}

/** The bytes of a source in small chunks, and the function that closes it, even while a read is waiting. */
export function openSource(
  source: TableSource,
  reading: ReadContext,
): { chunks: AsyncIterable<Buffer>; close(): void } {
  let stream: AsyncIterable<Uint8Array | string> | undefined;
  let pieces: AsyncIterator<Uint8Array | string> | undefined;
  const signal = signalFor(reading.signal);
  const next = () => {
    stream ??= streamOf(source);
    pieces ??= stream[Symbol.asyncIterator]();
    return pieces.next();
  };
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      for (;;) {
        const { done, value } = await unlessAborted(signal, `reading ${reading.name}`, next);
        if (done) return;
        const bytes =
          typeof value === 'string' ? Buffer.from(value) : Buffer.from(value.buffer, value.byteOffset, value.length);
        for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
      }
    } catch (error) {
      throw readError(error, reading.name);
    }
  }
  const close = () => {
    if (stream instanceof Readable) stream.destroy();
    // Not awaited: it queues behind a read that may never end.
    else pieces?.return?.().catch(() => {});
  };
  return { chunks: chunks(), close };
}
