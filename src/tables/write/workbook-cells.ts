// Which cells a workbook gets as numbers and dates, so that a spreadsheet can add and sort them.
import type { CellObject } from 'write-excel-file/node';
import { type Cell, cellText } from '../cells/cell.js';
import { DAY } from '../values/dates/calendar.js';
import { dateReadingsOf } from '../values/dates/date-text.js';
import { isBlank, isGapMark } from '../values/gaps.js';
import type { NumberForm } from '../values/numbers/display.js';
import { durationOf, isDurationUnit } from '../values/numbers/duration.js';

/** Undefined for a cell that stays text. */
type Converter = (cell: Cell) => CellObject | undefined;

/** No plus and no leading zero, as phone numbers and codes have. */
const PLAIN_NUMBER = /^(-?)([$€£¥]?)((?:0|[1-9]\d*|(?<=[$£])[1-9]\d{0,2}(?:,\d{3})+)(?:\.(\d+))?)(%?)$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?Z?)?$/;
/** Spreadsheets keep no more, and show long whole numbers with an exponent unless told otherwise. */
const MOST_DIGITS = 15;
const LONGEST_GENERAL = 1e11;
/** Spreadsheets disagree about earlier days. */
const FIRST_DAY = Date.UTC(1900, 2, 1);

function numberCell(value: number, { unit, decimals }: NumberForm): CellObject {
  const places = decimals ?? /\.(\d+)$/.exec(String(value))?.[1]?.length ?? 0;
  const digits = places > 0 ? `0.${'0'.repeat(places)}` : '0';
  if (unit === '%')
    return { type: Number, value: Number((value / 100).toPrecision(MOST_DIGITS)), format: `${digits}%` };
  if (unit) return { type: Number, value, format: `"${unit}"#,##${digits}` };
  const isGeneral = !decimals && (Math.abs(value) < LONGEST_GENERAL || !Number.isSafeInteger(value));
  return { type: Number, value, ...(!isGeneral && { format: digits }) };
}

function numberFromText(text: string): CellObject | undefined {
  const [, sign, currency, digits = '', fraction = '', percent] = PLAIN_NUMBER.exec(text) ?? [];
  if (!digits || (currency && percent)) return undefined;
  const value = Number(sign + digits.replaceAll(',', ''));
  const isExact = digits.replace(/\D/g, '').length <= MOST_DIGITS || (fraction !== '' && String(value) === text);
  return isExact ? numberCell(value, { unit: currency || percent || '', decimals: fraction.length }) : undefined;
}

function dateFromText(text: string): CellObject | undefined {
  const date = ISO_DATE.test(text) ? dateReadingsOf(text) : undefined;
  if (!date || date.dmy < FIRST_DAY) return undefined;
  const time = date.period ? '' : ` hh:mm:ss${date.offset === undefined ? '' : ' "UTC"'}`;
  return { type: Date, value: new Date(date.dmy), format: `yyyy-mm-dd${time}` };
}

function durationFromText(text: string): CellObject | undefined {
  const seconds = /^\d+:\d\d:/.test(text) ? durationOf(text)?.seconds : undefined;
  return seconds === undefined ? undefined : { type: Number, value: (seconds * 1000) / DAY, format: '[h]:mm:ss' };
}

/** Text becomes numbers only if all of its column does, so `0042` keeps `2789` text too. `1.1` beside `1.10` are versions. */
function textConverter(cells: readonly Cell[], form: NumberForm | undefined) {
  const texts = [...new Set(cells)]
    .filter((cell) => typeof cell === 'string')
    .filter((text) => !isBlank(text) && !isGapMark(text));
  if (texts.every(dateFromText)) return dateFromText;
  if (form && isDurationUnit(form.unit) && texts.every(durationFromText)) return durationFromText;
  const known = new Set(texts);
  const hasVersions = texts.some((text) => /^\d+\.[1-9]0$/.test(text) && known.has(text.slice(0, -1)));
  return !hasVersions && texts.every(numberFromText) ? numberFromText : undefined;
}

export function typedColumn(cells: readonly Cell[], form: NumberForm | undefined): Converter {
  const fromText = textConverter(cells, form);
  return (cell) => {
    if (typeof cell === 'boolean') return { type: Boolean, value: cell };
    if (typeof cell === 'bigint') return numberFromText(cellText(cell));
    if (typeof cell === 'string') return fromText?.(cell);
    const isFigure = typeof cell === 'number' && Number.isFinite(cell);
    return isFigure ? numberCell(cell, form ?? { unit: '', decimals: 0 }) : undefined;
  };
}
