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
import type { Account } from '../account.js';
import { serverOf } from '../mailbox.js';
import { type MailSummary, summarise } from '../mime.js';
import { checkPlainLogin } from '../tls-rule.js';
import type { CheckRequest, MailStatus } from './types.js';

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

/** imapflow's error as ours. It is not kept as the cause where it may quote the login command. */
function translated(error: unknown, account: Account): LegworkError {
  if (error instanceof LegworkError) return error;
  const failure = Object(error) as ImapFailure;
  const server = serverOf(account);
  const code = codeOf(error) ?? '';
  const text = (failure.responseText ?? failure.reason ?? messageOf(error))
    .replaceAll(account.secret, '********')
    .slice(0, 300);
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
class Connection {
  readonly client: ImapFlow;
  readonly #account: Account;
  readonly #signal: AbortSignal | undefined;
  #lastError: unknown;

  constructor(Client: typeof ImapFlow, account: Account, request: CheckRequest, more: ImapFlowOptions) {
    const { host, port, user, secret, timeout, ca } = account;
    const trace = tracerFor(request.trace);
    const ignore = () => {};
    // imapflow's debug log has the traffic, with credentials already replaced.
    const debug = ({ src, msg }: { src?: string; msg?: string }) => {
      if (src === 'c' || src === 's')
        trace?.(`${src === 'c' ? '>' : '<'} ${printableLine(String(msg).replaceAll(secret, '********'))}`);
    };
    this.#account = account;
    this.#signal = signalFor(request.signal);
    this.client = new Client({
      host,
      port,
      secure: account.implicitTls,
      auth: account.isToken ? { user, accessToken: secret } : { user, pass: secret },
      tls: { ca },
      logger: trace ? { debug, info: ignore, warn: ignore, error: ignore } : false,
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
async function logIn(account: Account, request: CheckRequest): Promise<Connection> {
  const { ImapFlow: Client } = await import('imapflow');
  const doSTARTTLS = account.implicitTls ? undefined : account.tls !== 'off';
  let connection = new Connection(Client, account, request, { doSTARTTLS });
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
    connection = new Connection(Client, account, request, { doSTARTTLS: false, host: address });
    await open();
  }
  return connection;
}

/** Messages asked for in one command, so that each command ends well within the timeout. */
const BATCH = 500;

async function summariesOf(connection: Connection, validity: bigint, request: CheckRequest): Promise<MailSummary[]> {
  const { client } = connection;
  const unseen = await connection.step('searching', async () => {
    const found = await client.search({ seen: false }, { uid: true });
    if (!Array.isArray(found)) throw new Error('SEARCH failed');
    return found;
  });
  const uids = unseen.filter((uid) => request.wants?.(`${validity}:${uid}`) ?? true);
  const summaries: MailSummary[] = [];
  for (let at = 0; at < uids.length; at += BATCH) {
    const query = { headers: ['from', 'subject', 'date', 'content-type'] };
    const batch = await connection.step('reading headers from', () =>
      client.fetchAll(uids.slice(at, at + BATCH), query, { uid: true }),
    );
    for (const { uid, headers } of batch) if (headers) summaries.push(await summarise(`${validity}:${uid}`, headers));
  }
  return summaries;
}

/** Unseen messages are the new ones. The folder is only ever opened by EXAMINE, which changes no flag. */
export async function checkImap(account: Account, request: CheckRequest): Promise<MailStatus> {
  const connection = await logIn(account, request);
  const { client } = connection;
  try {
    const counts = await connection.step('counting mail on', async () => {
      const { messages, unseen, size } =
        (await client
          .status(account.folder, { messages: true, unseen: true, size: !request.sizeless })
          .catch((error: unknown) =>
            Promise.reject(
              codeOf(error) === 'NotFound'
                ? new LegworkError('REFUSED', `${serverOf(account)} has no folder ${account.folder}`)
                : error,
            ),
          )) || {};
      if (messages === undefined || unseen === undefined)
        throw client.usable
          ? new Error('STATUS gave no counts')
          : new LegworkError('CLOSED', `${serverOf(account)} closed the connection; try again`);
      return { messages, unseen, size };
    });
    const status: MailStatus = {
      mailbox: account.name,
      total: counts.messages,
      new: counts.unseen,
      bytes: counts.size ?? 0,
    };
    const addsSizes = counts.size === undefined && !request.sizeless;
    if (request.list) status.messages = [];
    if ((request.list && status.new > 0) || (addsSizes && status.total > 0)) {
      const folder = await connection.step('opening a folder on', () =>
        client.mailboxOpen(account.folder, { readOnly: true }),
      );
      if (request.list) status.messages = await summariesOf(connection, folder.uidValidity, request);
      for (let first = 1; addsSizes && first <= folder.exists; first += 10 * BATCH) {
        const range = `${first}:${Math.min(folder.exists, first + 10 * BATCH - 1)}`;
        const sizes = await connection.step('reading sizes from', () => client.fetchAll(range, { size: true }));
        if (sizes.length === 0) break;
        for (const { size = 0 } of sizes) status.bytes += size;
      }
    }
    await connection.step('leaving', () => client.logout()).catch(() => {});
    return status;
  } finally {
    client.close();
  }
}
