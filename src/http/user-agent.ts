import { LegworkError } from '../core/index.js';
import { type FetchResult, type MirrorJob, type MirrorResult, runAll } from './batch/batch.js';
import type { Context, Session } from './call/call.js';
import type { BatchOptions, HttpRequest, HttpRequestOptions, MirrorOptions, UserAgentOptions } from './call/options.js';
import { DEFAULTS, type Settings, settingsWith } from './call/settings.js';
import { Pool } from './connections/pool.js';
import type { CookieJar } from './cookies/cookie-jar.js';
import { notWhole, receive } from './delivery/receive.js';
import { type HttpResponse, HttpStatusError } from './message/response.js';
import { mirrorFile } from './mirror/mirror.js';
import { firstHop, perform } from './policies/perform.js';
import { Roster } from './roster.js';

const NO_OPTIONS: HttpRequestOptions = {};

/**
 * An HTTP client that keeps its settings, cookies and connections from one request to the next.
 * @example const agent = new UserAgent({ retries: 2 }); (await agent.get(url)).text()
 */
export class UserAgent implements AsyncDisposable {
  #settings: Settings;
  readonly #session: Session = { pool: new Pool(), calls: new Roster(), digests: new Map() };

  constructor(options: UserAgentOptions = {}) {
    this.#settings = settingsWith(settingsWith(DEFAULTS, { cookies: true }), options);
  }

  /** The agent's cookie jar, unless it was made with `cookies: false`. */
  get cookies(): CookieJar | undefined {
    return this.#settings.cookies?.jar;
  }

  /** Sends a request with any method. Every status is a response; only a failure to get one throws. */
  request(request: HttpRequest): Promise<HttpResponse> {
    return this.#request(request?.method, request?.url, request);
  }

  /** Sends a GET request. */
  get(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return this.#request('GET', url, options);
  }

  /** Sends a HEAD request. */
  head(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return this.#request('HEAD', url, options);
  }

  /** Sends a POST request, with a body from `form`, `json`, `multipart` or `body`. */
  post(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return this.#request('POST', url, options);
  }

  /** Sends a PUT request. */
  put(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return this.#request('PUT', url, options);
  }

  /** Sends a PATCH request. */
  patch(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return this.#request('PATCH', url, options);
  }

  /** Sends a DELETE request. */
  delete(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return this.#request('DELETE', url, options);
  }

  /** Brings a file up to date. Returns RC_OK, RC_NOT_MODIFIED, or the status that left the file as it was. */
  async mirror(url: string | URL, file: string, options: MirrorOptions = {}): Promise<number> {
    return (await mirrorFile(this.#context(options), url, file, options)).status;
  }

  /** Fetches any number of URLs or requests, and yields each outcome as it comes. A failure does not end the loop. */
  fetchAll(
    requests: Iterable<string | URL | HttpRequest> | AsyncIterable<string | URL | HttpRequest>,
    options: BatchOptions & HttpRequestOptions = {},
  ): AsyncGenerator<FetchResult, void> {
    return runAll(this.#context(options), requests, options, async (request, settings) => {
      if (options.saveTo !== undefined)
        throw new LegworkError('BAD_INPUT', 'Give each request its own saveTo: { url, saveTo }');
      // The list's headers and cookies are in `settings` already, and are not read again for each request.
      const all = Object.assign({}, options, { headers: undefined, cookies: undefined }, request);
      return { response: await this.#request(request.method, request.url, all, settings) };
    });
  }

  /** Mirrors many files, and yields each outcome as it comes. Any status but 200 and 304 comes as an `error`. */
  mirrorAll(
    jobs: Iterable<MirrorJob> | AsyncIterable<MirrorJob>,
    options: BatchOptions = {},
  ): AsyncGenerator<MirrorResult, void> {
    return runAll(this.#context(options), jobs, options, async ({ file = '', ...job }, settings) => {
      const response = await mirrorFile(this.#context(job, settings), job.url, file, job);
      if (response.status !== 200 && response.status !== 304) throw new HttpStatusError(response);
      return { status: response.status };
    });
  }

  /** A new agent with these options laid over this one's. It shares the cookie jar, unless given another. */
  extend(options: UserAgentOptions = {}): UserAgent {
    const child = new UserAgent();
    child.#settings = settingsWith(this.#settings, options);
    return child;
  }

  /** Cancels the requests under way and closes every connection. A script ends by itself without this. */
  async close(): Promise<void> {
    const { calls, pool } = this.#session;
    for (const call of calls.members())
      call.stop(new LegworkError('ABORTED', 'The request was cancelled: its agent was closed'));
    await pool[Symbol.asyncDispose]();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #context(options: UserAgentOptions, base = this.#settings): Context {
    return { settings: settingsWith(base, options), session: this.#session };
  }

  #request(
    method: string | undefined,
    url: string | URL,
    options = NO_OPTIONS,
    base = this.#settings,
  ): Promise<HttpResponse> {
    try {
      const settings = options === NO_OPTIONS ? base : settingsWith(base, options);
      const hop = firstHop(settings, method, url, options);
      const streamed = options.saveTo !== undefined || options.onChunk !== undefined;
      return perform({ settings, session: this.#session, hop, streamed }, async (send, call) => {
        const reply = await send(hop);
        if (reply.status === 206 && !hop.headers.range) throw notWhole(reply);
        return receive(reply, call, options);
      });
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
