import type { Tree } from '../html/tree.js';
import { lineOf } from '../text.js';
import type { Grid } from './grid.js';

const NAMED_AS_DETAIL = /(?:^|[\s_-])(?:details?|more|child|expanded|collapse)(?:$|[\s_-]|row)/i;

/**
 * The rows that only say more about the row above, in one wide cell. Section headings look the same, but come before
 * their rows. So a wide row counts as detail if its class says so, or if each record is followed by one.
 */
export function detailRowsOf(tree: Tree, grid: Grid, firstRow: number): Set<number> {
  if (grid.spanning.size === 0 || grid.width < 2) return new Set();
  const rows: { at: number; isWide: boolean }[] = [];
  for (let at = firstRow; at < grid.height; at++) {
    const cells = grid.ownCells(at);
    const filled = cells.some((cell) => grid.spanning.has(cell)) ? cells.filter((cell) => lineOf(tree, cell)) : cells;
    const [only] = filled.length === 1 ? filled : [];
    const reach = only && grid.spanning.has(only) ? grid.slots(at).filter((slot) => slot === only).length : 0;
    if (filled.length > 0) rows.push({ at, isWide: reach > 1 && reach >= grid.width - 1 });
  }
  const followers = rows.filter(({ isWide }, index) => isWide && rows[index - 1]?.isWide === false);
  const recordCount = rows.filter(({ isWide }) => !isWide).length;
  const alternates = recordCount > 1 && followers.length === recordCount && !rows[0]?.isWide;
  const isNamed = (at: number) => NAMED_AS_DETAIL.test(tree.attribute(grid.rowNodes[at] ?? 0, 'class') ?? '');
  return new Set(followers.map(({ at }) => at).filter((at) => alternates || isNamed(at)));
}
