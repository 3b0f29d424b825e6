import { pipeline } from 'node:stream';
import { codeOf, LegworkError, messageOf } from '../../core/index.js';
import { CHUNK } from './bytes.js';

const SIGNATURE_LENGTH = 4;

/** The first bytes of a stream as text, and the stream as if they had not been looked at. */
async function peeked(source: AsyncIterable<Buffer>): Promise<[string, AsyncIterable<Buffer>]> {
  const chunks = source[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < SIGNATURE_LENGTH) {
    const { done, value } = await chunks.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  async function* whole() {
    yield start;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return [start.toString('latin1', 0, SIGNATURE_LENGTH), whole()];
}

async function* gunzipped(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  // Copies, since a stream may use its buffer again while zlib still holds it.
  async function* copies() {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  const gunzip = process.getBuiltinModule('node:zlib').createGunzip({ chunkSize: CHUNK });
  try {
    // A failure at either end comes out of the iteration.
    yield* pipeline(copies, gunzip, () => {});
  } catch (cause) {
    if (!codeOf(cause)?.startsWith('Z_')) throw cause;
    throw new LegworkError('BAD_INPUT', `Cannot unpack ${name}: ${messageOf(cause)}; check that it is whole`, {
      cause,
    });
  }
}

/** The bytes of a file with any gzip undone, and whether they are a ZIP archive, as a workbook is. */
export async function unpacked(source: AsyncIterable<Buffer>, name: string) {
  let [signature, chunks] = await peeked(source);
  if (signature.startsWith('\x1f\x8b')) [signature, chunks] = await peeked(gunzipped(chunks, name));
  return { chunks, isArchive: signature === 'PK\x03\x04' };
}
