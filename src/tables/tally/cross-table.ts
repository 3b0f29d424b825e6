import { LegworkError } from '../../core/index.js';
import { type Cell, cellText } from '../cells/cell.js';
import { quietly, rowOrder, sortedIndexes, sortValues } from '../values/order.js';
import type { Origin } from '../values/origin.js';
import type { LabelledGroup } from './arrange.js';
import { DistinctCells, Groups } from './groups.js';

const MOST_CELLS = 10_000_000;

/** The labels of a cross-table, and the group in each of its cells. */
export interface CrossTable {
  headings: string[];
  rows: { labels: Cell[]; groups: (number | undefined)[] }[];
}

/**
 * Spreads the last label of each entry across. The rows are those of `down`, in its order. Headings that are dates or
 * numbers stand in their own order unless `isInOrder` already, and others as they first appear.
 */
export function crossTable(
  entries: readonly LabelledGroup[],
  down: readonly LabelledGroup[],
  isInOrder: boolean,
  origin: Origin,
): CrossTable {
  const distinct = new DistinctCells();
  for (const { labels } of entries) distinct.numberOf(labels.at(-1));
  const { cells } = distinct;
  if (down.length * cells.length > MOST_CELLS) {
    const size = `${down.length} rows by ${cells.length} columns`;
    throw new LegworkError(
      'LIMIT',
      `A cross-table of ${size} has over ${MOST_CELLS} cells; tally by both columns instead`,
    );
  }
  const values = isInOrder ? undefined : quietly(sortValues, cells, origin);
  const order = sortedIndexes(cells.length, values ? [rowOrder(cells, values)] : []);
  const places = new Map(order.map((index, place) => [index, place]));
  const rowNumbers = new Groups(down[0]?.labels.length ?? 1);
  const rows = down.map(({ labels }) => {
    rowNumbers.numberOf(labels);
    return { labels, groups: new Array<number | undefined>(cells.length).fill(undefined) };
  });
  for (const { labels, group } of entries) {
    const row = rows[rowNumbers.numberOf(labels)];
    if (row) row.groups[places.get(distinct.numberOf(labels.at(-1))) as number] = group;
  }
  return { headings: order.map((index) => cellText(cells[index]) || '(empty)'), rows };
}
