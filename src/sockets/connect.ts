import net from 'node:net';
import {
  abortError,
  clock,
  codeOf,
  LegworkError,
  signalFor,
  warnOfUnknownOptions,
  withCallerStack,
} from '../core/index.js';
import { Dialogue } from './dialogue.js';
import { clientHandshake, established, nextEvent, type SetupBounds } from './establish.js';
import { CONNECT_OPTIONS, type ConnectOptions, checkPort, parseAddress, peerName, settingsOf } from './options.js';
import { tlsOptionsFor } from './tls-options.js';

/** Every plain socket reads into this, and its dialogue copies from it at once. Node.js would allocate for each read. */
let scratch: Buffer | undefined;

async function dial(
  host: string,
  port: number,
  lookup: ConnectOptions['lookup'],
  bounds: SetupBounds,
): Promise<net.Socket> {
  // Node.js gives up each address but the last after 250 ms, which is less than a round trip on a slow link.
  const autoSelectFamilyAttemptTimeout = Math.ceil(Math.min(2000, bounds.timeout / 2));
  scratch ??= Buffer.allocUnsafeSlow(256 << 10);
  const buffer = scratch;
  const onread = { buffer, callback: (count: number) => socket.emit('data', buffer.subarray(0, count)) || true };
  const socket: net.Socket = net.connect({ host, port, lookup, onread, noDelay: true, autoSelectFamilyAttemptTimeout });
  return established(socket, nextEvent(socket, 'connect'), 'connecting to', bounds);
}

/** `localhost` is loopback without a look-up (RFC 6761 section 6.3), as in curl and browsers. */
function dialLocalhost(port: number, bounds: SetupBounds): Promise<net.Socket> {
  return dial('127.0.0.1', port, undefined, bounds).catch((error: unknown) => {
    if (codeOf(error) !== 'CONNECT') throw error;
    return dial('::1', port, undefined, bounds).catch(() => Promise.reject(error));
  });
}

/**
 * Opens a dialogue with a server, given as options or as `HOST:PORT`.
 * @example const talk = await connect({ host: 'mail.example', port: 110 }); await talk.ask('CAPA');
 */
export function connect(
  target: ConnectOptions | string,
  more: Omit<ConnectOptions, 'host' | 'port'> = {},
): Promise<Dialogue> {
  return withCallerStack(openDialogue(target, more));
}

async function openDialogue(target: ConnectOptions | string, more: Partial<ConnectOptions>): Promise<Dialogue> {
  const options: ConnectOptions = { ...more, ...(typeof target === 'string' ? parseAddress(target) : target) };
  // What `listen` returns may stand for its own address, and its `close` is no mistaken option.
  warnOfUnknownOptions(
    'connect',
    Symbol.asyncDispose in options ? { ...options, close: undefined } : options,
    CONNECT_OPTIONS,
  );
  const { port, tls, lookup, host: named = 'localhost' } = options;
  if (typeof named !== 'string' || !/^[^\s/\0]+$/.test(named)) {
    throw new LegworkError('BAD_INPUT', 'host must be a name or an address, with no scheme, path or spaces');
  }
  checkPort(port, 1);
  const host = named.replace(/^\[(.*)\]$/, '$1');
  const settings = settingsOf(options);
  const peer = peerName(host, port);
  const handshake = tls && clientHandshake(host, tlsOptionsFor('client', "connect's tls", tls === true ? {} : tls));
  const signal = signalFor(options.signal);
  if (signal?.aborted) throw abortError(signal, `connecting to ${peer}`);

  const bounds = { peer, signal, timeout: settings.connectTimeout, since: clock() };
  let socket = await (host === 'localhost' && !lookup ? dialLocalhost(port, bounds) : dial(host, port, lookup, bounds));
  if (handshake) socket = await handshake(socket, bounds);
  return new Dialogue(socket, peer, settings, host);
}
