import { LegworkError, messageOf, plural, type Warn, warnOfUnknownOptions } from '../../core/index.js';
import { type Cell, cellText, quote } from '../cells/cell.js';
import { listOf } from '../cells/columns.js';
import { type ColumnCells, numbersOf } from './column-values.js';
import { monthNumber, weekdayNumber } from './dates/calendar.js';
import { DateColumn, type DayOrder } from './dates/date-column.js';
import { type DateReadings, dateReadingsOf, isBareNumber } from './dates/date-text.js';
import { dayReadingsOf } from './dates/day-text.js';
import { gapTest } from './gaps.js';
import { durationOf } from './numbers/duration.js';
import { holdsNumbers } from './numbers/number-text.js';
import type { Origin } from './origin.js';

/** A column to sort by: its name, or its name and direction. */
export type SortKey = string | { column: string; descending?: boolean | undefined };

/** A number for each cell by which it sorts, and null for one that has none. */
export type SortValues = readonly (number | null)[];

/** The cells that show whether a column is worth reading as dates. */
const SAMPLE = 20;

const dayOfYear = (text: string) => (dayReadingsOf(text)?.hasYear === false ? dayReadingsOf(text)?.dmy : undefined);
const timeOfDay = (text: string) => (/^\d\d?:\d\d/.test(text) ? dateReadingsOf(`2000-01-01 ${text}`)?.dmy : undefined);
const seconds = (text: string) => durationOf(text)?.seconds;
/** Ways to place text in time without a year. */
const RANKINGS = [monthNumber, weekdayNumber, dayOfYear, seconds, timeOfDay];

const isMostly = (texts: readonly string[], test: (text: string) => unknown) =>
  texts.filter(test).length * 3 >= texts.length * 2;

function dateValues({ name, lines, origin }: ColumnCells, texts: readonly string[]): SortValues | undefined {
  // Whatever the zone or the year, the order is the same.
  const reader = new DateColumn(name, { ...origin, onWarning() {} });
  let readings: (DateReadings | undefined)[];
  try {
    readings = texts.map((text, at) => dateReadingsOf(text) && reader.read(text, lines?.[at] ?? at + 1));
  } catch (error) {
    return void origin.onWarning(`${messageOf(error)}. It is sorted as text`);
  }
  const instants = (order: DayOrder): SortValues => {
    const { instant } = reader.finish(order);
    return readings.map((reading) => (reading ? instant(reading) : null));
  };
  const dayFirst = instants('dmy');
  const doubt = reader.doubtNote();
  if (!doubt) return dayFirst;
  const monthFirst = instants('mdy');
  const ranked = (values: SortValues) => [...values.keys()].sort((a, b) => (values[a] ?? 0) - (values[b] ?? 0)).join();
  const hasDots = texts.some((text) => /^\d+\./.test(text));
  if (ranked(dayFirst) !== ranked(monthFirst)) {
    origin.onWarning(`${doubt}. They are sorted with the ${hasDots ? 'day' : 'month'} first`);
  }
  return hasDots ? dayFirst : monthFirst;
}

/** The order of time, for a column that is mostly dates, years, months, weekdays or times of day. */
export function timeValues(column: ColumnCells): SortValues | undefined {
  const isGap = gapTest(column.origin.gaps);
  const texts = column.cells.map((cell) => cellText(cell).trim());
  const filled = texts.filter((text) => !isGap(text));
  if (filled.length === 0) return undefined;
  const fits = (test: (text: string) => unknown) => isMostly(filled.slice(0, SAMPLE), test) && isMostly(filled, test);
  const isDate = (text: string) => dateReadingsOf(text) && (text.length === 4 || !isBareNumber(text));
  const ranking = RANKINGS.find((rankOf) => fits((text) => rankOf(text) !== undefined));
  const values = fits(isDate) ? dateValues(column, texts) : ranking && texts.map((text) => ranking(text) ?? null);
  const strays = values ? texts.filter((text, at) => values[at] === null && !isGap(text)) : [];
  if (strays.length > 0) {
    const cells = `${plural(strays.length, 'cell')} of ${quote(column.name)}`;
    column.origin.onWarning(`${cells} cannot be placed in time, such as ${quote(strays[0])}, and will stand last`);
  }
  return values;
}

/** The values by which a column sorts, unless it is plain text. */
export function sortValues(column: ColumnCells): SortValues | undefined {
  return holdsNumbers(column.cells, column.origin.gaps) ? numbersOf(column).numbers : timeValues(column);
}

/** What `find` gives, for an order that nobody asked for, and that must therefore neither warn nor fail. */
export function quietly(find: typeof sortValues, cells: readonly Cell[], origin: Origin): SortValues | undefined {
  try {
    return find({ name: '', cells, origin: { ...origin, onWarning() {} } });
  } catch (error) {
    if (error instanceof LegworkError) return undefined;
    throw error;
  }
}

/** Each key with its direction spelt out. `call` is what the user called. */
export function sortKeysOf(
  call: string,
  keys: SortKey | readonly SortKey[] | undefined,
  options: { descending?: boolean | undefined; onWarning?: Warn | undefined },
) {
  return listOf(keys).map((key) => {
    warnOfUnknownOptions(`A sort key of ${call}`, key, { column: true, descending: true }, options.onWarning);
    const { column, descending = options.descending } = typeof key === 'object' ? key : { column: key };
    return { column, descending };
  });
}

/** Compares two rows, given by index, on one column: by `values` where it has them, else as text. Gaps come last. */
export function rowOrder(cells: readonly Cell[], values: SortValues | undefined, descending = false) {
  let collator: Intl.Collator | undefined;
  const texts = cells.map(cellText);
  const isGap = (index: number) => (values ? values[index] === null : texts[index] === '');
  const byText = (a: number, b: number) => {
    collator ??= new Intl.Collator('en', { numeric: true });
    return collator.compare(texts[a] ?? '', texts[b] ?? '');
  };
  const byValue = (a: number, b: number) => {
    const value = values?.[a] ?? 0;
    // Long ids that round to the same double still differ in their digits.
    return value - (values?.[b] ?? 0) || (Math.abs(value) >= 2 ** 53 ? Math.sign(value) * byText(a, b) : 0);
  };
  const ascending = values ? byValue : byText;
  return (a: number, b: number) => {
    if (isGap(a) || isGap(b)) return Number(isGap(a)) - Number(isGap(b));
    return descending ? ascending(b, a) : ascending(a, b);
  };
}

/** The indexes of `count` rows, sorted by the first of the comparisons that tells two apart. Ties stay as they stood. */
export function sortedIndexes(count: number, comparisons: readonly ((a: number, b: number) => number)[]): number[] {
  const indexes = Array.from({ length: count }, (_, index) => index);
  return indexes.sort((a, b) => {
    for (const compare of comparisons) {
      const order = compare(a, b);
      if (order) return order;
    }
    return 0;
  });
}
