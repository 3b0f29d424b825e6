// What the cells of a column show it to be.
import { type Cell, cellText, Table } from '../../tables/index.js';

export const SAMPLE = 50;

/** Whether one cell reads as a number. */
export function isNumber(cell: Cell): boolean {
  return new Table(['cell'], [[cell]]).isNumeric('cell');
}

export function filledCells(table: Table, name: string): Cell[] {
  return table.column(name).filter((cell) => cellText(cell).trim() !== '');
}

/** Whether a column is meant as quantities. One with a few bad cells is, so that they are reported, not passed over. */
export function holdsQuantities(table: Table, name: string): boolean {
  const cells = filledCells(table, name);
  if (cells.some((cell) => typeof cell === 'string' && /^0\d+$/.test(cell))) return false;
  if (table.isNumeric(name)) return true;
  const sample = cells.slice(0, SAMPLE);
  return name !== table.columns[0] && sample.length > 0 && sample.filter(isNumber).length * 2 >= sample.length;
}

/** Whether a column is mostly of cells such as `0:12:30`, which may be durations or times of day. */
export function mayHoldDurations(table: Table, name: string): boolean {
  const sample = filledCells(table, name).slice(0, SAMPLE).map(cellText);
  const durations = sample.filter((text) => /^-?(\d+ days?,? )?\d+:\d\d[\d:.,]*$/.test(text.trim()));
  return durations.length * 2 > sample.length;
}

/** How many different rows these columns have. */
export function distinctCount(table: Table, names: readonly string[]): number {
  const columns = names.map((name) => table.column(name));
  return new Set(table.rows.map((_, row) => columns.map((cells) => cellText(cells[row])).join('\0'))).size;
}
