import { once } from 'node:events';
import net from 'node:net';
import {
  ambient,
  clock,
  codeOf,
  LegworkError,
  messageOf,
  type OptionNames,
  onAbort,
  warn,
  warnOfUnknownOptions,
  withCallerStack,
} from '../core/index.js';
import { Dialogue } from './dialogue.js';
import { serverHandshake } from './establish.js';
import { checkPort, DIALOGUE_OPTIONS, type DialogueOptions, peerName, settingsOf } from './options.js';
import { type DialogueTls, tlsOptionsFor } from './tls-options.js';

export interface ListenOptions extends DialogueOptions {
  /** Default 0, which takes a free port. */
  port?: number | undefined;
  /** Default `127.0.0.1`: only this machine can connect. */
  host?: string | undefined;
  /** A `key` and `cert`, for TLS from the first byte. With `requestCert`, only clients that `ca` has signed are served. */
  tls?: DialogueTls | undefined;
  /** Receives what a handler throws. By default that is a warning on stderr, unless the client merely left. */
  onError?: ((error: unknown) => void) | undefined;
}

const LISTEN_OPTIONS: OptionNames<ListenOptions> = {
  ...DIALOGUE_OPTIONS,
  port: true,
  host: true,
  tls: true,
  onError: true,
};

export interface DialogueServer extends AsyncDisposable {
  readonly host: string;
  readonly port: number;
  /** Stops listening and ends every dialogue. */
  close(): Promise<void>;
}

function warnUnlessClosed(error: unknown): void {
  if (codeOf(error) !== 'CLOSED') warn(messageOf(error));
}

/**
 * Serves dialogues: `handler` runs once for each client, and the connection closes when it returns.
 * @example const server = await listen({ port: 0 }, async (talk) => { for await (const line of talk) await talk.writeLine(line); });
 */
export function listen(options: ListenOptions, handler: (talk: Dialogue) => unknown): Promise<DialogueServer> {
  return withCallerStack(startServer(options, handler));
}

async function startServer(options: ListenOptions, handler: (talk: Dialogue) => unknown): Promise<DialogueServer> {
  warnOfUnknownOptions('listen', options, LISTEN_OPTIONS);
  const { host = '127.0.0.1', port = 0, tls, onError = warnUnlessClosed, signal } = options;
  checkPort(port, 0);
  const settings = settingsOf({ ...options, signal: undefined });
  const handshake = tls && serverHandshake(peerName(host, port), tlsOptionsFor('server', "listen's tls", tls));
  /** Each client's dialogue, or its socket until it has one. */
  const clients = new Set<Dialogue | net.Socket>();

  // Half open, so that a client may send its all and then wait for the answers.
  const listener = net.createServer({ allowHalfOpen: true, noDelay: true }, async (socket) => {
    const peer = peerName(socket.remoteAddress ?? 'a client', socket.remotePort);
    const bounds = { peer, timeout: settings.connectTimeout, since: clock(), signal: undefined };
    let talk: Dialogue | undefined;
    clients.add(socket);
    try {
      talk = new Dialogue(handshake ? await handshake(socket, bounds) : socket, peer, settings);
      clients.delete(socket);
      clients.add(talk);
      await handler(talk);
    } catch (error) {
      onError(error);
    } finally {
      await talk?.close();
      clients.delete(talk ?? socket);
    }
  });
  try {
    await once(listener.listen(port, host), 'listening');
  } catch (cause) {
    throw new LegworkError('CONNECT', `Cannot listen on ${peerName(host, port)}: ${messageOf(cause)}`, { cause });
  }
  listener.on('error', onError);

  let stopWatchingSignal = () => {};
  const close = async () => {
    ambient.open?.delete(server);
    stopWatchingSignal();
    for (const client of clients) client.destroy();
    await new Promise((resolve) => listener.close(resolve));
  };
  const server = { host, port: (listener.address() as net.AddressInfo).port, close, [Symbol.asyncDispose]: close };
  ambient.open?.add(server);
  stopWatchingSignal = onAbort(signal, close);
  return server;
}
