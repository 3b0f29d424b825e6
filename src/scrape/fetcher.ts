import { unescape as percentDecoded } from 'node:querystring';
import {
  AGENT_OPTION_NAMES,
  LegworkError,
  type OptionNames,
  parseUrl,
  pickHttpOptions,
  sleep,
  type Warn,
  warn,
} from '../core/index.js';
import {
  type HttpFields,
  type HttpRequest,
  type HttpRequestOptions,
  type HttpResponse,
  UserAgent,
  type UserAgentOptions,
} from '../http/index.js';
import { withoutFragment } from './address.js';
import type { Document } from './document.js';
import { refreshOf } from './refresh.js';
import { documentOf } from './source.js';

/** How pages are fetched. A page hands these on to those reached from it, all but `signal`. */
export interface BrowseOptions extends UserAgentOptions, Pick<HttpRequestOptions, 'query' | 'onProgress'> {
  /** The agent whose cookies and connections to use. By default a new one. */
  agent?: UserAgent | undefined;
  /** The pages' encoding, overruling what they declare. */
  encoding?: string | undefined;
  /** Returns a page for an error status too, in place of throwing HTTP_STATUS. */
  anyStatus?: boolean | undefined;
  /** false stays on a page that has a meta refresh. */
  refresh?: boolean | undefined;
}

export const BROWSE_OPTION_NAMES: OptionNames<BrowseOptions> = {
  ...AGENT_OPTION_NAMES,
  query: true,
  onProgress: true,
  agent: true,
  encoding: true,
  anyStatus: true,
  refresh: true,
};

/** Those of a call's options that say how pages are fetched. */
export const browseOptionsIn = (options: BrowseOptions) => pickHttpOptions(options, BROWSE_OPTION_NAMES);

/** A page as it arrived, with the fetcher that goes on from it. */
export interface Visit {
  document: Document;
  fetcher: PageFetcher;
  response?: HttpResponse | undefined;
}

const MAX_REFRESHES = 10;

/** The headers that say where a request comes from, by the browsers' default, strict-origin-when-cross-origin. */
function provenance(from: string | undefined, { url, method }: HttpRequest): Record<string, string> {
  const [source, target] = [URL.parse(from ?? ''), parseUrl(url)];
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

/** One agent and its options, carried from page to page. */
export class PageFetcher {
  readonly agent: UserAgent;
  readonly #options: BrowseOptions;

  /** `home` is the address that the user gave. Logins and secret headers go to its origin only. */
  constructor({ agent, signal: _, cookies, ...options }: BrowseOptions, home?: string | URL) {
    this.agent = agent ?? new UserAgent({ cookies });
    const url = parseUrl(String(home));
    const [username = '', password = ''] = [url?.username, url?.password].map((part) => percentDecoded(part ?? ''));
    this.#options = {
      ...(username || password ? { auth: { username, password } } : undefined),
      ...(url?.protocol.startsWith('http') ? { credentialOrigin: url.origin } : undefined),
      ...browseOptionsIn({ ...options, cookies: agent && cookies }),
    };
  }

  /** Where the warnings of a call go: to its own `onWarning`, or else to that of the first page. */
  warnerFor(options: Pick<BrowseOptions, 'onWarning'> = {}): Warn {
    return options.onWarning ?? this.#options.onWarning ?? warn;
  }

  /** Makes a request from the page at `from`, and follows any refreshes. */
  async visit(first: HttpRequest, from: string | undefined, given: BrowseOptions): Promise<Visit> {
    const { agent = this.agent, anyStatus, refresh, ...options } = { ...this.#options, ...browseOptionsIn(given) };
    const fetcher = agent === this.agent ? this : new PageFetcher({ ...this.#options, agent });
    let [request, referrer] = [first, from];
    for (let refreshes = 0; refreshes <= MAX_REFRESHES; refreshes++) {
      const headers = mergedHeaders(provenance(referrer, request), options.headers, request.headers);
      const response = await agent.request({ ...options, ...request, headers });
      if (!anyStatus) response.assertOk();
      const contentType = response.headers.get('content-type');
      const document = documentOf(
        response.bytes(),
        { url: response.url, contentType, encoding: options.encoding },
        this.warnerFor(options),
      );
      const next = refresh === false ? undefined : refreshOf(document, response.headers.get('refresh'));
      if (!next) return { document, fetcher, response };
      if (refreshes < MAX_REFRESHES) await sleep(next.delay, { signal: options.signal });
      [request, referrer] = [{ url: next.url }, document.url];
    }
    throw new LegworkError(
      'TOO_MANY_REDIRECTS',
      `${URL.parse(referrer ?? '')?.origin} refreshed more than ${MAX_REFRESHES} times in a row; look at it with refresh: false`,
    );
  }
}
