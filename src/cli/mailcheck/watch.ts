import { type LegworkError, messageOf, printableLine } from '../../core/index.js';
import { type MailOptions, type MailStatus, type MailSummary, mailboxName, watchMail } from '../../mail/index.js';
import { print } from '../shared/output.js';
import type { MailcheckFlags } from './flags.js';
import { execFor, messageLine, reportFailure } from './messages.js';

/** Watches each mailbox on its own loop, until a signal or until all have stopped. Returns the exit status. */
export async function watchAll(
  entries: (string | LegworkError)[],
  flags: MailcheckFlags,
  options: MailOptions,
): Promise<number> {
  const onMessage = async (message: MailSummary, { mailbox }: MailStatus) => {
    const line = flags.json
      ? JSON.stringify({ mailbox, ...message })
      : `New mail in ${printableLine(mailbox)}: ${messageLine(message)}`;
    if (!flags.quiet) await print(`${line}\n`);
    if (flags.exec)
      await execFor(flags.exec, mailbox, message).catch((error: unknown) => options.onWarning?.(messageOf(error)));
  };
  const watchOne = async (entry: string | LegworkError) => {
    try {
      if (typeof entry !== 'string') throw entry;
      await watchMail(entry, { ...options, mark: flags.mark, every: flags.watch, onMessage }).done;
      return 0;
    } catch (error) {
      return reportFailure(typeof entry === 'string' && entry ? mailboxName(entry) : null, error);
    }
  };
  return (await Promise.all([...new Set(entries)].map(watchOne))).find(Boolean) ?? 0;
}
