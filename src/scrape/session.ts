import { unescape as percentDecoded } from 'node:querystring';
import { LegworkError, sleep } from '../core/index.js';
import {
  type HttpFields,
  type HttpRequest,
  type HttpResponse,
  UserAgent,
  type UserAgentOptions,
} from '../http/index.js';
import { withoutFragment } from './address.js';
import type { Document } from './document.js';
import { refreshOf } from './refresh.js';
import { documentOf } from './source.js';

/** How pages are fetched. A page hands these on to those reached from it, all but `signal`. */
export interface BrowseOptions extends UserAgentOptions {
  /** The agent whose cookies and connections to use. By default a new one. */
  agent?: UserAgent | undefined;
  /** The pages' encoding, overruling what they declare. */
  encoding?: string | undefined;
  /** Returns a page for an error status too, in place of throwing HTTP_STATUS. */
  anyStatus?: boolean | undefined;
  /** false stays on a page that has a meta refresh. */
  refresh?: boolean | undefined;
}

/** A page as it arrived, with the session that goes on from it. */
export interface Visit {
  document: Document;
  session: Session;
  response?: HttpResponse | undefined;
}

const MAX_REFRESHES = 10;

/** The headers that say where a request comes from, by the browsers' default, strict-origin-when-cross-origin. */
function provenance(from: string | undefined, { url, method }: HttpRequest): Record<string, string> {
  const [source, target] = [URL.parse(from ?? ''), URL.parse(String(url))];
  if (!source || !target || !source.protocol.startsWith('http')) return {};
  const downgrade = source.protocol === 'https:' && target.protocol !== 'https:';
  const origin = method === 'POST' ? { origin: downgrade ? 'null' : source.origin } : undefined;
  if (downgrade) return { ...origin };
  return { ...origin, referer: source.origin === target.origin ? withoutFragment(source.href) : `${source.origin}/` };
}

/** Of headers with one name, those of the latest set count. */
function mergedHeaders(...sets: (HttpFields | undefined)[]): HttpFields {
  const pairs = sets.map((set = {}) => (Symbol.iterator in set ? [...set] : Object.entries(set)));
  const lists = pairs.map((set) =>
    set.flatMap(([name, value]) => [value].flat().map((one) => [name.toLowerCase(), one] as const)),
  );
  return lists.reduce((kept, later) => [
    ...kept.filter(([name]) => !later.some(([other]) => other === name)),
    ...later,
  ]);
}

/** An option that is `undefined` was not given, and must not replace one that was. */
function definedOnly<T extends object>(options: T): Partial<T> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<T>;
}

/** One agent and its options, carried from page to page. */
export class Session {
  readonly agent: UserAgent;
  readonly #options: BrowseOptions;

  /** `home` is the address that the user gave. Logins and secret headers go to its origin only. */
  constructor({ agent, signal: _, cookies, ...options }: BrowseOptions, home?: string | URL) {
    this.agent = agent ?? new UserAgent({ cookies });
    const url = URL.parse(String(home));
    const [username = '', password = ''] = [url?.username, url?.password].map((part) => percentDecoded(part ?? ''));
    this.#options = {
      ...(username || password ? { auth: { username, password } } : undefined),
      ...(url?.protocol.startsWith('http') ? { credentialOrigin: url.origin } : undefined),
      ...definedOnly({ ...options, cookies: agent && cookies }),
    };
  }

  /** This session's options with a call's own laid over them. */
  optionsWith<Options extends BrowseOptions>(options: Options): BrowseOptions & Partial<Options> {
    return { ...this.#options, ...definedOnly(options) };
  }

  /** Makes a request from the page at `from`, and follows any refreshes. */
  async visit(first: HttpRequest, from: string | undefined, given: BrowseOptions): Promise<Visit> {
    const { agent = this.agent, anyStatus, refresh, ...options } = this.optionsWith(given);
    const session = agent === this.agent ? this : new Session({ ...this.#options, agent });
    let [request, referrer] = [first, from];
    for (let refreshes = 0; refreshes <= MAX_REFRESHES; refreshes++) {
      const headers = mergedHeaders(provenance(referrer, request), options.headers, request.headers);
      const response = await agent.request({ ...options, ...request, headers });
      if (!anyStatus) response.assertOk();
      const contentType = response.headers.get('content-type');
      const document = documentOf(response.bytes(), { url: response.url, contentType, encoding: options.encoding });
      const next = refresh === false ? undefined : refreshOf(document, response.headers.get('refresh'));
      if (!next) return { document, session, response };
      if (refreshes < MAX_REFRESHES) await sleep(next.delay, options);
      [request, referrer] = [{ url: next.url }, document.url];
    }
    throw new LegworkError(
      'TOO_MANY_REDIRECTS',
      `${URL.parse(referrer ?? '')?.origin} refreshed more than ${MAX_REFRESHES} times in a row; look at it with refresh: false`,
    );
  }
}
