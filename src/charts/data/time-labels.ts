// Tells whether the labels of a chart are dates, and puts its rows in the order of time.
import { LegworkError, plural, type Warn } from '../../core/index.js';
import { type Cell, cellText, Table } from '../../tables/index.js';
import { type ChartOptions, shown } from '../options.js';
import { type Dataset, rowsAt } from './dataset.js';

const SAMPLE = 30;
/** Columns under which 2019 and 2020 are years, though the name does not say so. */
const MAY_HOLD_YEARS = /^(label|value|column\d+|x|fy|season|period)$/i;
/** Columns under which they are not, though the name speaks of time. */
const HOLDS_NO_YEARS = /time|day|(^|_)(ts|at)$/i;
const EVENLY = 'The labels are spaced evenly, and not by time';
/** Nobody can read these as labels. */
const EPOCH = /^\d{9,}(\.\d+)?$/;

const clockText = (time: number) =>
  new Date(time)
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
const textsOf = (table: Table, name: string) => table.column(name).map((cell) => cellText(cell).trim());

/** Whether digits alone count as dates in this column. Undefined leaves that to its name. */
function takesBareNumbers(name: string, texts: string[]): boolean | undefined {
  if (!texts.every((text) => /^\d{4}$|^(?![\d.]+$)/.test(text))) return undefined;
  if (HOLDS_NO_YEARS.test(name)) return false;
  return MAY_HOLD_YEARS.test(name) ? texts.every((text) => !(Number(text) < 1800 || Number(text) > 2100)) : undefined;
}

/** A test of whether one cell of this column is a date. */
function dateTest(name: string, texts: string[]): (text: Cell) => boolean {
  const bareNumbers = takesBareNumbers(name, texts.filter(Boolean));
  return (text) => new Table([name], [[text]]).isDates(name, { bareNumbers });
}

/** Whether a column is meant as dates. One with a few other cells is, so that they are reported. */
export function holdsDates(table: Table, name: string): boolean {
  const texts = textsOf(table, name).filter(Boolean);
  const every = Math.ceil(texts.length / SAMPLE);
  const sample = texts.filter((_, at) => at % every === 0);
  const withDigits = sample.filter((text) => /\d/.test(text));
  return withDigits.length > 0 && withDigits.filter(dateTest(name, texts)).length * 3 >= sample.length * 2;
}

/** One column of dates from columns that each hold a part, such as `Year` and `Month`, or `Date` and `Time`. */
export function joinedDates(table: Table, names: string[]): Table | undefined {
  const joins = [(parts: string[]) => parts.join(' '), (parts: string[]) => parts.toReversed().join(' ')];
  if (/^year,month(,day)?$/i.test(names.join())) joins.push((parts) => parts.map((p) => p.padStart(2, '0')).join('-'));
  const name = names.join(' and ');
  const parts = table.select(names);
  return joins
    .map((join) => parts.with(name, (_, at) => join(parts.rows[at]?.map(cellText) ?? [])))
    .find((joined) => joined.isDates(name, { bareNumbers: false }))
    ?.select(name);
}

/** The indexes of the rows of a table of one column, in the order in which it sorts. */
export function sortedRows(column: Table, { dates, timezone }: ChartOptions = {}): number[] {
  const [name = ''] = column.columns;
  const place = `place of ${name}`;
  const sorted = column.with(place, (_, at) => at).sort(name, { dates, timezone, onWarning() {} });
  return sorted.column(place).map(Number);
}

function withoutRows(data: Dataset, rows: number[], warn: Warn): { data: Dataset; kept: number[] } {
  const dropped = new Set(rows);
  const kept = [...data.labels.keys()].filter((row) => !dropped.has(row));
  if (rows.length === 0) return { data, kept };
  const example = rows.map((row) => data.labels[row]).find(Boolean);
  const which = `${plural(rows.length, 'row')} without a date${example ? ` (${shown(example)})` : ''}`;
  warn(`${which} ${rows.length === 1 ? 'is' : 'are'} left out`);
  return { data: rowsAt(data, kept), kept };
}

/**
 * The data with the time of each row, from a table of its one column of dates. Rows stay in their order, less those
 * without a date. Where the dates cannot all be read, it has no times, and a warning says why.
 */
export function withTimes(given: Dataset, column: Table, options: ChartOptions, warn: Warn): Dataset {
  const [name = ''] = column.columns;
  const texts = textsOf(column, name);
  const isDate = dateTest(name, texts);
  const isClean = column.isDates(name, { bareNumbers: true });
  const isNote = (row: number) => given.series.every(({ values }) => values[row] === null) && !isDate(texts[row] ?? '');
  const undated = [...texts.keys()].filter((row) => texts[row] === '' || (!isClean && isNote(row)));
  const { data, kept } = withoutRows(given, undated, warn);
  const keptRows = new Set(kept);
  const dated = undated.length > 0 ? column.filter((_, row) => keptRows.has(row)) : column;
  const { dates, timezone } = options;
  // A mistake in the options is an error, unlike one in a cell.
  dated.head(0).timeline(name, { dates, timezone });
  try {
    const { instants, clockTimes, period } = dated.timeline(name, { dates, timezone, onWarning: warn });
    const times = { instants: instants.map(Number), clockTimes: clockTimes.map(Number), period };
    const gaps = [...instants.keys()].filter((row) => instants[row] === null);
    const labels = data.labels.map((label, row) => (EPOCH.test(label) ? clockText(times.clockTimes[row] ?? 0) : label));
    return withoutRows({ ...data, labels, times }, gaps, warn).data;
  } catch (error) {
    if (!(error instanceof LegworkError)) throw error;
    warn(`${error.message}. ${EVENLY}`);
    // Dates that read in two ways stay as they stood. Beside a row such as "Other", the rest can still be ordered.
    if (dated.isDates(name, { bareNumbers: true })) return data;
    const order = sortedRows(dated, options);
    const ofDates = order.filter((row) => isDate(dated.rows[row]?.[0] ?? ''));
    return ofDates.every((row, at) => row > (ofDates[at - 1] ?? -1)) ? data : rowsAt(data, order);
  }
}

/** The rows from the earliest to the latest. The times go where no axis could be drawn with them. */
export function inTimeOrder(given: Dataset, isBars: boolean, warn: Warn): Dataset {
  const instantOf = (row: number) => given.times?.instants[row] ?? 0;
  const order = [...given.labels.keys()].sort((a, b) => instantOf(a) - instantOf(b));
  const data = rowsAt(given, order);
  const instants = data.times?.instants ?? [];
  const repeat = instants.findIndex((instant, row) => instant === instants[row - 1]);
  // Several events in one second are usual in a log, and a line shows them all.
  if (repeat > 0 && (isBars || data.times?.period)) {
    warn(
      `Several rows have the date ${shown(data.labels[repeat])}; add them up first with tally --per, or name the ` +
        `column that tells them apart with --series (the series option)${isBars ? `. ${EVENLY}` : ''}`,
    );
  }
  const hasNoAxis = instants[0] === instants.at(-1) || (isBars && repeat > 0);
  return hasNoAxis ? { ...data, times: undefined } : data;
}
