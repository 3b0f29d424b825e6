import { LegworkError } from '../../core/index.js';
import { decodeDocument } from './document.js';
import type { HttpHeaders } from './headers.js';
import { maskedUrl } from './masking.js';
import { isSuccess } from './status.js';

/** A response whose body has not been read yet, as `onResponse` sees it. */
export interface ResponseHead {
  readonly url: string;
  readonly status: number;
  readonly message: string;
  readonly headers: HttpHeaders;
  /** `1.0`, `1.1` or `2`; undefined through the `fetch` option. */
  readonly httpVersion: string | undefined;
}

/** One redirect that was followed: `url` answered with `status` and sent the agent on to `location`. */
export interface HttpRedirect {
  readonly url: string;
  readonly status: number;
  readonly location: string;
}

/**
 * What a server answered, with its body already read. A 404 is a response too: see `ok` and `assertOk`.
 * @example const response = await agent.get(url); if (response.ok) console.log(response.text());
 */
export class HttpResponse implements ResponseHead {
  readonly status: number;
  /** The server's words for the status, or the standard ones if it gave none. */
  readonly message: string;
  /** Whether the status is 2xx. */
  readonly ok: boolean;
  /** Where the response came from, after redirects. */
  readonly url: string;
  readonly headers: HttpHeaders;
  /** The redirects that led here, in order. */
  readonly redirects: readonly HttpRedirect[];
  /** `1.0`, `1.1` or `2`; undefined through the `fetch` option. */
  readonly httpVersion: string | undefined;
  readonly #body: Buffer | undefined;
  readonly #chosenEncoding: string | undefined;
  #decoded: { text: string; encoding: string } | undefined;

  constructor(
    head: ResponseHead & { redirects: readonly HttpRedirect[] },
    body: Buffer | undefined,
    encoding?: string,
  ) {
    this.status = head.status;
    this.message = head.message;
    this.ok = isSuccess(head.status);
    this.url = head.url;
    this.headers = head.headers;
    this.redirects = head.redirects;
    this.httpVersion = head.httpVersion;
    this.#body = body;
    this.#chosenEncoding = encoding;
  }

  /** The body, decompressed. */
  bytes(): Buffer {
    if (this.#body) return this.#body;
    throw new LegworkError(
      'BAD_INPUT',
      `The body of ${maskedUrl(this.url)} went to saveTo or onChunk and was not kept`,
    );
  }

  /** The body as text, decoded as a browser would. */
  text(): string {
    return this.#decode().text;
  }

  /** The WHATWG name of the encoding that `text()` uses, such as `utf-8` or `windows-1252`. */
  get encoding(): string {
    return this.#decode().encoding;
  }

  /** The body parsed as JSON. */
  json<T = unknown>(): T {
    const text = this.text();
    try {
      return JSON.parse(text);
    } catch (cause) {
      const found = `${this.status}, ${this.headers.get('content-type') ?? 'no Content-Type'}`;
      const message = `The body of ${maskedUrl(this.url)} is not JSON (${found}); look at text()`;
      throw new LegworkError('BAD_INPUT', message, { cause });
    }
  }

  /** Returns the response if it is 2xx, and throws HTTP_STATUS if not. */
  assertOk(): this {
    if (this.ok) return this;
    throw new HttpStatusError(this);
  }

  #decode(): { text: string; encoding: string } {
    const contentType = this.headers.get('content-type');
    this.#decoded ??= decodeDocument(this.bytes(), { contentType, encoding: this.#chosenEncoding });
    return this.#decoded;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    const { status, message, headers } = this;
    const redirects = this.redirects.map((hop) => `${hop.status} ${maskedUrl(hop.url)}`);
    return { status, message, url: maskedUrl(this.url), redirects, headers, bytes: this.#body?.length };
  }
}

function adviceFor(status: number): string {
  if (status === 401) return '; check the login: the auth option (-u), the URL or netrc';
  if (status === 407) return "; check the login in the proxy's URL";
  if (status === 404 || status === 410) return '; check the address';
  return status === 429 || status >= 500 ? '; try again later' : '';
}

/**
 * The HTTP_STATUS error, which carries the `status` and the whole `response`.
 * @example try { await get(url); } catch (error) { if (error.status !== RC_NOT_FOUND) throw error; }
 */
export class HttpStatusError extends LegworkError {
  readonly status: number;
  readonly #response: HttpResponse;

  constructor(response: HttpResponse) {
    const { url, status, message } = response;
    super('HTTP_STATUS', `${maskedUrl(url)} answered ${status} ${message.slice(0, 100)}`.trim() + adviceFor(status));
    this.status = status;
    this.#response = response;
  }

  /** The response, whose body often explains the refusal. */
  get response(): HttpResponse {
    return this.#response;
  }
}
