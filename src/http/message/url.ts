import { LegworkError, parseUrl } from '../../core/index.js';
import { type HttpFields, urlEncoded } from './fields.js';
import { maskedUrl } from './masking.js';

/** What `new URL` and a browser's reading of a link make of http://CORP\alice:pw@host. */
const MISREAD_LOGIN = /^https?:\/\/[^./:@]+\/[^/?#:]+:[^/?#]*@/;

export function isWebUrl(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

function notWebAddress(text: unknown): LegworkError {
  const advice = /^\s*https?:.*:.*@/is.test(String(text))
    ? 'in a password, write / as %2F, ? as %3F, # as %23 and \\ as %5C'
    : 'give one like https://host/path';
  return new LegworkError('BAD_INPUT', `"${maskedUrl(String(text).trim())}" is not a web address; ${advice}`);
}

/** The URL of a request, with its `query` added. */
export function requestUrl(text: string | URL, query?: HttpFields | string): URL {
  const url = parseUrl(text);
  if (!url || !isWebUrl(url)) throw notWebAddress(text);
  if (MISREAD_LOGIN.test(url.href)) {
    const advice = 'write the \\ of a login as %5C, or the @ of a path as %40';
    throw new LegworkError('BAD_INPUT', `"${maskedUrl(url)}" seems to have a Windows domain for its host; ${advice}`);
  }
  const added = typeof query === 'string' ? query.replace(/^\?/, '') : query && urlEncoded(query, 'query');
  // The URL's own query stays byte for byte: old servers read it in encodings of their own.
  if (added) url.search = url.search ? `${url.search}&${added}` : added;
  return url;
}

/** The path and query to ask for. A lone `?` is kept, as browsers keep it. */
export function targetOf(url: URL): string {
  return url.pathname + (url.search || (/^[^#]*\?/.test(url.href) ? '?' : ''));
}

/** The host as sockets want it: an IPv6 address without its brackets. */
export function hostOf(url: URL): string {
  return url.hostname.startsWith('[') ? url.hostname.slice(1, -1) : url.hostname;
}

export function portOf(url: URL): number {
  return Number(url.port) || { 'http:': 80, 'https:': 443 }[url.protocol] || 1080;
}

/** `host:port`, with the port spelt out. */
export function peerOf(url: URL): string {
  return `${url.hostname}:${portOf(url)}`;
}

/** Where to connect. Node.js abandons each of a host's addresses but the last after 250 ms, too soon for a far one. */
export function addressOf(url: URL): { host: string; port: number; autoSelectFamilyAttemptTimeout: number } {
  return { host: hostOf(url), port: portOf(url), autoSelectFamilyAttemptTimeout: 2000 };
}
