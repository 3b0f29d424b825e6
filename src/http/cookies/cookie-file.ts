import { LegworkError } from '../../core/index.js';

/** A cookie in a jar. */
export interface HttpCookie {
  name: string;
  value: string;
  domain: string;
  /** Whether hosts under `domain` get it too. */
  subdomains: boolean;
  path: string;
  secure: boolean;
  httpOnly: boolean;
  /** Absent for a session cookie. */
  expires: Date | undefined;
}

const HTTP_ONLY = '#HttpOnly_';
const FLAG = /^(TRUE|FALSE)$/i;
/** The last second that a Date can hold. */
const LATEST = 8.64e12;

function parseLine(line: string): HttpCookie | undefined {
  const httpOnly = line.startsWith(HTTP_ONLY);
  const text = httpOnly ? line.slice(HTTP_ONLY.length) : line;
  // Editors turn tabs into spaces; only the value, which comes last, may hold spaces of its own.
  const fields = text.includes('\t') ? text.split('\t') : text.split(/ +/);
  const [host = '', subdomains = '', path = '', secure = '', expiry = '', name, ...rest] = fields;
  const domain = host.trim().replace(/^\./, '').toLowerCase();
  const value = rest.join(' ').trim();
  if (!domain || name === undefined || !FLAG.test(subdomains) || !FLAG.test(secure)) return undefined;
  if (!/^(-?\d+(\.\d*)?)?$/.test(expiry) || /[\x00-\x1f\x7f]/.test(name + value)) return undefined;
  return {
    name,
    value,
    domain,
    subdomains: /^T/i.test(subdomains),
    path: path || '/',
    secure: /^T/i.test(secure),
    httpOnly,
    expires: Number(expiry) > 0 ? new Date(Math.min(Number(expiry), LATEST) * 1000) : undefined,
  };
}

/** Reads the Netscape format that curl and wget write. An error names the line and does not quote it. */
export function parseCookieFile(text: string, file: string): HttpCookie[] {
  return text.split(/\r\n|[\r\n]/).flatMap((raw, index) => {
    const line = raw.trimStart();
    if (line === '' || (line.startsWith('#') && !line.startsWith(HTTP_ONLY))) return [];
    const cookie = parseLine(line);
    if (cookie) return [cookie];
    const expected = 'domain, TRUE or FALSE, path, TRUE or FALSE, expiry, name and value, with tabs between';
    throw new LegworkError('BAD_INPUT', `${file} line ${index + 1} is not a cookie: expected ${expected}`);
  });
}

export function formatCookieFile(cookies: HttpCookie[]): string {
  const flag = (on: boolean) => (on ? 'TRUE' : 'FALSE');
  const lines = cookies.map(({ name, value, domain, subdomains, path, secure, httpOnly, expires }) => {
    const host = `${httpOnly ? HTTP_ONLY : ''}${subdomains ? '.' : ''}${domain}`;
    const expiry = expires ? Math.floor(expires.getTime() / 1000) : 0;
    return `${[host, flag(subdomains), path, flag(secure), expiry, name, value].join('\t')}\n`;
  });
  return `# Netscape HTTP Cookie File\n\n${lines.join('')}`;
}
