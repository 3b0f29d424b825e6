import { dayStart, HOUR, MINUTE } from './calendar.js';
import { type DayReadings, dayReadingsOf } from './day-text.js';
import type { Period } from './periods.js';
import { offsetOf } from './zone.js';

/** What one cell's text means as a date. */
export interface DateReadings {
  /** The clock time that it shows, with the day first and with the month first. One may be NaN. */
  dmy: number;
  mdy: number;
  /** How far its clock is ahead of UTC in milliseconds, if it says. */
  offset: number | undefined;
  /** What it names the whole of. Undefined for a time of day. */
  period: Period | undefined;
  hasYear: boolean;
}

const LONGEST = 100;
const PLAIN_ISO = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3,9})?Z?$/;
const TIME =
  /(?:T|:|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s?([AaPp])\.?[Mm]\.?\b\.?)?(?: ?((?:GMT|UTC)?[-+]\d[\d:]*|[A-Z]{1,4}\b|z$))?/;
/** Mail, Java and JavaScript put the zone's name after its offset, and web logs put brackets around it all. */
const DRESSING = /^\[|\]$| \([^()]*\)$|\[[\w/+-]+\]$|(?<=[-+]\d{4}) [A-Z]{3,4}$/g;
/** As git writes it. */
const YEAR_BEFORE_OFFSET = /(?<=:\d\d)( \d{4})( [-+]\d{4})$/;
const COMPACT = /^([12]\d{3})(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)(Z|[-+]\d{4})?)?$/;
/** Seconds from 1973 to 2286, or their thousandths, millionths or billionths. */
const EPOCH = /^([1-9]\d{8,9})(?:\.(\d+)|(\d{3})(?:\d{3}){0,2}(?:\.0+)?)?$/;
const MOST_REMEMBERED = 20_000;

/** A log names the same day on line after line. */
const days = new Map<string, DayReadings | undefined>();

function rememberedDay(text: string): DayReadings | undefined {
  const known = days.get(text);
  if (known) return known;
  const day = dayReadingsOf(text.trim());
  if (days.size >= MOST_REMEMBERED) days.clear();
  // A copy, as a slice would keep its whole block of the file alive.
  if (day) days.set(structuredClone(text), day);
  return day;
}

const milliseconds = (fraction = '') => (fraction === '' ? 0 : Number(fraction.padEnd(3, '0').slice(0, 3)));

function certain(clockTime: number, period: Period | undefined, offset?: number): DateReadings | undefined {
  return Number.isNaN(clockTime) ? undefined : { dmy: clockTime, mdy: clockTime, offset, period, hasYear: true };
}

/** NaN where no clock shows it. */
function timeOfDay([, hours, minutes, seconds = '0', fraction, half]: RegExpExecArray): number {
  const [hour, minute, second] = [Number(hours), Number(minutes), Number(seconds)];
  const isEndOfDay = hour === 24 && minute === 0 && second === 0;
  if (minute > 59 || second > 60 || (half ? hour > 12 : hour > 23 && !isEndOfDay)) return Number.NaN;
  const fullHour = half ? (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  // A leap second stays in its own minute.
  return fullHour * HOUR + minute * MINUTE + Math.min(second, 59) * 1000 + milliseconds(fraction);
}

function withTime(text: string): DateReadings | undefined {
  const parts = TIME.exec(text);
  if (!parts) return undefined;
  // The year may follow the time, as in "Fri Mar  1 09:15:00 2024".
  const day = rememberedDay(text.slice(0, parts.index) + text.slice(parts.index + parts[0].length));
  const time = timeOfDay(parts);
  const zone = parts[6];
  const offset = zone === undefined ? undefined : zone === 'Z' ? 0 : offsetOf(zone);
  if (day?.period !== 'day' || Number.isNaN(time) || (zone !== undefined && offset === undefined)) return undefined;
  return { dmy: day.dmy + time, mdy: day.mdy + time, offset, period: undefined, hasYear: day.hasYear };
}

const twoDigits = (text: string, at: number) => (text.charCodeAt(at) - 0x30) * 10 + text.charCodeAt(at + 1) - 0x30;

/** What `withTime` gives for the form that most large files have, without cutting the text up. */
function plainIso(text: string): DateReadings | undefined {
  const day = dayStart(twoDigits(text, 0) * 100 + twoDigits(text, 2), twoDigits(text, 5), twoDigits(text, 8));
  const time = twoDigits(text, 11) * HOUR + twoDigits(text, 14) * MINUTE + twoDigits(text, 17) * 1000;
  const fraction = text[19] === '.' ? twoDigits(text, 20) * 10 + Number(text[22]) : 0;
  return certain(day + time + fraction, undefined, text.charCodeAt(text.length - 1) === 0x5a ? 0 : undefined);
}

const tidied = (text: string) =>
  text.trim().replace(/\s/g, ' ').replace(DRESSING, '').replace(YEAR_BEFORE_OFFSET, '$2$1');

function withoutSeparators(text: string): DateReadings | undefined {
  if (/^[12]\d{3}$/.test(text)) return certain(dayStart(Number(text), 1, 1), 'year');
  const [, seconds, fraction, thousandths] = EPOCH.exec(text) ?? [];
  if (seconds) return certain(Number(seconds) * 1000 + milliseconds(fraction ?? thousandths), undefined, 0);
  const [, year, month, day, hour, minute, second, zone = ''] = COMPACT.exec(text) ?? [];
  if (year === undefined) return undefined;
  return dateReadingsOf(`${year}-${month}-${day}${hour ? `T${hour}:${minute}:${second}${zone}` : ''}`);
}

/** Whether text is digits alone, which are a year or an epoch time only where a date is expected. */
export const isBareNumber = (text: string) => /^\d+(?:\.\d+)?$/.test(text.trim());

/** Reads a date in any of the forms that docs/values.md lists. Undefined where it is none. */
export function dateReadingsOf(text: string): DateReadings | undefined {
  if (PLAIN_ISO.test(text)) return plainIso(text);
  if (text.length > LONGEST) return undefined;
  if (text.includes(':')) return withTime(text) ?? withTime(tidied(text));
  const day = withoutSeparators(text.trim()) ?? rememberedDay(text);
  return day?.hasYear ? { offset: undefined, ...day } : undefined;
}
