import { Command, Option } from 'commander';
import { formatBytes, plural, printableLine, warn } from '../../core/index.js';
import { fetchMail, mailboxName } from '../../mail/index.js';
import { type MailFlags, mailOptions, withMailFlags } from '../shared/mail-options.js';
import { print, progressBar } from '../shared/output.js';
import { examples, interruptible } from '../shared/program.js';

interface Flags extends MailFlags {
  maildir?: string;
  mbox?: string;
  delete?: boolean;
  json?: boolean;
  quiet?: boolean;
}

const EXAMPLES = examples('legwork mail fetch pop3s://rufus@mail.example --maildir ~/Maildir --delete');

const fetch = withMailFlags(
  new Command('fetch')
    .description('deliver new mail from a POP3 mailbox; safe to interrupt and run again')
    .argument('<mailbox>', 'pop3://user@host or pop3s://user@host')
    .addOption(new Option('--maildir <dir>', 'deliver to this Maildir').conflicts('mbox'))
    .option('--mbox <file>', 'append to this mbox')
    .option('--delete', 'delete mail from the server once it is safely on disk')
    .option('--json', 'print the counts as JSON')
    .option('-q, --quiet', 'show no progress and no summary'),
)
  .addHelpText('after', EXAMPLES)
  .action(async (mailbox: string, flags: Flags, self: Command) => {
    const { maildir, mbox } = flags;
    if (!maildir && !mbox) self.error('say where to deliver, with --maildir DIR or --mbox FILE');
    // Inlining costs the optimiser more time than it saves here, on the core that the server or the disk could use.
    process.getBuiltinModule('node:v8').setFlagsFromString('--no-turbo-inlining');
    const bar = progressBar(mailboxName(mailbox));
    const options = {
      ...mailOptions(flags, warn),
      maildir,
      mbox,
      delete: flags.delete,
      onProgress: flags.quiet ? undefined : bar.update,
    };
    const result = await interruptible((signal) => fetchMail(mailbox, { ...options, signal })).finally(bar.clear);
    if (flags.json) await print(`${JSON.stringify(result)}\n`);
    else if (!flags.quiet) {
      const fetched =
        result.fetched > 0
          ? `Fetched ${plural(result.fetched, 'message')} (${formatBytes(result.bytes)})`
          : 'No new mail';
      const server = flags.delete ? `deleted ${result.deleted} from` : `${result.total} left on`;
      process.stderr.write(`${printableLine(`${fetched} from ${result.mailbox}; ${server} the server`)}\n`);
    }
  });

export const command = new Command('mail')
  .description('fetch mail to a Maildir or an mbox')
  .addCommand(fetch)
  .addHelpText('after', EXAMPLES);
