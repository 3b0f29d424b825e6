import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { LegworkError, pickOptions, readError, warnOfUnknownOptions, withCallerStack } from '../../core/index.js';
import { accountOf } from '../accounts/account.js';
import { isRemote, mailboxName } from '../accounts/mailbox.js';
import { checkImap } from './imap.js';
import { checkMaildir } from './maildir.js';
import { checkMbox } from './mbox.js';
import { checkPop3 } from './pop3.js';
import { type CheckRequest, MAILCHECK_OPTIONS, type MailcheckOptions, type MailStatus } from './types.js';

/** The file or folder of a local mailbox. */
export async function statMailbox(path: string): Promise<Stats> {
  const found = await stat(path).catch((error: unknown) => Promise.reject(readError(error, mailboxName(path))));
  if (found.isFile() || found.isDirectory()) return found;
  throw new LegworkError('BAD_INPUT', `${path} is not an mbox or a maildir`);
}

export async function check(mailbox: string, request: CheckRequest): Promise<MailStatus> {
  let status: MailStatus;
  if (isRemote(mailbox)) {
    const account = await accountOf(mailbox, request);
    if (account.protocol === 'pop3') return checkPop3(account, request);
    status = await checkImap(account, request);
  } else status = await ((await statMailbox(mailbox)).isFile() ? checkMbox : checkMaildir)(mailbox, request);
  await request.onStatus?.(status);
  return status;
}

/**
 * Counts the mail in a POP3 or IMAP mailbox, an mbox file or a Maildir. It changes nothing unless `mark` is set.
 * @example const { total, new: fresh } = await mailcheck('pop3s://rufus@mail.example', { password });
 */
export function mailcheck(mailbox: string, options: MailcheckOptions = {}): Promise<MailStatus> {
  warnOfUnknownOptions('mailcheck', options, MAILCHECK_OPTIONS);
  return withCallerStack(check(mailbox, pickOptions({ ...options }, MAILCHECK_OPTIONS)));
}
