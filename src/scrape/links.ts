import { isWebAddress, withoutFragment } from './address.js';
import type { Document } from './document.js';
import { badInput, listed, quoted } from './errors.js';
import type { Node } from './html/tree.js';
import { folded, isHidden, lineOf, tidy } from './text.js';

/** A link or frame of a page. */
export interface PageLink {
  /** What it shows, or else its image's `alt` or its title. */
  text: string;
  /** Absolute, unless the page has no address to go by. */
  url: string;
  rel: string;
}

/** What a link must have; all that is given must hold. A string may be part of the text or URL. */
interface LinkCriteria {
  text?: string | RegExp | undefined;
  url?: string | RegExp | undefined;
  rel?: string | undefined;
}

/** A link's text, a pattern for its text or URL, `rel=next`, criteria, or one of `page.links()`. */
export type LinkChoice = string | RegExp | LinkCriteria;

const ADDRESS: Record<string, string> = { a: 'href', area: 'href', link: 'href', frame: 'src', iframe: 'src' };
const SHOWN = ['a', 'area', 'frame', 'iframe'];

function linkNodes({ tree }: Document, names: string[]): Node[] {
  return tree.find(names).filter((node) => tree.has(node, ADDRESS[tree.name(node)] ?? ''));
}

function textOf({ tree }: Document, node: Node): string {
  const shown = tree.name(node) === 'iframe' ? '' : lineOf(tree, node);
  if (shown) return shown;
  const described = [...tree.find(['img'], node), node].flatMap((part) =>
    ['alt', 'aria-label', 'title', ...(/frame$/.test(tree.name(part)) ? ['name'] : [])].map((name) =>
      tree.attribute(part, name),
    ),
  );
  return tidy(described.find(Boolean) ?? '');
}

function linkOf(document: Document, node: Node): PageLink {
  const { tree } = document;
  const url = document.absolute(tree.attribute(node, ADDRESS[tree.name(node)] ?? '') ?? '');
  return { text: textOf(document, node), url, rel: tidy(tree.attribute(node, 'rel') ?? '') };
}

function holds(text: string, part: string | RegExp | undefined): boolean {
  if (part === undefined) return true;
  return typeof part === 'string' ? folded(text).includes(folded(part)) : text.search(part) >= 0;
}

const hasRel = (rel: string, wanted: string) => folded(rel).split(' ').includes(folded(wanted));

function criteriaOf(choice: LinkChoice): LinkCriteria[] {
  if (choice instanceof RegExp) return [{ text: choice }, { url: choice }];
  if (typeof choice === 'object' && choice !== null) return [choice];
  if (typeof choice !== 'string') throw badInput('Choose a link by its text, a pattern, or { text, url, rel }');
  return choice.startsWith('rel=') ? [{ rel: choice.slice(4) }] : [{ text: choice }];
}

const fits = (link: PageLink, { text, url, rel }: LinkCriteria) =>
  holds(link.text, text) && holds(link.url, url) && (!rel || link.rel === rel || hasRel(link.rel, rel));

/** The page's links in order, or those that fit a choice. A <link> counts only when asked for by `rel`. */
export function linksOf(document: Document, choice?: LinkChoice): PageLink[] {
  const ways = choice === undefined ? [{}] : criteriaOf(choice);
  const links = linkNodes(document, ways[0]?.rel ? [...SHOWN, 'link'] : SHOWN).map((node) => linkOf(document, node));
  return links.filter((link) => ways.some((criteria) => fits(link, criteria)));
}

/** The link that a choice means: a whole text or URL before a part of one, and a text before a URL. */
export function chooseLink(document: Document, choice: LinkChoice): PageLink {
  const [first = {}] = criteriaOf(choice);
  const found = linksOf(document, choice);
  const { text, url } = first;
  const tests = [
    (link: PageLink) => link.url === url,
    (link: PageLink) => link.text === text,
    (link: PageLink) => typeof text === 'string' && folded(link.text) === folded(text),
    (link: PageLink) => fits(link, first),
  ];
  const link = tests.map((test) => found.find(test)).find(Boolean) ?? found[0];
  if (link) return link;
  const wanted = JSON.stringify(choice, (_, value) => (value instanceof RegExp ? String(value) : value));
  const texts = linksOf(document).flatMap((other) => (other.text ? quoted(other.text) : []));
  throw badInput(`There is no link ${wanted} in ${document.name}; its links are ${listed(texts)}`);
}

const ARROWS = /[>›»→▶►⟩❯]|\.{3}|…|[[\]()]/g;
const NEXT_WORDS =
  /^(next( page| results?| \d+( \p{L}+)?)?|more results|weiter|nächste( seite)?|(page )?suivante?|siguiente|volgende|次へ|下一页)$/u;

/** Whether a link or button says "next", in words. */
export function saysNext(text: string): boolean {
  return text !== '' && text.length < 40 && NEXT_WORDS.test(folded(text.replace(ARROWS, ' ')));
}

/** How sure it is that a link leads to the next page, from 0. Where there is a single arrow, a double one is "last". */
function nextness(document: Document, node: Node): number {
  const { tree } = document;
  if (hasRel(tree.attribute(node, 'rel') ?? '', 'next')) return 4;
  if (tree.name(node) === 'link') return 0;
  const text = textOf(document, node);
  const described = ['aria-label', 'title'].map((name) => tree.attribute(node, name) ?? '');
  if ([text, ...described].some(saysNext)) return 3;
  // An arrow in a row of data opens that row.
  const score = /^[>›→]$/.test(text) ? 2 : Number(/^(»|>>)$/.test(text));
  const row = score && tree.closest(node, (at) => tree.name(at) === 'tr');
  return row && /\p{L}{3}/u.test(lineOf(tree, row).replace(/page|prev\w*|first|last/gi, '')) ? 0 : score;
}

/** Where "next" leads: to a URL on the same host, or nowhere, or else why it cannot be followed. */
export function nextAddress(document: Document): { url: string } | string | undefined {
  const { tree } = document;
  const isOff = (node: Node) =>
    tree.attribute(node, 'aria-disabled') === 'true' ||
    /(^|[\s_-])disabled\b/.test(tree.attribute(node, 'class') ?? '');
  const isUsable = (node: Node) =>
    tree.name(node) === 'link' ||
    !(isOff(node) || isOff(tree.parent(node)) || tree.closest(node, (at) => isHidden(tree, at)));
  const candidates = linkNodes(document, ['a', 'area', 'link'])
    .map((node) => ({ node, score: nextness(document, node) }))
    .filter(({ node, score }) => score > 0 && isUsable(node))
    .sort((a, b) => b.score - a.score);
  let obstacle: string | undefined;
  for (const { node } of candidates) {
    const { url } = linkOf(document, node);
    const staysHere = /^\s*(#|$)/.test(tree.attribute(node, 'href') ?? '');
    if (/^javascript:/i.test(url) || (staysHere && tree.has(node, 'onclick'))) obstacle ??= 'needs JavaScript';
    if (staysHere || !isWebAddress(url)) continue;
    if (!document.url || URL.parse(url)?.hostname === URL.parse(document.url)?.hostname)
      return { url: withoutFragment(url) };
    obstacle ??= 'leads to another host; to follow it, name it with next (--next)';
  }
  return obstacle;
}
