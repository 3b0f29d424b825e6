// Finds the totals of a table that is held in memory.
import type { Warn } from '../../core/index.js';
import { cellText, quote, type Rows } from '../cells/cell.js';
import { quantityOf } from '../values/numbers/number-column.js';
import { totalLabelIn, totalLabelOf } from '../values/total-labels.js';
import { addsUpTo, countedNote, leftOutNote, TotalFinder } from './totals.js';

interface RowPlaces {
  file: string | undefined;
  lines: readonly number[] | undefined;
  onWarning: Warn;
}

const figureAt = (row: Rows[number], index: number) => quantityOf(cellText(row[index]));

/** The indexes of the rows that are called totals and, in some column, are the sum of others. */
export function totalRows(rows: Rows, width: number, { file, lines, onWarning }: RowPlaces): Set<number> {
  const labels = rows.map(totalLabelIn);
  const first = rows[labels.findIndex(Boolean)];
  if (!first) return new Set();
  const findings = Array.from({ length: width }, (_, index) => index)
    .filter((index) => figureAt(first, index))
    .map((index) => {
      const finder = new TotalFinder<number>();
      for (const [at, row] of rows.entries()) {
        const [label, figure] = [labels[at], figureAt(row, index)];
        if (label) finder.addCandidate({ row: at, label, figure, place: { file, at: lines?.[at] ?? at + 1 } });
        else if (figure) finder.addPart(figure);
      }
      return finder.finish();
    });
  const [{ totals, suspects } = { totals: [], suspects: [] }] = findings.sort(
    (a, b) => b.totals.length - a.totals.length,
  );
  if (totals.length > 0) onWarning(leftOutNote(totals));
  if (suspects.length > 0) onWarning(countedNote(suspects));
  return new Set(totals.map(({ row }) => row));
}

/** Whether the cells at `total` are, in every row, the sum of two or more neighbours on the side of `step`. */
function isSumOfNeighbours(rows: Rows, total: number, step: -1 | 1, width: number, mark: 'point' | 'comma'): boolean {
  const filled = rows.filter((row) => figureAt(row, total));
  const sums = filled.map(() => 0);
  for (let index = total + step, count = 1; index >= 0 && index < width; index += step, count++) {
    for (const [at, row] of filled.entries()) sums[at] = (sums[at] ?? 0) + (figureAt(row, index)?.[mark] ?? 0);
    const matches = (row: Rows[number], at: number) =>
      addsUpTo(sums[at] ?? 0, count, figureAt(row, total)?.[mark] ?? 0);
    if (count > 1 && filled.length > 0 && filled.every(matches)) return true;
  }
  return false;
}

/** The names of the columns that are called totals and are the sum of the columns beside them. */
export function totalColumns(columns: readonly string[], rows: Rows, onWarning: Warn): string[] {
  const isSum = (index: number) =>
    ([-1, 1] as const).some((step) =>
      (['point', 'comma'] as const).some((mark) => isSumOfNeighbours(rows, index, step, columns.length, mark)),
    );
  const totals = columns.filter((name, index) => totalLabelOf(name) && isSum(index));
  for (const name of totals) onWarning(`The column ${quote(name)} is the total of those beside it, and is left out`);
  return totals;
}
