import { userInfo } from 'node:os';
import {
  findNetrc,
  LegworkError,
  type OptionNames,
  readAuthorities,
  readNetrc,
  signalFor,
  type TraceOption,
  timeoutOption,
  unlessAborted,
  type Warn,
} from '../../core/index.js';
import { parseMailbox, type RemoteMailbox } from './mailbox.js';

/** Who is logging in, for a function that supplies the secret. */
export interface MailLogin {
  mailbox: string;
  host: string;
  user: string;
  /** Aborted when the secret is no longer wanted. */
  signal: AbortSignal | undefined;
}

/** A secret, or a function that is asked for it at each login. */
export type MailSecret = string | ((login: MailLogin) => string | Promise<string>);

/** How to reach a mailbox on a server and log in. */
export interface MailOptions {
  /** By default it comes from the URL, `MAILCHECK_PASSWORD`, netrc or `askPassword`, in that order. */
  password?: MailSecret | undefined;
  /** An OAuth 2.0 access token, for a server that offers OAuth. Elsewhere, or if it is empty, the password is used. */
  token?: MailSecret | undefined;
  /** The last resort for a password, such as a prompt. */
  askPassword?: ((login: MailLogin) => Promise<string>) | undefined;
  /** `auto` (default) upgrades when offered and else logs in on loopback only; `require` insists; `off` is plain text. */
  tls?: 'auto' | 'require' | 'off' | undefined;
  /** The authority to trust in place of the usual ones: PEM text, or the path of a PEM file. */
  ca?: string | Uint8Array | undefined;
  /** POP3: one way to log in with a password, where the automatic choice is wrong. */
  auth?: 'plain' | 'login' | 'user' | 'apop' | undefined;
  /** POP3: `false` sends one command at a time from the start, and not only once pipelining has failed. */
  pipelining?: boolean | undefined;
  /** Milliseconds to connect, and for each reply. Default 30,000. */
  timeout?: number | undefined;
  trace?: TraceOption | undefined;
  /** Aborting it closes the connection, with nothing deleted. */
  signal?: AbortSignal | undefined;
  onWarning?: Warn | undefined;
}

export const MAIL_OPTIONS: OptionNames<MailOptions> = {
  password: true,
  token: true,
  askPassword: true,
  tls: true,
  ca: true,
  auth: true,
  pipelining: true,
  timeout: true,
  trace: true,
  signal: true,
  onWarning: true,
};

/** A mailbox with everything that a login needs. */
export interface Account extends RemoteMailbox {
  user: string;
  secret: string;
  /** Present where `secret` is a token: the same account with its password, for a server that offers no OAuth. */
  withoutToken?: (() => Promise<Account>) | undefined;
  tls: NonNullable<MailOptions['tls']>;
  ca: string | undefined;
  timeout: number;
}

async function secretFrom(source: MailSecret, login: MailLogin): Promise<string> {
  const doing = `waiting for the password of ${login.mailbox}`;
  const secret = typeof source === 'function' ? await unlessAborted(login.signal, doing, () => source(login)) : source;
  if (typeof secret !== 'string') return '';
  // NUL and Ctrl-A separate the fields of SASL PLAIN and XOAUTH2.
  if (/[\0\x01\r\n]/.test(login.user + secret)) {
    const message = `The user name or password for ${login.mailbox} holds a line break or a control character`;
    throw new LegworkError('BAD_INPUT', message);
  }
  return secret;
}

/** Checks the options and gathers the token or else the password, before any connection is made. */
export async function accountOf(url: string, options: MailOptions): Promise<Account> {
  const mailbox = parseMailbox(url);
  const { host, name } = mailbox;
  const { tls = 'auto' } = options;
  if (!['auto', 'require', 'off'].includes(tls)) {
    throw new LegworkError('BAD_INPUT', `tls must be auto, require or off, not ${String(tls)}`);
  }
  const timeout = timeoutOption('timeout', options.timeout, 30_000);
  const ca = readAuthorities(options.ca, 'CONFIG');

  let netrc: ReturnType<typeof readNetrc> | undefined;
  const netrcEntry = async () => {
    netrc ??= readNetrc(undefined, options.onWarning);
    return findNetrc(await netrc, host, mailbox.user);
  };
  const user = mailbox.user ?? (await netrcEntry())?.login ?? process.env.USER ?? userInfo().username;
  const login = { mailbox: name, host, user, signal: signalFor(options.signal) };
  const account = { ...mailbox, user, tls, ca, timeout };

  const withPassword = async (why = ''): Promise<Account> => {
    const given = options.password ?? mailbox.password ?? (process.env.MAILCHECK_PASSWORD || undefined);
    const source = given ?? (await netrcEntry())?.password ?? options.askPassword;
    if (source === undefined) {
      const advice = `set MAILCHECK_PASSWORD, or add "machine ${host} login ${user} password ..." to ~/.netrc`;
      throw new LegworkError('CONFIG', `No password for ${name}${why}; ${advice}`);
    }
    const secret = await secretFrom(source, login);
    if (secret === '') throw new LegworkError('CONFIG', `The password for ${name} is empty`);
    return { ...account, secret };
  };

  if (options.token === undefined) return withPassword();
  const token = (await secretFrom(options.token, login)).trim();
  if (token === '') return withPassword(', and its token is empty');
  let fallback: Promise<Account> | undefined;
  const withoutToken = () => {
    fallback ??= withPassword(', whose server offers no OAuth and so was not sent the token');
    return fallback;
  };
  return { ...account, secret: token, withoutToken };
}
