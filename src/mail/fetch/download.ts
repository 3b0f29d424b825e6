import type { Lock } from '../../core/index.js';
import { LegworkError, plural } from '../../core/index.js';
import type { Pop3Channel } from '../pop3/channel.js';
import type { Destination, Wanted } from '../state/ledger.js';
import { scanMessage } from './survey.js';

/** Mail is committed at least this often, in milliseconds and in bytes, which bounds what a crash makes us repeat. */
const BATCH = { time: 2000, bytes: 32 << 20 };

export interface Download {
  channel: Pop3Channel;
  destination: Destination;
  lock: Lock;
  onProgress: ((bytes: number, total: number) => void) | undefined;
}

/** Downloads and delivers. When the link fails, the messages that came whole are still delivered. */
export async function download(wanted: readonly Wanted[], { channel, destination, lock, onProgress }: Download) {
  const total = wanted.reduce((sum, { listed }) => sum + listed, 0);
  const delivered = { fetched: 0, bytes: 0 };
  const leftBehind: LegworkError[] = [];
  let received = 0;
  let due = { time: Date.now() + BATCH.time, bytes: BATCH.bytes };

  const commit = async () => {
    await lock.check();
    await destination.commit();
    due = { time: Date.now() + BATCH.time, bytes: received + BATCH.bytes };
  };
  const receive = async (index: number) => {
    const message = wanted[index] as Wanted;
    let size = 0;
    await scanMessage(channel, message.listed, (piece) => {
      if (size === 0) destination.begin(message);
      destination.write(piece);
      size += piece.length;
      received += piece.length;
      onProgress?.(received, Math.max(received, total));
    });
    if (size === 0 && message.listed > 0) {
      leftBehind.push(new LegworkError('PROTOCOL', `${channel.talk.peer} sent nothing for message ${message.number}`));
      return;
    }
    if (size === 0) destination.begin(message);
    if (await destination.end(message)) {
      delivered.fetched++;
      delivered.bytes += size;
    }
    if (received >= due.bytes || Date.now() >= due.time) await commit();
  };

  try {
    const refusals = await channel.pipeline(
      wanted.map(({ number }) => `RETR ${number}`),
      receive,
    );
    for (const refusal of refusals.values()) leftBehind.push(refusal);
  } catch (error) {
    channel.talk.destroy();
    if (error instanceof LegworkError && !['FILE', 'TEMPORARY'].includes(error.code)) await commit().catch(() => {});
    throw error;
  }
  await commit();
  const [first] = leftBehind;
  if (!first) return delivered;
  const outcome = `${plural(leftBehind.length, 'message')} stayed behind, ${delivered.fetched} fetched, none deleted`;
  throw new LegworkError(first.code, `${first.message} (${outcome})`, { cause: first });
}
