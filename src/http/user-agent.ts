import { LegworkError } from '../core/index.js';
import type { Session } from './call.js';
import type { CookieJar } from './cookie-jar.js';
import type { HttpRequest, HttpRequestOptions, UserAgentOptions } from './options.js';
import { firstHop, perform } from './perform.js';
import { Pool } from './pool.js';
import { receive } from './receive.js';
import type { HttpResponse } from './response.js';
import { DEFAULTS, type Settings, settingsWith } from './settings.js';

const NO_OPTIONS: HttpRequestOptions = {};

/**
 * An HTTP client that keeps its settings, cookies and connections from one request to the next.
 * @example const agent = new UserAgent({ retries: 2 }); (await agent.get(url)).text()
 */
export class UserAgent implements AsyncDisposable {
  #settings: Settings;
  readonly #session: Session = { pool: new Pool(), calls: new Set(), digests: new Map() };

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

  /** A new agent with these options laid over this one's. It shares the cookie jar, unless given another. */
  extend(options: UserAgentOptions = {}): UserAgent {
    const child = new UserAgent();
    child.#settings = settingsWith(this.#settings, options);
    return child;
  }

  /** Cancels the requests under way and closes every connection. A script ends by itself without this. */
  async close(): Promise<void> {
    const { calls, pool } = this.#session;
    for (const call of calls) call.stop(new LegworkError('ABORTED', 'The request was cancelled: its agent was closed'));
    await pool[Symbol.asyncDispose]();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #request(method: string | undefined, url: string | URL, options = NO_OPTIONS): Promise<HttpResponse> {
    try {
      const settings = options === NO_OPTIONS ? this.#settings : settingsWith(this.#settings, options);
      const hop = firstHop(settings, method, url, options);
      const streamed = options.saveTo !== undefined || options.onChunk !== undefined;
      return perform({ settings, session: this.#session, hop, streamed }, async (send, call) =>
        receive(await send(hop), call, options),
      );
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
