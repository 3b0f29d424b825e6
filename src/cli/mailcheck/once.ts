import { codeOf, type LegworkError, messageOf, printableLine } from '../../core/index.js';
import { type MailOptions, type MailSummary, mailboxName, mailcheck, reportMail } from '../../mail/index.js';
import { print } from '../shared/output.js';
import type { MailcheckFlags } from './flags.js';
import { execFor, messageLine, reportFailure } from './messages.js';

/** Mailboxes open at one time. */
const AT_ONCE = 32;

interface Outcome {
  mailbox: string | null;
  error?: unknown;
  hasNew?: boolean;
  sentence?: string | undefined;
  messages?: MailSummary[] | undefined;
  json?: object;
}

async function outcomeOf(entry: string | LegworkError, flags: MailcheckFlags, shared: MailOptions): Promise<Outcome> {
  if (typeof entry !== 'string') return { mailbox: null, error: entry };
  const options = { ...shared, mark: flags.mark, list: flags.list || flags.exec !== undefined };
  const mailbox = entry && mailboxName(entry);
  try {
    if (!flags.json)
      return { mailbox, ...(await reportMail(entry, { ...options, brief: flags.brief, unread: flags.count })) };
    const status = await mailcheck(entry, options);
    return { mailbox, hasNew: status.new > 0, messages: status.messages, json: status };
  } catch (error) {
    return { mailbox, error };
  }
}

/**
 * Starts every check. Those of one account take turns: a POP3 server locks the mailbox for each session, and Dovecot
 * can count 0 messages in a folder that another session is indexing.
 */
function startAll(entries: (string | LegworkError)[], flags: MailcheckFlags, options: MailOptions): Promise<Outcome>[] {
  const outcomes: Promise<Outcome>[] = [];
  const accounts = entries.map((entry) => String(entry).replace(/(:\/\/[^/]*)\/.*/s, '$1'));
  for (const [index, entry] of entries.entries()) {
    const before = [outcomes[index - AT_ONCE], outcomes[accounts.slice(0, index).lastIndexOf(accounts[index] ?? '')]];
    outcomes.push(Promise.all(before).then(() => outcomeOf(entry, flags, options)));
  }
  return outcomes;
}

/** Checks the mailboxes together, reports them in order, and returns the exit status. */
export async function checkOnce(
  entries: (string | LegworkError)[],
  flags: MailcheckFlags,
  options: MailOptions,
): Promise<number> {
  const records: object[] = [];
  let failure = 0;
  let anyNew = false;
  let said = false;
  for (const pending of startAll(entries, flags, options)) {
    const { mailbox, error, hasNew = false, sentence, messages = [], json } = await pending;
    const fail = (cause: unknown) => {
      const status = reportFailure(mailbox, cause);
      failure ||= status;
    };
    anyNew ||= hasNew;
    said ||= sentence !== undefined;
    records.push(json ?? { mailbox, error: { code: codeOf(error), message: messageOf(error) } });
    if (error) fail(error);
    if (sentence && !flags.quiet) {
      const lines = [
        printableLine(sentence),
        ...(flags.list ? messages.map((message) => `  ${messageLine(message)}`) : []),
      ];
      await print(`${lines.join('\n')}\n`);
    }
    for (const message of messages) if (flags.exec) await execFor(flags.exec, mailbox ?? '', message).catch(fail);
  }
  if (flags.quiet) return failure || (anyNew ? 0 : 1);
  if (flags.json) await print(`${JSON.stringify(records, null, 2)}\n`);
  // After a failure, nobody knows that there is no new mail.
  else if (flags.summary && !said && !failure) await print(flags.brief ? 'no new mail\n' : 'No new mail.\n');
  return failure;
}
