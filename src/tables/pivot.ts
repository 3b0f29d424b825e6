import { LegworkError } from '../core/index.js';
import type { Cell } from './cell.js';
import { MEASURES } from './figures.js';
import type { NumberOptions } from './number-column.js';
import { groupKey } from './tally.js';

/** The figure in each cell of a cross-table: one of these for a column, or by default the count of rows. */
export interface PivotOptions extends NumberOptions {
  sum?: string | undefined;
  mean?: string | undefined;
  min?: string | undefined;
  max?: string | undefined;
}

const MOST_CELLS = 10_000_000;

/** Each distinct value with its place, in order of first appearance. */
function placesOf(cells: Cell[]): Map<string, number> {
  return new Map([...new Set(cells.map(groupKey))].map((key, place) => [key, place]));
}

/** Spreads a tally by two columns. `down` and `across` are those columns as they stood, and give the order. */
export function pivotRows(
  tally: { columns: string[]; rows: Cell[][] },
  down: Cell[],
  across: Cell[],
  options: PivotOptions,
): [string[], Cell[][]] {
  if (tally.columns.length > 3) {
    throw new LegworkError('BAD_INPUT', 'A pivot has one figure in each cell; give one of sum, mean, min and max');
  }
  const rowOf = placesOf(down);
  const columnOf = placesOf(across);
  if (rowOf.size * columnOf.size > MOST_CELLS) {
    const size = `${rowOf.size} rows by ${columnOf.size} columns`;
    throw new LegworkError('LIMIT', `A pivot of ${size} has over ${MOST_CELLS} cells; tally by both columns instead`);
  }
  // No rows is a count of zero, but it is no sum or mean.
  const absent = MEASURES.some((measure) => options[measure] !== undefined) ? null : 0;
  const rows = Array.from(rowOf, () => new Array<Cell>(columnOf.size + 1).fill(absent));
  for (const [label = null, heading, figure = null] of tally.rows) {
    const row = rows[rowOf.get(groupKey(label)) ?? 0] ?? [];
    row[0] = label;
    row[1 + (columnOf.get(groupKey(heading)) ?? 0)] = figure;
  }
  return [[tally.columns[0] ?? '', ...Array.from(columnOf.keys(), (name) => name || '(empty)')], rows];
}
