// Turns each shape of data that a chart accepts into one checked Dataset.

import { LegworkError, plural, type Warn } from '../../core/index.js';
import { cellText, Table } from '../../tables/index.js';
import { type ChartKind, type ChartOptions, shown } from '../options.js';
import { tidyText } from '../wording/tidy-text.js';
import { chooseColumns, isNumber } from './columns.js';
import type { Dataset, Series } from './dataset.js';

/** A number, text that reads as one, or a gap. */
export type ChartValue = number | bigint | string | null | undefined;

/** Labels, and any number of series with one value for each label. */
export interface ChartSeries {
  labels: readonly (string | number | Date)[];
  series: readonly { name?: string | undefined; values: readonly ChartValue[] }[];
}

/** A Table, records, `{ Perl: 45, Tcl: 10 }`, a Map, `[label, value]` pairs, numbers, or labels with series. */
export type ChartData =
  | Table
  | ChartSeries
  | ReadonlyMap<unknown, ChartValue>
  | Readonly<Record<string, ChartValue>>
  | Iterable<object | number | null>;

const MOST_SERIES = 100;
const MOST_VALUES = 200_000;
/** Sums and ticks of values within these sizes stay far from the limits of a double. */
const [SMALLEST, LARGEST] = [1e-100, 1e100];

const refuse = (message: string) => new LegworkError('BAD_INPUT', message);
const noData = (why: string) => refuse(`There is no data to chart: ${why}`);

function labelText(label: unknown): string {
  if (label instanceof Date) return (label.toJSON() ?? 'Invalid Date').replace('T00:00:00.000Z', '');
  if (label === null || label === undefined) return '';
  if (typeof label !== 'object' || label instanceof URL) return String(label);
  throw refuse(`A label or a name must be text, a number or a date, not ${shown(label)}`);
}

function checkSize(labels: number, series: number): void {
  if (labels === 0) throw noData('it has no rows');
  if (series <= MOST_SERIES && labels * series <= MOST_VALUES) return;
  throw new LegworkError(
    'LIMIT',
    `${plural(labels, 'row')} in ${series} series are too many for one chart, which takes ${MOST_SERIES} series and ` +
      `${MOST_VALUES} values; tally them first, or choose columns with values (--values)`,
  );
}

function fromTable(table: Table, options: ChartOptions, onWarning: Warn): Dataset {
  checkSize(table.length, 1);
  const { label, values } = chooseColumns(table, options);
  // One row that nothing names is `{ "Perl": 45, "Tcl": 10 }` read from a file: its columns are the labels.
  const isAcross = table.length === 1 && label.length === 0 && values.length > 1;
  if (!isAcross) checkSize(table.length, values.length);
  const parts = label.map((name) => table.column(name).map(cellText));
  const labelAt = (row: number) => {
    const cells = parts.map((part) => part[row]);
    // The last row of a tally is "Other" in every column.
    return cells.every((cell) => cell === 'Other') ? 'Other' : cells.join(' / ');
  };
  const unitOf = (name: string) => /%|[A-Z]{0,2}\p{Sc}/u.exec(table.column(name).map(cellText).join(' '))?.[0] ?? '';
  const [unit = '', ...otherUnits] = new Set(values.map(unitOf));
  const series = values.map((name) => ({ name, values: table.numbers(name, { onWarning }) }));
  return {
    labels: isAcross ? values : table.rows.map((_, row) => (parts.length > 0 ? labelAt(row) : String(row + 1))),
    series: isAcross ? [{ name: '', values: series.flatMap((one) => one.values) }] : series,
    unit: otherUnits.length === 0 ? unit : '',
  };
}

function numbersOf(given: unknown[], labels: string[], name: string, onWarning: Warn): Series['values'] {
  for (const [index, value] of given.entries()) {
    const isText = typeof value === 'string' && (value.trim() === '' || isNumber(value));
    if (isText || Number.isFinite(value ?? 0) || typeof value === 'bigint') continue;
    const place = `${shown(labels[index])}${name && ` in ${shown(name)}`}`;
    throw refuse(`The value of ${place} is ${shown(value)}, which is not a number; give a number, or null for a gap`);
  }
  const rows = given.map((value) => [value]);
  return new Table([name || 'value'], rows).numbers(name || 'value', { onWarning });
}

function fromSeries(given: unknown, series: unknown, onWarning: Warn): Dataset {
  if (!Array.isArray(given) || !Array.isArray(series)) {
    throw refuse('Give labels as a list, and series as a list of { name, values }');
  }
  checkSize(given.length, series.length);
  if (series.length === 0) throw noData('it has no series');
  const labels = Array.from(given, labelText);
  const read = (one: { name?: unknown; values?: unknown } | undefined, index: number): Series => {
    const name = labelText(one?.name) || (series.length > 1 ? `Series ${index + 1}` : '');
    const which = name ? `The series ${shown(name)}` : 'The series';
    if (!Array.isArray(one?.values)) throw refuse(`${which} has no list of values; give it as { name, values }`);
    if (one.values.length !== labels.length) {
      const counts = `${plural(one.values.length, 'value')} for ${plural(labels.length, 'label')}`;
      throw refuse(`${which} has ${counts}; give one for each label, with null for a gap`);
    }
    return { name, values: numbersOf(Array.from(one.values), labels, name, onWarning) };
  };
  return { labels, series: Array.from(series, read), unit: '' };
}

function fromPairs(pairs: unknown[][], onWarning: Warn): Dataset {
  const [labels, values] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  return fromSeries(labels, [{ values }], onWarning);
}

function fromAnything(data: unknown, options: ChartOptions, warn: Warn): Dataset {
  if (data instanceof Table) return fromTable(data, options, warn);
  if (data instanceof Promise) throw refuse('The data to chart is a promise; did you forget an await?');
  if (typeof data !== 'object' || data === null) {
    throw refuse(`Chart a Table, records, { label: value }, a Map or { labels, series }, not ${shown(data)}`);
  }
  if (Symbol.iterator in data) {
    const items = Array.from(data as Iterable<unknown>);
    if (items.every((item): item is unknown[] => Array.isArray(item) && item.length === 2))
      return fromPairs(items, warn);
    if (items.some((item) => typeof item === 'object' && item !== null)) {
      return fromTable(Table.from(items as object[]), options, warn);
    }
    const numbered = items.map((value, index) => [index + 1, value]);
    return fromPairs(numbered, warn);
  }
  const { labels, series } = data as Record<string, unknown>;
  if (Array.isArray(labels) || Array.isArray(series)) return fromSeries(labels, series, warn);
  return fromPairs(Object.entries(data), warn);
}

function checkValues(kind: ChartKind, { labels, series }: Dataset): void {
  for (const { values } of series) {
    for (const [index, value] of values.entries()) {
      if (!value) continue;
      const whose = () => `The value of ${shown(labels[index])} is ${value}`;
      if (kind === 'pie' && value < 0) throw refuse(`${whose()}, and a pie has no negative slices; draw bars instead`);
      if (Math.abs(value) > LARGEST || Math.abs(value) < SMALLEST) {
        throw new LegworkError(
          'LIMIT',
          `${whose()}; a chart takes sizes from ${SMALLEST} to ${LARGEST}, so rescale it`,
        );
      }
    }
  }
  if (series.every(({ values }) => values.every((value) => value === null))) throw noData('every value is empty');
  if (kind !== 'pie') return;
  if (series.length > 1) {
    const names = series.map(({ name }) => shown(name)).join(', ');
    throw refuse(`A pie shows one series, and there are ${series.length}: ${names}; choose one with values (--values)`);
  }
  if (!series[0]?.values.some(Boolean)) throw noData('every value is zero, which leaves no pie to share');
}

/** Reads and checks a chart's data. The result shares nothing with what the caller gave. */
export function toDataset(kind: ChartKind, data: ChartData, options: ChartOptions, warn: Warn): Dataset {
  const { labels, series, unit } = fromAnything(data, options, warn);
  const dataset = {
    labels: labels.map((label) => tidyText(label, warn) || '(empty)'),
    series: series.map(({ name, values }) => ({ name: tidyText(name, warn), values })),
    unit: tidyText(options.unit ?? unit, warn),
  };
  checkValues(kind, dataset);
  return dataset;
}
