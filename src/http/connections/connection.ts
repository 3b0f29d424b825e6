import { connect, type OnReadOpts, type Socket } from 'node:net';
import { LegworkError, networkError } from '../../core/index.js';
import { addressOf, peerOf } from '../message/url.js';
import type { ProtocolClient } from './client.js';
import { Http1Client } from './http1/http1-client.js';
import { ReadBuffers } from './http1/read-buffers.js';
import { Http2Client } from './http2.js';
import { isForwarded, proxyName } from './proxy.js';
import type { Route } from './route.js';
import { connectTls } from './tls.js';
import { openTunnel } from './tunnel.js';

/** One socket to a server, through a proxy and TLS as its route says, and the client that speaks HTTP on it. */
export class Connection {
  /** The key of its route. */
  readonly key: string;
  /** Absent until the connection is open. */
  client: ProtocolClient | undefined;
  readonly #onClose: (connection: Connection) => void;
  /** The last one carries HTTP; one before it leads to a proxy. */
  readonly #sockets: Socket[] = [];
  #closed = false;

  constructor(key: string, onClose: (connection: Connection) => void) {
    this.key = key;
    this.#onClose = onClose;
  }

  get usable(): boolean {
    return !this.#closed && this.client?.usable === true;
  }

  async open(route: Route): Promise<ProtocolClient> {
    const { url, proxy, http2 } = route;
    const buffers = proxy || http2 ? undefined : new ReadBuffers();
    const socket = await (proxy ? this.#throughProxy(route, proxy) : this.#direct(route, buffers));
    if (socket.destroyed) {
      throw new LegworkError('CLOSED', `${peerOf(proxy?.url ?? url)} closed the connection at once; try again`);
    }
    socket.setNoDelay(true).setKeepAlive(true, 60_000);
    const closed = () => this.close();
    this.client =
      'alpnProtocol' in socket && socket.alpnProtocol === 'h2'
        ? new Http2Client(url, socket, closed)
        : new Http1Client(url, socket, buffers, closed);
    return this.client;
  }

  /** Ends the connection at any stage. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.client?.close();
    for (const socket of this.#sockets.toReversed()) socket.destroy();
    this.#onClose(this);
  }

  #direct({ url, tls, http2 }: Route, buffers: ReadBuffers | undefined): Promise<Socket> {
    const dial = (onread?: OnReadOpts) =>
      url.protocol === 'https:' ? connectTls(url, tls, { http2, onread }) : connect({ ...addressOf(url), onread });
    return this.#established(buffers ? buffers.serve(dial) : dial(), peerOf(url));
  }

  async #throughProxy({ url, tls, http2 }: Route, proxy: NonNullable<Route['proxy']>): Promise<Socket> {
    const socket = await this.#established(
      proxy.url.protocol === 'https:' ? connectTls(proxy.url, tls, { toProxy: true }) : connect(addressOf(proxy.url)),
      proxyName(proxy),
    );
    if (isForwarded(url, proxy)) return socket;
    await openTunnel(socket, proxy, url);
    if (url.protocol !== 'https:' || socket.destroyed) return socket;
    return this.#established(connectTls(url, tls, { http2, socket }), peerOf(url));
  }

  #established(socket: Socket, peer: string): Promise<Socket> {
    this.#sockets.push(socket);
    return new Promise((resolve, reject) => {
      socket.once('encrypted' in socket ? 'secureConnect' : 'connect', () => resolve(socket));
      socket.on('error', (error) => reject(networkError(error, peer)));
      socket.once('close', () => reject(new LegworkError('CLOSED', `${peer} closed the connection; try again`)));
    });
  }
}
