import type { Pop3Channel } from './channel.js';
import type { Pop3Size, Refusal } from './replies.js';

/** A batch holds at most this many messages or bytes. */
const BATCH = { count: 200, bytes: 4 << 20 };

/** Cuts a listing into batches. While commands go out together, no two sizes in a batch are the same. */
export function* batchesOf(sizes: readonly Pop3Size[], pipelines: () => boolean): Generator<Pop3Size[]> {
  let batch: Pop3Size[] = [];
  let bytes = 0;
  for (const size of sizes) {
    const isFull = batch.length === BATCH.count || bytes + size.bytes > BATCH.bytes;
    if (batch.length > 0 && (isFull || (pipelines() && batch.some((other) => other.bytes === size.bytes)))) {
      yield batch;
      batch = [];
      bytes = 0;
    }
    batch.push(size);
    bytes += size.bytes;
  }
  if (batch.length > 0) yield batch;
}

/**
 * Each message of a batch by its number, or its refusal. A script may delete by that number, so replies to commands that
 * went out together are believed only where their sizes show each to be in its place.
 */
export async function readBatch(
  channel: Pop3Channel,
  batch: readonly Pop3Size[],
): Promise<Map<number, Buffer | Refusal>> {
  const contents: Buffer[] = [];
  const read = async (index: number) => {
    contents[index] = await channel.talk.readBlock(channel.wait);
  };
  const commands = batch.map(({ number }) => `RETR ${number}`);
  const refusals = await channel.pipelineInStep(commands, read, { leastCount: 0 });
  if (
    channel.wasPipelining &&
    batch.length > 1 &&
    batch.some(({ bytes }, index) => contents[index]?.length !== bytes)
  ) {
    channel.mayPipeline = false;
    return readBatch(channel, batch);
  }
  return new Map(batch.map(({ number }, index) => [number, contents[index] ?? (refusals.get(index) as Refusal)]));
}
