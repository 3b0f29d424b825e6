import { type Cell, cellText, type Rows } from '../../cells/cell.js';
import { gapTest } from '../gaps.js';
import { durationOf } from './duration.js';

/** What one cell's text means as a number. A reading is NaN where the text makes no sense with that decimal mark. */
export interface Readings {
  point: number;
  comma: number;
  /** `%` or a currency; empty where there is none. */
  unit: string;
}

/** Longer than any number that people write; it also bounds the work of the patterns below. */
const LONGEST = 400;
const EXACT_DIGITS = 15;
const UNIT = String.raw`%|[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|kr\.?|zł|Kč`;
const DRESSED = new RegExp(
  String.raw`^(?<before>[-+(]?) ?(?<prefix>${UNIT})? ?(?<inner>[-+(]?)(?<digits>[\d.,](?:[\d.,' ]*[\d.,])?)(?<exponent>[eE][-+]?\d+)?(?<close>\)?) ?(?<suffix>${UNIT})?(?<after>[-)]?)$`,
  'u',
);
// Groups are of three digits, or in India of two before the last three.
const WITH_POINT = /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/;
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/;
const SIGNS = new Map([
  ['', 1],
  ['+', 1],
  ['-', -1],
  ['()', -1],
]);

function valueBy(convention: RegExp, digits: string, exponent: string): number {
  const [, whole = '', , fraction = ''] = convention.exec(digits) ?? [];
  if (whole === '' && fraction === '') return Number.NaN;
  const value = Number(`${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
  return Number.isFinite(value) ? value : Number.NaN;
}

/** The value of bare digits such as `-12` or, `withPoint`, `12.5`, and NaN for any other text. Most cells are so plain. */
export function plainValue(text: string, withPoint: boolean): number {
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  if (text.length === start || text.length > EXACT_DIGITS) return Number.NaN;
  let digits = 0;
  let divisor = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) {
      digits = digits * 10 + code - 0x30;
      divisor *= 10;
    } else if (code === 0x2e && withPoint && divisor === 0 && at > start) divisor = 1;
    else return Number.NaN;
  }
  // Both are exact, so their quotient is the nearest double.
  return (start === 1 ? 0 - digits : digits) / (divisor || 1);
}

/** Reads text such as `1,234.5`, `1.234,5`, `45%`, `$12` or `(3)`. Undefined where it is no number at all. */
export function readingsOf(text: string): Readings | undefined {
  if (text.length > LONGEST || !/[\d０-９]/.test(text)) return undefined;
  // Not NFKC, which would make 102 of 10².
  const plain = text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .replace(/[^\S\r\n\t]+/g, ' ')
    .trim();
  const parts = DRESSED.exec(plain)?.groups;
  if (!parts) return undefined;
  const { before, prefix, inner, digits = '', exponent = '', close, suffix, after } = parts;
  const sign = SIGNS.get(`${before}${inner}${close}${after}`);
  if (sign === undefined || (prefix && suffix)) return undefined;
  // Adding zero turns -0 into 0.
  const point = sign * valueBy(WITH_POINT, digits, exponent) + 0;
  const comma = sign * valueBy(WITH_COMMA, digits, exponent) + 0;
  return Number.isNaN(point) && Number.isNaN(comma) ? undefined : { point, comma, unit: prefix ?? suffix ?? '' };
}

/** Whether text is a number only if its comma is the decimal mark, as `2,5` and `1.250,50` are. */
export function showsDecimalComma(text: string): boolean {
  return text.includes(',') && Number.isNaN(readingsOf(text)?.point);
}

/** Whether cells hold at least one number, and nothing but numbers and gaps. */
export function holdsNumbers(cells: readonly (Cell | undefined)[], gaps?: readonly string[]): boolean {
  const isGap = gapTest(gaps);
  let found = false;
  for (const cell of cells) {
    if (typeof cell !== 'number') {
      const text = cellText(cell);
      if (isGap(text)) continue;
      if (Number.isNaN(plainValue(text, true)) && !readingsOf(text)) return false;
    }
    found = true;
  }
  return found;
}

/** Whether a column is one of numbers or of durations. */
export function isAlignedRight(rows: Rows, index: number): boolean {
  return holdsNumbers(rows.map((row) => durationOf(cellText(row[index]))?.seconds ?? row[index]));
}
