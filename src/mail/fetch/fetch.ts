import { LegworkError, plural, warn, writeError } from '../../core/index.js';
import { type Account, accountOf, type MailOptions } from '../account.js';
import { type Channel, throwFirst } from '../pop3/channel.js';
import { quit } from '../pop3/quit.js';
import { openSession } from '../pop3/session.js';
import { AccountState } from '../state.js';
import { type Destination, Ledger } from './ledger.js';
import { type Lock, takeLock } from './lock.js';
import { MaildirDestination } from './maildir.js';
import { MboxDestination } from './mbox.js';
import { settleAppend } from './mbox-append.js';
import { messagePieces, survey } from './survey.js';

export interface FetchMailOptions extends MailOptions {
  /** The Maildir to deliver to; it is made if need be. Give this or `mbox`. */
  maildir?: string | undefined;
  /** The mbox file to append to. */
  mbox?: string | undefined;
  /** Delete mail from the server once all of it is safely on disk. */
  delete?: boolean | undefined;
  /** Bytes so far, and in all by the server's listing. */
  onProgress?: ((bytes: number, total: number) => void) | undefined;
}

export interface FetchedMail {
  mailbox: string;
  /** Messages that the server held. */
  total: number;
  /** Messages delivered by this run, and their size as sent. */
  fetched: number;
  bytes: number;
  deleted: number;
}

/** Mail is committed at least this often, in milliseconds and in bytes, which bounds what a crash makes us repeat. */
const BATCH = { time: 2000, bytes: 32 << 20 };

type Survey = Awaited<ReturnType<typeof survey>>;

/** Downloads and delivers. When the link fails, the messages that came whole are still delivered. */
async function download(
  channel: Channel,
  wanted: Survey,
  destination: Destination,
  lock: Lock,
  options: FetchMailOptions,
) {
  const total = wanted.reduce((sum, { listed }) => sum + listed, 0);
  let bytes = 0;
  let due = { time: performance.now() + BATCH.time, bytes: BATCH.bytes };
  async function* counted(pieces: AsyncIterable<Buffer>) {
    for await (const piece of pieces) {
      bytes += piece.length;
      options.onProgress?.(bytes, Math.max(bytes, total));
      yield piece;
    }
  }
  const commit = async () => {
    await lock.check();
    await destination.commit();
    due = { time: performance.now() + BATCH.time, bytes: bytes + BATCH.bytes };
  };
  const refusals = await channel
    .pipeline(
      wanted.map(({ number }) => `RETR ${number}`),
      async (index) => {
        const message = wanted[index] as Survey[number];
        await destination.add(message, counted(messagePieces(channel, message.listed)));
        if (bytes >= due.bytes || performance.now() >= due.time) await commit();
      },
    )
    .catch(async (error: unknown) => {
      channel.talk.destroy();
      if (error instanceof LegworkError && !['FILE', 'TEMPORARY'].includes(error.code)) await commit().catch(() => {});
      throw error;
    });
  await commit();
  const [first] = refusals.values();
  if (!first) return bytes;
  const outcome = `${plural(refusals.size, 'message')} stayed behind, ${wanted.length - refusals.size} fetched, none deleted`;
  throw new LegworkError(first.code, `${first.message} (${outcome})`, { cause: first });
}

async function transfer(
  account: Account,
  ledger: Ledger,
  destination: Destination,
  lock: Lock,
  options: FetchMailOptions,
) {
  const channel = await openSession(account, options);
  try {
    if (!options.delete && channel.capabilities.get('EXPIRE')?.[0] === '0') {
      (options.onWarning ?? warn)(
        `${account.name} advertises EXPIRE 0: the server may delete mail once it is fetched, even without --delete`,
      );
    }
    const present = await survey(channel);
    await destination.recover?.(present);
    // An empty listing forgets nothing: a server whose store is offline may show one.
    if (present.length > 0) ledger.keepOnly(present);
    const wanted = present.filter(
      (message) => !(options.delete ? ledger.hasExactly(message, destination.path) : ledger.has(message)),
    );
    const bytes = await download(channel, wanted, destination, lock, options);
    await ledger.save();

    const doomed = options.delete ? present : [];
    throwFirst(
      await channel.pipeline(
        doomed.map(({ number }) => `DELE ${number}`),
        () => {},
      ),
    );
    await quit(channel, doomed.length > 0);
    if (doomed.length > 0) ledger.keepOnly([]);
    await ledger.save();
    return { mailbox: account.name, total: present.length, fetched: wanted.length, bytes, deleted: doomed.length };
  } finally {
    channel.talk.destroy();
  }
}

/**
 * Delivers the mail of a POP3 mailbox that was not fetched before to a Maildir or an mbox. Safe to interrupt and rerun.
 * @example await fetchMail('pop3s://rufus@mail.example', { maildir: 'Maildir', delete: true });
 */
export async function fetchMail(mailbox: string, options: FetchMailOptions): Promise<FetchedMail> {
  const { maildir, mbox, signal, onWarning = warn } = options ?? {};
  const path = maildir || mbox;
  if (!path || (maildir && mbox))
    throw new LegworkError('BAD_INPUT', 'fetchMail needs one place to deliver to: maildir or mbox');
  const account = await accountOf(mailbox, options);
  const state = new AccountState(account);
  await state.prepare();
  const lock = await takeLock(state.path('lock'), account.timeout, signal);
  try {
    const ledger = new Ledger(state, await state.readFetched());
    const context = { ledger, spool: state.path('spool'), timeout: account.timeout, signal, onWarning };
    await settleAppend(context);
    const destination = await (maildir
      ? MaildirDestination.open(path, ledger, state.id)
      : MboxDestination.open(path, context));
    return await transfer(account, ledger, destination, lock, options).finally(() => destination.close());
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? writeError(error, path) : error;
  } finally {
    await lock.release();
  }
}
