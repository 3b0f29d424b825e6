// Sites join their articles with the same "Next" and `rel=next` as the pages of one list.
import type { HttpRequest } from '../../http/index.js';
import type { Document } from '../document.js';
import { folded, isHidden, lineOf, rawText } from '../text.js';

/** Parameters that choose an article. WordPress's `p` is one, and elsewhere it counts pages. */
const NAMES_AN_ARTICLE = /id$|^(?:p|q|page|article|view|title|name|slug|node|path|section)$/i;
const COUNTS_PAGES = /page(?!_?id)|start|offset|seite|skip|^(?:pg|pn|from|first)$/i;
const PAGE_IN_PATH = /(?:page|seite|pagina)\W?\d+(?:\.\w+|\/)?$/i;

/** Whether the address alone shows that it is a further page of the same list. */
function isPageOfList(from: URL, to: URL): boolean {
  const changed = [...to.searchParams].filter(([name, value]) => from.searchParams.get(name) !== value);
  if (changed.some(([name, value]) => COUNTS_PAGES.test(name) && /^\d+$/.test(value))) return true;
  if (from.pathname !== to.pathname) return PAGE_IN_PATH.test(to.pathname);
  return !changed.some(
    ([name]) => NAMES_AN_ARTICLE.test(name) && (name !== 'p' || !/^\d{1,2}$/.test(to.searchParams.get(name) ?? '')),
  );
}

const isNumberedAlike = (from: URL, to: URL) => {
  const stem = ({ pathname }: URL) => pathname.replace(/(?:\/index)?(?:[\W_]?\d{1,2})?(?:\.\w+|\/)?$/, '');
  return from.pathname !== to.pathname && stem(from) === stem(to);
};

/** What a page says that it is about, without the numbers and single letters that tell the parts of one list apart. */
function subjectOf({ tree }: Document, withSubheading: boolean): string {
  const shown = (name: string) => tree.find([name]).filter((node) => !tree.closest(node, (at) => isHidden(tree, at)));
  const [mains, others] = [shown('h1'), ['h2', 'h3', 'caption'].flatMap(shown)];
  const headings = withSubheading ? [...mains, ...others.slice(0, 1)] : mains;
  const texts = [
    ...tree
      .find(['title'])
      .slice(0, 1)
      .map((node) => rawText(tree, node)),
    ...headings.map((node) => lineOf(tree, node)),
  ];
  const words = folded(texts.join(' ')).match(/\p{L}{2,}/gu) ?? [];
  return words.filter((word) => !/^(page|of|to|continued|seite|von|página|pagina|de|sur)$/.test(word)).join(' ');
}

/** Whether "next" led to another article: to an address that counts no pages, with another title or heading. */
export function isOtherArticle(from: Document, request: HttpRequest, to: Document): boolean {
  const [source, target] = [URL.parse(from.url ?? String(request.url)), URL.parse(String(request.url))];
  if (request.method !== undefined || !source || !target) return false;
  if (from.url && isPageOfList(source, target)) return false;
  // Where the address may count pages, as `staff2.html` does, the first subheading may be a person or a department.
  const withSubheading = Boolean(from.url) && !isNumberedAlike(source, target);
  return subjectOf(from, withSubheading) !== subjectOf(to, withSubheading);
}
