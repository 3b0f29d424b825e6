import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { printableLine } from '../../core/index.js';
import { readMailcheckrc } from '../../mail/index.js';
import { mailOptions, withMailFlags } from '../shared/mail-options.js';
import { examples } from '../shared/program.js';
import { seconds } from '../shared/values.js';
import type { MailcheckFlags } from './flags.js';
import { checkOnce } from './once.js';
import { watchAll } from './watch.js';

const HOW_TO_START = `mailcheck: no mailbox is configured. Name one, and you are asked for its password:

  mailcheck pop3s://you@mail.example

To keep it, list mailboxes in ~/.mailcheckrc, one a line, and add to ~/.netrc (chmod 600):

  machine mail.example login you password "your password"

A mailbox is a pop3://, pop3s://, imap:// or imaps:// URL, an mbox file or a Maildir. See mailcheck --help.
`;

async function run(mailboxes: string[], flags: MailcheckFlags): Promise<number> {
  if (flags.login && existsSync(join(homedir(), '.hushlogin'))) return 0;
  const listed = flags.file !== undefined || mailboxes.length === 0 ? await readMailcheckrc(flags.file) : [];
  const entries = [...listed, ...mailboxes];
  // From /etc/profile, -l runs for every user, whether they have mail set up or not.
  if (entries.length === 0 && (!flags.login || flags.watch)) {
    process.stderr.write(HOW_TO_START);
    return 78;
  }
  const warned = new Set<string>();
  const options = mailOptions(flags, (message) => {
    // Every mailbox reads netrc, and would repeat its warning; a watch must report each outage.
    if (flags.watch || !warned.has(message)) process.stderr.write(`mailcheck: warning: ${printableLine(message)}\n`);
    if (!flags.watch) warned.add(message);
  });
  // A login script must never stop at a prompt.
  if (flags.login) options.askPassword = undefined;
  return (flags.watch ? watchAll : checkOnce)(entries, flags, options);
}

export const command = withMailFlags(
  new Command('mailcheck')
    .description('Say how much mail is waiting. Nothing is downloaded or deleted.')
    .argument(
      '[mailbox...]',
      'pop3[s]://user@host, imap[s]://user@host/folder, an mbox or a Maildir (default: those in ~/.mailcheckrc)',
    )
    .option('-b, --brief', 'shorter sentences')
    .option('-c, --count', 'count new and unread messages inside mboxes and Maildirs')
    .option('-l, --login', 'for login scripts: never prompt, and say nothing if ~/.hushlogin exists')
    .option('-s, --summary', 'say so when there is no mail')
    .option('-q, --quiet', 'print nothing; exit 0 for new mail and 1 for none')
    .option('-f, --file <rc>', 'read the mailboxes from this file')
    .option('--json', 'print an array of records; with --watch, a line of JSON for each message')
    .option('--list', 'show the date, sender and subject of new mail')
    .option('--mark', 'record POP3 mail as seen, so that it is not new next time')
    .option('--watch <secs>', 'keep checking, and report each new message once', seconds)
    .option('--exec <cmd>', 'run this for each new message, with $MAILCHECK_FROM, _SUBJECT, _DATE, _ID and _MAILBOX'),
)
  .addHelpText('after', '\nA password comes from --password-command, $MAILCHECK_PASSWORD, ~/.netrc or a hidden prompt.')
  .addHelpText(
    'after',
    examples(
      'mailcheck pop3s://rufus@mail.example --list',
      `mailcheck --watch 300 --exec 'notify-send "$MAILCHECK_SUBJECT"'`,
    ),
  )
  .action(async (mailboxes: string[], flags: MailcheckFlags) => {
    process.exitCode = await run(mailboxes, flags);
  });
