import { countOption, LegworkError, warn } from '../../../core/index.js';
import { type Cell, cellText, quote } from '../../cells/cell.js';
import { GapMarks, isBlank, isGapMark, namedGapTest } from '../gaps.js';
import { cellError, cellMessage, mention, type Origin, type PlacedCell } from '../origin.js';
import { DAY } from './calendar.js';
import { type DateReadings, dateReadingsOf } from './date-text.js';
import { yearPlacer } from './missing-years.js';
import { type Period, periodLabel, periodNumber } from './periods.js';
import { digitsToTheMinute, monthAndDay, type RivalForm, shortYearFirst } from './rival-forms.js';
import { Zone } from './zone.js';

export type DayOrder = 'dmy' | 'mdy';

/** The dates of a column, once all of it has been seen. */
export interface SettledDates {
  zone: Zone;
  /** What the zone's clock shows. */
  clockTime(readings: DateReadings): number;
  instant(readings: DateReadings): number;
}

const DAY_NUMBER = /^[2-6]\d{4}(?:[.,]\d+)?$/;
const SETTLE = 'give --dates dmy or --dates mdy (the dates option)';
const ORDER_NAMES = { dmy: 'the day first', mdy: 'the month first' };

/**
 * Reads one column, a cell at a time. The order of day and month, the zone and a missing year may show only in the last
 * cell, so each gives all its readings and `finish` says what they mean.
 */
export class DateColumn {
  readonly #name: string;
  readonly #origin: Origin;
  readonly #isNamedGap: ((text: string) => boolean) | undefined;
  readonly #gapMarks = new GapMarks();
  readonly #zone: Zone | undefined;
  #order: DayOrder | undefined;
  #orderShown: PlacedCell | undefined;
  #doubt: (PlacedCell & DateReadings) | undefined;
  #firstOffset: (PlacedCell & { offset: number }) | undefined;
  #otherOffset: PlacedCell | undefined;
  /** A year of two digits that lands beyond this may belong to the century before. */
  readonly #farFuture = Date.now() + 3653 * DAY;
  #shortYear: PlacedCell | undefined;
  #withoutYear: PlacedCell | undefined;
  readonly #daysWithoutYear = new Set<number>();
  /** The other forms that every cell so far could be in, and the first of those cells. */
  #rivals: RivalForm[];
  #firstDate: PlacedCell | undefined;

  /** The origin's `name` may change between cells, as one file follows another. */
  constructor(name: string, origin: Origin) {
    const { dates, timezone, year } = origin;
    if (dates !== undefined && dates !== 'dmy' && dates !== 'mdy') {
      throw new LegworkError('BAD_INPUT', `The order of dates is "dmy" or "mdy", not ${quote(dates)}`);
    }
    countOption('year', year, 0, 1000);
    this.#name = name;
    this.#origin = origin;
    this.#isNamedGap = namedGapTest(origin.gaps);
    this.#order = dates;
    this.#rivals = [digitsToTheMinute(), monthAndDay(), ...(dates ? [] : [shortYearFirst()])];
    this.#zone = timezone === undefined ? undefined : new Zone(String(timezone));
  }

  /** The order of day and month, where it is known by now. */
  get order(): DayOrder | undefined {
    return this.#order;
  }

  /** Undefined for a gap. `at` is the line in a file, else the row counted from 1. */
  read(cell: Cell | undefined, at: number): DateReadings | undefined {
    const text = cellText(cell);
    if (this.#isNamedGap?.(text)) return undefined;
    const readings = dateReadingsOf(text);
    if (!readings) {
      if (isBlank(text)) return undefined;
      if (isGapMark(text)) return void this.#gapMarks.add(this.#placed(text, at));
      const advice = DAY_NUMBER.test(text)
        ? "if it is a spreadsheet's number for a day, format its column as dates there"
        : 'correct it, or name it as a gap with --gap (the gaps option)';
      throw cellError(this.#name, this.#placed(text, at), `is not a date; ${advice}`);
    }
    const { dmy, mdy, offset, hasYear } = readings;
    if (this.#rivals.length > 0) this.#noteRivals(readings, text, at);
    if (dmy !== mdy) this.#noteOrder(readings, text, at);
    if (offset !== undefined) {
      this.#firstOffset ??= { ...this.#placed(text, at), offset };
      if (offset !== this.#firstOffset.offset) this.#otherOffset ??= this.#placed(text, at);
    }
    if ((dmy > this.#farFuture || mdy > this.#farFuture) && !/\d{4}/.test(text))
      this.#shortYear ??= this.#placed(text, at);
    if (!hasYear) {
      this.#withoutYear ??= this.#placed(text, at);
      this.#daysWithoutYear.add(Math.floor(dmy / DAY));
    }
    return readings;
  }

  /** A key that two dates share only if they lie in one period, however the column is settled in the end. */
  periodKey({ dmy, mdy, offset, hasYear }: DateReadings, period: Period): number | string {
    if (!hasYear) return `${offset === undefined ? periodNumber(dmy, 'hour') : Math.floor(dmy / (DAY / 96))} ${offset}`;
    const asRead = this.#periodsOf(this.#order === 'mdy' ? mdy : dmy, offset, period);
    if (this.#order || dmy === mdy) return asRead;
    const monthFirst = this.#periodsOf(mdy, offset, period);
    return asRead === monthFirst ? asRead : `${asRead} or ${monthFirst}`;
  }

  /** With `fallback`, an order of day and month that no cell shows is no error. */
  finish(fallback?: DayOrder): SettledDates {
    const order = this.#order ?? fallback ?? this.#guessOrder();
    const zone = this.#zone ?? this.#ownZone();
    if (this.#shortYear)
      this.#warn(this.#shortYear, 'is taken to be in the future; if it is not, write its year in full');
    const rival = this.#rivals.find((form) => form.isLikely());
    if (rival && this.#firstDate) this.#warn(this.#firstDate, rival.note);
    const inItsYear = this.#yearPlacer();
    const written = (readings: DateReadings) => (readings.hasYear ? readings[order] : inItsYear(readings[order]));
    const instant = (readings: DateReadings) =>
      readings.offset === undefined ? zone.instantOf(written(readings)) : written(readings) - readings.offset;
    const clockTime = (readings: DateReadings) =>
      readings.offset === undefined ? written(readings) : zone.clockTimeAt(instant(readings));
    return { zone, instant, clockTime };
  }

  /** What to warn of, where cells such as `NA` were taken for gaps. */
  gapNote(): string | undefined {
    return this.#gapMarks.note(this.#name);
  }

  /** What to say of a cell that reads as two dates, if no other has settled it. */
  doubtNote(): string | undefined {
    if (this.#order || !this.#doubt) return undefined;
    const [dmy, mdy] = [this.#doubt.dmy, this.#doubt.mdy].map((time) => periodLabel(time, 'day'));
    return cellMessage(this.#name, this.#doubt, `could be ${dmy} or ${mdy}; ${SETTLE}`);
  }

  #periodsOf(clockTime: number, offset: number | undefined, period: Period): number | string {
    if (offset === undefined) return periodNumber(clockTime, period);
    if (this.#zone) return periodNumber(this.#zone.clockTimeAt(clockTime - offset), period);
    const [own, utc] = [periodNumber(clockTime, period), periodNumber(clockTime - offset, period)];
    return own === utc ? own : `${own}/${utc}`;
  }

  #noteRivals(readings: DateReadings, text: string, at: number): void {
    this.#firstDate ??= this.#placed(text, at);
    this.#rivals = this.#rivals.filter((form) => form.fits(text, readings));
  }

  #noteOrder(readings: DateReadings, text: string, at: number): void {
    const shown = Number.isNaN(readings.mdy) ? 'dmy' : Number.isNaN(readings.dmy) ? 'mdy' : undefined;
    if (!shown) this.#doubt ??= { ...readings, ...this.#placed(text, at) };
    else if (!this.#order) {
      this.#order = shown;
      this.#orderShown = this.#placed(text, at);
    } else if (shown !== this.#order) {
      const other = this.#orderShown ? `as in ${mention(this.#orderShown, this.#origin.name)}` : 'as --dates has it';
      const problem = `is not a date with ${ORDER_NAMES[this.#order]}, ${other}; write the column in one way`;
      throw cellError(this.#name, this.#placed(text, at), problem);
    }
  }

  #guessOrder(): DayOrder {
    if (!this.#doubt) return 'dmy';
    // Hardly anyone who puts the month first writes dots.
    if (!/^\D*\d+\./.test(cellText(this.#doubt.cell))) throw new LegworkError('BAD_INPUT', this.doubtNote() ?? '');
    this.#warn(this.#doubt, `is read as ${periodLabel(this.#doubt.dmy, 'day')}; to be sure, ${SETTLE}`);
    return 'dmy';
  }

  #ownZone(): Zone {
    if (!this.#firstOffset || !this.#otherOffset) return new Zone(this.#firstOffset?.offset ?? 0);
    const other = mention(this.#firstOffset, this.#otherOffset.file);
    const advice = 'name another zone with --timezone (the timezone option)';
    this.#warn(this.#otherOffset, `has another offset than ${other}, so all are reckoned in UTC; ${advice}`);
    return new Zone(0);
  }

  #yearPlacer(): (clockTime: number) => number {
    if (!this.#withoutYear) return (clockTime) => clockTime;
    const { place, lastYear } = yearPlacer(this.#daysWithoutYear, this.#origin.year);
    if (this.#origin.year === undefined) {
      const advice = 'if not, give --year (the year option)';
      this.#warn(this.#withoutYear, `has no year, so the dates are taken to end in ${lastYear}; ${advice}`);
    }
    return place;
  }

  #warn(placed: PlacedCell, problem: string): void {
    (this.#origin.onWarning ?? warn)(cellMessage(this.#name, placed, problem));
  }

  #placed(cell: Cell, at: number): PlacedCell {
    return { cell, at, file: this.#origin.name };
  }
}
