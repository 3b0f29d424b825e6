import type { HttpRequest } from '../../http/index.js';
import { withoutFragment } from '../address.js';
import type { Document } from '../document.js';
import type { Node, Tree } from '../html/tree.js';
import { linkText } from '../links.js';
import { isHidden, tidy } from '../text.js';
import { type Hindrance, isUsable, requestBehind } from './link-request.js';

/** A letter, or a range such as "A-F", of an index. */
interface IndexEntry {
  label: string;
  /** Its first and last letter, as capitals. */
  from: string;
  to: string;
  /** Its link or button, or 0 for the letter that is being shown or has nobody under it. */
  node: Node;
}

const LETTER = String.raw`[\p{Lu}\p{Ll}\p{sc=Hiragana}\p{sc=Katakana}ㄱ-ㅎ]`;
const ENTRY = new RegExp(
  `^\\P{L}{0,2}?(${LETTER})(?: ?(?:[-–—/~〜,]|to|bis) ?(?:${LETTER}[-/, ]{1,2})*(${LETTER}))?行?(?: ?\\(\\d+\\))?[^\\p{L}\\p{N}]{0,2}$`,
  'u',
);
/** Letters that share a link, as in "XYZ", or count as one, as the Czech "Ch" and the Scottish "Mc" do. */
const LETTER_GROUP = /^(?:\p{Lu}{2,4}|Ch|Ll|Mc|Mac|Sch|St)$/u;
const FIRST_LETTERS = /^[AАΑあア]/;
/** So many letters in order are an index wherever they begin. Fewer may be languages, as "D F I" is in Switzerland. */
const SURELY_AN_INDEX = 6;
/** In a long table, an index stands within so many rows of the top, or in the last. */
const TOP_ROWS = 100;

function entryOf(label: string, node: Node): IndexEntry | undefined {
  const [, from, to = from] = label.length < 16 ? (ENTRY.exec(label) ?? []) : [];
  if (from && to && !/\d/.test(label.replace(/\(\d+\)/, '')))
    return { label, from: from.toUpperCase(), to: to.toUpperCase(), node };
  const isInOrder = [...label].every((letter, at) => at === 0 || letter.charCodeAt(0) === label.charCodeAt(at - 1) + 1);
  if (!LETTER_GROUP.test(label) || !(isInOrder || /\p{Ll}/u.test(label))) return undefined;
  return { label, from: label.charAt(0), to: isInOrder ? label.charAt(label.length - 1) : label.charAt(0), node };
}

function labelOf(document: Document, node: Node): string | undefined {
  const { tree } = document;
  const name = tree.name(node);
  if (name === 'input')
    return /^(submit|button)$/i.test(tree.attribute(node, 'type') ?? '')
      ? tidy(tree.attribute(node, 'value') ?? '')
      : undefined;
  return name === 'button' || (/^(a|area)$/.test(name) && tree.has(node, 'href'))
    ? linkText(document, node)
    : undefined;
}

const isInFooter = (tree: Tree, node: Node) =>
  tree.name(node) === 'footer' || tree.attribute(node, 'role') === 'contentinfo';

/** Each stretch of the page that holds nothing but letters and what parts them. */
function runsOfLetters(document: Document): IndexEntry[][] {
  const { tree } = document;
  const runs: IndexEntry[][] = [];
  let run: IndexEntry[] = [];
  const add = (entry: IndexEntry | undefined) => {
    const startsAgain = entry && run.length > 0 && FIRST_LETTERS.test(entry.from);
    if (run.length > 0 && (!entry || startsAgain)) {
      if (run.length > 1) runs.push(run);
      run = [];
    }
    if (entry) run.push(entry);
  };
  const rowsSeen = new Map<Node, number>();
  const isDeepInTable = (row: Node) => {
    const count = (rowsSeen.get(tree.parent(row)) ?? 0) + 1;
    rowsSeen.set(tree.parent(row), count);
    return count > TOP_ROWS && Boolean(tree.next(tree.next(row)));
  };
  tree.walk(tree.root, (node) => {
    if (tree.name(node) === 'tr' && isDeepInTable(node)) return false;
    if (tree.name(node) === '#text') {
      const text = tree.data(node);
      const words = run.length > 0 || text.length < 16 || /\bA\W*$/.test(text) ? text.split(/[\s|·•]+/) : [];
      for (const word of words) if (/\p{L}/u.test(word)) add(entryOf(word, 0));
      return false;
    }
    if (isHidden(tree, node) || isInFooter(tree, node)) return false;
    const label = labelOf(document, node);
    if (label !== undefined && /\p{L}/u.test(label)) add(entryOf(label, node));
    return label === undefined;
  });
  add(undefined);
  return runs;
}

function isIndex(entries: IndexEntry[]): boolean {
  const steps = entries.slice(1).map(({ from }, at) => from.localeCompare(entries[at]?.from ?? '', 'en'));
  // Alphabets differ in where they put letters such as Å, so a long index may step back now and then.
  const isInOrder = steps.filter((step) => step <= 0).length <= entries.length / 7;
  const hasRanges = entries.some(({ from, to }) => from !== to);
  const enough = FIRST_LETTERS.test(entries[0]?.from ?? '') ? (hasRanges ? 2 : 3) : SURELY_AN_INDEX;
  return isInOrder && entries.length >= enough && entries.some(({ node }) => node);
}

/** A letter of an index, with the way to its page: a request, why none can be made, or nothing if it has no page. */
export interface IndexLetter extends IndexEntry {
  request: HttpRequest | Hindrance | undefined;
}

function requestOf(document: Document, { node }: IndexEntry): IndexLetter['request'] {
  const { tree } = document;
  if (!node || !isUsable(tree, node)) return undefined;
  // A letter that leads to a heading further down needs no request, whatever its script does besides.
  const [path = '', fragment] = (tree.attribute(node, 'href') ?? '').split('#');
  const isHere = path === '' || document.absolute(path) === withoutFragment(document.url ?? '');
  return fragment && isHere && !/PostBack/.test(tree.attribute(node, 'onclick') ?? '')
    ? undefined
    : requestBehind(document, node);
}

/** Whether the letters lead to other pages. They may all lead to headings on this page, or on one other. */
function leadsToPages({ tree }: Document, letters: IndexLetter[]): boolean {
  const links = letters.filter(({ request }) => request).map(({ node }) => tree.attribute(node, 'href') ?? '');
  const areJumps =
    links.length > 1 && links.every((href) => /.#./.test(href)) && new Set(links.map(withoutFragment)).size === 1;
  return links.length > 0 && !areJumps;
}

/** The page's A to Z index, if it has one whose letters lead to other pages. */
export function letterIndexOf(document: Document): IndexLetter[] | undefined {
  const { tree } = document;
  const indexes = runsOfLetters(document)
    .filter(isIndex)
    .map((entries) => entries.map((entry) => ({ ...entry, request: requestOf(document, entry) })))
    .filter((letters) => leadsToPages(document, letters));
  // The A to Z of a whole site stands in its header.
  const isInHeader = ({ node }: IndexLetter) => Boolean(tree.closest(node, (at) => tree.name(at) === 'header'));
  return indexes.find((letters) => !letters.some(isInHeader)) ?? indexes[0];
}
