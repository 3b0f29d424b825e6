// Syslog writes no year. A log is taken to cover less than one, and to begin after the longest run of days that it lacks.
import { LegworkError } from '../../../core/index.js';
import { DAY, isLeapYear } from './calendar.js';
import { STAND_IN_YEAR } from './day-text.js';

const DAYS_IN_YEAR = 366;
const LEAP_DAY = Date.UTC(STAND_IN_YEAR, 1, 29) / DAY;

const movedTo = (year: number, clockTime: number) => new Date(clockTime).setUTCFullYear(year);

/** The day before the longest silence. Of equal ones, that at the turn of the year is taken. */
function lastDayOf(days: ReadonlySet<number>): number {
  const sorted = [...days].sort((a, b) => a - b);
  const silenceAfter = sorted.map((day, at) => (sorted[at + 1] ?? (sorted[0] as number) + DAYS_IN_YEAR) - day);
  return sorted[silenceAfter.lastIndexOf(Math.max(...silenceAfter))] as number;
}

/** Moves clock times from the stand-in year to their own. `days` are those that occur, counted from 1970. */
export function yearPlacer(days: ReadonlySet<number>, givenYear: number | undefined) {
  const lastDay = lastDayOf(days);
  const yearOf = (day: number, lastYear: number) => (day > lastDay ? lastYear - 1 : lastYear);
  const hasEveryDay = (lastYear: number) => !days.has(LEAP_DAY) || isLeapYear(yearOf(LEAP_DAY, lastYear));
  // The log's clock may be a day ahead of UTC.
  const tomorrow = Date.now() + DAY;
  let lastYear = givenYear ?? new Date(tomorrow).getUTCFullYear();
  if (givenYear === undefined) {
    while (movedTo(lastYear, lastDay * DAY) > tomorrow || !hasEveryDay(lastYear)) lastYear--;
  } else if (!hasEveryDay(givenYear)) {
    throw new LegworkError('BAD_INPUT', `The dates include 29 February, so they cannot end in ${givenYear}`);
  }
  return { lastYear, place: (clockTime: number) => movedTo(yearOf(Math.floor(clockTime / DAY), lastYear), clockTime) };
}
