// A "clock time" is what a wall clock and calendar show, counted in milliseconds as if they hung in UTC.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const ENGLISH_MONTHS = 'january february march april may june july august september october november december';
const ENGLISH_WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday';
const OTHER_LANGUAGES = ['de', 'fr', 'es', 'it', 'nl', 'pt', 'sv', 'da', 'nb'];

export const isLeapYear = (year: number) => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** The days from 1970 to the start of a year. `| 0` keeps the divisions to whole numbers, which are far quicker. */
const daysBefore = (year: number) =>
  year * 365 + (((year - 1) / 4) | 0) - (((year - 1) / 100) | 0) + (((year - 1) / 400) | 0) - 719_527;

/** The clock time at which a day begins, or NaN where there is no such day. Months count from 1. */
export function dayStart(year: number, month: number, day: number): number {
  const days = month === 2 && isLeapYear(year) ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
  if (!(year >= 1000 && year < 10_000 && day >= 1 && day <= days)) return Number.NaN;
  // Date.UTC is slow enough to show over a million rows.
  const leapDay = month > 2 && isLeapYear(year) ? 1 : 0;
  return (daysBefore(year) + (DAYS_BEFORE_MONTH[month - 1] ?? 0) + leapDay + day - 1) * DAY;
}

/** The Monday on which an ISO week begins, or NaN. The first week is the one with 4 January in it. */
export function weekStart(year: number, week: number): number {
  const fourth = dayStart(year, 1, 4);
  const monday = fourth - ((new Date(fourth).getUTCDay() + 6) % 7) * DAY + (week - 1) * 7 * DAY;
  return new Date(monday + 3 * DAY).getUTCFullYear() === year ? monday : Number.NaN;
}

const folded = (name: string) =>
  name
    .normalize('NFD')
    .replace(/\p{M}|\.$/gu, '')
    .toLowerCase();

/** Numbers names from 1. Other languages are looked up only for a word that is not English. */
function nameFinder(english: string, part: 'month' | 'weekday', dateOf: (index: number) => number) {
  const names = english.split(' ');
  let others: Map<string, number> | undefined;
  const otherNames = () => {
    const formats = OTHER_LANGUAGES.flatMap((language) =>
      ['long', 'short'].map((form) => new Intl.DateTimeFormat(language, { [part]: form, timeZone: 'UTC' })),
    );
    const entries = formats.flatMap(({ format }) =>
      names.map((_, at) => [folded(format(dateOf(at))), at + 1] as const),
    );
    // German programs write Mrz for March.
    return new Map(part === 'month' ? [...entries, ['mrz', 3]] : entries);
  };
  return (text: string): number | undefined => {
    if (!/^[\p{L}\p{M}-]{2,14}\.?$/u.test(text)) return undefined;
    const word = folded(text);
    const index = word.length < 3 ? -1 : names.findIndex((name) => name.startsWith(word));
    if (index >= 0 && (word.length <= 5 || word === names[index])) return index + 1;
    others ??= otherNames();
    return others.get(word);
  };
}

/** 1 for `Jan`, `January` or `janvier`. */
export const monthNumber = nameFinder(ENGLISH_MONTHS, 'month', (index) => Date.UTC(2024, index, 1));
/** 1 for `Mon`, `Monday` or `Montag`. */
export const weekdayNumber = nameFinder(ENGLISH_WEEKDAYS, 'weekday', (index) => Date.UTC(2024, 0, index + 1));
