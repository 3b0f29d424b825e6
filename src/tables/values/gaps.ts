import { plural } from '../../core/index.js';
import { quote } from '../cells/cell.js';
import { listOf } from '../cells/columns.js';
import { mention, type Origin, type PlacedCell } from './origin.js';

/** What R, pandas, databases, spreadsheets and statistics offices write for a value that is missing. */
const GAP_MARK =
  /^(?:n\/?a|n\.a\.?|<na>|na[nt]|\(?null\)?|none|nil|missing|undefined|\\n|\?|\.{1,3}|…|--+|#n\/a|#nv|#(?:div\/0|value|ref|num|null)!|#name\?)$/i;

/** Whether text is empty, or the dash that reports and web logs put for "nothing". */
export function isBlank(text: string): boolean {
  return /^[-–—]?$/.test(text.trim());
}

export const isGapMark = (text: string) => GAP_MARK.test(text.trim());

/** A test for the words that the `gaps` option names, if it names any. */
export function namedGapTest(gaps: Origin['gaps']): ((text: string) => boolean) | undefined {
  const fold = (text: string) => text.trim().toLowerCase();
  const words = new Set(listOf(gaps).map(fold));
  return words.size > 0 ? (text) => words.has(fold(text)) : undefined;
}

/** A test for every kind of gap in a column of numbers or dates. */
export function gapTest(gaps: Origin['gaps']): (text: string) => boolean {
  const isNamed = namedGapTest(gaps);
  return (text) => isBlank(text) || isGapMark(text) || Boolean(isNamed?.(text));
}

/** Counts the cells of a column that were taken for gaps though nobody named them as such. */
export class GapMarks {
  #count = 0;
  #first: PlacedCell | undefined;

  add(placed: PlacedCell): void {
    this.#count++;
    this.#first ??= placed;
  }

  /** What to warn of, if there were any. */
  note(column: string): string | undefined {
    if (!this.#first) return undefined;
    const cells = `${plural(this.#count, 'cell')} of ${quote(column)}${this.#first.file ? ` in ${this.#first.file}` : ''}`;
    return `${cells} ${this.#count === 1 ? 'is taken for a gap:' : 'are taken for gaps, such as'} ${mention(this.#first)}`;
  }
}
