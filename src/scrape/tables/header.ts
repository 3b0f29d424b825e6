import type { Node, Tree } from '../html/tree.js';
import { lineOf, partsOf } from '../text.js';
import { isColumnName } from './column-names.js';
import type { Grid } from './grid.js';

/** Which rows hold the headings: from `start` up to `end`. Rows before `start` are titles or spacers. */
export interface Header {
  start: number;
  end: number;
}

/** Titles, spacers and headings are looked for in so many rows. */
const TOP_ROWS = 10;
const HEADING_CLASS = /head|hdr/i;

/** A heading as pages older than <th> write it: all in bold, or with a class that says so. */
function looksLikeHeading(tree: Tree, cell: Node): boolean {
  if ([cell, tree.parent(cell)].some((node) => HEADING_CLASS.test(tree.attribute(node, 'class') ?? ''))) return true;
  const [bold] = tree.find(['b', 'strong'], cell);
  return tree.name(cell) === 'th' || (bold !== undefined && lineOf(tree, bold) === lineOf(tree, cell));
}

/** Whether a second row in bold ends the headings of the first, and is not the row of someone who matters more. */
function isWrappedHeading(tree: Tree, upperCells: Node[], lowerCells: Node[]): boolean {
  const [upper = [], lower = []] = [upperCells, lowerCells].map((cells) => cells.map((cell) => lineOf(tree, cell)));
  if (/[\d@]/.test([...upper, ...lower].join())) return false;
  const fillsGap = lower.some((text, column) => text && !upper[column]);
  const words = lower.filter(Boolean);
  return (
    words.every((text) => /^\p{Ll}/u.test(text) || isColumnName(text)) ||
    (fillsGap && words.some((text) => /^\p{Ll}/u.test(text) || isColumnName(text)))
  );
}

const FOR_SCREEN_READERS = /\b(?:sr-only|visually-?hidden|screen-reader|element-invisible|show-for-sr|offscreen)/i;
const SORT_MARKS = /^[▲▼△▽▴▾↑↓⇅↕ ]+(?=\p{L})|(?<=\p{L})[▲▼△▽▴▾↑↓⇅↕ ]{1,4}$/gu;

/** A heading without the arrows and unseen words that say how its column can be sorted. */
export function headingOf(tree: Tree, cell: Node): string {
  const isHint = (node: Node) => {
    const classes = tree.attribute(node, 'class') ?? '';
    if (/\bmaterial-(?:icons|symbols)/.test(classes)) return true;
    return (
      FOR_SCREEN_READERS.test(classes) ||
      (/sort/i.test(classes) && /^(?:sort|asc|desc)(?:ed|ending)?\b/i.test(lineOf(tree, node)))
    );
  };
  const seen = partsOf(tree, cell, (node) => (isHint(node) ? ' ' : undefined)).join(' ');
  return seen.replace(SORT_MARKS, '') || lineOf(tree, cell);
}

export function findHeader(tree: Tree, grid: Grid): Header {
  const count = grid.height;
  const cells = (row: number) => grid.ownCells(row);
  const filled = (row: number) => cells(row).filter((cell) => lineOf(tree, cell) !== '');
  const isTh = (cell: Node) => tree.name(cell) === 'th' && tree.attribute(cell, 'scope') !== 'row';
  // A <th> followed only by empty cells heads its row; an empty corner before <th>s is part of a header.
  const hasTh = (row: number) => {
    const own = cells(row);
    if (!own.some(isTh)) return false;
    const shown = filled(row);
    return shown.length > 0 && shown.every(isTh) && (own.every(isTh) || shown.length > 1 || shown[0] !== own[0]);
  };
  const isBold = (row: number) =>
    filled(row).length >= Math.min(2, grid.width) && filled(row).every((cell) => looksLikeHeading(tree, cell));
  const spans = (row: number) => cells(row).some((cell) => grid.spanning.has(cell));

  // With no end tag, a <thead> holds the whole table and says nothing.
  const inHead = grid.headRows < count || count === 1 ? grid.headRows : 0;
  const isHeading = (row: number) => row < inHead || hasTh(row) || isBold(row);
  const isTitle = (row: number) => grid.isBanner(row) || filled(row).length === 0;

  let start = 0;
  while (start < Math.min(count, TOP_ROWS) && isTitle(start)) start++;
  if (start === count || !isHeading(start)) {
    // A lone wide heading over plain rows is all the header there is.
    return { start: 0, end: count > 0 && (inHead > 0 || hasTh(0)) ? Math.max(1, inHead) : 0 };
  }
  if (start < inHead) return { start, end: inHead };

  const same = hasTh(start) ? hasTh : isBold;
  const continues = (row: number) => row < Math.min(count, start + TOP_ROWS) && same(row) && !grid.isBanner(row);
  let bySpans = start + 1;
  while (continues(bySpans) && spans(bySpans - 1)) bySpans++;
  if (same === isBold) {
    if (!continues(bySpans)) return { start, end: bySpans };
    const hasBody = bySpans + 1 < count && !continues(bySpans + 1);
    return hasBody && isWrappedHeading(tree, cells(bySpans - 1), cells(bySpans))
      ? { start, end: bySpans + 1 }
      : { start: 0, end: 0 };
  }
  let end = bySpans;
  while (continues(end)) end++;
  // Where every row is made of <th>, they are only a style.
  return { start, end: end === count || end === start + TOP_ROWS ? bySpans : end };
}
