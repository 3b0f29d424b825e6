import { isIP, type Socket } from 'node:net';
import { abortError, clock, formatSeconds, LegworkError, messageOf, networkError } from '../core/index.js';
import type { DialogueTls } from './options.js';

/** The bounds on setting up a connection. `since` is when the time began to run. */
export interface Attempt {
  peer: string;
  timeout: number;
  since: number;
  signal: AbortSignal | undefined;
}

/** Waits for the event that makes a socket usable. On any failure the socket is destroyed. */
export function established(socket: Socket, event: string, doing: string, attempt: Attempt): Promise<void> {
  const { peer, timeout, since, signal } = attempt;
  return new Promise((resolve, reject) => {
    const settle = (error?: LegworkError) => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      socket.off('close', closed).off(event, succeed);
      if (!error) return resolve();
      socket.destroy();
      reject(error);
    };
    const succeed = () => {
      socket.off('error', fail);
      settle();
    };
    const fail = (cause: Error) => settle(networkError(cause, peer));
    const closed = () => settle(new LegworkError('CLOSED', `The connection closed while ${doing} ${peer}; try again`));
    const abort = () => settle(signal && abortError(signal, `${doing} ${peer}`));
    const late = `Timed out after ${formatSeconds(timeout)} ${doing} ${peer}; check the address, or allow more time`;
    const timer = setTimeout(() => settle(new LegworkError('TIMEOUT', late)), since + timeout - clock());
    socket.on('error', fail).on('close', closed).on(event, succeed);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
  });
}

/** Shakes hands over a connected socket: as the client of `host`, or as the server where there is no `host`. */
export async function secure(
  socket: Socket,
  host: string | undefined,
  options: DialogueTls,
  attempt: Attempt,
): Promise<Socket> {
  // Loaded here, and without a pause in which bytes could arrive, so that plain dialogues start sooner.
  const tls = process.getBuiltinModule('node:tls');
  let secured: Socket;
  try {
    if (host === undefined) secured = new tls.TLSSocket(socket, { ...options, isServer: true });
    // RFC 6066 section 3 allows no address as a server name.
    else secured = tls.connect({ servername: isIP(host) ? undefined : host, ...options, host, socket });
  } catch (cause) {
    socket.destroy();
    throw new LegworkError('CONFIG', `The TLS options for ${attempt.peer} are unusable: ${messageOf(cause)}`, {
      cause,
    });
  }
  try {
    await established(secured, host === undefined ? 'secure' : 'secureConnect', 'starting TLS with', attempt);
    return secured;
  } catch (cause) {
    if (!(cause instanceof LegworkError && cause.code === 'CLOSED')) throw cause;
    throw new LegworkError('TLS', `${attempt.peer} hung up in the TLS handshake; check that this port speaks TLS`, {
      cause,
    });
  }
}
