// What passes through the policies: a hop on the way down, and its reply on the way up.
import type { HeaderSet, HttpHeaders } from './headers.js';
import type { IncomingBody } from './incoming-body.js';
import type { Credentials } from './login.js';
import type { Payload } from './payload.js';
import type { HttpRedirect, ResponseHead } from './response.js';
import { statusMessage } from './status.js';

/** One request on the wire. Its URL holds no login. */
export interface Hop {
  readonly method: string;
  readonly url: URL;
  readonly headers: HeaderSet;
  readonly payload: Payload | undefined;
  readonly credentials: Credentials | undefined;
}

const IDEMPOTENT = new Set(['GET', 'HEAD', 'PUT', 'DELETE', 'OPTIONS', 'TRACE']);

/** Whether sending a request twice is both harmless and possible. */
export function isRepeatable({ method, payload }: Hop): boolean {
  return IDEMPOTENT.has(method) && payload?.replayable !== false;
}

/** Whether a reply has no body, whatever its headers say of one (RFC 9112, 6.3). */
export function isBodiless(method: string, status: number): boolean {
  return method === 'HEAD' || status === 204 || status === 304;
}

/** The answer to a hop. The transport makes it once the head is there, and the policies fill in the rest. */
export class Reply implements ResponseHead {
  readonly url: string;
  readonly status: number;
  readonly message: string;
  readonly headers: HttpHeaders;
  readonly httpVersion: string | undefined;
  /** The body as the transport gets it. It may still be arriving. */
  readonly body: IncomingBody;
  /** What to read: `body`, or what it unpacks to. */
  content: AsyncIterable<Buffer>;
  /** Whether a Content-Encoding is undone, so that `content` is not the bytes that the server sent. */
  unpacked = false;
  redirects: readonly HttpRedirect[] = [];
  /** The content once it has been read, unless it went to a file or a callback. */
  bytes: Buffer | undefined;

  constructor(url: string, head: Omit<ResponseHead, 'url'>, body: IncomingBody) {
    this.url = url;
    this.status = head.status;
    this.message = head.message || (statusMessage(head.status) ?? '');
    this.headers = head.headers;
    this.httpVersion = head.httpVersion;
    this.body = body;
    this.content = body;
  }
}
