// Orders labels that are no dates and yet have an order of their own, such as months, weekdays and hours.
import type { Warn } from '../../core/index.js';
import type { ChartKind } from '../options.js';
import { FIGURE, PERIOD } from './column-names.js';
import { columnOf, type Dataset, rowsAt } from './dataset.js';
import { sortedRows } from './time-labels.js';
import { alongCycle, alongNumbers } from './uneven-steps.js';

const DAY = 86_400_000;
/** What makes a whole date of a month, a quarter or a day of the year, and of a time of day, and when each comes round. */
const COMPLETIONS = [
  { complete: (label: string) => `${label} 2000`, cycle: 366 * DAY },
  { complete: (label: string) => `2000-01-01 ${label}`, cycle: DAY },
];
/** A weekday may stand before any date, and does not change it. */
const beforeDate = (label: string) => `${label} 2000-01-01`;

/** Such as `9`, `W12` or `Week 3`. */
const NUMBERED = /^\D*\d+(\.\d+)?$/;
/** Days since 1900, from 1954 to 2064. */
const SPREADSHEET_DAY = /^[2-5]\d{4}(\.\d+)?$/;

/** The rows of a tally that stand for no one value. */
const REMAINDERS = new Set(['', 'Other']);

function allComplete(labels: readonly string[], complete: (label: string) => string): boolean {
  const areDates = (some: readonly string[]) => columnOf(some.map(complete)).isDates('label', { bareNumbers: false });
  return areDates(labels.slice(0, 1)) && areDates(labels);
}

/** When each label falls within its year or its day, if they are all parts of dates or all times of day. */
function timesInCycle(labels: readonly string[]): { times: number[]; cycle: number } | undefined {
  const completion = COMPLETIONS.find(({ complete }) => allComplete(labels, complete));
  if (!completion) return undefined;
  const { instants } = columnOf(labels.map(completion.complete)).timeline('label', { onWarning() {} });
  return { times: instants.map(Number), cycle: completion.cycle };
}

/** The indexes of the labels in the order of time, if they are all parts of dates or times of day, and of one kind. */
export function orderInTime(labels: readonly string[]): number[] | undefined {
  // Beyond twelve, words alone are neither months nor weekdays.
  if (!/\d/.test(labels[0] ?? '') && labels.length > 12) return undefined;
  const times = timesInCycle(labels)?.times;
  if (!times) return allComplete(labels, beforeDate) ? sortedRows(columnOf(labels)) : undefined;
  return [...labels.keys()].sort((a, b) => (times[a] ?? 0) - (times[b] ?? 0));
}

/** Whether the rows stand largest first, as a tally leaves them. */
function isRanking({ series }: Dataset, figure: string): boolean {
  const values = series[0]?.values ?? [];
  const falls = values.every((value, row) => (value ?? -Infinity) <= (row === 0 ? Infinity : (values[row - 1] ?? 0)));
  return FIGURE.test(figure) && (falls || series.some(({ isAbsent }) => isAbsent));
}

/** The names of the columns that the labels and the first values came from. */
interface ColumnNames {
  label: string;
  figure: string;
}

/** The indexes of the rows in the order of their labels, if those have one. Rows such as "Other" come last. */
function labelOrder(labels: string[], name: string, isRankedLine: boolean): number[] | undefined {
  const rows = [...labels.keys()].filter((row) => !REMAINDERS.has(labels[row] ?? ''));
  const texts = rows.map((row) => labels[row] ?? '');
  if (texts.length < 2) return undefined;
  const isNumbered = (PERIOD.test(name) || isRankedLine) && texts.every((text) => NUMBERED.test(text));
  const inTime = isNumbered ? undefined : orderInTime(texts);
  // A line through a ranking always falls, and says nothing. Bars of status codes are best left largest first.
  const sortsAsText = isNumbered || (isRankedLine && texts.every((text) => /^\d/.test(text)));
  const order = inTime ?? (sortsAsText ? sortedRows(columnOf(texts)) : undefined);
  const remainders = [...labels.keys()].filter((row) => REMAINDERS.has(labels[row] ?? ''));
  return order && [...order.map((at) => rows[at] ?? 0), ...remainders];
}

function inLabelOrder(data: Dataset, kind: ChartKind, { label, figure }: ColumnNames, warn: Warn): Dataset {
  const { labels } = data;
  if (labels.length < 2 || new Set(labels).size < labels.length) return data;
  const isRanked = isRanking(data, figure);
  const isRankedLine = isRanked && kind === 'line';
  const order = labelOrder(labels, label, isRankedLine);
  if (!order) {
    if (isRankedLine && data.series.length === 1 && labels.length > 2 && new Set(data.series[0]?.values).size > 1) {
      warn(
        'The rows stand largest first and their labels have no order, so the fall of this line is no trend; draw bars',
      );
    }
    return data;
  }
  // A year may begin in April, a week on Sunday and a shift at 22:00.
  const named = order.filter((row) => !REMAINDERS.has(labels[row] ?? ''));
  const turnsBack = named.filter((row, at) => row < (named.at(at - 1) ?? 0)).length;
  return turnsBack === 1 && !isRanked ? data : rowsAt(data, order);
}

/** The rows in the order of their labels, if those have one. A line's uneven steps are put to scale. */
export function inNaturalOrder(given: Dataset, kind: ChartKind, names: ColumnNames, warn: Warn): Dataset {
  const { label } = names;
  if (/^(day|date)$/i.test(label) && given.labels.every((text) => SPREADSHEET_DAY.test(text))) {
    warn(
      `The column "${label}" seems to hold a spreadsheet's day numbers, such as ${given.labels[0]}, which are spaced ` +
        'evenly; for a time axis, format them as dates before you save the file',
    );
    return rowsAt(given, sortedRows(columnOf(given.labels)));
  }
  const data = inLabelOrder(given, kind, names, warn);
  const { labels } = data;
  if (kind !== 'line') return data;
  // Without its year, nobody knows how far February 28 lies from March 1.
  const mayCycle = labels.every((text) => /^\D+$|^\d\d?:\d\d/.test(text)) && new Set(labels).size === labels.length;
  const inCycle = mayCycle ? timesInCycle(labels) : undefined;
  return inCycle ? alongCycle(data, inCycle.times, inCycle.cycle) : alongNumbers(data, label, warn);
}
