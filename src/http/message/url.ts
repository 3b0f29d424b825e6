import { LegworkError, withoutPassword } from '../../core/index.js';
import type { HttpRequestOptions } from '../call/options.js';
import { urlEncoded } from './fields.js';
import { maskedUrl } from './masking.js';

export interface Login {
  username: string;
  password: string;
}

export function parseUrl(text: string | URL, base?: URL): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

export function isWebUrl(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** What the user typed in place of a URL, safe to quote even if it is a login without a scheme. */
export function quotedUrl(text: unknown): string {
  return `"${maskedUrl(withoutPassword(String(text).trim())).replace(/^[^/]*:(?!\/\/).*@/s, '')}"`;
}

/** The URL of a request, with its `query` added. */
export function requestUrl(text: string | URL, query?: HttpRequestOptions['query']): URL {
  const url = parseUrl(text);
  if (!url || !isWebUrl(url)) {
    throw new LegworkError('BAD_INPUT', `${quotedUrl(text)} is not a web address; give one like https://host/path`);
  }
  const added = typeof query === 'string' ? query.replace(/^\?/, '') : query && urlEncoded(query, 'query');
  // The URL's own query stays byte for byte: old servers read it in encodings of their own.
  if (added) url.search = url.search ? `${url.search}&${added}` : added;
  return url;
}

function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** Removes the login from a URL and returns it, so that nothing later can print it. */
export function takeLogin(url: URL): Login | undefined {
  if (!url.username && !url.password) return undefined;
  const login = { username: percentDecoded(url.username), password: percentDecoded(url.password) };
  url.username = '';
  url.password = '';
  return login;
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
