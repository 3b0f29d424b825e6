import { LegworkError } from '../../core/index.js';
import { type Cell, cellText, quote } from '../cells/cell.js';
import { listOf } from '../cells/columns.js';
import { DateColumn } from '../values/dates/date-column.js';
import { type DateReadings, dateReadingsOf } from '../values/dates/date-text.js';
import { isLonger, periodNumber } from '../values/dates/periods.js';
import { Zone } from '../values/dates/zone.js';
import { NumberColumn, quantityOf } from '../values/numbers/number-column.js';
import type { Readings } from '../values/numbers/number-text.js';
import type { Origin } from '../values/origin.js';
import type { TallyOptions } from './options.js';

/** A test of one column's cells. */
export interface Condition {
  column: string;
  holds(cell: Cell | undefined, at: number): boolean;
  /** Throws if a cell was read in a way that the rest of its column showed to be wrong. */
  finish?(): void;
  gapNote?(): string | undefined;
}

const CONDITION = /^(.+?)\s*(!=|<=|>=|==?|<|>)\s*(.*)$/s;
const ORDERINGS: Record<string, (difference: number) => boolean> = {
  '<': (difference) => difference < 0,
  '<=': (difference) => difference <= 0,
  '>': (difference) => difference > 0,
  '>=': (difference) => difference >= 0,
};

const ISO_PERIOD = /^\d{4}-(?:\d\d(?:-\d\d)?|W\d\d|Q\d)$/;

/** Text as it is, with its accents stored either way, and a whole number also as pandas and spreadsheets write it. */
function spellingsOf(text: string): string[] {
  const [, whole] = /^(-?\d+)(?:\.00?)?$/.exec(text) ?? [];
  return whole ? [whole, `${whole}.0`, `${whole}.00`] : [text, text.normalize('NFC'), text.normalize('NFD')];
}

function equalsAny(column: string, values: readonly Cell[], isWanted: boolean, origin: Origin): Condition {
  const texts = new Set(values.map(cellText).flatMap(spellingsOf));
  const periods = [...texts].flatMap((text) => {
    const period = ISO_PERIOD.test(text) ? dateReadingsOf(text) : undefined;
    return period ? withinPeriod(column, period, origin) : [];
  });
  if (periods.length === 0) return { column, holds: (cell) => texts.has(cellText(cell)) === isWanted };
  return {
    column,
    holds: (cell, at) => (texts.has(cellText(cell)) || periods.some(({ holds }) => holds(cell, at))) === isWanted,
    finish() {
      for (const period of periods) period.finish?.();
    },
  };
}

/** Holds for the dates in a day, week, month or quarter. Other cells may stand beside them, as for any `=`. */
function withinPeriod(column: string, period: DateReadings, origin: Origin): Condition {
  const bound = dateBound(column, period, (difference) => difference === 0, origin);
  return {
    ...bound,
    holds(cell, at) {
      const date = dateReadingsOf(cellText(cell));
      return date !== undefined && !isLonger(date.period, period.period) && bound.holds(cell, at);
    },
  };
}

const misread = (column: string, flag: string) =>
  new LegworkError('BAD_INPUT', `Rows had to be chosen before ${quote(column)} showed how it is written; give ${flag}`);

function numberBound(
  column: string,
  written: Readings,
  accepts: (difference: number) => boolean,
  origin: Origin,
): Condition {
  const numbers = new NumberColumn(column, origin);
  const bound = Number.isNaN(written.point) ? written.comma : written.point;
  let hasAssumedPoint = false;
  return {
    column,
    holds(cell, at) {
      const value = numbers.read(cell, at);
      if (!value) return false;
      const { mark } = numbers;
      if (!mark && accepts(value.point - bound) !== accepts(value.comma - bound)) hasAssumedPoint = true;
      return accepts(value[mark ?? 'point'] - bound);
    },
    finish() {
      if (hasAssumedPoint && numbers.finish() === 'comma') throw misread(column, '--decimal , (the decimal option)');
      if (numbers.mark !== 'comma' || Number.isNaN(written.comma) || written.comma === bound) return;
      const problem = `${quote(column)} has decimal commas, so its bound could be ${bound} or ${written.comma}`;
      throw new LegworkError(
        'BAD_INPUT',
        `${problem}; write it without a mark for thousands, or with a fourth decimal`,
      );
    },
    gapNote: () => numbers.gapNote(),
  };
}

/** A bound such as `2024-03` stands for its whole period. Times are compared as written, unless a zone is given. */
function dateBound(
  column: string,
  bound: DateReadings,
  accepts: (difference: number) => boolean,
  origin: Origin,
): Condition {
  const dates = new DateColumn(column, origin);
  const zoneName = origin.timezone ?? bound.offset;
  const zone = zoneName === undefined ? undefined : new Zone(zoneName);
  const position = (clockTime: number, offset: number | undefined) => {
    const time = zone && offset !== undefined ? zone.clockTimeAt(clockTime - offset) : clockTime;
    return bound.period ? periodNumber(time, bound.period) : time;
  };
  const limit = position(bound.dmy, bound.offset);
  let hasAssumedDayFirst = false;
  return {
    column,
    holds(cell, at) {
      const date = dates.read(cell, at);
      if (!date) return false;
      if (!date.hasYear) throw new LegworkError('BAD_INPUT', `${quote(cell)} has no year to compare with a date`);
      const holdsIf = (order: 'dmy' | 'mdy') => accepts(position(date[order], date.offset) - limit);
      if (!dates.order && holdsIf('dmy') !== holdsIf('mdy')) hasAssumedDayFirst = true;
      return holdsIf(dates.order ?? 'dmy');
    },
    finish() {
      if (!hasAssumedDayFirst) return;
      if (dates.order === 'mdy') throw misread(column, '--dates mdy (the dates option)');
      dates.finish();
    },
    gapNote: () => dates.gapNote(),
  };
}

/** A bound such as 2024 is a year if its column holds dates. */
function byFirstCell(asNumber: Condition, asDate: Condition): Condition {
  let chosen: Condition | undefined;
  return {
    column: asNumber.column,
    holds(cell, at) {
      const text = cellText(cell);
      chosen ??= quantityOf(text) ? asNumber : dateReadingsOf(text) && asDate;
      return (chosen ?? asNumber).holds(cell, at);
    },
    finish: () => chosen?.finish?.(),
    gapNote: () => chosen?.gapNote?.(),
  };
}

function ordering(column: string, accepts: (difference: number) => boolean, value: string, origin: Origin): Condition {
  const number = quantityOf(value);
  const date = dateReadingsOf(value);
  const asDate = date?.hasYear && /^\d{4}/.test(value) ? dateBound(column, date, accepts, origin) : undefined;
  const asNumber = number && numberBound(column, number, accepts, origin);
  const condition = asDate && asNumber ? byFirstCell(asNumber, asDate) : (asDate ?? asNumber);
  if (condition) return condition;
  const advice = 'give a number, a duration, or a date such as 2024-03-01';
  throw new LegworkError('BAD_INPUT', `${quote(column)} cannot be compared with ${quote(value)}; ${advice}`);
}

/** A row must meet every condition. Several values that one column is to equal are alternatives. */
export function conditionsOf(where: TallyOptions['where'], origin: Origin): Condition[] {
  if (typeof where === 'function') {
    throw new LegworkError(
      'BAD_INPUT',
      "The where option takes text such as 'site=A'; for a function use table.filter",
    );
  }
  if (typeof where === 'object' && where !== null && !Array.isArray(where)) {
    return Object.entries(where).map(([column, values]) => equalsAny(column, listOf<Cell>(values), true, origin));
  }
  const alternatives = new Map<string, string[]>();
  const others = listOf(where as string | readonly string[] | undefined).flatMap((text) => {
    const [, column, operator = '', value = ''] = CONDITION.exec(text) ?? [];
    if (column === undefined) {
      throw new LegworkError(
        'BAD_INPUT',
        `${quote(text)} is no condition; give COLUMN=VALUE, or use !=, <, <=, > or >=`,
      );
    }
    const accepts = ORDERINGS[operator];
    if (accepts) return ordering(column, accepts, value, origin);
    if (operator === '!=') return equalsAny(column, [value], false, origin);
    alternatives.set(column, [...(alternatives.get(column) ?? []), value]);
    return [];
  });
  return [...Array.from(alternatives, ([column, values]) => equalsAny(column, values, true, origin)), ...others];
}
