import { codeOf, LegworkError, messageOf, networkError } from '../../core/index.js';
import { type IncomingBody, truncated } from '../message/incoming-body.js';
import { maskedUrl } from '../message/masking.js';
import { peerOf } from '../message/url.js';

/** Ends a body that nobody will read, such as a redirect's. */
export function unwanted(): LegworkError {
  return new LegworkError('ABORTED', 'The rest of the body was not wanted');
}

/** Translates an error from undici or `fetch`. `body` is given once the head has come. */
export function transportError(thrown: unknown, url: URL, body?: IncomingBody): LegworkError {
  // fetch says only "fetch failed", and keeps the reason in `cause`.
  const cause = thrown instanceof TypeError && thrown.cause ? thrown.cause : thrown;
  const code = codeOf(cause) ?? '';
  const fail = (kind: LegworkError['code'], message: string) => new LegworkError(kind, message, { cause });
  if (cause instanceof LegworkError && !(body && code === 'CLOSED')) return cause;
  if (code === 'UND_ERR_REQ_CONTENT_LENGTH_MISMATCH') {
    return fail('BAD_INPUT', `The body for ${maskedUrl(url)} is not as long as its Content-Length says`);
  }
  if (code === 'UND_ERR_INVALID_ARG') return fail('BAD_INPUT', `Cannot ask for ${maskedUrl(url)}: ${messageOf(cause)}`);
  if (/^UND_ERR_\w+_TIMEOUT$/.test(code)) return fail('TIMEOUT', `${maskedUrl(url)} timed out; try again`);
  if (code === 'UND_ERR_HEADERS_OVERFLOW') return fail('LIMIT', `${peerOf(url)} sent too many headers`);
  if (cause instanceof Error && cause.name === 'HTTPParserError' && !/EOF/.test(code + cause.message)) {
    // The error holds the bytes that it stopped at, which may be private and lie in a buffer that is used again.
    Object.assign(cause, { data: undefined });
    return fail('PROTOCOL', `Cannot read the reply from ${maskedUrl(url)}: ${cause.message}`);
  }
  if (body) return truncated(url, body.received, body.expected, cause);
  if (/^(UND_ERR_|ERR_HTTP2_)/.test(code)) {
    return fail('CLOSED', `${peerOf(url)} closed the connection before it had answered; try again`);
  }
  return networkError(cause, peerOf(url));
}
