// Forms that look like those that are read, and mean another date. Only a whole column can suggest one.
import { dayStart } from './calendar.js';
import type { DateReadings } from './date-text.js';

/** Watches a column for as long as every cell could be written in another form. */
export interface RivalForm {
  /** What the cells may be instead, and how to say so. */
  readonly note: string;
  fits(text: string, readings: DateReadings): boolean;
  /** Whether the cells, which all fit, make as much sense in this form. */
  isLikely(): boolean;
}

class TimeSpan {
  first = Infinity;
  last = -Infinity;

  add(time: number): void {
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
  }

  get length(): number {
    return this.last - this.first;
  }

  get distanceFromNow(): number {
    return Math.abs(Date.now() - this.last);
  }
}

/** `24-03-01, 24-03-02` are two days in a row, or 24 March of two years. */
export function shortYearFirst(): RivalForm {
  const [asRead, yearFirst] = [new TimeSpan(), new TimeSpan()];
  return {
    note: 'may begin with its year; if so, write the year in full, and if not, give --dates (the dates option)',
    fits(text, { dmy, mdy }) {
      const [, year, month, day] = /^(\d\d)[-/.](\d\d)[-/.](\d\d)(?!\d)/.exec(text) ?? [];
      const start = dayStart(2000 + Number(year), Number(month), Number(day));
      yearFirst.add(start);
      asRead.add(Number.isNaN(dmy) ? mdy : dmy);
      return !Number.isNaN(start);
    },
    isLikely: () =>
      yearFirst.length === 0 ? yearFirst.distanceFromNow < asRead.distanceFromNow : yearFirst.length < asRead.length,
  };
}

/** `202403010915` is a morning in 2024, or the milliseconds of a day in 1976. */
export function digitsToTheMinute(): RivalForm {
  return {
    note: 'is read as an epoch time, but may be year, month, day and hour; if so, write it as 2024-03-01 09:00',
    fits: (text) => /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:[01]\d|2[0-3])(?:[0-5]\d)?$/.test(text),
    isLikely: () => true,
  };
}

/** `Mar-01, Mar-02` are two days in a row, or March of two years. */
export function monthAndDay(): RivalForm {
  const [months, numbers] = [new Set<string>(), new Set<string>()];
  return {
    note: 'is read as a month and its year, but may be a day; write the year in full',
    fits(text) {
      const [, month, number] = /^(\D+)-(0[1-9]|[12]\d|3[01])$/.exec(text) ?? [];
      if (month === undefined || number === undefined) return false;
      months.add(month);
      numbers.add(number);
      return true;
    },
    isLikely: () => months.size < Math.min(12, numbers.size),
  };
}
