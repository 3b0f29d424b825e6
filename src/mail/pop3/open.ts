import { codeOf, LegworkError, sleep, warn } from '../../core/index.js';
import { connect } from '../../sockets/index.js';
import type { Account, MailOptions } from '../accounts/account.js';
import { checkPlainLogin, trusting } from '../accounts/tls-rule.js';
import { Pop3Channel } from './channel.js';
import { oauthMethod, Pop3Login } from './login.js';
import { type Capabilities, Refusal } from './replies.js';

export interface ChannelOptions extends MailOptions {
  /** Told of the server's capabilities before the login, which may fail, and again after it. */
  onCapabilities?: ((capabilities: Capabilities) => void) | undefined;
  /** Told when the server will not let a session that broke be followed by another. */
  onTurnedAway?: (() => Promise<void>) | undefined;
}

/** RFC 2449 allows 512 bytes. */
const LONGEST_STATUS_LINE = 64 << 10;
/** The most that one reply may hold in memory. */
const LARGEST_REPLY = 256 << 20;

/** Milliseconds before each new try, while the server still holds the mailbox for a session that broke. */
const LOCK_WAITS = [250, 1000, 3000];

/** Upgrades where the mode asks for it, and returns only if a password may now be sent. */
async function protect(channel: Pop3Channel, account: Account): Promise<void> {
  const { talk, capabilities } = channel;
  if (talk.encrypted || account.tls === 'off') return;
  const offered = capabilities.has('STLS');
  if (!offered) return checkPlainLogin(account, talk.remoteAddress);
  await talk.writeLine('STLS');
  // While the reply is on its way.
  const trust = trusting(account.ca);
  try {
    await channel.reply('STLS');
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    throw new LegworkError('TLS', `${cause.message}; it had offered TLS, so the password was not sent`, { cause });
  }
  await talk.startTls(trust);
  // RFC 2595 section 4: what was learnt in clear may have been forged.
  channel.capabilities = new Map();
  await channel.askCapabilities();
}

/** Whether CAPA may have more to say after the login: Gmail's PIPELINING, or a policy marked as one per user. */
function mayChange(capabilities: Capabilities): boolean {
  const perUser = ['EXPIRE', 'LOGIN-DELAY'].some((name) => capabilities.get(name)?.includes('USER'));
  return capabilities.size > 0 && (perUser || !capabilities.has('PIPELINING'));
}

/** Connects, upgrades and logs in. */
export async function openChannel(account: Account, options: ChannelOptions, mayAskCapa = true): Promise<Pop3Channel> {
  if (account.protocol !== 'pop3') {
    throw new LegworkError(
      'BAD_INPUT',
      `${account.name} is an IMAP mailbox, which can only be checked; this needs pop3:// or pop3s://`,
    );
  }
  const { host, port, timeout, ca } = account;
  const { trace, signal } = options;
  const limits = { maxLine: LONGEST_STATUS_LINE, maxBuffer: LARGEST_REPLY };
  const talk = await connect({
    host,
    port,
    timeout,
    trace,
    signal,
    tls: account.implicitTls && trusting(ca),
    ...limits,
  });
  const channel = new Pop3Channel(talk, options.pipelining !== false);
  let greeting: string | undefined;
  let login: Pop3Login | undefined;
  try {
    greeting = (await channel.reply('the connection')).text;
    if (mayAskCapa) await channel.askCapabilities();
    await protect(channel, account);
    options.onCapabilities?.(channel.capabilities);
    const usable = account.withoutToken && !oauthMethod(channel.capabilities) ? await account.withoutToken() : account;
    login = new Pop3Login(channel, usable, greeting);
    await login.run(options.auth);
    if (mayChange(channel.capabilities)) await channel.askCapabilities();
    options.onCapabilities?.(channel.capabilities);
    return channel;
  } catch (error) {
    talk.destroy();
    // Some old servers hang up at a command that they do not know. Without CAPA, the TLS rule still decides.
    const atCapa =
      mayAskCapa &&
      codeOf(error) === 'CLOSED' &&
      greeting !== undefined &&
      !login?.judged &&
      channel.capabilities.size === 0;
    if (atCapa && talk.encrypted === account.implicitTls) {
      return openChannel(account, options, false).catch((again: unknown) =>
        Promise.reject(codeOf(again) === 'TLS' ? error : again),
      );
    }
    throw error;
  }
}

/**
 * Logs in again after `reason` broke a session, this time to send one command at a time. If that cannot be done, `reason`
 * is the error, since it is what went wrong first. `signal` ends the waits between tries.
 */
export async function reopenChannel(
  broken: Pop3Channel,
  reason: LegworkError,
  account: Account,
  options: ChannelOptions,
  signal = options.signal,
): Promise<Pop3Channel> {
  const { onWarning = warn } = options;
  broken.talk.destroy();
  if (broken.wasPipelining) {
    onWarning(`${reason.message}. Commands had gone out together, and now go one at a time, as with --no-pipelining`);
  }
  const loginDelay = 1000 * (Number(broken.capabilities.get('LOGIN-DELAY')?.[0]) || 0);
  for (const wait of loginDelay > account.timeout ? [] : [Math.max(0, loginDelay), ...LOCK_WAITS]) {
    if (wait > 0) await sleep(wait, { signal });
    try {
      return await openChannel(account, { ...options, pipelining: false });
    } catch (error) {
      if (codeOf(error) === 'ABORTED') throw error;
      if (codeOf(error) === 'TEMPORARY') continue;
      if (error instanceof Refusal || codeOf(error) === 'CLOSED') break;
      throw reason;
    }
  }
  await options.onTurnedAway?.();
  throw reason;
}
