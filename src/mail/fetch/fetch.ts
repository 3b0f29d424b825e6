import {
  isSystemError,
  LegworkError,
  type OptionNames,
  takeLock,
  warn,
  warnOfUnknownOptions,
  withCallerStack,
  writeError,
} from '../../core/index.js';
import { accountOf, MAIL_OPTIONS, type MailOptions } from '../accounts/account.js';
import { MaildirDestination } from '../delivery/maildir.js';
import { MboxDestination } from '../delivery/mbox.js';
import { settleAppend } from '../delivery/mbox-append.js';
import { AccountState } from '../state/account-state.js';
import { Ledger } from '../state/ledger.js';
import { DeliveredCopies } from './copies.js';
import { Transfer } from './transfer.js';

export interface FetchMailOptions extends MailOptions {
  /** The Maildir to deliver to; it is made if need be. Give this or `mbox`. */
  maildir?: string | undefined;
  /** The mbox file to append to. */
  mbox?: string | undefined;
  /** Delete each message from the server once that very message is safely on disk. */
  delete?: boolean | undefined;
  /** Bytes so far, and in all by the server's listing. */
  onProgress?: ((bytes: number, total: number) => void) | undefined;
}

const FETCH_OPTIONS: OptionNames<FetchMailOptions> = {
  ...MAIL_OPTIONS,
  maildir: true,
  mbox: true,
  delete: true,
  onProgress: true,
};

export interface FetchedMail {
  mailbox: string;
  /** Messages that the server held. */
  total: number;
  /** Messages delivered by this run, and their size as sent. */
  fetched: number;
  bytes: number;
  deleted: number;
}

/**
 * Delivers the mail of a POP3 mailbox that was not fetched before to a Maildir or an mbox. Safe to interrupt and rerun.
 * @example await fetchMail('pop3s://rufus@mail.example', { maildir: 'Maildir', delete: true });
 */
export function fetchMail(mailbox: string, options: FetchMailOptions): Promise<FetchedMail> {
  warnOfUnknownOptions('fetchMail', options, FETCH_OPTIONS);
  return withCallerStack(fetchUnderLock(mailbox, options));
}

async function fetchUnderLock(mailbox: string, options: FetchMailOptions): Promise<FetchedMail> {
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
    const copies = new DeliveredCopies(ledger, destination, Boolean(options.delete));
    const transfer = new Transfer(account, { ledger, destination, copies, lock }, options);
    return { mailbox: account.name, ...(await transfer.run().finally(() => destination.close())) };
  } catch (error) {
    throw isSystemError(error) ? writeError(error, path) : error;
  } finally {
    await lock.release();
  }
}
