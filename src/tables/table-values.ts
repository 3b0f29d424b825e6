// Reads the cells of a table as values, in the light of what is noted about the file that they came from.
import type { Warn } from '../core/index.js';
import type { Rows } from './cells/cell.js';
import { columnIndex } from './cells/columns.js';
import { notesOf } from './table-notes.js';
import type { ResultOptions } from './tally/result.js';
import { totalColumns, totalRows } from './tally/table-totals.js';
import { Tally } from './tally/tally.js';
import { type ColumnCells, numbersOf } from './values/column-values.js';
import { CommaEvidence } from './values/numbers/comma-evidence.js';
import { displayOf, formFor, hasLongFractions, type NumberDisplay } from './values/numbers/display.js';
import { type NumberOptions, type ValueOptions, withOptions } from './values/origin.js';

interface TableCells {
  columns: readonly string[];
  rows: Rows;
}

export function columnCells(table: TableCells, name: string, options: ValueOptions): ColumnCells {
  const { origin, lines } = notesOf(table);
  const commaShown = origin.commaShown ?? (() => new CommaEvidence().add(table.rows).proof());
  const index = columnIndex(table.columns, name, origin.name);
  return {
    name: table.columns[index] ?? name,
    cells: table.rows.map((row) => row[index] ?? null),
    lines,
    origin: withOptions({ ...origin, commaShown }, options),
  };
}

export function columnDisplay(table: TableCells, name: string, options: NumberOptions): NumberDisplay {
  const column = columnCells(table, name, { ...options, onWarning() {} });
  const known = notesOf(table).forms?.get(column.name);
  if (known) return displayOf(known);
  const { numbers, unit } = numbersOf(column);
  return displayOf(formFor(numbers, unit, column.name.startsWith('mean of ') || hasLongFractions(numbers)));
}

/** The rows and the columns that are no totals of others. */
export function partsOf(table: TableCells, options: { onWarning?: Warn | undefined }) {
  const { origin, lines } = notesOf(table);
  const { name: file, onWarning } = withOptions(origin, options);
  const totals = totalRows(table.rows, table.columns.length, { file, lines, onWarning });
  const parts = table.rows.filter((_, index) => !totals.has(index));
  const summedColumns = totalColumns(table.columns, parts, onWarning);
  return {
    rowIndexes: [...table.rows.keys()].filter((index) => !totals.has(index)),
    columns: table.columns.filter((name) => !summedColumns.includes(name)),
  };
}

/** The cells of a table's tally, and the notes that go with them. */
export function tallyOf(table: TableCells, by: string | readonly string[], options: ResultOptions) {
  const { origin, lines, forms: known } = notesOf(table);
  const unitOf = (index: number) => known?.get(table.columns[index] ?? '')?.unit;
  const source = { columns: table.columns, origin, unitOf };
  const tally = new Tally(source, by, options);
  tally.checkColumns(source);
  tally.add(source, table.rows, lines);
  const { columns, rows, forms } = tally.finish();
  return { columns, rows, notes: { origin: withOptions({ ...origin, name: undefined }, options), forms } };
}
