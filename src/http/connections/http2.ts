// HTTP/2 is spoken with node:http2. undici's client for it fails the running request on a graceful GOAWAY, which
// nginx sends with every thousandth reply, and calls a body complete when its stream was cancelled.
import type { ClientHttp2Session, ClientHttp2Stream, IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http2';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { LegworkError } from '../../core/index.js';
import { HttpHeaders, statedLength } from '../message/headers.js';
import { isBodiless } from '../message/hop.js';
import type { ProtocolClient, ReplyListener, WireRequest } from './client.js';

/** As long as undici keeps an idle HTTP/1.1 connection. */
const IDLE_TIME = 4000;
const WINDOW = 2 ** 20;

function outgoingHeaders({ method, path, headers: fields, body }: WireRequest): OutgoingHttpHeaders {
  const headers: OutgoingHttpHeaders = { ':method': method, ':path': path };
  if (Buffer.isBuffer(body)) headers['content-length'] = body.length;
  for (let at = 0; at < fields.length; at += 2) {
    const name = fields[at] ?? '';
    if (name !== 'connection') headers[name === 'host' ? ':authority' : name] = fields[at + 1];
  }
  return headers;
}

function incomingHeaders(headers: IncomingHttpHeaders): HttpHeaders {
  return new HttpHeaders(
    Object.entries(headers).flatMap(([name, values]) => [values ?? []].flat().flatMap((value) => [name, value])),
  );
}

/** Not a `pipeline`, which would destroy the stream when a server answers before it has read everything. */
function upload(body: Buffer | AsyncIterable<Uint8Array>, stream: ClientHttp2Stream, listener: ReplyListener): void {
  const source = Readable.from(body, { objectMode: false });
  source.on('error', (error) => listener.onError(error)).pipe(stream);
  stream.on('close', () => source.destroy());
}

/** An HTTP/2 session that carries one request at a time. */
export class Http2Client implements ProtocolClient {
  readonly #session: ClientHttp2Session;
  #stream: ClientHttp2Stream | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(url: URL, socket: Socket, onClose: () => void) {
    const settings = { enablePush: false, initialWindowSize: WINDOW };
    const { connect } = process.getBuiltinModule('node:http2');
    socket.once('close', onClose);
    this.#session = connect(url.origin, { createConnection: () => socket, settings });
    // A session's error also ends its stream, and is reported there.
    this.#session.on('error', () => {});
    this.#session.once('connect', () => this.#session.destroyed || this.#session.setLocalWindowSize(WINDOW));
  }

  get usable(): boolean {
    return !this.#session.closed && !this.#session.destroyed;
  }

  send(request: WireRequest, listener: ReplyListener): void {
    const stream = this.#session.request(outgoingHeaders(request), { endStream: request.body === undefined });
    const cut = () =>
      listener.onError(new LegworkError('CLOSED', 'The HTTP/2 stream was reset before its end; try again'));
    // HTTP/2 lets a server end a stream before its head, or short of its Content-Length.
    let bytesDue = Infinity;
    this.#stream = stream;
    clearTimeout(this.#idleTimer);
    this.#session.ref();
    listener.onSending();
    stream.on('error', (error) => listener.onError(error)).on('close', cut);
    stream.on('response', ({ ':status': status = 0, ...fields }) => {
      const headers = incomingHeaders(fields);
      bytesDue = isBodiless(request.method, status) ? 0 : (statedLength(headers) ?? 0);
      listener.onActivity();
      listener.onHead({ httpVersion: '2', status, message: '', headers });
    });
    stream.on('data', (chunk: Buffer) => {
      bytesDue -= chunk.length;
      listener.onActivity();
      if (!listener.onData(chunk)) stream.pause();
    });
    stream.on('end', () => {
      if (bytesDue > 0 || stream.rstCode) return cut();
      stream.close();
      this.#session.unref();
      this.#idleTimer = setTimeout(() => this.#session.destroy(), IDLE_TIME).unref();
      return listener.onEnd();
    });
    if (request.body) upload(request.body, stream, listener);
  }

  resume(): void {
    this.#stream?.resume();
  }

  /** The session ends with its socket. */
  close(): void {
    clearTimeout(this.#idleTimer);
  }
}
