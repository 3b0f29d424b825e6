import { LegworkError, type Warn } from '../../core/index.js';
import { type Cell, quote } from '../cells/cell.js';
import { DAY, HOUR } from '../values/dates/calendar.js';
import { DateColumn } from '../values/dates/date-column.js';
import type { DateReadings } from '../values/dates/date-text.js';
import { isLonger, PERIODS, type Period, periodLabel, periodNumber, periodStart } from '../values/dates/periods.js';
import { cellError, type Origin, type PlacedCell } from '../values/origin.js';
import type { Scale, ScaleSteps } from './scale.js';

/** A week belongs to the month and the year of its Thursday. */
const asThursday = (week: DateReadings) => ({ ...week, dmy: week.dmy + 3 * DAY, mdy: week.mdy + 3 * DAY });

/** Dates by the hour, the day or a longer period of one zone's clock. */
export class PeriodScale implements Scale {
  readonly #name: string;
  readonly #per: Period;
  readonly #origin: Origin & { onWarning: Warn };
  readonly #dates: DateColumn;
  /** One date for each key, to stand for all that share it. */
  readonly #examples = new Map<Cell, DateReadings>();
  #hasTimes = false;
  #wholeDay: PlacedCell | undefined;

  constructor(name: string, per: Period, origin: Origin & { onWarning: Warn }) {
    if (!PERIODS.includes(per)) {
      throw new LegworkError('BAD_INPUT', `There is no period ${quote(per)}; choose ${PERIODS.join(', ')}`);
    }
    this.#name = name;
    this.#per = per;
    this.#origin = origin;
    this.#dates = new DateColumn(name, origin);
  }

  keyOf(cell: Cell | undefined, at: number): Cell {
    let date = this.#dates.read(cell, at);
    if (!date) return null;
    if (date.period === undefined) this.#hasTimes = true;
    else if (date.period === 'day') this.#wholeDay ??= this.#placed(cell, at);
    else if (isLonger(date.period, this.#per)) throw this.#tooLong(this.#placed(cell, at), date.period);
    else if (date.period === 'week') date = asThursday(date);
    const key = this.#dates.periodKey(date, this.#per);
    if (!this.#examples.has(key)) this.#examples.set(key, date);
    return key;
  }

  finish(): ScaleSteps {
    const per = this.#per;
    // Among times, a bare day is its midnight.
    if (per === 'hour' && this.#wholeDay && !this.#hasTimes) throw this.#tooLong(this.#wholeDay, 'day');
    const { zone, clockTime } = this.#dates.finish();
    const steps = new Map(Array.from(this.#examples, ([key, date]) => [key, periodNumber(clockTime(date), per)]));
    const used = new Set(steps.values());
    const inOrder = [...used].sort((a, b) => a - b);
    const timesShown = (step: number) => zone.instantsOf(periodStart(step, 'hour') + HOUR - 1).length;
    const repeated = per === 'hour' ? inOrder.find((step) => timesShown(step) > 1) : undefined;
    if (repeated !== undefined) {
      const hour = periodLabel(periodStart(repeated, per), per);
      this.#origin.onWarning(
        `The clock was put back, so ${hour} stands for two hours; --timezone UTC keeps them apart`,
      );
    }
    return {
      first: inOrder[0] ?? 0,
      last: inOrder.at(-1) ?? -1,
      stepOf: (key) => steps.get(key) as number,
      labelOf: (step) =>
        per === 'hour' && !used.has(step) && timesShown(step) === 0
          ? undefined
          : periodLabel(periodStart(step, per), per),
    };
  }

  gapNote(): string | undefined {
    return this.#dates.gapNote();
  }

  #placed(cell: Cell | undefined, at: number): PlacedCell {
    return { cell: cell ?? null, at, file: this.#origin.name };
  }

  #tooLong(placed: PlacedCell, period: Period): LegworkError {
    return cellError(this.#name, placed, `is a whole ${period}, which cannot be tallied per ${this.#per}`);
  }
}
