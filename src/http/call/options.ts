import type { TraceOption, Warn } from '../../core/index.js';
import type { HttpTlsOptions } from '../connections/tls.js';
import type { CookieJar } from '../cookies/cookie-jar.js';
import type { Fields, HttpFields, Scalar } from '../message/fields.js';
import type { HttpAuth } from '../message/login.js';
import type { HttpUpload } from '../message/multipart.js';
import type { HttpBody } from '../message/payload.js';
import type { ResponseHead } from '../message/response.js';

/** A request about to be sent, as `onRequest` sees it. Header names are in lower case; the hook may change `headers`. */
export interface OutgoingRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Record<string, string>;
}

/** Settings of a UserAgent. Each may also be given to a single request. Times are milliseconds. */
export interface UserAgentOptions {
  /** Added to the agent's headers; null removes one. */
  headers?: HttpFields | undefined;
  /** For the whole call, with its redirects, retries and body. Default 5 minutes; 24 hours to a file or callback. */
  timeout?: number | undefined;
  /** For the name look-up, connection, proxy and TLS handshake. Default `timeout` if that is given, else 30 s. */
  connectTimeout?: number | undefined;
  /** The longest silence on a connection. Default `timeout` if that is given, else 60 s. */
  idleTimeout?: number | undefined;
  /** Default 20. With 0, a redirect is returned as the response. */
  maxRedirects?: number | undefined;
  /** The largest body to hold in memory, after decompression. Default 64 MiB. */
  maxBytes?: number | undefined;
  /** Further tries for an idempotent request whose body can be sent again. Default 0. */
  retries?: number | undefined;
  /** The pause before the first retry, doubled for each later one. Default 500. */
  retryDelay?: number | undefined;
  /** A jar, the path of a cookies.txt to keep up to date, or false for none. By default an agent has its own jar. */
  cookies?: boolean | string | CookieJar | undefined;
  /** An http, https, socks5 or socks5h URL, or false for none. By default `http_proxy` and its kin decide. */
  proxy?: string | URL | false | undefined;
  /** Hosts to reach directly, written as in `no_proxy`. */
  noProxy?: string | undefined;
  /** The login or token for the origin of the request's URL. */
  auth?: HttpAuth | undefined;
  /** The netrc file that answers a server's challenge, or false for none. Default `$NETRC` or `~/.netrc`. */
  netrc?: boolean | string | undefined;
  /** Sends `auth` and secret headers to this URL's origin only, for requests whose URL a server chose. */
  credentialOrigin?: string | URL | undefined;
  tls?: HttpTlsOptions | undefined;
  /** Offers HTTP/2 to https servers. */
  http2?: boolean | undefined;
  /** Sends each request through this function, as mocks such as msw need. `proxy`, `tls` and `http2` then do nothing. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** Called before each request on the wire, redirects and retries included. */
  onRequest?: ((request: OutgoingRequest) => unknown) | undefined;
  /** Called with the head of each response, redirects and retries included. */
  onResponse?: ((response: ResponseHead) => unknown) | undefined;
  onWarning?: Warn | undefined;
  trace?: TraceOption | undefined;
  signal?: AbortSignal | undefined;
}

/** Options of one request. Give at most one of `form`, `json`, `multipart` and `body`. */
export interface HttpRequestOptions extends UserAgentOptions {
  /** Added to the URL's own query. */
  query?: HttpFields | string | undefined;
  form?: HttpFields | undefined;
  json?: unknown;
  multipart?: Fields<Scalar | Uint8Array | Blob | HttpUpload> | undefined;
  /** Turns the names and text of `multipart` into bytes, for a site that does not read UTF-8. */
  encodeText?: ((text: string) => Uint8Array) | undefined;
  body?: HttpBody | undefined;
  /** Writes the body of a 2xx response to this file, which is replaced only once all has arrived. */
  saveTo?: string | undefined;
  /** Receives the body of a 2xx response piece by piece. The transfer waits for a promise that it returns. */
  onChunk?: ((chunk: Buffer) => unknown) | undefined;
  /** The exact size of every piece but the last. By default pieces come as they arrive. */
  blockSize?: number | undefined;
  /** Bytes received so far, and in all where the server says. Both count bytes before decompression. */
  onProgress?: ((bytes: number, total: number | undefined) => void) | undefined;
  /** The encoding for `text()`, overruling what the server declares. */
  encoding?: string | undefined;
}

/** A request in full, for `request` and `fetchAll`. */
export interface HttpRequest extends HttpRequestOptions {
  url: string | URL;
  /** Default POST with a body, else GET. */
  method?: string | undefined;
}

/** Options of `mirror`. */
export type MirrorOptions = UserAgentOptions & Pick<HttpRequestOptions, 'query' | 'onProgress'>;

/** Options of `fetchAll` and `mirrorAll`: the pace, and settings for every request. A host is a name and port. */
export interface BatchOptions extends UserAgentOptions {
  /** Requests under way at once. Default 8. */
  concurrency?: number | undefined;
  /** Requests under way at once to one host. Default `concurrency`. */
  perHost?: number | undefined;
  /** The least time from one request to a host to the start of the next. Default 0. */
  delay?: number | undefined;
}
