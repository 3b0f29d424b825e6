// Orders labels that are no dates and yet have an order of their own, such as months, weekdays and hours.
import type { Warn } from '../../core/index.js';
import type { ChartKind } from '../options.js';
import { FIGURE, PERIOD } from './column-names.js';
import { columnOf, type Dataset, rowsAt } from './dataset.js';
import { sortedRows } from './time-labels.js';

/** What makes a whole date of a month, a quarter or a day of the year, and of a time of day. */
const COMPLETIONS = [(label: string) => `${label} 2000`, (label: string) => `2000-01-01 ${label}`];
/** A weekday may stand before any date, and does not change it. */
const beforeDate = (label: string) => `${label} 2000-01-01`;

/** Such as `9`, `W12` or `Week 3`. */
const NUMBERED = /^\D*\d+(\.\d+)?$/;
/** Days since 1900, from 1954 to 2064. */
const SPREADSHEET_DAY = /^[2-5]\d{4}(\.\d+)?$/;

/** The indexes of the labels in the order of time, if they are all parts of dates or times of day, and of one kind. */
export function orderInTime(labels: readonly string[]): number[] | undefined {
  // Beyond twelve, words alone are neither months nor weekdays.
  if (!/\d/.test(labels[0] ?? '') && labels.length > 12) return undefined;
  const areDates = (texts: string[]) => columnOf(texts).isDates('label', { bareNumbers: false });
  const suits = (complete: (label: string) => string) =>
    areDates(labels.slice(0, 1).map(complete)) && areDates(labels.map(complete));
  const complete = COMPLETIONS.find(suits);
  if (!complete) return suits(beforeDate) ? sortedRows(columnOf(labels)) : undefined;
  const { instants } = columnOf(labels.map(complete)).timeline('label', { onWarning() {} });
  return [...labels.keys()].sort((a, b) => (instants[a] ?? 0) - (instants[b] ?? 0));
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

/** The rows in the order of their labels, if those have one. */
export function inNaturalOrder(data: Dataset, kind: ChartKind, { label, figure }: ColumnNames, warn: Warn): Dataset {
  const { labels } = data;
  if (labels.length < 2 || new Set(labels).size < labels.length) return data;
  if (/^(day|date)$/i.test(label) && labels.every((text) => SPREADSHEET_DAY.test(text))) {
    warn(
      `The column "${label}" seems to hold a spreadsheet's day numbers, such as ${labels[0]}, which are spaced ` +
        'evenly; for a time axis, format them as dates before you save the file',
    );
    return rowsAt(data, sortedRows(columnOf(labels)));
  }
  const isRanked = isRanking(data, figure);
  // A line through a ranking always falls, and says nothing. Bars of status codes are best left largest first.
  const isNumbered =
    (PERIOD.test(label) || (isRanked && kind === 'line')) && labels.every((text) => NUMBERED.test(text));
  const order = isNumbered ? sortedRows(columnOf(labels)) : orderInTime(labels);
  if (!order) return data;
  // A year may begin in April, a week on Sunday and a shift at 22:00.
  const startsElsewhere = order.every((row, at) => row === ((order[0] ?? 0) + at) % order.length);
  return startsElsewhere && !isRanked ? data : rowsAt(data, order);
}
