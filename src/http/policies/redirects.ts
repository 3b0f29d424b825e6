import { LegworkError, parseUrl, plural } from '../../core/index.js';
import type { Policy } from '../call/call.js';
import { forStrangers, withoutHeaders } from '../message/headers.js';
import type { Hop, Reply } from '../message/hop.js';
import { takeLogin } from '../message/login.js';
import { maskedUrl } from '../message/masking.js';
import type { HttpRedirect } from '../message/response.js';
import { isWebUrl } from '../message/url.js';

const FOLLOWED = new Set([301, 302, 303, 307, 308]);

function destination(from: URL, location: string): URL {
  // Raw bytes are escaped as they are, so the server gets back what it sent, in whatever encoding.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const url = parseUrl(escaped, from);
  if (!url || !isWebUrl(url)) {
    const to = maskedUrl(escaped).slice(0, 200);
    throw new LegworkError(
      'PROTOCOL',
      `${maskedUrl(from)} redirects to "${to}"; only well-formed http and https URLs are followed`,
    );
  }
  if (from.hash && !location.includes('#')) url.hash = from.hash;
  return url;
}

/** The request that a redirect asks for, by the Fetch standard's rules. */
function redirected(hop: Hop, { status }: Reply, url: URL): Hop {
  let { method, headers, payload, credentials } = hop;
  if (status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST') {
    method = 'GET';
    payload = undefined;
    headers = withoutHeaders(headers, (name) => name.startsWith('content-'));
  }
  if (payload?.replayable === false) {
    const advice = 'use that URL, or give body as a function that opens the stream';
    throw new LegworkError(
      'BAD_INPUT',
      `A stream cannot be sent again for the ${status} to ${maskedUrl(url)}; ${advice}`,
    );
  }
  if (url.origin !== hop.url.origin) {
    headers = forStrangers(headers);
    credentials = undefined;
  }
  return { method, url, headers, payload, credentials: takeLogin(url) ?? credentials };
}

/** Follows redirects, and lists them on the last reply. */
export const withRedirects: Policy = (next) => async (first, call) => {
  const { maxRedirects } = call.settings;
  const redirects: HttpRedirect[] = [];
  for (let hop = first; ; ) {
    const reply = await next(hop, call);
    const location = FOLLOWED.has(reply.status) && maxRedirects > 0 && reply.headers.getAll('location')[0];
    reply.redirects = redirects;
    if (!location) return reply;
    reply.body.cancel();
    if (redirects.length >= maxRedirects) {
      const story = `${maskedUrl(first.url)} led through more than ${plural(maxRedirects, 'redirect')}`;
      throw new LegworkError(
        'TOO_MANY_REDIRECTS',
        `${story}, the last at ${maskedUrl(hop.url)}; look for a loop, or raise maxRedirects`,
      );
    }
    hop = redirected(hop, reply, destination(hop.url, location));
    redirects.push({ url: reply.url, status: reply.status, location: hop.url.href });
  }
};
