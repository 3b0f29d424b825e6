import { homedir } from 'node:os';
import { type OptionNames, pickOptions, plural, warnOfUnknownOptions, withCallerStack } from '../../core/index.js';
import { isRemote } from '../accounts/mailbox.js';
import type { MailSummary } from '../messages/mime.js';
import { check, statMailbox } from './check.js';
import { MAILCHECK_OPTIONS, type MailcheckOptions, type MailStatus } from './types.js';

/** The choices of wording that Debian's `mailcheck` has. */
export interface MailWording {
  /** The short form of `-b`, with paths relative to the home folder. */
  brief?: boolean | undefined;
  /** As `-c`: in local mailboxes, count unread mail in place of saved mail, and look inside an mbox. */
  unread?: boolean | undefined;
}

const WORDING_OPTIONS: OptionNames<MailWording> = { brief: true, unread: true };

/** What the `mailcheck` command says of one mailbox. */
export interface MailReport {
  /** Absent where there is nothing to say. */
  sentence: string | undefined;
  hasNew: boolean;
  /** With `list`: the new messages. */
  messages?: MailSummary[] | undefined;
}

function shortName(mailbox: string): string {
  const home = `${homedir().replace(/\/$/, '')}/`;
  return mailbox.startsWith(home) ? mailbox.slice(home.length) : mailbox;
}

function sentenceFor(status: MailStatus, { brief, unread }: MailWording): string | undefined {
  const byFlags = unread && status.unread !== undefined;
  const [old, kind] = byFlags ? [status.unread, 'unread'] : [status.total - status.new, 'saved'];
  if (!old && !status.new) return undefined;
  const both = old && status.new ? `${status.new} new and ${old} ${kind}` : undefined;
  const [count, adjective] = old ? [old, kind] : [status.new, 'new'];
  if (!brief)
    return `You have ${both ? `${both} messages` : plural(count, `${adjective} message`)} in ${status.mailbox}`;
  const noNew = byFlags && !status.new ? 'no new mail, ' : '';
  return `${shortName(status.mailbox)}: ${noNew}${both ?? `${count} ${adjective}`} message(s)`;
}

/**
 * The result of `mailcheck` as a sentence.
 * @example describeMail(await mailcheck(mailbox)) // 'You have 3 new messages in pop3s://rufus@mail.example'
 */
export function describeMail(status: MailStatus, wording: MailWording = {}): string {
  warnOfUnknownOptions('describeMail', wording, WORDING_OPTIONS);
  return sentenceFor(status, wording) ?? `No new mail in ${status.mailbox}`;
}

/**
 * Checks a mailbox as the `mailcheck` command does, in the words of Debian's. An mbox is judged by its times alone,
 * however large it is, unless `unread` or `list` is set.
 * @example const { sentence } = await reportMail('/var/mail/rufus', { brief: true });
 */
export function reportMail(mailbox: string, options: MailcheckOptions & MailWording = {}): Promise<MailReport> {
  warnOfUnknownOptions('reportMail', options, { ...MAILCHECK_OPTIONS, ...WORDING_OPTIONS });
  return withCallerStack(checkAndWord(mailbox, options));
}

async function checkAndWord(mailbox: string, options: MailcheckOptions & MailWording): Promise<MailReport> {
  const file = isRemote(mailbox) || options.unread || options.list ? undefined : await statMailbox(mailbox);
  if (!file?.isFile()) {
    const status = await check(mailbox, {
      ...pickOptions<MailcheckOptions>(options, MAILCHECK_OPTIONS),
      sizeless: true,
    });
    return { sentence: sentenceFor(status, options), hasNew: status.new > 0, messages: status.messages };
  }
  if (file.size === 0) return { sentence: undefined, hasNew: false };
  const hasNew = file.mtimeMs > file.atimeMs;
  const sentence = options.brief
    ? `${shortName(mailbox)}: ${hasNew ? 'new' : 'contains saved'} mail message(s)`
    : `You have ${hasNew ? 'new ' : ''}mail in ${mailbox}`;
  return { sentence, hasNew };
}
