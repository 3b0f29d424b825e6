// A worksheet stores dates, times and percentages as plain numbers. Only a cell's format says which it is.
import type { Cell } from '../../cells/cell.js';
import { DAY } from '../../values/dates/calendar.js';
import { durationText, LONG_DURATION } from '../../values/numbers/duration.js';

export type CellFormat =
  | { kind: 'number'; unit: string }
  | { kind: 'date'; hasTime: boolean; isUtc: boolean }
  | { kind: 'padded'; digits: number }
  | { kind: 'percent' | 'time' | 'duration' | 'text' };

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** Stand-ins for the formats that a workbook names by number alone (ECMA-376 part 1, 18.8.30). */
const BUILT_IN = new Map(
  Object.entries({
    '0%': [9, 10],
    '@': [49],
    yyyy: [...range(14, 17), ...range(27, 31), 36, ...range(50, 58)],
    'yyyy h:mm': [22],
    'h:mm': [...range(18, 21), ...range(32, 35)],
    '[h]:mm': range(45, 47),
  }).flatMap(([code, ids]) => ids.map((id) => [id, code] as const)),
);

/** Text in quotes, an escaped or padding character, and a colour, condition or currency in brackets. */
const LITERAL = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi;
/** Day 0 of the usual count, were it not for the 29 February 1900 that it includes and the calendar does not. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_ZERO_OF_1904 = Date.UTC(1904, 0, 1);
const FIRST_TRUE_DAY = 61;
const END_OF_DATES = Date.UTC(10_000, 0, 1);
/** A time of day with more days than this before it is a date. */
const LONGEST_DURATION_DAYS = 10_000;

export function cellFormatOf(id: number, ownCode: string | undefined): CellFormat {
  const code = ownCode ?? BUILT_IN.get(id) ?? '';
  const [symbols = ''] = code.replace(LITERAL, '').split(';');
  if (/\[[hms]/i.test(symbols)) return { kind: 'duration' };
  const hasTime = /[hs]/i.test(symbols);
  if (/[yd]|mmm/i.test(symbols) || (!hasTime && /m/i.test(symbols))) {
    return { kind: 'date', hasTime, isUtc: code.includes('"UTC"') };
  }
  if (hasTime) return { kind: 'time' };
  if (symbols.includes('%')) return { kind: 'percent' };
  if (code === '@') return { kind: 'text' };
  if (/^00+$/.test(code)) return { kind: 'padded', digits: code.length };
  // In [$€-407] the first sign only opens the bracket.
  return { kind: 'number', unit: /\p{Sc}/u.exec(code.replaceAll('[$', '['))?.[0] ?? '' };
}

function dateText(days: number, from1904: boolean, hasTime: boolean, isUtc: boolean): Cell {
  const zero = from1904 ? DAY_ZERO_OF_1904 : DAY_ZERO + (days > 0 && days < FIRST_TRUE_DAY - 1 ? DAY : 0);
  const time = zero + Math.round(days * DAY);
  if (!(time < END_OF_DATES && time > Date.UTC(1000, 0))) return days;
  const iso = new Date(time).toISOString();
  if (isUtc) return iso;
  return hasTime || time % DAY !== 0 ? iso.replace('T', ' ').replace(/(?:\.000)?Z/, '') : iso.slice(0, 10);
}

/** A stored number as what it stands for. Dates become ISO text, and 0.45 shown as a percentage becomes `45%`. */
export function formattedCell(value: number, format: CellFormat | undefined, from1904: boolean): Cell {
  switch (format?.kind) {
    case 'date':
      return dateText(value, from1904, format.hasTime, format.isUtc);
    case 'time':
    case 'duration': {
      if (format.kind === 'time' && value > LONGEST_DURATION_DAYS) return dateText(value, from1904, true, false);
      return durationText(value * 86_400, LONG_DURATION, 3).replace(/^\d:/, '0$&');
    }
    case 'percent':
      // A fourth place keeps 12.345% from being taken for thousands.
      return `${Number((value * 100).toPrecision(15))}%`.replace(/(?<=^-?\d{1,3}\.\d{3})%/, '0%');
    case 'padded':
      return Number.isInteger(value) && value >= 0 ? String(value).padStart(format.digits, '0') : value;
    default:
      return value;
  }
}
