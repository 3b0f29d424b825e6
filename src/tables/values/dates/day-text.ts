// The part of a date that names a day, or a longer period.
import { DAY, dayStart, monthNumber, weekdayNumber, weekStart } from './calendar.js';
import type { Period } from './periods.js';

/** The clock time at which a day begins, read with the day first and with the month first. Either may be NaN. */
export interface DayReadings {
  dmy: number;
  mdy: number;
  period: Period;
  /** Without one, the day is placed in `STAND_IN_YEAR`. */
  hasYear: boolean;
}

/** A leap year, so that every day has a place in it. */
export const STAND_IN_YEAR = 2000;

const YEAR_FIRST = /^(\d{4})(?:([-/.])(\d\d?)\2|年(\d\d?)月)(\d\d?)日?$/;
// Dots with a short year need their zeros, or 1.2.10 would be a date and not a version.
const YEAR_LAST = /^(\d\d?)(?:([-/])|\. ?(?=\d\d?\. ?\d{4})|(?<=\d\d)\.(?=\d\d\.))(\d\d?)(?:[-/]|\. ?)(\d{4}|\d\d)$/;
const MONTH = /^(?:(\d{4})(?:-(?=\d\d)|[/M年])(\d\d?)月?|(\d\d?)[-/](\d{4}))$/;
const WEEK = /^(\d{4})[- ]?W(\d\d?)(?:-([1-7]))?$/i;
const QUARTER = /^(?:(\d{4})[-/ ]?Q([1-4])|Q([1-4])[-/ ]?(\d{4}))$/i;
const FILLER = /^(?:of|the|de|del|den|le|at|um|à|st|nd|rd|th|er)$/i;

/** RFC 5322's rule for a year of two digits. */
const fullYear = (digits: string) => Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 50 ? 2000 : 1900);

function certain(start: number, period: Period = 'day', hasYear = true): DayReadings | undefined {
  return Number.isNaN(start) ? undefined : { dmy: start, mdy: start, period, hasYear };
}

function inDigits(text: string): DayReadings | undefined {
  let parts = YEAR_FIRST.exec(text);
  if (parts) return certain(dayStart(Number(parts[1]), Number(parts[3] ?? parts[4]), Number(parts[5])));
  parts = YEAR_LAST.exec(text);
  if (parts) {
    const [first, second, year] = [Number(parts[1]), Number(parts[3]), fullYear(parts[4] ?? '')];
    const [dmy, mdy] = [dayStart(year, second, first), dayStart(year, first, second)];
    return Number.isNaN(dmy) && Number.isNaN(mdy) ? undefined : { dmy, mdy, period: 'day', hasYear: true };
  }
  parts = MONTH.exec(text);
  if (parts) return certain(dayStart(Number(parts[1] ?? parts[4]), Number(parts[2] ?? parts[3]), 1), 'month');
  parts = WEEK.exec(text);
  if (parts) {
    const monday = weekStart(Number(parts[1]), Number(parts[2]));
    return parts[3] ? certain(monday + (Number(parts[3]) - 1) * DAY) : certain(monday, 'week');
  }
  parts = QUARTER.exec(text);
  if (!parts) return undefined;
  return certain(dayStart(Number(parts[1] ?? parts[4]), Number(parts[2] ?? parts[3]) * 3 - 2, 1), 'quarter');
}

function withMonthName(text: string): DayReadings | undefined {
  if (!/^[\p{L}\p{M}\d\s,./'’-]+$/u.test(text)) return undefined;
  const words = (text.match(/[\p{L}\p{M}]+/gu) ?? []).filter((word) => !FILLER.test(word));
  const [first, second, extra] = text.match(/\d+/g) ?? [];
  if (first === undefined || extra !== undefined || words.length > 2) return undefined;
  const month = monthNumber(words.at(-1) ?? '');
  if (!month || (words.length === 2 && !weekdayNumber(words[0] ?? ''))) return undefined;
  if (second !== undefined) {
    const [day, year] = first.length === 4 ? [second, first] : [first, second];
    return day.length > 2 || year.length % 2 ? undefined : certain(dayStart(fullYear(year), month, Number(day)));
  }
  // Spreadsheets write March 2024 as Mar-24.
  const isYear = first.length === 4 || /\p{L}(?:-| ?['’])\d\d$/u.test(text);
  if (isYear) return certain(dayStart(fullYear(first), month, 1), 'month');
  return certain(dayStart(STAND_IN_YEAR, month, Number(first)), 'day', false);
}

/** Reads `2024-03-01`, `01/03/2024`, `Fri, 1 Mar 2024`, `March 2024`, `2024-W09`, `Q1 2024` and their like. */
export function dayReadingsOf(text: string): DayReadings | undefined {
  const [, weekday = '', rest = ''] = /^(\p{L}{2,}\.?),? (\d[\d./-]+\d)$/u.exec(text) ?? [];
  return inDigits(text) ?? withMonthName(text) ?? (weekdayNumber(weekday) ? inDigits(rest) : undefined);
}
