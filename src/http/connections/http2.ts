// HTTP/2 is spoken with node:http2. undici's client for it fails the running request on a graceful GOAWAY, which
// nginx sends with every thousandth reply, and calls a body complete when its stream was cancelled.
import type { ClientHttp2Session, ClientHttp2Stream, OutgoingHttpHeaders } from 'node:http2';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { LegworkError } from '../../core/index.js';
import { HttpHeaders } from '../message/headers.js';
import type { Occupant, WireRequest } from './connection.js';

/** As long as undici keeps an idle HTTP/1.1 connection. */
const LINGER = 4000;
const WINDOW = 2 ** 20;

function headersOf({ method, path, headers: fields, body }: WireRequest): OutgoingHttpHeaders {
  const headers: OutgoingHttpHeaders = { ':method': method, ':path': path };
  if (Buffer.isBuffer(body)) headers['content-length'] = body.length;
  for (let at = 0; at < fields.length; at += 2) {
    const name = fields[at] ?? '';
    if (name !== 'connection') headers[name === 'host' ? ':authority' : name] = fields[at + 1];
  }
  return headers;
}

/** Not a `pipeline`, which would destroy the stream when a server answers before it has read everything. */
function upload(body: Buffer | AsyncIterable<Uint8Array>, stream: ClientHttp2Stream, occupant: Occupant): void {
  const source = Readable.from(body, { objectMode: false });
  source.on('error', (error) => occupant.onError(error)).pipe(stream);
  stream.on('close', () => source.destroy());
}

/** An HTTP/2 session that carries one request at a time. */
export class Http2Client {
  readonly #session: ClientHttp2Session;
  #linger: NodeJS.Timeout | undefined;

  constructor(origin: string, socket: Socket) {
    const settings = { enablePush: false, initialWindowSize: WINDOW };
    const { connect } = process.getBuiltinModule('node:http2');
    this.#session = connect(origin, { createConnection: () => socket, settings });
    // A session's error also ends its stream, and is reported there.
    this.#session.on('error', () => {});
    this.#session.once('connect', () => this.#session.destroyed || this.#session.setLocalWindowSize(WINDOW));
  }

  /** Whether the server has said that it takes no more requests. */
  get closed(): boolean {
    return this.#session.closed || this.#session.destroyed;
  }

  dispatch(request: WireRequest, occupant: Occupant): void {
    const session = this.#session;
    const stream = session.request(headersOf(request), { endStream: request.body === undefined });
    const lost = () =>
      occupant.onError(new LegworkError('CLOSED', 'The HTTP/2 stream was reset before its end; try again'));
    let answered = false;
    clearTimeout(this.#linger);
    session.ref();
    occupant.onConnect();
    stream.on('error', (error) => occupant.onError(error)).on('close', lost);
    stream.on('response', ({ ':status': status = 0, ...rest }) => {
      const fields = Object.entries(rest).flatMap(([name, values]) =>
        [values ?? []].flat().flatMap((value) => [name, value]),
      );
      answered = true;
      occupant.onHead({ httpVersion: '2', status, message: '', headers: new HttpHeaders(fields) }, () =>
        stream.resume(),
      );
    });
    stream.on('data', (chunk: Buffer) => occupant.onData(chunk) || stream.pause());
    stream.on('end', () => {
      if (!answered || stream.rstCode) return lost();
      stream.close();
      session.unref();
      this.#linger = setTimeout(() => session.destroy(), LINGER).unref();
      return occupant.onComplete();
    });
    if (request.body) upload(request.body, stream, occupant);
  }
}
