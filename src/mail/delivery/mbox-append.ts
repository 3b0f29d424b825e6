import { constants, type FileHandle, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { LegworkError, syncFolder, takeLock, type Warn } from '../../core/index.js';
import { openKeepingAtime } from '../local/keep-atime.js';
import type { PendingAppend } from '../state/formats.js';
import type { Ledger } from '../state/ledger.js';
import { readAt, sameBytes } from './same-bytes.js';

/** What an append works with: the ledger, the file that holds the batch, and the bounds on waiting for a lock. */
export interface AppendContext {
  ledger: Ledger;
  spool: string;
  timeout: number;
  signal: AbortSignal | undefined;
  onWarning: Warn;
}

/** Runs `work` on the mbox under its dot-lock. The file is opened only then, since a reader may have replaced it. */
async function locked<T>(mbox: string, context: AppendContext, work: (file: FileHandle) => Promise<T>): Promise<T> {
  const lock = await takeLock(`${mbox}.lock`, context.timeout, context.signal);
  try {
    const file = await openKeepingAtime(mbox, constants.O_RDWR | constants.O_APPEND | constants.O_CREAT);
    return await work(file).finally(() => file.close());
  } finally {
    await lock.release();
  }
}

/** Makes sure that the mbox can be written, and that it is one. */
export function probeMbox(mbox: string, context: AppendContext): Promise<void> {
  return locked(mbox, context, async (file) => {
    if (!(await file.stat()).isFile())
      throw new LegworkError('BAD_INPUT', `${mbox} is not a plain file, so it cannot keep mail`);
    const start = (await readAt(file, Buffer.alloc(64), 0, 64)).toString('latin1').trimStart();
    if (!'From '.startsWith(start.slice(0, 5))) {
      throw new LegworkError('BAD_INPUT', `${mbox} is not an mbox: it does not start with a "From " line`);
    }
    await syncFolder(dirname(mbox));
  });
}

/** Appends the first `length` bytes of the spool, whole or not at all. The ledger hears of it first, for `settleAppend`. */
export function appendSpool(
  batch: Omit<PendingAppend, 'offset'>,
  spool: FileHandle,
  buffer: Buffer,
  context: AppendContext,
) {
  const { ledger } = context;
  return locked(batch.mbox, context, async (file) => {
    const { size } = await file.stat();
    const ending = (await readAt(file, buffer, Math.max(0, size - 2), 2)).toString('latin1');
    const gap = size === 0 || ending === '\n\n' ? '' : ending.endsWith('\n') ? '\n' : '\n\n';
    ledger.setPending({ ...batch, offset: size + gap.length });
    await ledger.save();
    try {
      await file.appendFile(gap);
      for (let at = 0; at < batch.length; ) {
        const piece = await readAt(spool, buffer, at, batch.length - at);
        if (piece.length === 0) throw new LegworkError('FILE', `${context.spool} was cut short by another program`);
        await file.appendFile(piece);
        at += piece.length;
      }
      await file.sync();
    } catch (error) {
      await file.truncate(size);
      throw error;
    }
    ledger.add(batch.records);
    ledger.setPending(undefined);
    await ledger.save();
  });
}

/**
 * Settles an append that a crash interrupted. One that is whole counts as delivered. A part is cut off only if the
 * mbox ends in it, byte for byte as in the spool: whatever else has been written there may be somebody's mail.
 */
export async function settleAppend(context: AppendContext): Promise<void> {
  const { ledger } = context;
  if (!ledger.pending) return;
  const { mbox, offset, length, records } = ledger.pending;
  const stillThere = await open(mbox).then(
    (file) => file.close().then(() => true),
    () => false,
  );
  if (stillThere) {
    await locked(mbox, context, async (file) => {
      const written = Math.min(length, (await file.stat()).size - offset);
      if (written <= 0) return;
      if (!(await sameBytes(file, context.spool, offset, written))) {
        context.onWarning(
          `${mbox} has changed since a fetch was interrupted; it may hold a partial or second copy of some mail`,
        );
        return;
      }
      if (written < length) await file.truncate(offset);
      await file.sync();
      if (written === length) ledger.add(records);
    });
  }
  ledger.setPending(undefined);
  await ledger.save();
}
