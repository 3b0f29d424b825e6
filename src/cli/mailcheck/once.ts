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
  /** Marks the mail as seen. */
  record?: (() => Promise<void>) | undefined;
}

async function outcomeOf(entry: string | LegworkError, flags: MailcheckFlags, shared: MailOptions): Promise<Outcome> {
  if (typeof entry !== 'string') return { mailbox: null, error: entry };
  let record: Outcome['record'];
  const mark = (step: Outcome['record']) => {
    record = step;
  };
  const options = { ...shared, mark: flags.mark && mark, list: flags.list || flags.exec !== undefined };
  const mailbox = entry && mailboxName(entry);
  try {
    if (flags.json) {
      const status = await mailcheck(entry, options);
      return { mailbox, record, hasNew: status.new > 0, messages: status.messages, json: status };
    }
    const report = await reportMail(entry, { ...options, brief: flags.brief, unread: flags.count });
    return { mailbox, record, ...report };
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
  const reported = new Set<Outcome>();
  const fail = (outcome: Outcome, error: unknown) => {
    const status = reportFailure(outcome.mailbox, error);
    failure ||= status;
    reported.delete(outcome);
  };
  for (const pending of startAll(entries, flags, options)) {
    const outcome = await pending;
    const { mailbox, error, hasNew = false, sentence, messages = [], json } = outcome;
    reported.add(outcome);
    anyNew ||= hasNew;
    said ||= sentence !== undefined;
    records.push(json ?? { mailbox, error: { code: codeOf(error), message: messageOf(error) } });
    if (error) fail(outcome, error);
    if (sentence && !flags.quiet) {
      const listed = flags.list ? messages.map((message) => `  ${messageLine(message)}\n`) : [];
      await print(`${printableLine(sentence)}\n${listed.join('')}`);
    }
    for (const message of messages) {
      if (flags.exec) await execFor(flags.exec, mailbox ?? '', message).catch((cause) => fail(outcome, cause));
    }
  }
  if (flags.json && !flags.quiet) await print(`${JSON.stringify(records, null, 2)}\n`);
  // After a failure, nobody knows that there is no new mail.
  else if (flags.summary && !flags.quiet && !said && !failure)
    await print(flags.brief ? 'no new mail\n' : 'No new mail.\n');
  // Last, so that an interruption or a failed --exec repeats a report rather than losing it.
  for (const outcome of reported) await outcome.record?.().catch((cause) => fail(outcome, cause));
  return failure || (flags.quiet && !anyNew ? 1 : 0);
}
