import { countOption, type OptionNames, plural, sleep } from '../../core/index.js';
import type { HttpRequest } from '../../http/index.js';
import { isWebAddress, withoutFragment } from '../address.js';
import type { Document } from '../document.js';
import { badInput } from '../errors.js';
import { BROWSE_OPTION_NAMES, type BrowseOptions, type Visit } from '../fetcher.js';
import { chooseLink, type LinkChoice, linksOf } from '../links.js';
import { readableLines } from '../text.js';
import { type Hindrance, LEAVES_HOST, requestBehind } from './link-request.js';
import { nextPageRequest } from './next-link.js';

export interface PagingOptions extends BrowseOptions {
  /** The most pages to read, the first included. Default 100. */
  maxPages?: number | undefined;
  /** The pause before each further page, in milliseconds. Default 250. */
  delay?: number | undefined;
  /** The link to the next page. By default `rel=next`, or a link or button that says "Next". */
  next?: LinkChoice | undefined;
}

export const PAGING_OPTION_NAMES: OptionNames<PagingOptions> = {
  ...BROWSE_OPTION_NAMES,
  maxPages: true,
  delay: true,
  next: true,
};

function nextRequest(document: Document, choice: LinkChoice | undefined): HttpRequest | Hindrance | undefined {
  if (choice === undefined) return nextPageRequest(document);
  if (linksOf(document, choice).length === 0) return undefined;
  const { node, url } = chooseLink(document, choice);
  const request = document.tree.has(node, 'href') ? requestBehind(document, node) : LEAVES_HOST;
  // A link that the caller has named may lead anywhere.
  return request === LEAVES_HOST && isWebAddress(url) ? { url: withoutFragment(url) } : request;
}

const digest = (text: string) =>
  process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('base64');

/** The options of a paging call, checked before anything is sent. */
export function pagingLimits({ maxPages, delay = 250 }: PagingOptions): { maxPages: number; delay: number } {
  if (typeof delay !== 'number' || !(delay >= 0)) throw badInput(`delay must be 0 or more milliseconds, not ${delay}`);
  return { maxPages: countOption('maxPages', maxPages, 100), delay };
}

/** A page, and the request by which "next" led to it. */
export interface PagedVisit extends Visit {
  request?: HttpRequest;
}

/**
 * A page and those after it. It ends where "next" does, or leads to an address or a text already seen, or to one of the
 * addresses that are read `elsewhere`.
 */
export async function* pagesFrom(
  first: Visit,
  options: PagingOptions,
  elsewhere: Iterable<string> = [],
): AsyncGenerator<PagedVisit> {
  const { maxPages, delay } = pagingLimits(options);
  const onWarning = first.fetcher.warnerFor(options);
  const seen = new Set(elsewhere);
  const isNew = (key: string) => !seen.has(key) && Boolean(seen.add(key));
  const isNewText = ({ document }: Visit) => isNew(digest(readableLines(document.tree).join('\n')));

  for (let [visit, count]: [PagedVisit, number] = [first, 1]; ; count++) {
    yield visit;
    const { document, fetcher } = visit;
    const next = nextRequest(document, options.next);
    if (typeof next === 'string') onWarning(`stopped after ${plural(count, 'page')}: the link to the next ${next}`);
    if (typeof next !== 'object') return;
    seen.add(withoutFragment(document.url ?? ''));
    // A form posts to one address for page after page, so there only the text can show a loop.
    if (next.method !== 'POST' && !isNew(String(next.url))) return;
    if (count >= maxPages) {
      onWarning(`stopped after ${plural(count, 'page')}, and there are more; raise maxPages (--max-pages)`);
      return;
    }
    if (count === 1) isNewText(visit);
    await sleep(delay, { signal: options.signal });
    visit = { ...(await fetcher.visit(next, document.url, options)), request: next };
    if (!isNewText(visit)) return;
  }
}
