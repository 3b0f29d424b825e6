import type { Socket } from 'node:net';
import type { Client, Dispatcher } from 'undici';
import { codeOf, LegworkError } from '../../../core/index.js';
import { cannotLoad, loadPackage } from '../../load-package.js';
import { peerOf } from '../../message/url.js';
import type { ProtocolClient, ReplyListener, WireRequest } from '../client.js';
import { MendedSocket } from './mended-socket.js';
import type { ReadBuffers } from './read-buffers.js';
import { ReplyMender } from './reply-mender.js';

/** undici's handler for one request, which passes its events on to the listener. */
class ReplyHandler implements Dispatcher.DispatchHandler {
  /** Present once the request goes out. */
  controller: Dispatcher.DispatchController | undefined;
  ended = false;
  readonly #listener: ReplyListener;
  readonly #mender: ReplyMender;
  readonly #socket: MendedSocket;
  readonly #buffers: ReadBuffers | undefined;

  constructor(listener: ReplyListener, mender: ReplyMender, socket: MendedSocket, buffers: ReadBuffers | undefined) {
    this.#listener = listener;
    this.#mender = mender;
    this.#socket = socket;
    this.#buffers = buffers;
  }

  /** Sees the server's bytes before undici does. */
  mend(bytes: Buffer): Buffer | undefined {
    this.#listener.onActivity();
    try {
      return this.#mender.mend(bytes);
    } catch (error) {
      this.#listener.onError(error);
      return undefined;
    }
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.controller = controller;
    this.#listener.onSending();
  }

  /** undici has read the stand-in, and the listener gets the real head. */
  onResponseStart(): void {
    const { head } = this.#mender;
    if (head) this.#listener.onHead(head);
    else this.#listener.onError(new LegworkError('PROTOCOL', 'The server answered before it was asked'));
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (!this.#listener.onData(chunk)) controller.pause();
    this.#buffers?.delivered(chunk);
  }

  onResponseEnd(): void {
    this.ended = true;
    if (this.#mender.framing !== 'close' || this.#socket.endedInOrder) this.#listener.onEnd();
    else this.#listener.onError(this.#socket.failure ?? new LegworkError('CLOSED', 'The connection was cut'));
  }

  onResponseError(_: Dispatcher.DispatchController, error: Error): void {
    this.ended = true;
    // undici compiles its parser for the first request, and can fail to, as under `node --jitless`.
    const failedToStart = !this.controller && codeOf(error) === undefined;
    this.#listener.onError(failedToStart ? cannotLoad('undici', error) : (this.#socket.failure ?? error));
  }
}

/** HTTP/1 on an open socket. undici writes the requests, finds the ends of the bodies and closes an idle socket. */
export class Http1Client implements ProtocolClient {
  readonly #url: URL;
  readonly #socket: MendedSocket;
  readonly #buffers: ReadBuffers | undefined;
  readonly #undici: Client;
  #handler: ReplyHandler | undefined;

  constructor(url: URL, socket: Socket, buffers: ReadBuffers | undefined, onClose: () => void) {
    const { Client } = loadPackage('undici');
    this.#url = url;
    this.#buffers = buffers;
    this.#socket = new MendedSocket(socket, (bytes) => this.#mend(bytes));
    this.#socket.on('error', () => {}).once('close', onClose);
    let unused = true;
    this.#undici = new Client(url.origin, {
      headersTimeout: 0,
      bodyTimeout: 0,
      // undici would reconnect and send again by itself; whether that is safe is for the transport to decide.
      connect: (_, done) => {
        const lost = () => done(new LegworkError('CLOSED', `${peerOf(url)} closed the connection; try again`), null);
        // It needs no more of a socket than a stream with `ref` and `unref`.
        const give = () => (this.#socket.destroyed ? lost() : done(null, this.#socket as unknown as Socket));
        queueMicrotask(unused ? give : lost);
        unused = false;
      },
    });
  }

  get usable(): boolean {
    return this.#socket.open;
  }

  send({ method, path, headers, body }: WireRequest, listener: ReplyListener): void {
    const mender = new ReplyMender(method, this.#url.host);
    this.#handler = new ReplyHandler(listener, mender, this.#socket, this.#buffers);
    // A steady servername keeps undici from dropping the connection when a Host header is given.
    const options = { method, path, headers, body, servername: 'unused' };
    // It takes any async iterable as a body, though its types name only streams.
    this.#undici.dispatch(options as WireRequest & Dispatcher.DispatchOptions, this.#handler);
  }

  resume(): void {
    this.#handler?.controller?.resume();
  }

  close(): void {
    this.#socket.destroy();
  }

  #mend(bytes: Buffer): Buffer | undefined {
    if (this.#handler && !this.#handler.ended) return this.#handler.mend(bytes);
    // Bytes that nobody asked for would be taken for the next reply.
    this.close();
    return undefined;
  }
}
