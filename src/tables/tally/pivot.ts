import { LegworkError } from '../../core/index.js';
import { type Cell, cellText } from '../cells/cell.js';
import type { NumberOptions } from '../values/origin.js';
import { MEASURES } from './figures.js';
import { Distinct } from './groups.js';

/** The figure in each cell of a cross-table: one of these for a column, or by default the count of rows. */
export interface PivotOptions extends NumberOptions {
  sum?: string | undefined;
  mean?: string | undefined;
  min?: string | undefined;
  max?: string | undefined;
}

const MOST_CELLS = 10_000_000;

function distinctOf(cells: Cell[]): Distinct {
  const distinct = new Distinct();
  for (const cell of cells) distinct.numberOf(cell);
  return distinct;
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
  const [labels, headings] = [distinctOf(down), distinctOf(across)];
  if (labels.cells.length * headings.cells.length > MOST_CELLS) {
    const size = `${labels.cells.length} rows by ${headings.cells.length} columns`;
    throw new LegworkError('LIMIT', `A pivot of ${size} has over ${MOST_CELLS} cells; tally by both columns instead`);
  }
  // No rows is a count of zero, but it is no sum or mean.
  const absent = MEASURES.some((measure) => options[measure] !== undefined) ? null : 0;
  const rows = labels.cells.map((label) => [label, ...headings.cells.map(() => absent)]);
  for (const [label, heading, figure = null] of tally.rows) {
    (rows[labels.numberOf(label)] as Cell[])[1 + headings.numberOf(heading)] = figure;
  }
  return [[tally.columns[0] ?? '', ...headings.cells.map((cell) => cellText(cell) || '(empty)')], rows];
}
