import { LegworkError } from '../../core/index.js';
import type { Call, Exchange, Hop, Reply, Send } from '../call/call.js';
import type { Connection, Occupant } from '../connections/connection.js';
import { ChunkLines } from '../connections/http1/chunk-lines.js';
import { framingOf, type Head, HeadReader } from '../connections/http1/head.js';
import { isForwarded, type ProxyServer, proxyFor } from '../connections/proxy.js';
import { proxyName } from '../connections/tunnel.js';
import { statedLength } from '../message/headers.js';
import { Inbox } from '../message/incoming-body.js';
import { statusMessage } from '../message/status.js';
import { peerOf, targetOf } from '../message/url.js';
import { basicAuthorization } from '../policies/challenge.js';
import { isRepeatable } from '../policies/retries.js';
import { transportError, truncated } from './failures.js';

/** One request and its reply on one connection. */
class WireExchange implements Exchange, Occupant {
  readonly hop: Hop;
  readonly body = new Inbox(this);
  readonly #call: Call;
  readonly #proxy: ProxyServer | undefined;
  readonly #resolve: (reply: Reply | Promise<Reply>) => void;
  readonly #reject: (error: unknown) => void;
  readonly #reader: HeadReader;
  #connection: Connection | undefined;
  #reused = false;
  #sent = false;
  #head: Head | undefined;
  #endsAtClose = false;
  #chunkLines: ChunkLines | undefined;
  #paused = false;
  #resumeParser: (() => void) | undefined;

  constructor(
    hop: Hop,
    call: Call,
    resolve: (reply: Reply | Promise<Reply>) => void,
    reject: (error: unknown) => void,
  ) {
    this.hop = hop;
    this.#call = call;
    this.#resolve = resolve;
    this.#reject = reject;
    this.#proxy = proxyFor(hop.url, call.settings);
    this.#reader = new HeadReader(hop.url.host);
  }

  start(mayReuse: boolean): void {
    const call = this.#call;
    const { url } = this.hop;
    const { settings, session } = call;
    const proxy = this.#proxy;
    call.begin(this);
    let key = proxy ? `${url.origin} ${proxy.key}` : url.origin;
    if (settings.tls || settings.http2) key += ` ${settings.http2} ${settings.tls?.key}`;
    const idle = mayReuse ? session.pool.take(key) : undefined;
    const connection = idle ?? session.pool.create(key);
    this.#connection = connection;
    this.#reused = idle !== undefined;
    if (idle) {
      this.#dispatch(idle);
      return;
    }
    call.trace?.(`* connecting to ${peerOf(url)}${proxy ? ` through ${proxyName(proxy)}` : ''}`);
    call.connecting();
    connection
      .open(url, proxy, settings)
      .then(() => this.#connection && this.#dispatch(connection))
      .catch((error: unknown) => this.fail(transportError(error, url)));
  }

  #dispatch(connection: Connection): void {
    const { method, url, headers: given, payload } = this.hop;
    const forwarded = isForwarded(url, this.#proxy);
    const headers: string[] = [];
    for (const name in given) {
      const value = given[name];
      // In a tunnel, the server and not the proxy would get the proxy's login.
      if (value != null && (forwarded || name !== 'proxy-authorization')) headers.push(name, value);
    }
    if (forwarded && this.#proxy?.login) headers.push('proxy-authorization', basicAuthorization(this.#proxy.login));
    if (payload?.length !== undefined && given['content-length'] == null)
      headers.push('content-length', `${payload.length}`);
    const content = payload?.open();
    const body = content && !Buffer.isBuffer(content) ? this.#watched(content) : content;
    const path = forwarded ? url.origin + targetOf(url) : targetOf(url);
    this.#call.active();
    connection.dispatch({ method, path, headers, body }, this);
  }

  async *#watched(content: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const piece of content) {
      if (!this.#connection) return;
      this.#call.active();
      yield piece;
    }
  }

  get borrows(): boolean {
    // `filter` copies what follows the head.
    return !this.#head || (this.body.borrows && !this.#paused);
  }

  filter(chunk: Buffer): Buffer | undefined {
    if (!this.#paused) this.#call.active();
    try {
      const passed = this.#head ? (this.#chunkLines?.mend(chunk) ?? chunk) : this.#readHead(chunk);
      return passed?.length ? passed : undefined;
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  /** Once the head is whole, its stand-in and a copy of what follows it. */
  #readHead(chunk: Buffer): Buffer | undefined {
    const found = this.#reader.read(chunk);
    if (!found) return undefined;
    const { method, url } = this.hop;
    const { text, endsAtClose, chunked } = framingOf(found.head, method, url.host);
    this.#head = found.head;
    this.#endsAtClose = endsAtClose;
    if (chunked) this.#chunkLines = new ChunkLines(url.host);
    const rest = this.#chunkLines?.mend(found.rest) ?? found.rest;
    const passed = Buffer.allocUnsafe(text.length + rest.length);
    passed.set(rest, passed.write(text, 'latin1'));
    return passed;
  }

  onConnect(): void {
    this.#sent = true;
  }

  /** undici has read the stand-in for the head that `filter` found. */
  onHeaders(_status: number, _raw: Buffer[], resume: () => void): boolean {
    if (this.#head) this.onHead(this.#head, resume);
    else this.fail(new LegworkError('PROTOCOL', `${peerOf(this.hop.url)} answered before it was asked`));
    return true;
  }

  onHead(head: Head, resume: () => void): void {
    if (!this.#connection) return;
    this.#call.active();
    this.#head = head;
    this.#resumeParser = resume;
    this.#resolve({
      url: this.hop.url.href,
      status: head.status,
      message: head.message || (statusMessage(head.status) ?? ''),
      headers: head.headers,
      httpVersion: head.httpVersion,
      body: this.body,
      decoded: false,
      redirects: [],
    });
  }

  onData(chunk: Buffer): boolean {
    if (!this.#connection || chunk.length === 0) return true;
    if (this.#head?.httpVersion === '2') this.#call.active();
    try {
      // No pause on the last byte: undici would take a close during it for a cut body.
      if (!this.body.push(chunk) && this.body.received !== this.#total()) this.#paused = true;
    } catch (error) {
      this.fail(error);
    }
    if (this.#paused) this.#call.rest();
    return !this.#paused;
  }

  onComplete(): void {
    const connection = this.#connection;
    if (!connection) return;
    if (this.#brokeOff(connection)) {
      this.fail(truncated(this.hop.url, this.body.received, this.#total(), connection.failure));
      return;
    }
    this.#connection = undefined;
    this.#call.rest();
    this.#call.session.pool.release(connection);
    this.body.end({});
  }

  /** A reset is not the end of a body, and HTTP/2 lets a server end a stream short of its Content-Length. */
  #brokeOff(connection: Connection): boolean {
    if (this.#head?.httpVersion !== '2') return this.#endsAtClose && Boolean(connection.failure);
    const bodiless = this.hop.method === 'HEAD' || this.#head.status === 304 || this.#head.status === 204;
    return !bodiless && this.body.received < (this.#total() ?? 0);
  }

  #total(): number | undefined {
    return this.#head && statedLength(this.#head.headers);
  }

  onError(cause: Error): void {
    if (!this.#connection) return;
    const error = transportError(
      cause,
      this.hop.url,
      this.#head && { received: this.body.received, total: this.#total() },
    );
    // A server may close an idle connection just as it is used again. Browsers then try a new one.
    const stale = this.#reused && error.code === 'CLOSED' && !this.#reader.started;
    if (stale && (!this.#sent || isRepeatable(this.hop))) this.#resolve(exchange(this.hop, this.#call, false));
    this.#drop(error);
  }

  resume(): void {
    if (!this.#paused || !this.#connection) return;
    this.#paused = false;
    this.#call.active();
    this.#resumeParser?.();
  }

  cancel(): void {
    this.fail(new LegworkError('ABORTED', 'The rest of the body was not wanted'));
  }

  fail(error: unknown): void {
    if (this.#connection) this.#drop(error);
  }

  #drop(error: unknown): void {
    const connection = this.#connection;
    this.#connection = undefined;
    connection?.close();
    this.#reject(error);
    this.body.end({ error });
  }
}

function exchange(hop: Hop, call: Call, mayReuse: boolean): Promise<Reply> {
  return new Promise((resolve, reject) => new WireExchange(hop, call, resolve, reject).start(mayReuse));
}

/** Sends one hop over the agent's own connections. */
export const sendOnWire: Send = (hop, call) => exchange(hop, call, true);
