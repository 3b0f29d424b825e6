// Turns each shape of data that a chart accepts into one checked Dataset.

import { LegworkError, plural, type Warn } from '../../core/index.js';
import { Table } from '../../tables/index.js';
import { type ChartKind, type ChartOptions, shown } from '../options.js';
import { isCurrency, type NumberForm } from '../wording/numbers.js';
import { tidyText } from '../wording/tidy-text.js';
import { withBins } from './bins.js';
import { isNumber } from './column-kinds.js';
import { checkSize, type Dataset, noData, type Series } from './dataset.js';
import { fromLabelled, fromTable } from './from-table.js';
import { asShares } from './shares.js';
import { withoutTotalSeries } from './totals.js';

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

/** Sums and ticks of values within these sizes stay far from the limits of a double. */
const [SMALLEST, LARGEST] = [1e-100, 1e100];
/** Beside numbers of this size, a long fraction such as a mean's is noise. */
const SHOWN_WHOLE = 100_000;
const MIDNIGHT = 'T00:00:00.000Z';

const refuse = (message: string) => new LegworkError('BAD_INPUT', message);

const hasTimeOfDay = (label: unknown) => label instanceof Date && !label.toJSON()?.endsWith(MIDNIGHT);

/** Among times of day a midnight keeps its time and zone, or it would be read as midnight in the chart's own zone. */
function labelText(label: unknown, amongTimes = false): string {
  if (label instanceof Date) return (label.toJSON() ?? 'Invalid Date').replace(amongTimes ? '' : MIDNIGHT, '');
  if (label === null || label === undefined) return '';
  if (typeof label !== 'object' || label instanceof URL) return String(label);
  throw refuse(`A label or a name must be text, a number or a date, not ${shown(label)}`);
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
  const amongTimes = given.some(hasTimeOfDay);
  const labels = Array.from(given, (label) => labelText(label, amongTimes));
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
  return { labels, series: Array.from(series, read), form: { unit: '' } };
}

function fromPairs(pairs: unknown[][], onWarning: Warn): Dataset {
  const [labels, values] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  return fromSeries(labels, [{ values }], onWarning);
}

/** A table, or else data whose labels and series are settled. */
function recognised(data: unknown, warn: Warn): Table | Dataset {
  if (data instanceof Table) return data;
  if (data instanceof Promise) throw refuse('The data to chart is a promise; did you forget an await?');
  if (typeof data !== 'object' || data === null) {
    throw refuse(`Chart a Table, records, { label: value }, a Map or { labels, series }, not ${shown(data)}`);
  }
  if (Symbol.iterator in data) {
    const items = Array.from(data as Iterable<unknown>);
    const isPair = (item: unknown): item is unknown[] => Array.isArray(item) && item.length === 2;
    if (items.every(isPair)) return fromPairs(items, warn);
    if (items.some((item) => typeof item === 'object' && item !== null)) return Table.from(items as object[]);
    const numbered = items.map((value, index) => [index + 1, value]);
    return fromPairs(numbered, warn);
  }
  const { labels, series } = data as Record<string, unknown>;
  if (Array.isArray(labels) || Array.isArray(series)) return fromSeries(labels, series, warn);
  return fromPairs(Object.entries(data), warn);
}

function fromAnything(given: unknown, kind: ChartKind, options: ChartOptions, warn: Warn): Dataset {
  const data = recognised(given, warn);
  if (data instanceof Table) return fromTable(data, kind, options, warn);
  if (options.series !== undefined) warn('The series option names a column, and this data has none, so it is ignored');
  return fromLabelled(data, kind, options, warn);
}

/** The decimals that suit these sizes. Money shows its cents if any amount has them. */
function suggestedDecimals(sizes: number[], unit: string, ownDecimals: number | undefined): number | undefined {
  const hasLongFraction = (size: number) => Number(size.toFixed(2)) !== size;
  if (sizes.every((size) => size === 0 || size >= SHOWN_WHOLE) && sizes.some(hasLongFraction)) return 0;
  const suitCents = sizes.every((size) => size >= 0.1 || !hasLongFraction(size));
  if (isCurrency(unit) && suitCents && !sizes.every(Number.isInteger)) return Math.max(2, ownDecimals ?? 0);
  // An uptime of 99.9987 must not read as 100.00, nor one tiny value give all the others a tail of digits.
  const hidesShortfall = sizes.some((size) => size < 100 && Number(size.toFixed(ownDecimals ?? 0)) === 100);
  return hidesShortfall || (ownDecimals ?? 0) > 4 ? undefined : ownDecimals;
}

/** The form that the data came in, with what the options say instead. */
function chosenForm({ form, series }: Dataset, options: ChartOptions, warn: Warn): NumberForm {
  const unit = tidyText(options.unit ?? form.unit, warn);
  const sizes = series.flatMap(({ values }) => values.map((value) => Math.abs(value ?? 0)));
  return {
    unit,
    decimals: options.decimals ?? suggestedDecimals(sizes, unit, form.decimals),
    locale: options.locale,
    duration: options.unit === undefined ? form.duration : undefined,
  };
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
  const read = fromAnything(data, kind, options, warn);
  const addsUpSeries = options.stacked || options.percent;
  const parts = addsUpSeries && options.totals !== 'keep' ? withoutTotalSeries(read, warn) : read;
  const mayBeHistogram = kind === 'bar' && !options.horizontal && (parts.series.length === 1 || addsUpSeries);
  const rows = mayBeHistogram ? withBins(parts, warn) : parts;
  const dataset = {
    ...rows,
    edges: rows.edges?.map((edge) => tidyText(edge, warn)),
    labels: rows.labels.map((label) => tidyText(label, warn) || '(empty)'),
    series: rows.series.map((one) => ({ ...one, name: tidyText(one.name, warn) })),
  };
  checkValues(kind, dataset);
  if (!options.percent) return { ...dataset, form: chosenForm(dataset, options, warn) };
  const shares = asShares(dataset);
  return { ...shares, form: chosenForm(shares, { ...options, unit: undefined }, warn) };
}
