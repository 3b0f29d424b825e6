import type { Warn } from '../../core/index.js';
import { cellText, type NumberDisplay, type Table } from '../../tables/index.js';
import type { ChartKind, ChartOptions } from '../options.js';
import type { NumberForm } from '../wording/numbers.js';
import { chooseColumns } from './columns.js';
import { checkSize, columnOf, type Dataset } from './dataset.js';
import { spreadIntoSeries } from './long-rows.js';
import { inNaturalOrder } from './natural-order.js';
import { holdsDates, inTimeOrder, joinedDates, withTimes } from './time-labels.js';
import { rowsWithoutTotals, withoutTotalRows } from './totals.js';

/** The cells of some columns as one text for each row. */
function joinedCells(table: Table, names: string[]): string[] {
  return table.select(names).rows.map((row) => {
    const cells = row.map(cellText);
    // The last row of a tally is "Other" in every column.
    return cells.every((cell) => cell === 'Other') ? 'Other' : cells.join(' / ');
  });
}

/** The unit and rounding of the columns, if they all have one unit. */
function sharedForm(displays: NumberDisplay[], warn: Warn): NumberForm {
  const units = [...new Set(displays.map(({ unit }) => unit))].filter(Boolean);
  if (units.length > 1) {
    warn(
      `Columns in ${units.join(' and ')} share one axis, without their units; choose with --values (the values option)`,
    );
  }
  const [first] = displays;
  if (!first || displays.some(({ unit }) => unit !== first.unit)) return { unit: '' };
  if (first.unit.includes(':')) return { unit: '', duration: first.format };
  const places = displays.flatMap(({ decimals }) => decimals ?? []);
  return { unit: first.unit, decimals: places.length === displays.length ? Math.max(...places) : undefined };
}

function dateColumn(table: Table, label: string[]): Table | undefined {
  if (label.length > 1) return joinedDates(table, label);
  return label.some((name) => holdsDates(table, name)) ? table.select(label) : undefined;
}

/** How the rows of a dataset stand in the table that they came from. */
interface RowSource {
  table: Table;
  label: string[];
  series: string[];
}

/** Places the rows in time, gathers them into series, and orders them. */
function arranged(rows: Dataset, from: RowSource, kind: ChartKind, options: ChartOptions, warn: Warn): Dataset {
  const { table, label, series } = from;
  const mayReorder = kind !== 'pie' && options.timeAxis !== false;
  const dates = mayReorder ? dateColumn(table, label) : undefined;
  const named = series.length > 0 ? { ...rows, seriesNames: joinedCells(table, series) } : rows;
  const { seriesNames, ...timed } = dates ? withTimes(named, dates, options, warn) : named;
  const data = seriesNames ? spreadIntoSeries(timed, seriesNames) : timed;
  if (data.times) return inTimeOrder(data, kind === 'bar', warn);
  const names = { label: label.join(' / '), figure: rows.series[0]?.name ?? '' };
  return mayReorder && !dates ? inNaturalOrder(data, kind, names, warn) : data;
}

export function fromTable(whole: Table, kind: ChartKind, options: ChartOptions, warn: Warn): Dataset {
  checkSize(whole.length, 1);
  const parts = options.totals === 'keep' ? undefined : rowsWithoutTotals(whole, warn);
  const table = parts && parts.size < whole.length ? whole.filter((_, row) => parts.has(row)) : whole;
  const { label, series, values } = chooseColumns(table, kind, options, warn);
  // One row that nothing names is `{ "Perl": 45, "Tcl": 10 }` read from a file: its columns are the labels.
  const isAcross = table.length === 1 && label.length === 0 && values.length > 1;
  if (!isAcross) checkSize(table.length, values.length);
  const columns = values.map((name) => ({ name, values: table.numbers(name, { onWarning: warn }) }));
  const form = sharedForm(
    values.map((name) => table.display(name)),
    warn,
  );
  if (isAcross) {
    const across = { labels: values, series: [{ name: '', values: columns.flatMap((one) => one.values) }], form };
    return fromLabelled(across, kind, options, warn);
  }
  const labels = label.length > 0 ? joinedCells(table, label) : table.rows.map((_, row) => String(row + 1));
  return arranged({ labels, series: columns, form }, { table, label, series }, kind, options, warn);
}

/** As `fromTable`, for data whose labels and series are settled. */
export function fromLabelled(given: Dataset, kind: ChartKind, options: ChartOptions, warn: Warn): Dataset {
  const data = options.totals === 'keep' ? given : withoutTotalRows(given, warn);
  return arranged(data, { table: columnOf(data.labels), label: ['label'], series: [] }, kind, options, warn);
}
