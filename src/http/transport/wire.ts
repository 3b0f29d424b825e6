import { LegworkError, messageOf } from '../../core/index.js';
import type { Call, Exchange } from '../call/call.js';
import type { Head, ProtocolClient, ReplyListener, WireRequest } from '../connections/client.js';
import type { Connection } from '../connections/connection.js';
import { isForwarded, type ProxyServer, proxyFor, proxyName } from '../connections/proxy.js';
import { type Route, routeKey } from '../connections/route.js';
import { statedLength } from '../message/headers.js';
import { type Hop, isBodiless, isRepeatable, Reply } from '../message/hop.js';
import { IncomingBody } from '../message/incoming-body.js';
import { basicAuthorization } from '../message/login.js';
import { peerOf, targetOf } from '../message/url.js';
import { transportError, unwanted } from './failures.js';

function wireRequest({ method, url, headers: given, payload }: Hop, proxy: ProxyServer | undefined): WireRequest {
  const forwarded = isForwarded(url, proxy);
  const headers: string[] = [];
  for (const name in given) {
    const value = given[name];
    // In a tunnel, the server and not the proxy would get the proxy's login.
    if (value != null && (forwarded || name !== 'proxy-authorization')) headers.push(name, value);
  }
  if (forwarded && proxy?.login) headers.push('proxy-authorization', basicAuthorization(proxy.login));
  if (payload?.length !== undefined && given['content-length'] == null) {
    headers.push('content-length', `${payload.length}`);
  }
  return { method, path: forwarded ? url.origin + targetOf(url) : targetOf(url), headers, body: payload?.open() };
}

/** One request and its reply on one connection, under the clock of its call. */
class WireExchange implements Exchange, ReplyListener {
  readonly hop: Hop;
  readonly body = new IncomingBody(this);
  /** Settles once the head is there. Undefined says that the connection was stale, and that another may be tried. */
  readonly reply: Promise<Reply | undefined>;
  readonly #call: Call;
  readonly #route: Route;
  #resolve: (reply: Reply | undefined) => void = () => {};
  #reject: (error: unknown) => void = () => {};
  /** Absent once the exchange is over. */
  #connection: Connection | undefined;
  #reused = false;
  #sent = false;
  #heard = false;
  #answered = false;
  #paused = false;

  constructor(hop: Hop, call: Call, route: Route) {
    this.hop = hop;
    this.#call = call;
    this.#route = route;
    this.reply = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** Sends the request on an idle connection, or on a new one as soon as that is open. */
  start(connection: Connection): void {
    this.#connection = connection;
    if (connection.client) {
      this.#reused = true;
      this.#send(connection.client);
      return;
    }
    const { url, proxy } = this.#route;
    this.#call.awaitConnection();
    connection
      .open(this.#route)
      .then((client) => this.#connection && this.#send(client))
      .catch((error: unknown) => this.fail(transportError(error, url)));
    this.#call.trace?.(`* connecting to ${peerOf(url)}${proxy ? ` through ${proxyName(proxy)}` : ''}`);
  }

  #send(client: ProtocolClient): void {
    const request = wireRequest(this.hop, this.#route.proxy);
    if (request.body && !Buffer.isBuffer(request.body)) request.body = this.#asActivity(request.body);
    this.#call.awaitTraffic();
    try {
      client.send(request, this);
    } catch (cause) {
      this.fail(new LegworkError('BAD_INPUT', `Cannot send the request: ${messageOf(cause)}`, { cause }));
    }
  }

  /** An upload that moves is no silence. */
  async *#asActivity(upload: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const piece of upload) {
      if (!this.#connection) return;
      this.#call.awaitTraffic();
      yield piece;
    }
  }

  onSending(): void {
    this.#sent = true;
  }

  onActivity(): void {
    this.#heard = true;
    if (this.#connection && !this.#paused) this.#call.awaitTraffic();
  }

  onHead(head: Head): void {
    this.#answered = true;
    this.body.expected = isBodiless(this.hop.method, head.status) ? 0 : statedLength(head.headers);
    this.#resolve(new Reply(this.hop.url.href, head, this.body));
  }

  onData(chunk: Buffer): boolean {
    if (!this.#connection || chunk.length === 0) return true;
    try {
      // No pause on the last byte: undici would take a close during it for a cut body.
      if (!this.body.push(chunk) && this.body.received !== this.body.expected) this.#paused = true;
    } catch (error) {
      this.fail(error);
    }
    if (this.#paused) this.#call.awaitNothing();
    return !this.#paused;
  }

  onEnd(): void {
    const connection = this.#connection;
    if (!connection) return;
    this.#connection = undefined;
    this.#call.awaitNothing();
    this.#call.agent.pool.release(connection);
    this.body.end({});
  }

  onError(cause: unknown): void {
    if (!this.#connection) return;
    const error = transportError(cause, this.hop.url, this.#answered ? this.body : undefined);
    const stale = this.#reused && error.code === 'CLOSED' && !this.#heard;
    if (stale && (!this.#sent || isRepeatable(this.hop))) this.#resolve(undefined);
    this.fail(error);
  }

  resume(): void {
    if (!this.#paused || !this.#connection) return;
    this.#paused = false;
    this.#call.awaitTraffic();
    this.#connection.client?.resume();
  }

  cancel(): void {
    this.fail(unwanted());
  }

  fail(error: unknown): void {
    const connection = this.#connection;
    if (!connection) return;
    this.#connection = undefined;
    connection.close();
    this.#reject(error);
    this.body.end({ error });
  }
}

/** Sends one hop over the agent's own connections. */
export async function sendOnWire(hop: Hop, call: Call): Promise<Reply> {
  const { settings, agent } = call;
  const route = { url: hop.url, proxy: proxyFor(hop.url, settings), tls: settings.tls, http2: settings.http2 };
  const key = routeKey(route);
  // A server may close an idle connection just as it is used again. Browsers then try a new one, which is never stale.
  for (let mayReuse = true; ; mayReuse = false) {
    const exchange = new WireExchange(hop, call, route);
    call.begin(exchange);
    exchange.start((mayReuse && agent.pool.take(key)) || agent.pool.create(key));
    const reply = await exchange.reply;
    if (reply) return reply;
  }
}
