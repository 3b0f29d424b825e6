// Reads a whole column that is held in memory.
import type { Warn } from '../../core/index.js';
import { type Cell, cellText, quote } from '../cells/cell.js';
import { DateColumn } from './dates/date-column.js';
import { dateReadingsOf, isBareNumber } from './dates/date-text.js';
import { isLonger, type Period } from './dates/periods.js';
import { gapTest } from './gaps.js';
import { SHORT_DURATION } from './numbers/duration.js';
import { NumberColumn } from './numbers/number-column.js';
import type { Origin } from './origin.js';

/** The cells of one column, with what messages about them need. */
export interface ColumnCells {
  name: string;
  cells: readonly Cell[];
  /** The line of each cell, where they came from a file. */
  lines?: readonly number[] | undefined;
  origin: Origin & { onWarning: Warn };
}

/** A column of dates as numbers, for placing them along an axis. Each list has an entry for each row, null for a gap. */
export interface Timeline {
  /** Milliseconds since 1970 UTC. A period such as `2024-W09` stands at its start. */
  instants: (number | null)[];
  /**
   * What the clock and calendar of the column's zone show then, counted as if that zone were UTC. Read them with
   * `getUTCHours` and the like, or format them with `timeZone: 'UTC'`, and the machine's own zone plays no part.
   */
  clockTimes: (number | null)[];
  /** The shortest period that a cell names, such as `month` for `2024-03`. Undefined where any has a time of day. */
  period: Period | undefined;
}

const TIME_NAME =
  /(?:^|[^a-z])(?:ts|time|timestamp|date|datetime|day|epoch|unixtime|when|created|updated|modified|at|years?|yr|jahr|année|año|anno|ano|jaar|år)(?:$|[^a-z])/i;

export function numbersOf({ name, cells, lines, origin }: ColumnCells) {
  const reader = new NumberColumn(name, origin);
  const readings = cells.map((cell, at) => reader.read(cell, lines?.[at] ?? at + 1));
  const mark = reader.finish();
  const shortNote = `The durations of ${quote(name)} have two parts, which are read as minutes and seconds`;
  const notes = [reader.gapNote(), reader.unit === SHORT_DURATION ? shortNote : undefined];
  return {
    numbers: readings.map((reading) => reading?.[mark] ?? null),
    unit: reader.unit,
    notes: notes.filter((note) => note !== undefined),
  };
}

export function timelineOf({ name, cells, lines, origin }: ColumnCells): Timeline {
  const reader = new DateColumn(name, origin);
  const readings = cells.map((cell, at) => reader.read(cell, lines?.[at] ?? at + 1));
  const { instant, clockTime } = reader.finish();
  const gapNote = reader.gapNote();
  if (gapNote) origin.onWarning(gapNote);
  let period: Period | undefined = 'year';
  for (const reading of readings) if (reading && isLonger(period, reading.period)) period = reading.period;
  return {
    instants: readings.map((reading) => (reading ? instant(reading) : null)),
    clockTimes: readings.map((reading) => (reading ? clockTime(reading) : null)),
    period,
  };
}

/** Whether a column holds a date, and nothing but dates and gaps. Digits alone need a name such as `year` or `ts`. */
export function holdsDates({ name, cells, origin }: ColumnCells, bareNumbers?: boolean): boolean {
  const isGap = gapTest(origin.gaps);
  const takesNumbers = bareNumbers ?? TIME_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, ' '));
  const texts = cells.map(cellText).filter((text) => !isGap(text));
  return texts.length > 0 && texts.every((text) => (takesNumbers || !isBareNumber(text)) && dateReadingsOf(text));
}
