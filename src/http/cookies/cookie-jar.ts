import { existsSync } from 'node:fs';
import type * as Tough from 'tough-cookie';
import { decodeAs, markedEncoding, readIfPresent, replaceFile } from '../../core/index.js';
import { loadPackage } from '../load-package.js';
import { toByteString } from '../message/headers.js';
import { requestUrl } from '../message/url.js';
import { formatCookieFile, type HttpCookie, parseCookieFile } from './cookie-file.js';

const tough = () => loadPackage('tough-cookie');

// Browsers' limits, which keep a server from filling the memory.
const LONGEST_COOKIE = 4096;
const MOST_PER_DOMAIN = 180;
const LONGEST_AGE = 400 * 86_400;

const ANY_NAME = { allowSpecialUseDomain: true, ignoreError: true };

/** tough-cookie unescapes a URL's path, after which `Path=/a%20b` matches nothing. Browsers and curl compare it as sent. */
function forMatching(address: string | URL): URL {
  const url = requestUrl(address);
  if (url.pathname.includes('%')) url.pathname = url.pathname.replaceAll('%', '%25');
  return url;
}

/** Every cookie, oldest first. A store in memory calls back before it returns, which its `synchronous` promises. */
function allCookies(store: Tough.Store): Tough.Cookie[] {
  let cookies: Tough.Cookie[] = [];
  store.getAllCookies((_, found = []) => {
    cookies = found;
  });
  return cookies;
}

/** Removes the cookie of `domain` that has expired or lain unused the longest, if the domain has too many. */
function keepWithinLimit(store: Tough.Store, domain: string): void {
  const lastUse = (cookie: Tough.Cookie) => (cookie.TTL() > 0 ? Number(cookie.lastAccessed ?? 0) : -1);
  store.findCookies(domain, null, true, (_, found = []) => {
    const own = found.filter((cookie) => cookie.domain === domain);
    if (own.length <= MOST_PER_DOMAIN) return;
    const stalest = own.reduce((one, other) => (lastUse(other) < lastUse(one) ? other : one));
    store.removeCookie(domain, stalest.path, stalest.key, () => {});
  });
}

/**
 * Cookies kept by a browser's rules, which can be loaded from and saved to curl's cookies.txt.
 * @example const jar = await CookieJar.load('cookies.txt'); await get(url, { cookies: jar }); await jar.save('cookies.txt');
 */
export class CookieJar {
  #opened: { jar: Tough.CookieJar; store: Tough.MemoryCookieStore } | undefined;

  /** A jar with the cookies of a cookies.txt. A file that is not there yet gives an empty jar. */
  static load(file: string): Promise<CookieJar> {
    return new CookieJar().load(file);
  }

  /** Adds the cookies of a cookies.txt, if the file is there. */
  async load(file: string): Promise<this> {
    const bytes = (await readIfPresent(file)) ?? Buffer.alloc(0);
    const marked = markedEncoding(bytes);
    // Values go back to the server byte for byte, whatever their encoding.
    const text = marked ? toByteString(await decodeAs(bytes, marked)) : bytes.toString('latin1');
    for (const { name, subdomains, expires, ...rest } of parseCookieFile(text, file)) {
      const cookie = new (tough().Cookie)({
        ...rest,
        key: name,
        hostOnly: !subdomains,
        expires: expires ?? 'Infinity',
      });
      this.#open().store.putCookie(cookie, () => {});
    }
    return this;
  }

  /** Writes a cookies.txt, session cookies included. A new file can be read by its owner only. */
  async save(file: string): Promise<void> {
    const bytes = Buffer.from(formatCookieFile(this.list()), 'latin1');
    await replaceFile(file, bytes, { mode: existsSync(file) ? undefined : 0o600 });
  }

  /** Takes a cookie as if `url` had sent this Set-Cookie value. Returns false if a browser would refuse it. */
  set(setCookie: string, url: string | URL): boolean {
    // A header's bytes stay as they are; text that cannot be bytes is sent as UTF-8.
    const bytes = /[^\x00-\xff]/.test(setCookie) ? toByteString(setCookie) : setCookie;
    const cookie = tough().Cookie.parse(bytes, { loose: true });
    if (!cookie || cookie.key.length + cookie.value.length > LONGEST_COOKIE) return false;
    if (typeof cookie.maxAge === 'number') {
      // tough-cookie counts Max-Age from the last use, so a cookie in use would never expire.
      cookie.expires = new Date(cookie.maxAge > 0 ? Date.now() + Math.min(cookie.maxAge, LONGEST_AGE) * 1000 : 0);
      cookie.maxAge = null;
    }
    const from = forMatching(url);
    // RFC 6265, 5.3: an address, or a name such as "intranet", may set a cookie for itself though not for a domain.
    if (cookie.domain === from.hostname && !tough().getPublicSuffix(from.hostname, ANY_NAME)) cookie.domain = null;
    const { jar, store } = this.#open();
    if (!jar.setCookieSync(cookie, from, { ignoreError: true })) return false;
    keepWithinLimit(store, cookie.domain ?? '');
    return true;
  }

  /** The Cookie header for a request to `url`; empty if there is none. */
  header(url: string | URL): string {
    return this.#opened?.jar.getCookieStringSync(forMatching(url)) ?? '';
  }

  /** Every cookie that has not expired, oldest first. */
  list(): HttpCookie[] {
    return (this.#opened ? allCookies(this.#opened.store) : [])
      .filter((cookie) => cookie.TTL() > 0)
      .map(({ key, value, domain, hostOnly, path, secure, httpOnly, expires }) => ({
        name: key,
        value,
        domain: domain ?? '',
        subdomains: !hostOnly,
        path: path ?? '/',
        secure,
        httpOnly,
        expires: expires instanceof Date ? expires : undefined,
      }));
  }

  /** Forgets every cookie. */
  clear(): void {
    this.#opened = undefined;
  }

  #open(): { jar: Tough.CookieJar; store: Tough.MemoryCookieStore } {
    if (!this.#opened) {
      const store = new (tough().MemoryCookieStore)();
      this.#opened = { store, jar: new (tough().CookieJar)(store, { looseMode: true, allowSecureOnLocal: false }) };
    }
    return this.#opened;
  }
}
