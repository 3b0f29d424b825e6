import { connect, type OnReadOpts, type Socket } from 'node:net';
import type { Client, Dispatcher } from 'undici';
import { codeOf, LegworkError, messageOf, networkError } from '../../core/index.js';
import type { Settings } from '../call/settings.js';
import { addressOf, peerOf } from '../message/url.js';
import { undiciClient } from '../undici-client.js';
import type { Head } from './http1/head.js';
import { Http2Client } from './http2.js';
import { isForwarded, type ProxyServer } from './proxy.js';
import { connectTls } from './tls.js';
import { openTunnel, proxyName } from './tunnel.js';

/** All direct connections read into this, and copy out only what must be kept: a download then leaves no garbage. */
const READ_BUFFER = Buffer.allocUnsafeSlow(512 * 1024);

/** A request as it is written. `headers` holds names and values in turn. */
export interface WireRequest {
  method: string;
  path: string;
  headers: string[];
  body: Buffer | AsyncIterable<Uint8Array> | undefined;
}

/** The request that is using a connection. Its `on` methods, but for `onHead`, are those of an undici handler. */
export interface Occupant {
  /** Whether the next bytes are used up at once, so that they need no copy. */
  readonly borrows: boolean;
  /** Sees what an HTTP/1 server sent, and returns what undici is to parse in its place, if anything yet. */
  filter(chunk: Buffer): Buffer | undefined;
  onConnect(): void;
  onHead(head: Head, resume: () => void): void;
  onHeaders(status: number, raw: Buffer[], resume: () => void): boolean;
  onData(chunk: Buffer): boolean;
  onComplete(): void;
  onError(error: Error): void;
}

/** A server that refuses an upload may answer and hang up at once. The failed write must not hide that answer. */
function keepReadingAfterFailedWrite(socket: Socket): void {
  const unlessHungUp = (done: (error?: Error | null) => void) => (error?: Error | null) => {
    // The write stays pending until the reading side meets the end and closes the socket.
    if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'ECONNRESET') done(error);
  };
  const { _write: write, _writev: writev } = socket;
  socket._write = (chunk, encoding, done) => write.call(socket, chunk, encoding, unlessHungUp(done));
  socket._writev = (chunks, done) => writev?.call(socket, chunks, unlessHungUp(done));
}

/**
 * One socket and the client that speaks on it, serving one request at a time. The socket is opened here and
 * not by undici, so that a request can be ended at any stage, and its socket with it.
 */
export class Connection {
  readonly key: string;
  occupant: Occupant | undefined;
  readonly #onClose: (connection: Connection) => void;
  /** The last one carries HTTP; one before it leads to a proxy. */
  readonly #sockets: Socket[] = [];
  #client: Client | Http2Client | undefined;
  #closed = false;

  constructor(key: string, onClose: (connection: Connection) => void) {
    this.key = key;
    this.#onClose = onClose;
  }

  get usable(): boolean {
    if (this.#client instanceof Http2Client && this.#client.closed) return false;
    return !this.#closed && this.#sockets.at(-1)?.destroyed === false;
  }

  /** What broke the socket, if anything did. */
  get failure(): Error | null | undefined {
    return this.#sockets.at(-1)?.errored;
  }

  async open(url: URL, proxy: ProxyServer | undefined, { tls, http2 }: Settings): Promise<void> {
    const first = proxy?.url ?? url;
    const onread = proxy || http2 ? undefined : this.#sharedReads();
    let socket = await this.#established(
      first.protocol === 'https:'
        ? connectTls(first, tls, proxy ? { toProxy: true } : { http2, onread })
        : connect({ ...addressOf(first), onread }),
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
    if ('alpnProtocol' in socket && socket.alpnProtocol === 'h2') this.#client = new Http2Client(url.origin, socket);
    else this.#client = this.#http1Client(url, socket);
  }

  dispatch({ method, path, headers, body }: WireRequest, occupant: Occupant): void {
    this.occupant = occupant;
    try {
      // A steady servername keeps undici from dropping the connection when a Host header is given.
      const options = { method, path, headers, body, servername: 'unused' };
      // It takes any async iterable as a body, though its types name only streams.
      this.#client?.dispatch(options as WireRequest & Dispatcher.DispatchOptions, occupant);
    } catch (cause) {
      occupant.onError(new LegworkError('BAD_INPUT', `Cannot send the request: ${messageOf(cause)}`, { cause }));
    }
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

  #http1Client(url: URL, socket: Socket): Client {
    this.#filterReads(socket);
    keepReadingAfterFailedWrite(socket);
    let unused = true;
    return new (undiciClient())(url.origin, {
      headersTimeout: 0,
      bodyTimeout: 0,
      // undici would reconnect and send again by itself; whether that is safe is decided above.
      connect: (_, done) => {
        const lost = () => done(new LegworkError('CLOSED', `${peerOf(url)} closed the connection; try again`), null);
        queueMicrotask(unused ? () => done(null, socket) : lost);
        unused = false;
      },
    });
  }

  #filterReads(socket: Socket): void {
    const push = socket.push.bind(socket);
    socket.push = (chunk: Buffer | null) => {
      const passed = chunk && this.occupant ? this.occupant.filter(chunk) : chunk;
      return passed === undefined || push(passed);
    };
  }
}
