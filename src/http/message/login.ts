import { isUtf8 } from 'node:buffer';
import { LegworkError } from '../../core/index.js';

/** A login, as `user:password` or in parts, or a Bearer token. With `digest`, the password is never sent as Basic. */
export type HttpAuth =
  string | { username: string; password: string; digest?: boolean | undefined } | { token: string };

export interface Login {
  username: string;
  password: string;
  /** Set where a URL's escapes, such as `%E9`, are not UTF-8. The server gets those very bytes. */
  isLatin1?: boolean;
}

export type Credentials = (Login & { digest?: boolean | undefined }) | { token: string };

/** Checks an `auth` option. */
export function credentialsOf(auth: HttpAuth): Credentials {
  if (typeof auth === 'string' && auth.includes(':')) {
    const colon = auth.indexOf(':');
    return { username: auth.slice(0, colon), password: auth.slice(colon + 1) };
  }
  if (typeof auth === 'object' && auth !== null) {
    if ('token' in auth && typeof auth.token === 'string') {
      if (/^[\x20-\x7e]+$/.test(auth.token)) return auth;
      throw new LegworkError('BAD_INPUT', 'The token is empty, or holds a line break or a character outside ASCII');
    }
    if ('username' in auth && typeof auth.username === 'string' && typeof auth.password === 'string') return auth;
  }
  throw new LegworkError('BAD_INPUT', "auth must be 'user:password', { username, password } or { token }");
}

/** The bytes that a part of a `URL`, which is all ASCII, stands for. */
function unescaped(text: string): Buffer {
  const bytes = text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1');
}

/** Removes the login from a URL and returns it, so that nothing later can print it. */
export function takeLogin(url: URL): Login | undefined {
  if (!url.username && !url.password) return undefined;
  const username = unescaped(url.username);
  const password = unescaped(url.password);
  url.username = '';
  url.password = '';
  const isLatin1 = !isUtf8(username) || !isUtf8(password);
  const encoding = isLatin1 ? 'latin1' : 'utf8';
  return { username: username.toString(encoding), password: password.toString(encoding), isLatin1 };
}

/** A login as it is sent. */
export function loginBytes({ username, password, isLatin1 }: Login): { username: Buffer; password: Buffer } {
  const encoding = isLatin1 ? 'latin1' : 'utf8';
  return { username: Buffer.from(username, encoding), password: Buffer.from(password, encoding) };
}

export function basicAuthorization(login: Login): string {
  const { username, password } = loginBytes(login);
  return `Basic ${Buffer.concat([username, Buffer.from(':'), password]).toString('base64')}`;
}
