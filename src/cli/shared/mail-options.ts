import { isatty } from 'node:tty';
import { type Command, Option } from 'commander';
import { askHidden, codeOf, LegworkError, printableLine, type Warn } from '../../core/index.js';
import type { MailLogin, MailOptions } from '../../mail/index.js';
import { runShell } from './shell.js';
import { seconds } from './values.js';

export interface MailFlags extends Pick<MailOptions, 'tls' | 'ca' | 'auth' | 'timeout' | 'pipelining'> {
  passwordCommand?: string;
  tokenCommand?: string;
  trace?: boolean;
}

/** A password manager may be waiting for its user, so it gets longer than a server unless --timeout is given. */
const SECRET_TIMEOUT = 120_000;

/** Adds the flags that say how to reach a mailbox. */
export function withMailFlags(command: Command): Command {
  const tls = 'auto: upgrade when offered, else log in on loopback only (default); off: allow plain text';
  return command
    .addOption(new Option('--tls <mode>', tls).choices(['auto', 'require', 'off']))
    .option('--ca <file>', 'trust the certificate authority in this PEM file')
    .option('--password-command <cmd>', 'take the password from the first line that this command prints')
    .option('--token-command <cmd>', 'take a fresh OAuth token from this command; if it prints none, use the password')
    .addOption(
      new Option('--auth <method>', 'log in to POP3 in this way only').choices(['plain', 'login', 'user', 'apop']),
    )
    .option('--no-pipelining', 'send one POP3 command at a time')
    .option('--timeout <secs>', 'how long to wait to connect, and for each reply (default: 30)', seconds)
    .option('--trace', 'show the traffic on stderr, with secrets masked');
}

/** The library's options for these flags. Mailboxes that share them take turns at the terminal, and ask only once. */
export function mailOptions(flags: MailFlags, onWarning: Warn): MailOptions {
  let turn: Promise<unknown> = Promise.resolve();
  const inTurn = (ask: () => Promise<string>) => {
    const answer = turn.then((failure) => (codeOf(failure) === 'ABORTED' ? Promise.reject(failure) : ask()));
    turn = answer.catch((error: unknown) => error);
    return answer;
  };
  const answers = new Map<string, Promise<string>>();
  const once = (ask: (login: MailLogin) => Promise<string>) => (login: MailLogin) => {
    const account = `${login.user}@${login.host}`;
    const answer = answers.get(account) ?? inTurn(() => ask(login));
    answers.set(account, answer);
    answer.catch(() => answers.delete(account));
    return answer;
  };
  const fromCommand =
    (flag: string, command: string) =>
    async ({ mailbox, host, user, signal }: MailLogin) => {
      const env = { MAILCHECK_MAILBOX: mailbox, MAILCHECK_HOST: host, MAILCHECK_USER: user };
      const output = await runShell(command, {
        flag,
        env,
        signal,
        capture: true,
        timeout: flags.timeout ?? SECRET_TIMEOUT,
      });
      return output.split(/\r?\n/)[0] ?? '';
    };
  // A token comes over the network as a rule, so a failure to get one is an outage.
  const freshToken = (command: string) => (login: MailLogin) =>
    inTurn(() => fromCommand('--token-command', command)(login)).catch((cause: LegworkError) => {
      throw new LegworkError('TEMPORARY', `${cause.message}, so there is no token for ${login.mailbox}`, { cause });
    });

  const { tls, ca, auth, timeout, pipelining, trace, passwordCommand, tokenCommand } = flags;
  const prompt = ({ user, host }: MailLogin) => askHidden(printableLine(`Password for ${user} at ${host}: `));
  return {
    ...{ tls, ca, auth, timeout, pipelining, trace, onWarning },
    password: passwordCommand === undefined ? undefined : once(fromCommand('--password-command', passwordCommand)),
    token: tokenCommand === undefined ? undefined : freshToken(tokenCommand),
    askPassword: isatty(0) ? once(prompt) : undefined,
  };
}
