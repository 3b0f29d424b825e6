import { isIP, type Socket } from 'node:net';
import type { ConnectionOptions, TLSSocket, TlsOptions } from 'node:tls';
import {
  clock,
  codeOf,
  formatSeconds,
  LegworkError,
  messageOf,
  networkError,
  timeoutOption,
  unlessAborted,
} from '../core/index.js';
import { checksClients, type DialogueTls } from './tls-options.js';

/** The bounds on setting up a connection. `since` is when the time began to run. */
export interface SetupBounds {
  peer: string;
  timeout: number;
  since: number;
  signal: AbortSignal | undefined;
}

/** Shakes hands over a connected socket, and gives the socket that speaks TLS. */
export type Handshake = (socket: Socket, bounds: SetupBounds) => Promise<Socket>;

/** Waits for `ready`, which tells when `socket` is usable. On any failure the socket is destroyed. */
export async function established<T>(
  socket: Socket,
  ready: Promise<T>,
  doing: string,
  bounds: SetupBounds,
): Promise<T> {
  const { peer, timeout, since, signal } = bounds;
  let timer: NodeJS.Timeout | undefined;
  const failed = new Promise<never>((_, reject) => {
    const late = `Timed out after ${formatSeconds(timeout)} ${doing} ${peer}; check the address, or allow more time`;
    timer = setTimeout(() => reject(new LegworkError('TIMEOUT', late)), since + timeout - clock());
    socket.on('error', reject).once('close', () => {
      reject(new LegworkError('CLOSED', `The connection closed while ${doing} ${peer}; try again`));
    });
  });
  const outcome = Promise.race([ready, failed]);
  outcome.catch(() => {});
  try {
    return await unlessAborted(signal, `${doing} ${peer}`, () => outcome);
  } catch (cause) {
    socket.destroy();
    throw networkError(cause, peer);
  } finally {
    clearTimeout(timer);
  }
}

/** Resolves at a socket's next `event`. */
export function nextEvent(socket: Socket, event: string): Promise<Socket> {
  return new Promise((resolve) => socket.once(event, () => resolve(socket)));
}

/** Loaded on first use, and without a pause in which bytes could arrive, so that plain dialogues start sooner. */
const loadTls = () => process.getBuiltinModule('node:tls');

function usingOptions<T>(owner: string, build: () => T): T {
  try {
    return build();
  } catch (cause) {
    throw new LegworkError('CONFIG', `The TLS options for ${owner} are unusable: ${messageOf(cause)}`, { cause });
  }
}

/** `begin` starts a handshake, and gives the socket to watch and the promise of the secured one. */
function handshakeBy(options: DialogueTls, begin: (socket: Socket) => [Socket, Promise<Socket>]): Handshake {
  const ownTimeout = timeoutOption('handshakeTimeout', options.handshakeTimeout, 0);
  return async (socket, bounds) => {
    const limits = ownTimeout ? { ...bounds, timeout: ownTimeout, since: clock() } : bounds;
    try {
      const [watched, secured] = usingOptions(bounds.peer, () => begin(socket));
      return await established(watched, secured, 'starting TLS with', limits);
    } catch (cause) {
      socket.destroy();
      if (codeOf(cause) !== 'CLOSED') throw cause;
      const message = `${bounds.peer} hung up in the TLS handshake; check that this port speaks TLS`;
      throw new LegworkError('TLS', message, { cause });
    }
  };
}

/** The handshake of a client that dialled `host`. */
export function clientHandshake(host: string, options: DialogueTls): Handshake {
  // RFC 6066 section 3 allows no address as a server name.
  const servername = isIP(host) ? undefined : host;
  return handshakeBy(options, (socket) => {
    const secured = loadTls().connect({ servername, ...(options as ConnectionOptions), host, socket });
    return [secured, nextEvent(secured, 'secureConnect')];
  });
}

/**
 * The handshake of a server, which `owner` names in errors. A bare `TLSSocket` asks for a client's certificate but never
 * judges it; only a `tls.Server` does. That in turn takes no `secureContext`.
 */
export function serverHandshake(owner: string, options: DialogueTls): Handshake {
  const tls = loadTls();
  const serverOptions = options as TlsOptions;
  if (options.secureContext) {
    return handshakeBy(options, (socket) => {
      const secured = new tls.TLSSocket(socket, { ...serverOptions, isServer: true });
      return [secured, nextEvent(secured, 'secure')];
    });
  }
  // The time is ours to keep, and so is the turning away, to give its reason.
  const createServer = (more: TlsOptions) =>
    tls.createServer({ ...serverOptions, ...more, handshakeTimeout: 2 ** 31 - 1, rejectUnauthorized: false });
  // Each client has a server object of its own; shared keys let it resume a session that another one began.
  const ticketKeys = usingOptions(owner, () => createServer({})).getTicketKeys();
  return handshakeBy(options, (socket) => {
    const secured = new Promise<Socket>((resolve, reject) => {
      const admit = (client: TLSSocket) => {
        if (client.authorized || !checksClients(options)) return resolve(client);
        reject(untrusted(client));
        client.destroy();
      };
      createServer({ ticketKeys })
        .on('secureConnection', admit)
        .on('tlsClientError', reject)
        .emit('connection', socket);
    });
    return [socket, secured];
  });
}

function untrusted(client: TLSSocket): LegworkError {
  const why = client.getPeerX509Certificate()
    ? `its certificate is not trusted (${client.authorizationError})`
    : 'it showed no certificate';
  return new LegworkError('TLS', `The client at ${client.remoteAddress} was turned away: ${why}`);
}
