import { DAY, HOUR, weekStart } from './calendar.js';

/** The periods by which dates can be grouped, shortest first. Weeks are those of ISO 8601, and begin on Monday. */
export const PERIODS = ['hour', 'day', 'week', 'month', 'quarter', 'year'] as const;
export type Period = (typeof PERIODS)[number];

const MONTHS_IN = { month: 1, quarter: 3, year: 12 };
/** 1970 began on a Thursday. */
const FIRST_MONDAY = -3 * DAY;
const WEEK = 7 * DAY;

/** Whether the first period is the longer. `undefined` stands for a moment. */
export function isLonger(one: Period | undefined, other: Period | undefined): boolean {
  return PERIODS.indexOf(one as Period) > PERIODS.indexOf(other as Period);
}

/** The number of the period that holds a clock time. Periods that follow each other have numbers that do. */
export function periodNumber(clockTime: number, period: Period): number {
  if (period === 'hour') return Math.floor(clockTime / HOUR);
  if (period === 'day') return Math.floor(clockTime / DAY);
  if (period === 'week') return Math.floor((clockTime - FIRST_MONDAY) / WEEK);
  const date = new Date(clockTime);
  return Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / MONTHS_IN[period]);
}

/** The clock time at which a numbered period begins. */
export function periodStart(number: number, period: Period): number {
  if (period === 'hour') return number * HOUR;
  if (period === 'day') return number * DAY;
  if (period === 'week') return FIRST_MONDAY + number * WEEK;
  const months = number * MONTHS_IN[period];
  return Date.UTC(Math.floor(months / 12), months % 12);
}

/** `2024-03-01 09:00`, `2024-03-01`, `2024-W09`, `2024-03`, `2024-Q1` or `2024`, for the period that holds a clock time. */
export function periodLabel(clockTime: number, period: Period): string {
  const iso = new Date(clockTime).toISOString();
  switch (period) {
    case 'hour':
      return `${iso.slice(0, 10)} ${iso.slice(11, 13)}:00`;
    case 'day':
      return iso.slice(0, 10);
    case 'week': {
      const monday = periodStart(periodNumber(clockTime, 'week'), 'week');
      // A week belongs to the year of its Thursday.
      const year = new Date(monday + 3 * DAY).getUTCFullYear();
      return `${year}-W${String((monday - weekStart(year, 1)) / WEEK + 1).padStart(2, '0')}`;
    }
    case 'month':
      return iso.slice(0, 7);
    case 'quarter':
      return `${iso.slice(0, 4)}-Q${Math.ceil(Number(iso.slice(5, 7)) / 3)}`;
    case 'year':
      return iso.slice(0, 4);
  }
}
