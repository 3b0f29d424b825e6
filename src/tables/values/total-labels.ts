import { LegworkError } from '../../core/index.js';
import { type Cell, cellText, quote } from '../cells/cell.js';
import { isBlank, isGapMark } from './gaps.js';
import { quantityOf } from './numbers/number-column.js';

/** Quick to test on every cell. */
const HINT = /tota|sum|gesamt|all|итог|всего|[計计]/i;
const PLAIN_TOTAL =
  /^(?:(?:grand[- ]?|sub[- ]?|sous-)?totals?|total g[eé]n[eé]ral|sum|summ?a|(?:zwischen|gesamt)?summe|(?:ins)?gesamt|gesamtergebnis|totaal|totale|totalt|итого|всего|[合小総总][計计]):?$/i;
const TOTAL_PHRASE =
  /^(?:(?:grand |sub-?)?totals?|summe|sum of|gesamt|alle?|overall)\b|\b(?:(?:sub)?totals?|gesamt):?$/i;
/** As in `**Total**`, `(Total)` and `Total_2023`. */
const DRESSING = /[*_()[\]]/g;
const LONGEST_LABEL = 60;

/** A cell that may mark its row or its column as the total of others. */
export interface TotalLabel {
  text: string;
  /** True of "Total" or "Subtotal"; false of "North total" and "All sites", and so of "Total Recall". */
  isPlain: boolean;
}

export function totalLabelOf(cell: Cell | undefined): TotalLabel | undefined {
  if (typeof cell !== 'string' || cell.length > LONGEST_LABEL || !HINT.test(cell)) return undefined;
  const text = cell.trim();
  const words = text.replace(DRESSING, ' ').trim();
  const isPlain = PLAIN_TOTAL.test(words);
  return isPlain || TOTAL_PHRASE.test(words) ? { text, isPlain } : undefined;
}

const isFigure = (cell: Cell) => quantityOf(cellText(cell)) !== undefined;

const asciiTable = (pattern: RegExp) =>
  Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
/** A label begins or ends with one of the words above, or with its dressing. A new word needs its letter here. */
const MAY_BEGIN = asciiTable(/[agiostz\s*_([]/i);
const MAY_END = asciiTable(/[ls\s:*_)\]]/i);

/** Rules out most cells of a large file by two characters. */
function mayBeLabel(text: string): boolean {
  if (text === '') return false;
  const first = text.charCodeAt(0);
  const last = text.charCodeAt(text.length - 1);
  // Many a host ends in a T, and of the words only "gesamt" does.
  if ((last | 0x20) === 0x74 && (text.charCodeAt(text.length - 2) | 0x20) === 0x6d) return true;
  return first > 127 || MAY_BEGIN[first] === 1 || (last <= 127 && MAY_END[last] === 1);
}

/** The label of a row that has a figure and is called a total. */
export function totalLabelIn(row: readonly Cell[]): TotalLabel | undefined {
  for (let at = 0; at < row.length; at++) {
    const cell = row[at];
    const label = typeof cell === 'string' && mayBeLabel(cell) ? totalLabelOf(cell) : undefined;
    if (label) return row.some(isFigure) ? label : undefined;
  }
  return undefined;
}

/** Whether nothing but figures and gaps follows the label, as is so of a total and seldom of a row that only has its name. */
export function hasOnlyFigures(row: readonly Cell[], label: TotalLabel): boolean {
  const texts = row.map((cell) => cellText(cell).trim());
  const after = texts.slice(texts.indexOf(label.text) + 1).filter((text) => !isBlank(text) && !isGapMark(text));
  return after.length > 0 && after.every(isFigure);
}

export function checkTotalsOption(totals: string | undefined): void {
  if (totals === undefined || totals === 'keep' || totals === 'drop') return;
  throw new LegworkError('BAD_INPUT', `The totals option is "keep" or "drop", not ${quote(totals)}`);
}
