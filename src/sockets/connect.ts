import net from 'node:net';
import { abortError, clock, codeOf, LegworkError, signalFor } from '../core/index.js';
import { Dialogue } from './dialogue.js';
import { type Attempt, established, secure } from './establish.js';
import { type ConnectOptions, checkPort, parseAddress, peerName, settingsOf } from './options.js';

/** Every plain socket reads into this, and its dialogue copies from it at once. Node.js would allocate for each read. */
let scratch: Buffer | undefined;

async function dial(
  host: string,
  port: number,
  lookup: ConnectOptions['lookup'],
  attempt: Attempt,
): Promise<net.Socket> {
  // Node.js gives up each address but the last after 250 ms, which is less than a round trip on a slow link.
  const autoSelectFamilyAttemptTimeout = Math.ceil(Math.min(2000, attempt.timeout / 2));
  scratch ??= Buffer.allocUnsafeSlow(256 << 10);
  const buffer = scratch;
  const onread = { buffer, callback: (count: number) => socket.emit('data', buffer.subarray(0, count)) || true };
  const socket: net.Socket = net.connect({ host, port, lookup, onread, noDelay: true, autoSelectFamilyAttemptTimeout });
  await established(socket, 'connect', 'connecting to', attempt);
  return socket;
}

/** `localhost` is loopback without a look-up (RFC 6761 section 6.3), as in curl and browsers. */
function dialLocalhost(port: number, attempt: Attempt): Promise<net.Socket> {
  return dial('127.0.0.1', port, undefined, attempt).catch((error: unknown) => {
    if (codeOf(error) !== 'CONNECT') throw error;
    return dial('::1', port, undefined, attempt).catch(() => Promise.reject(error));
  });
}

/**
 * Opens a dialogue with a server, given as options or as `HOST:PORT`.
 * @example const talk = await connect({ host: 'mail.example', port: 110 }); await talk.ask('CAPA');
 */
export async function connect(
  target: ConnectOptions | string,
  more: Omit<ConnectOptions, 'host' | 'port'> = {},
): Promise<Dialogue> {
  const options: ConnectOptions = { ...more, ...(typeof target === 'string' ? parseAddress(target) : target) };
  const { port, tls, lookup, host: named = 'localhost' } = options;
  if (typeof named !== 'string' || !/^[^\s/\0]+$/.test(named)) {
    throw new LegworkError('BAD_INPUT', 'host must be a name or an address, with no scheme, path or spaces');
  }
  checkPort(port, 1);
  const host = named.replace(/^\[(.*)\]$/, '$1');
  const settings = settingsOf(options);
  const peer = peerName(host, port);
  const signal = signalFor(options.signal);
  if (signal?.aborted) throw abortError(signal, `connecting to ${peer}`);

  const attempt = { peer, signal, timeout: settings.connectTimeout, since: clock() };
  let socket = await (host === 'localhost' && !lookup
    ? dialLocalhost(port, attempt)
    : dial(host, port, lookup, attempt));
  if (tls) socket = await secure(socket, host, tls === true ? {} : tls, attempt);
  return new Dialogue(socket, peer, settings, host);
}
