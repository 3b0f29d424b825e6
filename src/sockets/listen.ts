import { once } from 'node:events';
import net from 'node:net';
import { ambient, codeOf, LegworkError, messageOf, warn } from '../core/index.js';
import { Dialogue } from './dialogue.js';
import { checkPort, type DialogueOptions, type DialogueTls, peerName, settingsOf } from './options.js';

export interface ListenOptions extends DialogueOptions {
  /** Default 0, which takes a free port. */
  port?: number | undefined;
  /** Default `127.0.0.1`: only this machine can connect. */
  host?: string | undefined;
  /** A `key` and `cert`, for TLS from the first byte. */
  tls?: DialogueTls | undefined;
  /** Receives what a handler throws. By default that is a warning on stderr, unless the client merely left. */
  onError?: ((error: unknown) => void) | undefined;
}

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
export async function listen(options: ListenOptions, handler: (talk: Dialogue) => unknown): Promise<DialogueServer> {
  const { host = '127.0.0.1', port = 0, tls, onError = warnUnlessClosed, signal } = options;
  checkPort(port, 0);
  const settings = settingsOf({ ...options, signal: undefined });
  const talks = new Set<Dialogue>();

  // Half open, so that a client may send its all and then wait for the answers.
  const listener = net.createServer({ allowHalfOpen: true, noDelay: true }, async (socket) => {
    const talk = new Dialogue(socket, peerName(socket.remoteAddress ?? 'a client', socket.remotePort), settings);
    talks.add(talk);
    try {
      if (tls) await talk.startTls(tls);
      await handler(talk);
    } catch (error) {
      onError(error);
    } finally {
      await talk.close();
      talks.delete(talk);
    }
  });
  try {
    await once(listener.listen(port, host), 'listening');
  } catch (cause) {
    throw new LegworkError('CONNECT', `Cannot listen on ${peerName(host, port)}: ${messageOf(cause)}`, { cause });
  }
  listener.on('error', onError);

  const close = async () => {
    ambient.open?.delete(server);
    signal?.removeEventListener('abort', close);
    for (const talk of talks) talk.destroy();
    await new Promise((resolve) => listener.close(resolve));
  };
  const server = { host, port: (listener.address() as net.AddressInfo).port, close, [Symbol.asyncDispose]: close };
  ambient.open?.add(server);
  signal?.addEventListener('abort', close);
  if (signal?.aborted) await close();
  return server;
}
