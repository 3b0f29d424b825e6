import type { ImapFlow, ImapFlowOptions } from 'imapflow';
import {
  codeOf,
  formatSeconds,
  LegworkError,
  messageOf,
  networkError,
  printableLine,
  signalFor,
  tracerFor,
  unlessAborted,
} from '../../core/index.js';
import type { Account, MailOptions } from '../accounts/account.js';
import { serverOf } from '../accounts/mailbox.js';
import { soundsPassing } from '../accounts/passing-faults.js';
import { checkPlainLogin } from '../accounts/tls-rule.js';

/** The fields that imapflow adds to its errors. */
interface ImapFailure {
  authenticationFailed?: boolean;
  tlsFailed?: boolean;
  responseStatus?: string;
  responseText?: string;
  reason?: string;
  syscall?: string;
}

const OAUTH = ['AUTH=OAUTHBEARER', 'AUTH=XOAUTH2', 'AUTH=XOAUTH'];
/** A command's `NO` or `BAD`, or a `BYE`, with its response code and its words. */
const REFUSAL = /^(?:[^*+\s]+ (?:NO|BAD)|\* BYE)\b *(?:\[([\w-]+)[^\]]*\])? *(.*)/is;
// The response codes of RFC 5530, and Gmail's THROTTLED.
const PASSING_CODES = /^(?:UNAVAILABLE|INUSE|LIMIT|SERVERBUG|THROTTLED)$/;
const LOGIN_CODES = /^(?:AUTHENTICATIONFAILED|AUTHORIZATIONFAILED|EXPIRED|CONTACTADMIN|PRIVACYREQUIRED)$/;

interface ImapRefusal {
  code: string;
  text: string;
}

function passes({ code, text }: ImapRefusal): boolean {
  return PASSING_CODES.test(code) || (!LOGIN_CODES.test(code) && soundsPassing(text));
}

/** A server may quote the login back, with the secret as it is, in quotes, or in base64. */
function masked(text: string, { user, secret }: Account): string {
  const encoded = [secret, `\0${user}\0${secret}`].map((plain) => Buffer.from(plain).toString('base64'));
  const forms = [...encoded, secret.replace(/["\\]/g, '\\$&'), secret];
  // A token's SASL message begins `user=` or `n,a=`.
  return forms.reduce(
    (safe, form) => safe.replaceAll(form, '********'),
    text.replace(/\b(?:dXNlcj|bixhP)[\w+/=]+/g, '********'),
  );
}

/** imapflow's error as ours. It is not kept as the cause where it may quote the login command. */
function translated(error: unknown, account: Account): LegworkError {
  if (error instanceof LegworkError) return error;
  const failure = Object(error) as ImapFailure;
  const server = serverOf(account);
  const code = codeOf(error) ?? '';
  const text = masked(failure.responseText ?? failure.reason ?? messageOf(error), account).slice(0, 300);
  if (code === 'ETHROTTLE') {
    return new LegworkError('TEMPORARY', `${server} cannot serve ${account.user} now: ${text}; try again later`);
  }
  if (/TIMEOUT|^ETimeout$/i.test(code))
    return new LegworkError('TIMEOUT', `Timed out talking to ${server}; try again later`);
  if (/TooLarge|TooLong|TooMany/i.test(code)) return new LegworkError('LIMIT', `${server} sent too much: ${text}`);
  if (/^(NoConnection|EConnectionClosed|ClosedAfterConnect\w*)$/.test(code) && !failure.tlsFailed) {
    return new LegworkError('CLOSED', `${server} closed the connection: ${text}; try again`);
  }
  if (failure.syscall || /^[A-Z_]+$/.test(code)) {
    const network = networkError(error, server);
    if (!failure.tlsFailed || network.code === 'TLS') return network;
  }
  if (failure.tlsFailed)
    return new LegworkError('TLS', `TLS with ${server} failed, so the password was not sent: ${text}`);
  if (failure.authenticationFailed) {
    return new LegworkError('AUTH', `${server} refused the login of ${account.user}: ${text}; check the credentials`);
  }
  if (failure.responseStatus === 'NO')
    return new LegworkError('REFUSED', `${server} refused to open ${account.folder}: ${text}`);
  return new LegworkError('PROTOCOL', `${server} gave an unusable reply: ${text}; check that it is an IMAP server`);
}

/** One imapflow connection, with a deadline and the caller's signal on every step. */
export class ImapConnection {
  readonly client: ImapFlow;
  readonly #account: Account;
  readonly #signal: AbortSignal | undefined;
  #lastError: unknown;
  /** The last refusal of the step in progress. imapflow keeps some to itself, and gives `false` or an error of its own. */
  #refusal: ImapRefusal | undefined;
  #failStep: (error: Error) => void = () => {};

  constructor(Client: typeof ImapFlow, account: Account, options: MailOptions, more: ImapFlowOptions) {
    const { host, port, user, secret, timeout, ca } = account;
    const trace = tracerFor(options.trace);
    const ignore = () => {};
    let greeted = false;
    // imapflow's log has the traffic, with credentials already replaced.
    const debug = ({ src, msg }: { src?: string; msg?: string }) => {
      if (src !== 'c' && src !== 's') return;
      const line = masked(String(msg), account);
      trace?.(`${src === 'c' ? '>' : '<'} ${printableLine(line)}`);
      // By itself it would pass over another protocol's greeting, and wait out the timeout.
      if (!greeted && !line.startsWith('* ')) this.#failStep(new Error(JSON.stringify(line)));
      greeted = true;
      const [refused, code = '', text = ''] = (src === 's' && REFUSAL.exec(line)) || [];
      // A farewell after a refusal says nothing of its cause.
      if (refused && !(this.#refusal && line.startsWith('*'))) this.#refusal = { code: code.toUpperCase(), text };
    };
    this.#account = account;
    this.#signal = signalFor(options.signal);
    this.client = new Client({
      host,
      port,
      secure: account.implicitTls,
      auth: account.withoutToken ? { user, accessToken: secret } : { user, pass: secret },
      tls: { ca },
      logger: { debug, error: debug, info: ignore, warn: ignore },
      connectionTimeout: timeout,
      greetingTimeout: timeout,
      socketTimeout: Math.min(2 * timeout, 2 ** 31 - 1),
      maxLineLength: 32 << 20,
      maxLiteralSize: 8 << 20,
      maxResponseSize: 32 << 20,
      disableAutoIdle: true,
      disableAutoEnable: true,
      disableCompression: true,
      ...more,
    });
    this.client.on('error', (error: unknown) => {
      this.#lastError ??= error;
    });
  }

  async step<T>(doing: string, start: () => Promise<T>): Promise<T> {
    const { timeout } = this.#account;
    const what = `${doing} ${serverOf(this.#account)}`;
    let timer: NodeJS.Timeout | undefined;
    const startInTime = () =>
      new Promise<T>((resolve, reject) => {
        const late = new LegworkError('TIMEOUT', `Timed out after ${formatSeconds(timeout)} ${what}; try again later`);
        timer = setTimeout(reject, timeout, late);
        this.#failStep = reject;
        start().then(resolve, reject);
      });
    this.#refusal = undefined;
    try {
      return await unlessAborted(this.#signal, what, startInTime);
    } catch (error) {
      this.client.close();
      throw this.#explain(error);
    } finally {
      clearTimeout(timer);
    }
  }

  #explain(error: unknown): LegworkError {
    const failure = translated(error instanceof LegworkError ? error : (this.#lastError ?? error), this.#account);
    if (!this.#refusal || !passes(this.#refusal) || ['ABORTED', 'TLS'].includes(failure.code)) return failure;
    return new LegworkError(
      'TEMPORARY',
      `${serverOf(this.#account)} cannot serve ${this.#account.user} now: ${this.#refusal.text.slice(0, 300)}; try again later`,
    );
  }
}

/**
 * Gives undefined where the account has a token that the server has no use for. Left to itself, imapflow logs in in
 * clear after a refused STARTTLS. So TLS is demanded, and plain text is a second try.
 */
async function openConnection(account: Account, options: MailOptions): Promise<ImapConnection | undefined> {
  const { ImapFlow: Client } = await import('imapflow');
  const doSTARTTLS = account.implicitTls ? undefined : account.tls !== 'off';
  let connection = new ImapConnection(Client, account, options, { doSTARTTLS });
  const open = async () => {
    try {
      await connection.step('logging in to', () => connection.client.connect());
      return connection;
    } catch (error) {
      // imapflow sends a token only where OAuth is offered, and else fails with an error that has no code.
      const { capabilities } = connection.client;
      const lacksOAuth = capabilities.size > 0 && !OAUTH.some((name) => capabilities.has(name));
      if (account.withoutToken && lacksOAuth && codeOf(error) === 'PROTOCOL') return undefined;
      throw error;
    }
  };
  try {
    return await open();
  } catch (error) {
    const { capabilities } = connection.client;
    if (!doSTARTTLS || codeOf(error) !== 'TLS' || capabilities.has('STARTTLS')) throw error;
    const { lookup } = await import('node:dns/promises');
    const { address } = await connection.step('looking up', () =>
      lookup(account.host, account.host === 'localhost' ? 4 : 0),
    );
    checkPlainLogin(account, address);
    connection = new ImapConnection(Client, account, options, { doSTARTTLS: false, host: address });
    return open();
  }
}

/** Connects and logs in: with the token where the server offers OAuth, and otherwise with the password. */
export async function logIn(account: Account, options: MailOptions): Promise<ImapConnection> {
  return (await openConnection(account, options)) ?? logIn((await account.withoutToken?.()) ?? account, options);
}
