// The round times at which a time axis can be marked, and what is written there. All times are clock times: what a
// clock and calendar show, counted as if they hung in UTC.
import type { Period } from '../../tables/index.js';
import { DEFAULT_LOCALE } from '../wording/numbers.js';

type TimeUnit = 'millisecond' | 'second' | 'minute' | Period;

export interface Interval {
  unit: TimeUnit;
  count: number;
}

export const DAY = 86_400_000;
/** Of mean length. */
export const MONTH = (DAY * 365.2425) / 12;
/** 1970 began on a Thursday. */
const FIRST_MONDAY = -3 * DAY;

export const LENGTHS: Record<TimeUnit, number> = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: DAY,
  week: 7 * DAY,
  month: MONTH,
  quarter: 3 * MONTH,
  year: 12 * MONTH,
};

const COUNTS: [TimeUnit, number[]][] = [
  ['millisecond', [1, 10, 50, 100, 200, 500]],
  ['second', [1, 2, 5, 10, 15, 30]],
  ['minute', [1, 2, 5, 10, 15, 30]],
  ['hour', [1, 2, 3, 6, 12]],
  ['day', [1, 2, 7, 14]],
  ['week', [1, 2, 4]],
  ['month', [1, 2, 3, 6]],
  ['quarter', [1, 2]],
  ['year', [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000]],
];

export const lengthOf = ({ unit, count }: Interval) => LENGTHS[unit] * count;

/** The intervals that suit dates of this period, shortest first. Only weeks and quarters are marked as such. */
export function intervalsFor(period: Period | undefined): Interval[] {
  const suits = (unit: TimeUnit) =>
    unit === period || (unit !== 'week' && unit !== 'quarter' && LENGTHS[unit] > (period ? LENGTHS[period] : 0));
  return COUNTS.filter(([unit]) => suits(unit)).flatMap(([unit, counts]) => counts.map((count) => ({ unit, count })));
}

/** The months from the start of 1970 to that of the month in which a time lies. */
export function monthOf(time: number): number {
  const date = new Date(time);
  return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
}

const multiplesOf = (step: number, from: number, to: number, origin: number) => {
  const first = origin + Math.ceil((from - origin) / step) * step;
  return Array.from({ length: Math.max(0, Math.floor((to - first) / step) + 1) }, (_, at) => first + at * step);
};

/** The round times from one time to another. Days are counted from `firstDay` if it is given, and else from a Monday. */
export function timesAt(interval: Interval, from: number, to: number, firstDay = FIRST_MONDAY): number[] {
  const length = lengthOf(interval);
  if (LENGTHS[interval.unit] < MONTH) return multiplesOf(length, from, to, length >= DAY ? firstDay : 0);
  const months = multiplesOf(Math.round(length / MONTH), monthOf(from), monthOf(to), -1970 * 12);
  return months.map((month) => Date.UTC(1970, month)).filter((time) => time >= from);
}

type Wording = (time: number) => string;

/** What is written at a mark, and under it where that changes: `Mar 4` over `2024`, or `09:00` over `Mar 4, 2024`. */
function wordingsOf(unit: TimeUnit, locale: string): [Wording, Wording?] {
  const inLocale = (options: Intl.DateTimeFormatOptions): Wording => {
    const { format } = new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC', calendar: 'gregory' });
    return (time) => format(time).replaceAll('\u202f', '\u00a0');
  };
  const year: Wording = (time) => String(new Date(time).getUTCFullYear());
  // An ISO week belongs to the year of its Thursday.
  const weekYear: Wording = (monday) => year(monday + 3 * DAY);
  const week: Wording = (monday) => {
    const weeksBefore = Math.floor((monday + 3 * DAY - Date.UTC(Number(weekYear(monday)), 0)) / LENGTHS.week);
    return `W${String(weeksBefore + 1).padStart(2, '0')}`;
  };
  if (unit === 'year') return [year];
  if (unit === 'quarter') return [(time) => `Q${Math.floor(new Date(time).getUTCMonth() / 3) + 1}`, year];
  if (unit === 'month') return [inLocale({ month: 'short' }), year];
  if (unit === 'week') return [week, weekYear];
  if (unit === 'day') return [inLocale({ month: 'short', day: 'numeric' }), year];
  const clock = inLocale({
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
    ...(LENGTHS[unit] < LENGTHS.minute && { second: '2-digit' }),
    ...(unit === 'millisecond' && { fractionalSecondDigits: 3 }),
  });
  return [clock, inLocale({ year: 'numeric', month: 'short', day: 'numeric' })];
}

/** The one or two lines to write at each of some rising times. */
export function timeLabels(times: readonly number[], unit: TimeUnit, locale = DEFAULT_LOCALE): string[][] {
  const [own, wider] = wordingsOf(unit, locale);
  const context = times.map((time) => wider?.(time));
  return times.map((time, at) => [own(time), ...(context[at] && context[at] !== context[at - 1] ? [context[at]] : [])]);
}
