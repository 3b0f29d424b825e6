import { LegworkError, plural, type Warn } from '../../core/index.js';
import { type Period, Table } from '../../tables/index.js';
import type { ChartKind, ChartOptions } from '../options.js';
import type { NumberForm } from '../wording/numbers.js';

export interface Range {
  min: number;
  max: number;
}

export interface Series {
  /** Empty where the data gave none. */
  name: string;
  /** One for each label; null is a gap. */
  values: (number | null)[];
  /** Where the series had no row at all. Unlike a gap, that does not break its line. */
  isAbsent?: boolean[] | undefined;
}

/** When each row was, as a table's `Timeline` has it, without gaps. */
export interface Times {
  instants: number[];
  clockTimes: number[];
  period: Period | undefined;
}

/** Where the points of a line stand, if their steps are uneven and they have no dates. */
export interface Places {
  /** A rising number for each row. */
  at: number[];
  /** The labels are these numbers, so the axis may show others between them. */
  areLabels: boolean;
}

/** Data of any shape, checked and ready to draw. */
export interface Dataset {
  labels: string[];
  series: Series[];
  form: NumberForm;
  /** Where the labels are dates. */
  times?: Times | undefined;
  places?: Places | undefined;
  /** Where the labels are the bins of a histogram: one more than there are rows. */
  edges?: string[] | undefined;
  /** The series that each row belongs to, until the rows are spread into those series. */
  seriesNames?: string[] | undefined;
}

/** What a chart is made from. */
export interface ChartSpec {
  kind: ChartKind;
  data: Dataset;
  options: ChartOptions;
  warn: Warn;
}

export const MOST_SERIES = 100;
const MOST_VALUES = 200_000;

export const noData = (why: string) => new LegworkError('BAD_INPUT', `There is no data to chart: ${why}`);

export const fitsOneChart = (labels: number, series: number) => series <= MOST_SERIES && labels * series <= MOST_VALUES;

export function checkSize(labels: number, series: number): void {
  if (labels === 0) throw noData('it has no rows');
  if (fitsOneChart(labels, series)) return;
  throw new LegworkError(
    'LIMIT',
    `${plural(labels, 'row')} in ${series} series are too many for one chart, which takes ${MOST_SERIES} series and ` +
      `${MOST_VALUES} values; tally them first, or choose columns with values (--values)`,
  );
}

/** These rows, in this order. */
export function rowsAt(data: Dataset, rows: readonly number[]): Dataset {
  const pick = <T>(list: T[]) => rows.map((row) => list[row] as T);
  const { labels, series, times, seriesNames } = data;
  return {
    ...data,
    labels: pick(labels),
    series: series.map(({ name, values, isAbsent }) => ({
      name,
      values: pick(values),
      isAbsent: isAbsent && pick(isAbsent),
    })),
    times: times && { ...times, instants: pick(times.instants), clockTimes: pick(times.clockTimes) },
    seriesNames: seriesNames && pick(seriesNames),
  };
}

/** Labels as a table of one column, `label`, for what only a table can tell of them. */
export function columnOf(labels: readonly string[]): Table {
  const rows = labels.map((label) => [label]);
  return new Table(['label'], rows);
}

/** How far each label's stack reaches below zero and above it. */
export function stackEnds({ labels, series }: Dataset): Range[] {
  return labels.map((_, index) => {
    const ends = { min: 0, max: 0 };
    for (const { values } of series) {
      const value = values[index] ?? 0;
      ends[value < 0 ? 'min' : 'max'] += value;
    }
    return ends;
  });
}

/** From the lowest value, or stack, to the highest; with `zero`, that too. */
export function rangeOf(data: Dataset, stacked: boolean, zero: boolean): Range {
  const values = stacked ? stackEnds(data).flatMap(({ min, max }) => [min, max]) : data.series.flatMap((s) => s.values);
  const range = zero ? { min: 0, max: 0 } : { min: Infinity, max: -Infinity };
  for (const value of values) {
    range.min = Math.min(range.min, value ?? Infinity);
    range.max = Math.max(range.max, value ?? -Infinity);
  }
  return range;
}
