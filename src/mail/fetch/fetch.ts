import { isSystemError, LegworkError, type Lock, takeLock, warn, writeError } from '../../core/index.js';
import { type Account, accountOf, type MailOptions } from '../accounts/account.js';
import { MaildirDestination } from '../delivery/maildir.js';
import { MboxDestination } from '../delivery/mbox.js';
import { settleAppend } from '../delivery/mbox-append.js';
import { throwFirst } from '../pop3/channel.js';
import { openChannel } from '../pop3/open.js';
import { quit } from '../pop3/quit.js';
import { AccountState } from '../state/account-state.js';
import { type Destination, Ledger } from '../state/ledger.js';
import { download } from './download.js';
import { survey } from './survey.js';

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

async function transfer(
  account: Account,
  ledger: Ledger,
  destination: Destination,
  lock: Lock,
  options: FetchMailOptions,
) {
  const channel = await openChannel(account, options);
  try {
    if (!options.delete && channel.capabilities.get('EXPIRE')?.[0] === '0') {
      (options.onWarning ?? warn)(
        `${account.name} advertises EXPIRE 0: the server may delete mail once it is fetched, even without --delete`,
      );
    }
    const present = await survey(channel, ledger);
    await destination.audit(present);
    // An empty listing forgets nothing: a server whose store is offline may show one.
    if (present.length > 0) ledger.keepOnly(present);
    const wanted = present.filter(
      (message) => !(options.delete ? ledger.hasExactly(message, destination.path) : ledger.has(message)),
    );
    const delivered = await download(wanted, { channel, destination, lock, onProgress: options.onProgress });

    const doomed = options.delete ? present : [];
    throwFirst(
      await channel.pipeline(
        doomed.map(({ number }) => `DELE ${number}`),
        () => {},
      ),
    );
    // Forgotten before QUIT, whose reply may be lost: from then on the server may give these UIDs to other mail.
    if (doomed.length > 0) ledger.keepOnly([]);
    await ledger.save();
    await quit(channel, doomed.length > 0);
    return { mailbox: account.name, total: present.length, ...delivered, deleted: doomed.length };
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
    throw isSystemError(error) ? writeError(error, path) : error;
  } finally {
    await lock.release();
  }
}
