import type { Node, Tree } from '../html/tree.js';
import { lineOf } from '../text.js';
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
  if (same === isBold) return continues(bySpans) ? { start: 0, end: 0 } : { start, end: bySpans };
  let end = bySpans;
  while (continues(end)) end++;
  // Where every row is made of <th>, they are only a style.
  return { start, end: end === count || end === start + TOP_ROWS ? bySpans : end };
}
