import type { ImapFlow, ImapFlowOptions } from 'imapflow';
import {
  abortError,
  codeOf,
  formatSeconds,
  LegworkError,
  messageOf,
  networkError,
  printableLine,
  signalFor,
  tracerFor,
} from '../../core/index.js';
import type { Account, MailOptions } from '../accounts/account.js';
import { serverOf } from '../accounts/mailbox.js';
import { checkPlainLogin } from '../accounts/tls-rule.js';

/** The fields that imapflow adds to its errors. */
interface ImapFailure {
  authenticationFailed?: boolean;
  tlsFailed?: boolean;
  serverResponseCode?: string;
  responseStatus?: string;
  responseText?: string;
  reason?: string;
  syscall?: string;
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
  if (/^(UNAVAILABLE|INUSE|LIMIT)$/.test(failure.serverResponseCode ?? '') || code === 'ETHROTTLE') {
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
    };
    this.#account = account;
    this.#signal = signalFor(options.signal);
    this.client = new Client({
      host,
      port,
      secure: account.implicitTls,
      auth: account.isToken ? { user, accessToken: secret } : { user, pass: secret },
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
    const signal = this.#signal;
    const { timeout } = this.#account;
    const what = `${doing} ${serverOf(this.#account)}`;
    let timer: NodeJS.Timeout | undefined;
    let abort = () => {};
    try {
      return await new Promise<T>((resolve, reject) => {
        abort = () => reject(signal && abortError(signal, what));
        if (signal?.aborted) return abort();
        signal?.addEventListener('abort', abort);
        const late = new LegworkError('TIMEOUT', `Timed out after ${formatSeconds(timeout)} ${what}; try again later`);
        timer = setTimeout(reject, timeout, late);
        this.#failStep = reject;
        start().then(resolve, reject);
      });
    } catch (error) {
      this.client.close();
      throw translated(error instanceof LegworkError ? error : (this.#lastError ?? error), this.#account);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }
}

/** Left to itself, imapflow logs in in clear after a refused STARTTLS. So TLS is demanded, and plain text is a second try. */
export async function logIn(account: Account, options: MailOptions): Promise<ImapConnection> {
  const { ImapFlow: Client } = await import('imapflow');
  const doSTARTTLS = account.implicitTls ? undefined : account.tls !== 'off';
  let connection = new ImapConnection(Client, account, options, { doSTARTTLS });
  const open = () => connection.step('logging in to', () => connection.client.connect());
  try {
    await open();
  } catch (error) {
    const { capabilities } = connection.client;
    if (!doSTARTTLS || codeOf(error) !== 'TLS' || capabilities.has('STARTTLS')) throw error;
    const { lookup } = await import('node:dns/promises');
    const { address } = await connection.step('looking up', () =>
      lookup(account.host, account.host === 'localhost' ? 4 : 0),
    );
    checkPlainLogin(account, address);
    connection = new ImapConnection(Client, account, options, { doSTARTTLS: false, host: address });
    await open();
  }
  return connection;
}
