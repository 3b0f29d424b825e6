import type { HttpRequest } from '../../http/index.js';
import type { Document } from '../document.js';
import { type Control, isSubmitter } from '../forms/controls.js';
import { formsOf } from '../forms/form.js';
import { postBackButtons, postBackOf } from '../forms/postback.js';
import type { Node, Tree } from '../html/tree.js';
import { hasRel, linkNodes, linkText } from '../links.js';
import { folded, isHidden, lineOf } from '../text.js';
import { type Hindrance, isUsable, LEAVES_HOST, requestBehind } from './link-request.js';

const ARROWS = /[>›»→▶►⟩❯]|\.{3}|…|[[\]()]/g;
const NEXT_WORDS =
  /^(next( page| results?| \d+( \p{L}+)?)?|more results|weiter|nächste( seite)?|(page )?suivante?|siguiente|volgende|次へ|下一页)$/u;

/** Whether a link or button says "next", in words. */
function saysNext(text: string): boolean {
  return text !== '' && text.length < 40 && NEXT_WORDS.test(folded(text.replace(ARROWS, ' ')));
}

const holdsData = (tree: Tree, node: Node) =>
  /\p{L}{3}/u.test(lineOf(tree, node).replace(/pages?|prev\w*|next|first|last/gi, ''));

/** How sure it is that a link leads to the next page, from 0. Where there is a single arrow, a double one is "last". */
function nextness(document: Document, node: Node): number {
  const { tree } = document;
  if (hasRel(tree.attribute(node, 'rel') ?? '', 'next') || postBackOf(tree, node)?.argument === 'Page$Next') return 4;
  if (tree.name(node) === 'link') return 0;
  const text = linkText(document, node);
  const described = ['aria-label', 'title'].map((name) => tree.attribute(node, name) ?? '');
  if ([text, ...described].some(saysNext)) return 3;
  // An arrow in a row of data opens that row.
  const score = /^[>›→]$/.test(text) ? 2 : Number(/^(»|>>)$/.test(text));
  const row = score && tree.closest(node, (at) => tree.name(at) === 'tr');
  if (row && tree.find(['table'], row).length > 0) return score;
  return row && holdsData(tree, row) ? 0 : score;
}

const PAGE_IN_ADDRESS = /page|start|offset|[?&;](?:p|pg|pn|from|first|skip)=/i;
/** WebForms shows ten numbers at a time, and leads to the eleventh page through these dots. */
const DOTS = /^(\.{3}|…)$/;

function isPageNumber(tree: Tree, link: Node): boolean {
  const postBack = postBackOf(tree, link);
  const speaksOfPages = PAGE_IN_ADDRESS.test(tree.attribute(link, 'href') ?? '');
  if (!postBack) return speaksOfPages && /^\W?\d+\W?$/.test(lineOf(tree, link));
  const text = lineOf(tree, link);
  if (!/^\W?\d+\W?$/.test(text) && !DOTS.test(text)) return false;
  if (postBack.argument) return /^(?:page\W?)?\d{1,3}$|^page\W?\d+$/i.test(postBack.argument);
  // A DataGrid or a repeater names its links by place alone, as it does those in its rows.
  const parent = tree.parent(link);
  return speaksOfPages || !holdsData(tree, tree.name(parent) === 'td' ? tree.parent(parent) : parent);
}

/** In a pager of numbers only, as in "1 [2] 3", the link after the number that is no link or is marked as current. */
function nextByNumber({ tree }: Document, links: Node[]): Node[] {
  const numbered = new Set(links.filter((link) => isPageNumber(tree, link)));
  const isCurrent = (node: Node) =>
    tree.has(node, 'aria-current') ||
    /\b(?:active|current|selected)\b|CurrentPage/.test(tree.attribute(node, 'class') ?? '');
  const found: Node[] = [];
  let current = Number.NaN;
  if (numbered.size === 0) return found;
  tree.walk(tree.root, (node) => {
    const isLink = tree.name(node) === 'a' && tree.has(node, 'href');
    if (!isLink && tree.name(node) !== '#text') return !isHidden(tree, node);
    const text = isLink ? lineOf(tree, node) : tree.data(node);
    const word = text.match(/[\p{L}\p{N}]+/gu)?.at(-1);
    const follows = Number(word) === current + 1 || (DOTS.test(text) && current > 0 && leadsPast(tree, node, current));
    if (numbered.has(node) && follows) found.push(node);
    if (word) current = !isLink || isCurrent(node) || isCurrent(tree.parent(node)) ? Number(word) : Number.NaN;
    return false;
  });
  return found;
}

/** Dots also stand before the numbers, and lead back. There the number before them is a cell of the last row. */
function leadsPast(tree: Tree, dots: Node, page: number): boolean {
  const stated = /\d+$/.exec(postBackOf(tree, dots)?.argument ?? '')?.[0];
  if (stated) return Number(stated) === page + 1;
  return new RegExp(`\\b${page}\\W*?(\\.{3}|…)\\W*$`).test(lineOf(tree, tree.parent(dots))) && isLastLink(tree, dots);
}

const isLastLink = (tree: Tree, link: Node) => tree.find(['a'], tree.parent(link)).at(-1) === link;

/** Where there is something to tick or write, "Next" is a step in a task, and pressing it may have effects. */
const isTask = (controls: Control[]) =>
  controls.some(({ type }) => /^(radio|checkbox|textarea|file|password)$/.test(type));

/** WebForms puts a whole page into one form, so there it is the button's own name that tells a pager from a task. */
function isNamedAsPager(tree: Tree, node: Node): boolean {
  const { target = tree.attribute(node, 'name'), argument = '' } = postBackOf(tree, node) ?? {};
  const names = `${target} ${argument} ${tree.attribute(node, 'class')}`.replace(/MasterPage|PageContent/gi, '');
  return /pag(?:e|ing|ination)|grid|\bgv|repeater|results/i.test(names) && !/wizard/i.test(names);
}

function nextButtons(document: Document): Node[] {
  const { tree } = document;
  return formsOf(document).flatMap(({ controls }) => {
    const scripted = postBackButtons(document, controls).filter(({ node }) => !tree.has(node, 'href'));
    const isWebForm = controls.some(({ name }) => name === '__VIEWSTATE');
    return [...controls.filter(isSubmitter), ...scripted]
      .filter(({ node, labels }) => labels.some(saysNext) || postBackOf(tree, node)?.argument === 'Page$Next')
      .filter(({ node, disabled }) => !disabled && (!isTask(controls) || (isWebForm && isNamedAsPager(tree, node))))
      .map(({ node }) => node);
  });
}

function mayBeTask(document: Document, link: Node): boolean {
  const { tree } = document;
  if (!postBackOf(tree, link) || isNamedAsPager(tree, link) || isPageNumber(tree, link)) return false;
  return formsOf(document).some(({ controls }) => isTask(controls));
}

/** The request for the next page on the same host, or why it cannot be made, or undefined if there is no next page. */
export function nextPageRequest(document: Document): HttpRequest | Hindrance | undefined {
  const links = linkNodes(document, ['a', 'area', 'link']);
  const scored = links.map((node) => ({ node, score: nextness(document, node) })).filter(({ score }) => score > 0);
  // A double arrow beside numbers may well mean "last".
  const ranked = [...scored, ...nextByNumber(document, links).map((node) => ({ node, score: 1.5 }))]
    .sort((a, b) => b.score - a.score)
    .map(({ node }) => node);
  let hindrance: Hindrance | undefined;
  for (const node of [...ranked, ...nextButtons(document)].filter((one) => isUsable(document.tree, one))) {
    const request =
      ranked.includes(node) && mayBeTask(document, node) ? 'may be a step in a task' : requestBehind(document, node);
    if (typeof request === 'object') return request;
    const isOverruled = request === LEAVES_HOST || request === 'may be a step in a task';
    hindrance ??= isOverruled ? `${request}; to follow it, name it with next (--next)` : request;
  }
  return hindrance;
}
