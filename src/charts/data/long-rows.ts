// Rows of label, series and value, as databases and tallies give them, become one series for each name.
import { LegworkError } from '../../core/index.js';
import type { Table } from '../../tables/index.js';
import { type ChartKind, shown } from '../options.js';
import { distinctCount, holdsQuantities } from './column-kinds.js';
import { FIGURE, PERIOD } from './column-names.js';
import { checkSize, columnOf, type Dataset, fitsOneChart, MOST_SERIES, rowsAt, type Series } from './dataset.js';
import { orderInTime } from './natural-order.js';
import { holdsDates, joinedDates, sortedRows } from './time-labels.js';

/** More bars than this cannot stand side by side under one date. */
const MOST_ABREAST = 24;

/** What is known of a table's columns before its series are guessed. */
interface KnownColumns {
  /** Those that would label the rows. */
  naming: string[];
  /** Those not yet spoken for. */
  free: string[];
  /** Those to draw, if the caller named them. */
  values: string[] | undefined;
}

/** The columns that part the rows at each step of the `axis` into series, if any do and a chart can hold them all. */
function seriesColumns(table: Table, axis: string[], known: KnownColumns, most: number): string[] | undefined {
  const { naming, free, values } = known;
  const others = naming.filter((name) => !axis.includes(name));
  const steps = distinctCount(table, axis);
  if (steps < 2 || (others.length === 0 && steps === table.length)) return undefined;
  const quantities = free.filter((name) => holdsQuantities(table, name));
  const isTally = table.columns.some((name) => FIGURE.test(name)) && free.every((name) => FIGURE.test(name));
  const partsRows = (series: string[]) => {
    const count = distinctCount(table, series);
    const drawn = values ?? quantities.filter((name) => !series.includes(name));
    if (series.length === 0 || count > most || !fitsOneChart(steps, count * drawn.length)) return false;
    // Codes such as 200 and 404 come under nearly every date, which amounts do not.
    const least = quantities.includes(series[0] ?? '') ? steps * count * 0.75 : isTally ? 0 : count * 2 - 1;
    return table.length >= least && distinctCount(table, [...axis, ...series]) === table.length;
  };
  const texts = [...others, ...free.filter((name) => !quantities.includes(name))];
  const codes = values ? quantities : quantities.slice(0, -1);
  const alone = (name: string) => [name];
  return (isTally ? [others] : [...texts.map(alone), others, ...codes.map(alone)]).find(partsRows);
}

/**
 * The columns for the axis and those that name the series, if the rows are of that shape. Without dates, rows are
 * parted only for a line or a stack.
 */
export function guessSeries(table: Table, known: KnownColumns, kind: ChartKind, isStacked: boolean) {
  const { naming, free, values } = known;
  const needsSeries = kind === 'line' || isStacked;
  const timeParts = naming.filter((name) => PERIOD.test(name) || /^time$/i.test(name) || holdsDates(table, name));
  const areDates =
    timeParts.length > 1 ? joinedDates(table, timeParts) : timeParts.some((name) => holdsDates(table, name));
  if (!areDates) {
    // A year and a week are two parts of one time, and several columns of numbers are series already.
    const hasSeries = (values ?? free.filter((name) => holdsQuantities(table, name))).length > 1;
    if (!needsSeries || hasSeries || timeParts.length > 1 || naming.length === 0) return undefined;
  }
  const label = timeParts.length > 0 ? timeParts : naming.slice(0, 1);
  const series = seriesColumns(table, label, known, needsSeries ? MOST_SERIES : MOST_ABREAST);
  if (series) return { label, series };
  // A line keeps to its dates, even where only some other column tells its rows apart.
  return areDates && kind === 'line' ? { label, series: [] } : undefined;
}

/** In the order in which they first appear, unless they are numbers or have an order in time. */
function orderedNames(names: string[]): string[] {
  const distinct = [...new Set(names)];
  const order = distinct.every((name) => /^\d/.test(name)) ? sortedRows(columnOf(distinct)) : orderInTime(distinct);
  return order?.map((row) => distinct[row] ?? '') ?? distinct;
}

/** One row for each label or time, and one series for each name. `names` has the name of each row's series. */
export function spreadIntoSeries(data: Dataset, names: string[]): Dataset {
  const keys: (string | number)[] = data.times?.instants ?? data.labels;
  const firstRows = new Map<string | number, number>();
  for (const [row, key] of keys.entries()) if (!firstRows.has(key)) firstRows.set(key, row);
  const rowsByName = new Map(orderedNames(names).map((name) => [name, new Map<string | number, number>()]));
  checkSize(firstRows.size, rowsByName.size * data.series.length);
  for (const [row, key] of keys.entries()) {
    const rows = rowsByName.get(names[row] ?? '');
    if (rows?.has(key)) {
      const pair = `${shown(names[row])} has several rows for ${shown(data.labels[row])}`;
      throw new LegworkError('BAD_INPUT', `The series ${pair}; add them up first with a tally by both columns`);
    }
    rows?.set(key, row);
  }
  const series = [...rowsByName].flatMap(([name, rowOf]) => {
    const rows = Array.from(firstRows.keys(), (key) => rowOf.get(key));
    return data.series.map(({ name: column, values }): Series => {
      // A tally has no row for what never happened.
      const fallback = column === 'count' ? 0 : null;
      return {
        name: data.series.length > 1 ? `${name || '(empty)'} / ${column}` : name || '(empty)',
        values: rows.map((row) => (row === undefined ? fallback : (values[row] ?? null))),
        isAbsent: rows.map((row) => row === undefined && fallback === null),
      };
    });
  });
  return { ...rowsAt(data, [...firstRows.values()]), series };
}
