import { userInfo } from 'node:os';
import {
  abortError,
  findNetrc,
  LegworkError,
  readBytes,
  readNetrc,
  signalFor,
  type TraceOption,
  timeoutOption,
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
  /** An OAuth 2.0 access token, sent by XOAUTH2 in place of a password. */
  token?: MailSecret | undefined;
  /** The last resort for a password, such as a prompt. */
  askPassword?: ((login: MailLogin) => Promise<string>) | undefined;
  /** `auto` (default) upgrades when offered and else logs in on loopback only; `require` insists; `off` is plain text. */
  tls?: 'auto' | 'require' | 'off' | undefined;
  /** The authority to trust in place of the usual ones: PEM text, or the path of a PEM file. */
  ca?: string | Uint8Array | undefined;
  /** POP3: one way to log in with a password, where the automatic choice is wrong. */
  auth?: 'plain' | 'login' | 'user' | 'apop' | undefined;
  /** POP3: `false` sends one command at a time, even where the server offers pipelining. */
  pipelining?: boolean | undefined;
  /** Milliseconds to connect, and for each reply. Default 30,000. */
  timeout?: number | undefined;
  trace?: TraceOption | undefined;
  /** Aborting it closes the connection, with nothing deleted. */
  signal?: AbortSignal | undefined;
  onWarning?: Warn | undefined;
}

/** A mailbox with everything that a login needs. */
export interface Account extends RemoteMailbox {
  user: string;
  secret: string;
  isToken: boolean;
  tls: NonNullable<MailOptions['tls']>;
  ca: string | undefined;
  timeout: number;
}

async function authorityOf(ca: MailOptions['ca']): Promise<string | undefined> {
  if (ca === undefined) return undefined;
  const isPath = typeof ca === 'string' && !ca.includes('-----BEGIN');
  const pem = Buffer.from(isPath ? await readBytes(ca) : ca).toString();
  if (pem.includes('CERTIFICATE-----')) return pem;
  throw new LegworkError('CONFIG', `${isPath ? ca : 'The ca option'} holds no certificate in PEM form`);
}

function askFor(source: Exclude<MailSecret, string>, login: MailLogin): Promise<string> {
  const { signal } = login;
  let abort = () => {};
  return new Promise<string>((resolve, reject) => {
    abort = () => reject(signal && abortError(signal, `waiting for the password of ${login.mailbox}`));
    if (signal?.aborted) return abort();
    signal?.addEventListener('abort', abort);
    Promise.resolve(source(login)).then(resolve, reject);
  }).finally(() => signal?.removeEventListener('abort', abort));
}

async function credentialsOf(mailbox: RemoteMailbox, options: MailOptions): Promise<{ user: string; secret: string }> {
  const { host, name } = mailbox;
  const given = options.token ?? options.password ?? mailbox.password ?? (process.env.MAILCHECK_PASSWORD || undefined);
  const needsNetrc = given === undefined || mailbox.user === undefined;
  const entry = needsNetrc ? findNetrc(await readNetrc(undefined, options.onWarning), host, mailbox.user) : undefined;
  const user = mailbox.user ?? entry?.login ?? process.env.USER ?? userInfo().username;
  const source = given ?? entry?.password ?? options.askPassword;
  if (source === undefined) {
    const advice = `set MAILCHECK_PASSWORD, or add "machine ${host} login ${user} password ..." to ~/.netrc`;
    throw new LegworkError('CONFIG', `No password for ${name}; ${advice}`);
  }
  const secret =
    typeof source === 'function'
      ? await askFor(source, { mailbox: name, host, user, signal: signalFor(options.signal) })
      : source;
  if (typeof secret !== 'string' || secret === '')
    throw new LegworkError('CONFIG', `The password or token for ${name} is empty`);
  // NUL and Ctrl-A separate the fields of SASL PLAIN and XOAUTH2.
  if (/[\0\x01\r\n]/.test(user + secret)) {
    throw new LegworkError(
      'BAD_INPUT',
      `The user name or password for ${name} holds a line break or a control character`,
    );
  }
  return { user, secret };
}

/** Checks the options and gathers the credentials, before any connection is made. */
export async function accountOf(url: string, options: MailOptions): Promise<Account> {
  const mailbox = parseMailbox(url);
  const { tls = 'auto' } = options;
  if (!['auto', 'require', 'off'].includes(tls)) {
    throw new LegworkError('BAD_INPUT', `tls must be auto, require or off, not ${String(tls)}`);
  }
  const timeout = timeoutOption('timeout', options.timeout, 30_000);
  const credentials = await credentialsOf(mailbox, options);
  return {
    ...mailbox,
    ...credentials,
    isToken: options.token !== undefined,
    tls,
    ca: await authorityOf(options.ca),
    timeout,
  };
}
