import { countOption, plural, sleep, warn } from '../core/index.js';
import type { HttpRequest } from '../http/index.js';
import { withoutFragment } from './address.js';
import type { Document } from './document.js';
import { badInput } from './errors.js';
import { isSubmitter } from './forms/controls.js';
import { formRequest, formsOf } from './forms/form.js';
import { chooseLink, type LinkChoice, linksOf } from './links.js';
import { nextAddress, saysNext } from './next-link.js';
import type { BrowseOptions, Visit } from './session.js';
import { readableLines } from './text.js';

export interface PagingOptions extends BrowseOptions {
  /** The most pages to read, the first included. Default 100. */
  maxPages?: number | undefined;
  /** The pause before each further page, in milliseconds. Default 250. */
  delay?: number | undefined;
  /** The link to the next page. By default `rel=next`, or a link or button that says "Next". */
  next?: LinkChoice | undefined;
}

function nextRequest(document: Document, choice: LinkChoice | undefined): HttpRequest | string | undefined {
  if (choice !== undefined) {
    return linksOf(document, choice).length > 0
      ? { url: withoutFragment(chooseLink(document, choice).url) }
      : undefined;
  }
  const link = nextAddress(document);
  if (typeof link === 'object') return link;
  for (const form of document.url ? formsOf(document) : []) {
    // Where there is something to tick or write, "Next" is a step in a task, and pressing it may have effects.
    if (form.controls.some(({ type }) => /^(radio|checkbox|textarea|file|password)$/.test(type))) continue;
    const buttons = form.controls.filter(isSubmitter);
    const next = buttons.findIndex(({ labels, disabled }) => !disabled && labels.some(saysNext));
    if (next >= 0) return formRequest(document, form, {}, next);
  }
  return link;
}

const digest = (text: string) =>
  process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('base64');

/** The options of a paging call, checked before anything is sent. */
export function pagingLimits({ maxPages, delay = 250 }: PagingOptions): { maxPages: number; delay: number } {
  if (typeof delay !== 'number' || !(delay >= 0)) throw badInput(`delay must be 0 or more milliseconds, not ${delay}`);
  return { maxPages: countOption('maxPages', maxPages, 100), delay };
}

/** A page and those after it. It ends where "next" does, or leads to an address or a text already seen. */
export async function* pagesFrom(first: Visit, options: PagingOptions): AsyncGenerator<Visit> {
  const { maxPages, delay } = pagingLimits(options);
  const { onWarning = warn } = first.session.optionsWith(options);
  const seen = new Set<string>();
  const isNew = (key: string) => !seen.has(key) && Boolean(seen.add(key));
  const isNewText = ({ document }: Visit) => isNew(digest(readableLines(document.tree).join('\n')));

  for (let [visit, count] = [first, 1]; ; count++) {
    yield visit;
    const { document, session } = visit;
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
    await sleep(delay, options);
    visit = await session.visit(next, document.url, options);
    if (!isNewText(visit)) return;
  }
}
