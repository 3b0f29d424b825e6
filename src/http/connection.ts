import { createRequire } from 'node:module';
import { connect, type OnReadOpts, type Socket } from 'node:net';
import type { Client, Dispatcher } from 'undici';
import { LegworkError, networkError } from '../core/index.js';
import { isForwarded, type ProxyServer } from './proxy.js';
import type { Settings } from './settings.js';
import { connectTls } from './tls.js';
import { openTunnel, proxyName } from './tunnel.js';
import { hostOf, peerOf, portOf } from './url.js';

const require = createRequire(import.meta.url);

/** All direct connections read into this, and copy out only what must be kept: a download then leaves no garbage. */
const READ_BUFFER = Buffer.allocUnsafeSlow(512 * 1024);

/** The request that is using a connection. */
export interface Occupant {
  /** Whether body bytes are used up at once, so that they need no copy. */
  readonly borrows: boolean;
  /** Sees what an HTTP/1 server sent, and returns what undici is to parse in its place, if anything yet. */
  filter(chunk: Buffer): Buffer | undefined;
}

/**
 * One socket and the undici Client that speaks on it, serving one request at a time. The socket is opened here and
 * not by undici, so that a request can be ended at any stage, and its socket with it.
 */
export class Connection {
  readonly key: string;
  occupant: Occupant | undefined;
  http2 = false;
  readonly #onClose: (connection: Connection) => void;
  /** The last one carries HTTP; one before it leads to a proxy. */
  readonly #sockets: Socket[] = [];
  #client: Client | undefined;
  #closed = false;

  constructor(key: string, onClose: (connection: Connection) => void) {
    this.key = key;
    this.#onClose = onClose;
  }

  get usable(): boolean {
    return !this.#closed && this.#sockets.at(-1)?.destroyed === false;
  }

  /** What broke the socket, if anything did. */
  get failure(): Error | null | undefined {
    return this.#sockets.at(-1)?.errored;
  }

  async open(url: URL, proxy: ProxyServer | undefined, { tls, http2 }: Settings): Promise<void> {
    // undici's index would also load its fetch, WebSocket and caches, and replace the dispatcher of the global fetch.
    const UndiciClient: typeof Client = require('undici/lib/dispatcher/client.js');
    const first = proxy?.url ?? url;
    const onread = proxy || http2 ? undefined : this.#sharedReads();
    let socket = await this.#established(
      first.protocol === 'https:'
        ? connectTls(first, tls, proxy ? { toProxy: true } : { http2, onread })
        : connect({ host: hostOf(first), port: portOf(first), onread }),
      proxy ? proxyName(proxy) : peerOf(url),
    );
    if (proxy && !isForwarded(url, proxy)) {
      await openTunnel(socket, proxy, url);
      if (url.protocol === 'https:' && this.usable)
        socket = await this.#established(connectTls(url, tls, { http2, socket }), peerOf(url));
    }
    if (!this.usable) throw new LegworkError('CLOSED', `${peerOf(first)} closed the connection at once; try again`);
    socket.setNoDelay(true).setKeepAlive(true, 60_000);
    socket.once('close', () => this.close());
    this.http2 = 'alpnProtocol' in socket && socket.alpnProtocol === 'h2';
    if (!this.http2) this.#filterReads(socket);
    let unused = true;
    this.#client = new UndiciClient(url.origin, {
      headersTimeout: 0,
      bodyTimeout: 0,
      allowH2: this.http2,
      // undici would reconnect and send again by itself; whether that is safe is decided above.
      connect: (_, done) => {
        const lost = () => done(new LegworkError('CLOSED', `${peerOf(url)} closed the connection; try again`), null);
        queueMicrotask(unused ? () => done(null, socket) : lost);
        unused = false;
      },
    });
  }

  dispatch(options: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): void {
    this.#client?.dispatch(options, handler);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.occupant = undefined;
    for (const socket of this.#sockets.toReversed()) socket.destroy();
    this.#onClose(this);
  }

  #established(socket: Socket, peer: string): Promise<Socket> {
    this.#sockets.push(socket);
    return new Promise((resolve, reject) => {
      socket.once('encrypted' in socket ? 'secureConnect' : 'connect', () => resolve(socket));
      socket.on('error', (error) => reject(networkError(error, peer)));
      socket.once('close', () => reject(new LegworkError('CLOSED', `${peer} closed the connection; try again`)));
    });
  }

  #sharedReads(): OnReadOpts {
    const callback = (length: number) => {
      const [socket] = this.#sockets;
      if (!socket || socket.destroyed) return false;
      const bytes = READ_BUFFER.subarray(0, length);
      if (!this.occupant?.borrows) return socket.push(Buffer.from(bytes));
      // undici must parse these bytes now, before the next read overwrites them.
      socket.push(bytes);
      socket.emit('readable');
      return true;
    };
    return { buffer: READ_BUFFER, callback };
  }

  #filterReads(socket: Socket): void {
    const push = socket.push.bind(socket);
    socket.push = (chunk: Buffer | null) => {
      const passed = chunk && this.occupant ? this.occupant.filter(chunk) : chunk;
      return passed === undefined || push(passed);
    };
  }
}
