import type { OptionNames } from '../../core/index.js';
import { MAIL_OPTIONS, type MailOptions } from '../accounts/account.js';
import type { MailSummary } from '../messages/mime.js';
import type { ChannelOptions } from '../pop3/open.js';

/** What is in a mailbox. */
export interface MailStatus {
  /** Its URL without a password, or its path. */
  mailbox: string;
  total: number;
  new: number;
  /** The size of all its messages. */
  bytes: number;
  /** In an mbox or a Maildir: messages that are no longer new, but have not been read. */
  unread?: number;
  /** With `list`: the new messages. */
  messages?: MailSummary[];
}

export interface MailcheckOptions extends MailOptions {
  /** Also read the sender, subject and date of each new message, from its headers alone. */
  list?: boolean | undefined;
  /**
   * POP3: record all that is there as seen, so that it is not new next time. A function is handed the step that
   * records it, to call once the mail has been dealt with.
   */
  mark?: boolean | ((record: () => Promise<void>) => unknown) | undefined;
}

export const MAILCHECK_OPTIONS: OptionNames<MailcheckOptions> = { ...MAIL_OPTIONS, list: true, mark: true };

/** What the callers inside this folder may also ask of a check. */
export interface CheckRequest extends MailcheckOptions, ChannelOptions {
  /** Called with the id of every new message, and its size in POP3: whether to summarise it. By default all are. */
  wants?: ((id: string, size?: number) => boolean) | undefined;
  /** Awaited before anything is marked, so that a crash repeats a report rather than losing it. */
  onStatus?: ((status: MailStatus) => unknown) | undefined;
  /** Told when a server failed commands that came together, and served them one at a time. */
  onFalsePipelining?: (() => void) | undefined;
  /** Sizes are not shown, so none need be gathered at a cost. */
  sizeless?: boolean | undefined;
}
