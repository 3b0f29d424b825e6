import { messageOf, printableLine } from '../../core/index.js';
import type { MailSummary } from '../../mail/index.js';
import { reportError } from '../shared/program.js';
import { runShell } from '../shared/shell.js';

const EXEC_TIMEOUT = 5 * 60_000;

/** An ISO date in local time, to the minute. */
function localTime(text: string): string {
  const date = new Date(text);
  if (!/^\d{4}-.*Z$/.test(text) || Number.isNaN(date.getTime())) return text;
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

/** A message on one line, safe on any terminal. */
export function messageLine({ date, from, subject }: MailSummary): string {
  return printableLine([localTime(date), from || '(no sender)', subject || '(no subject)'].filter(Boolean).join('  '));
}

/** Reports a failure, saying which mailbox it befell, and returns its exit status. */
export function reportFailure(mailbox: string | null, error: unknown): number {
  const unnamed = mailbox && !messageOf(error).includes(mailbox);
  return reportError(unnamed ? `mailcheck: ${printableLine(mailbox)}` : 'mailcheck', error);
}

/** Runs the --exec command for one message. */
export async function execFor(command: string, mailbox: string, message: MailSummary): Promise<void> {
  // The system refuses an environment with a NUL or a very long value, and the sender chooses these.
  const value = (text: string) => printableLine(text.slice(0, 4000));
  const env = {
    MAILCHECK_MAILBOX: value(mailbox),
    MAILCHECK_ID: value(message.id),
    MAILCHECK_FROM: value(message.from),
    MAILCHECK_SUBJECT: value(message.subject),
    MAILCHECK_DATE: value(message.date),
  };
  await runShell(command, { flag: '--exec', env, timeout: EXEC_TIMEOUT, capture: false });
}
