import { LegworkError, withCallerStack } from '../core/index.js';
import { type FetchResult, type MirrorJob, type MirrorResult, runAll } from './batch/batch.js';
import { AgentState } from './call/agent-state.js';
import { type CallContext, withOptions } from './call/context.js';
import { type KnownNames, OPTIONS_OF } from './call/option-names.js';
import type { BatchOptions, HttpRequest, HttpRequestOptions, MirrorOptions, UserAgentOptions } from './call/options.js';
import { DEFAULTS, settingsWith } from './call/settings.js';
import type { CookieJar } from './cookies/cookie-jar.js';
import { type HttpResponse, HttpStatusError } from './message/response.js';
import { mirrorFile } from './mirror/mirror.js';
import { sendRequest } from './request.js';

/**
 * An HTTP client that keeps its settings, cookies and connections from one request to the next.
 * @example const agent = new UserAgent({ retries: 2 }); (await agent.get(url)).text()
 */
export class UserAgent implements AsyncDisposable {
  #context: CallContext;

  constructor(options: UserAgentOptions = {}) {
    const fresh = { agent: new AgentState(), settings: settingsWith(DEFAULTS, { cookies: true }) };
    this.#context = withOptions(fresh, 'UserAgent', options, OPTIONS_OF.agent);
  }

  /** The agent's cookie jar, unless it was made with `cookies: false`. */
  get cookies(): CookieJar | undefined {
    return this.#context.settings.cookies?.jar;
  }

  /** Sends a request with any method. Every status is a response; only a failure to get one throws. */
  request(request: HttpRequest): Promise<HttpResponse> {
    return withCallerStack(this.#send('agent.request', request?.method, request?.url, request, OPTIONS_OF.request));
  }

  /** Sends a GET request. */
  get(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return withCallerStack(this.#send('agent.get', 'GET', url, options));
  }

  /** Sends a HEAD request. */
  head(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return withCallerStack(this.#send('agent.head', 'HEAD', url, options));
  }

  /** Sends a POST request, with a body from `form`, `json`, `multipart` or `body`. */
  post(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return withCallerStack(this.#send('agent.post', 'POST', url, options));
  }

  /** Sends a PUT request. */
  put(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return withCallerStack(this.#send('agent.put', 'PUT', url, options));
  }

  /** Sends a PATCH request. */
  patch(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return withCallerStack(this.#send('agent.patch', 'PATCH', url, options));
  }

  /** Sends a DELETE request. */
  delete(url: string | URL, options?: HttpRequestOptions): Promise<HttpResponse> {
    return withCallerStack(this.#send('agent.delete', 'DELETE', url, options));
  }

  /** Brings a file up to date. Returns RC_OK, RC_NOT_MODIFIED, or the status that left the file as it was. */
  mirror(url: string | URL, file: string, options: MirrorOptions = {}): Promise<number> {
    const update = async () => {
      const context = withOptions(this.#context, 'agent.mirror', options, OPTIONS_OF.mirror);
      return (await mirrorFile(context, url, file, options)).status;
    };
    return withCallerStack(update());
  }

  /** Fetches any number of URLs or requests, and yields each outcome as it comes. A failure does not end the loop. */
  fetchAll(
    requests: Iterable<string | URL | HttpRequest> | AsyncIterable<string | URL | HttpRequest>,
    options: BatchOptions & HttpRequestOptions = {},
  ): AsyncGenerator<FetchResult, void> {
    const ofList = withOptions(this.#context, 'agent.fetchAll', options, OPTIONS_OF.fetchAll);
    return runAll(ofList, requests, options, async (request, base) => {
      if (options.saveTo !== undefined) {
        throw new LegworkError('BAD_INPUT', 'Give each request its own saveTo: { url, saveTo }');
      }
      const context = withOptions(base, 'a request of agent.fetchAll', request, OPTIONS_OF.request);
      return { response: await sendRequest(context, request.method, request.url, { ...options, ...request }) };
    });
  }

  /** Mirrors many files, and yields each outcome as it comes. Any status but 200 and 304 comes as an `error`. */
  mirrorAll(
    jobs: Iterable<MirrorJob> | AsyncIterable<MirrorJob>,
    options: BatchOptions = {},
  ): AsyncGenerator<MirrorResult, void> {
    const ofList = withOptions(this.#context, 'agent.mirrorAll', options, OPTIONS_OF.mirrorAll);
    return runAll(ofList, jobs, options, async (job, base) => {
      const context = withOptions(base, 'a job of agent.mirrorAll', job, OPTIONS_OF.mirrorJob);
      const response = await mirrorFile(context, job.url, job.file ?? '', job);
      if (response.status !== 200 && response.status !== 304) throw new HttpStatusError(response);
      return { status: response.status };
    });
  }

  /** A new agent with these options laid over this one's. It shares the cookie jar, unless given another. */
  extend(options: UserAgentOptions = {}): UserAgent {
    const child = new UserAgent();
    const inherited = { agent: child.#context.agent, settings: this.#context.settings };
    child.#context = withOptions(inherited, 'agent.extend', options, OPTIONS_OF.agent);
    return child;
  }

  /** Cancels the requests under way and closes every connection. A script ends by itself without this. */
  async close(): Promise<void> {
    const { underWay, pool } = this.#context.agent;
    for (const work of underWay.all()) {
      work.stop(new LegworkError('ABORTED', 'The request was cancelled: its agent was closed'));
    }
    await pool[Symbol.asyncDispose]();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Bad options reject the promise, as every other failure does. */
  async #send(
    call: string,
    method: string | undefined,
    url: string | URL,
    options: HttpRequestOptions | undefined,
    known: KnownNames = OPTIONS_OF.get,
  ): Promise<HttpResponse> {
    const context = options === undefined ? this.#context : withOptions(this.#context, call, options, known);
    return await sendRequest(context, method, url, options ?? {});
  }
}
