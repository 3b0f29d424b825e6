import { type OptionNames, type Warn, warnOfUnknownOptions } from '../core/index.js';
import type { Document } from './document.js';
import { badInput, listed, quoted } from './errors.js';
import type { Node } from './html/tree.js';
import { folded, lineOf, tidy } from './text.js';

/** A link or frame of a page. */
export interface PageLink {
  /** What it shows, or else its image's `alt` or its title. */
  text: string;
  /** Absolute, unless the page has no address to go by. */
  url: string;
  rel: string;
}

interface PlacedLink extends PageLink {
  node: Node;
}

/** What a link must have; all that is given must hold. A string may be part of the text or URL. */
interface LinkCriteria {
  text?: string | RegExp | undefined;
  url?: string | RegExp | undefined;
  rel?: string | undefined;
}

/** A link's text, a pattern for its text or URL, `rel=next`, criteria, or one of `page.links()`. */
export type LinkChoice = string | RegExp | LinkCriteria;

const CRITERIA_NAMES: OptionNames<LinkCriteria> = { text: true, url: true, rel: true };

/** Warns of a criterion that links do not have, which would otherwise let every link fit. */
export function warnOfUnknownCriteria(call: string, choice: LinkChoice | undefined, onWarning?: Warn): void {
  warnOfUnknownOptions(call, choice, CRITERIA_NAMES, onWarning);
}

const ADDRESS: Record<string, string> = { a: 'href', area: 'href', link: 'href', frame: 'src', iframe: 'src' };
const SHOWN = ['a', 'area', 'frame', 'iframe'];

export function linkNodes({ tree }: Document, names: string[]): Node[] {
  return tree.find(names).filter((node) => tree.has(node, ADDRESS[tree.name(node)] ?? ''));
}

export function linkText({ tree }: Document, node: Node): string {
  const shown = tree.name(node) === 'iframe' ? '' : lineOf(tree, node);
  if (shown) return shown;
  const described = [...tree.find(['img'], node), node].flatMap((part) =>
    ['alt', 'aria-label', 'title', ...(/frame$/.test(tree.name(part)) ? ['name'] : [])].map((name) =>
      tree.attribute(part, name),
    ),
  );
  return tidy(described.find(Boolean) ?? '');
}

export function linkOf(document: Document, node: Node): PageLink {
  const { tree } = document;
  const url = document.absolute(tree.attribute(node, ADDRESS[tree.name(node)] ?? '') ?? '');
  return { text: linkText(document, node), url, rel: tidy(tree.attribute(node, 'rel') ?? '') };
}

function holds(text: string, part: string | RegExp | undefined): boolean {
  if (part === undefined) return true;
  return typeof part === 'string' ? folded(text).includes(folded(part)) : text.search(part) >= 0;
}

export const hasRel = (rel: string, wanted: string) => folded(rel).split(' ').includes(folded(wanted));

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
  return placedLinks(document, choice).map(({ node: _, ...link }) => link);
}

function placedLinks(document: Document, choice?: LinkChoice): PlacedLink[] {
  const ways = choice === undefined ? [{}] : criteriaOf(choice);
  const links = linkNodes(document, ways[0]?.rel ? [...SHOWN, 'link'] : SHOWN).map((node) => ({
    ...linkOf(document, node),
    node,
  }));
  return links.filter((link) => ways.some((criteria) => fits(link, criteria)));
}

/** The link that a choice means: a whole text or URL before a part of one, and a text before a URL. */
export function chooseLink(document: Document, choice: LinkChoice): PlacedLink {
  const [first = {}] = criteriaOf(choice);
  const found = placedLinks(document, choice);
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
