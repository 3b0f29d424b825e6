import { isWebAddress, withoutFragment } from './address.js';
import type { Document } from './document.js';
import type { Node } from './html/tree.js';
import { hasRel, linkNodes, linkOf, linkText } from './links.js';
import { folded, isHidden, lineOf } from './text.js';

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
  const text = linkText(document, node);
  const described = ['aria-label', 'title'].map((name) => tree.attribute(node, name) ?? '');
  if ([text, ...described].some(saysNext)) return 3;
  // An arrow in a row of data opens that row.
  const score = /^[>›→]$/.test(text) ? 2 : Number(/^(»|>>)$/.test(text));
  const row = score && tree.closest(node, (at) => tree.name(at) === 'tr');
  if (row && tree.find(['table'], row).length > 0) return score;
  return row && /\p{L}{3}/u.test(lineOf(tree, row).replace(/page|prev\w*|first|last/gi, '')) ? 0 : score;
}

const PAGE_IN_ADDRESS = /page|start|offset|[?&;](?:p|pg|pn|from|first|skip)=/i;

/** In a pager of numbers only, as in "1 [2] 3", the link after the number that is no link or is marked as current. */
function nextByNumber({ tree }: Document, links: Node[]): Node[] {
  const numbered = new Set(
    links.filter(
      (link) => PAGE_IN_ADDRESS.test(tree.attribute(link, 'href') ?? '') && /^\W?\d+\W?$/.test(lineOf(tree, link)),
    ),
  );
  const isCurrent = (node: Node) =>
    tree.has(node, 'aria-current') || /\b(?:active|current|selected)\b/.test(tree.attribute(node, 'class') ?? '');
  const found: Node[] = [];
  let current = Number.NaN;
  if (numbered.size === 0) return found;
  tree.walk(tree.root, (node) => {
    const isLink = tree.name(node) === 'a' && tree.has(node, 'href');
    if (!isLink && tree.name(node) !== '#text') return !isHidden(tree, node);
    const word = (isLink ? lineOf(tree, node) : tree.data(node)).match(/[\p{L}\p{N}]+/gu)?.at(-1);
    if (numbered.has(node) && Number(word) === current + 1) found.push(node);
    if (word) current = !isLink || isCurrent(node) || isCurrent(tree.parent(node)) ? Number(word) : Number.NaN;
    return false;
  });
  return found;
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
  const links = linkNodes(document, ['a', 'area', 'link']);
  const scored = links.map((node) => ({ node, score: nextness(document, node) })).filter(({ score }) => score > 0);
  // A double arrow beside numbers may well mean "last".
  const candidates = [...scored, ...nextByNumber(document, links).map((node) => ({ node, score: 1.5 }))]
    .filter(({ node }) => isUsable(node))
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
