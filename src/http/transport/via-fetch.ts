import type { Call, Exchange } from '../call/call.js';
import type { UserAgentOptions } from '../call/options.js';
import { HttpHeaders, statedLength } from '../message/headers.js';
import { type Hop, Reply } from '../message/hop.js';
import { IncomingBody, truncated } from '../message/incoming-body.js';
import { transportError, unwanted } from './failures.js';

type Fetch = NonNullable<UserAgentOptions['fetch']>;

function initOf({ method, headers: given, payload }: Hop, call: Call, signal: AbortSignal): RequestInit {
  const headers = Object.entries(given).flatMap(([name, value]) => (value === null ? [] : [[name, value]]));
  const content = payload?.open();
  const init: RequestInit = { method, headers, redirect: 'manual', signal };
  if (!content || Buffer.isBuffer(content)) return { ...init, body: content };
  if (payload?.length !== undefined && given['content-length'] == null)
    headers.push(['content-length', `${payload.length}`]);
  const pieces = content[Symbol.asyncIterator]();
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      const next = await pieces.next();
      call.awaitTraffic();
      if (next.done) stream.close();
      else stream.enqueue(next.value);
    },
    cancel: async () => void (await pieces.return?.()),
  });
  return { ...init, body, duplex: 'half' };
}

/** One request and its reply through `fetch`, under the clock of its call. */
class FetchExchange implements Exchange {
  readonly hop: Hop;
  readonly body = new IncomingBody({ resume: () => this.#resume?.(), cancel: () => this.fail(unwanted()) });
  readonly #call: Call;
  readonly #reject: (error: unknown) => void;
  readonly #controller = new AbortController();
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #resume: (() => void) | undefined;

  constructor(hop: Hop, call: Call, reject: (error: unknown) => void) {
    this.hop = hop;
    this.#call = call;
    this.#reject = reject;
  }

  /** Tells `onReply` once the head is there, and goes on to read the body. */
  async run(fetch: Fetch, onReply: (reply: Reply) => void): Promise<void> {
    const { url, method } = this.hop;
    let answered = false;
    try {
      this.#call.awaitTraffic();
      const response = await fetch(url.href, initOf(this.hop, this.#call, this.#controller.signal));
      const headers = new HttpHeaders([...response.headers].flat());
      const head = { status: response.status, message: response.statusText, headers, httpVersion: undefined };
      const reply = new Reply(url.href, head, this.body);
      // fetch undoes a Content-Encoding itself, so the stated length is then not that of the body.
      reply.unpacked = headers.has('content-encoding');
      if (response.body && method !== 'HEAD' && !reply.unpacked) this.body.expected = statedLength(headers);
      this.#reader = response.body?.getReader();
      answered = true;
      onReply(reply);
      await this.#readBody();
    } catch (error) {
      this.fail(transportError(error, url, answered ? this.body : undefined));
    }
  }

  async #readBody(): Promise<void> {
    const { body } = this;
    const { signal } = this.#controller;
    while (this.#reader && !signal.aborted) {
      this.#call.awaitTraffic();
      const { value } = await this.#reader.read();
      if (!value || signal.aborted) break;
      try {
        if (body.push(Buffer.from(value.buffer, value.byteOffset, value.length))) continue;
      } catch (error) {
        return this.fail(error);
      }
      this.#call.awaitNothing();
      await new Promise<void>((resume) => {
        this.#resume = resume;
      });
    }
    if (signal.aborted) return;
    if (body.received < (body.expected ?? 0)) throw truncated(this.hop.url, body.received, body.expected);
    this.#call.awaitNothing();
    body.end({});
  }

  fail(error: unknown): void {
    this.#reject(error);
    this.body.end({ error });
    this.#controller.abort();
    this.#reader?.cancel().catch(() => {});
  }
}

/** Sends one hop through the user's `fetch`. Redirects, cookies, logins and limits remain the agent's work. */
export function sendViaFetch(fetch: Fetch, hop: Hop, call: Call): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const exchange = new FetchExchange(hop, call, reject);
    call.begin(exchange);
    void exchange.run(fetch, resolve);
  });
}
