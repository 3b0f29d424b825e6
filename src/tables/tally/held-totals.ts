import type { Warn } from '../../core/index.js';
import type { Cell } from '../cells/cell.js';
import type { Readings } from '../values/numbers/number-text.js';
import { placeOf } from '../values/origin.js';
import { countedNote, leftOutNote, type PossibleTotal, TotalFinder } from './totals.js';

/** A row that is called a total, as the cells of a tally's keys and then of its measured columns. */
export type HeldRow = PossibleTotal<Cell[]>;

const MOST_HELD = 20_000;

/** Keeps the rows that are called totals out of a tally until their sums show what they are. */
export class HeldTotals {
  readonly #finder = new TotalFinder<Cell[]>();
  /** Whether the user asked for totals to be left out, so that nothing need be said of them. */
  readonly #isAsked: boolean;
  readonly #onWarning: Warn;
  /** Of the rows that have no label, the one with the largest figure. */
  #unlabelled: { place: HeldRow['place']; figure: Readings; size: number } | undefined;
  #isUnlabelledLast = false;

  constructor(isAsked: boolean, onWarning: Warn) {
    this.#isAsked = isAsked;
    this.#onWarning = onWarning;
  }

  get isFull(): boolean {
    return this.#finder.size >= MOST_HELD;
  }

  /** Notes a row that was counted. `unlabelled` is its place, if its first key is a gap. */
  addPart(figure: Readings | undefined, unlabelled: HeldRow['place'] | undefined): void {
    this.#finder.addPart(figure);
    this.#isUnlabelledLast = false;
    if (!unlabelled || !figure) return;
    const size = Math.abs(figure.point || figure.comma);
    if (size < (this.#unlabelled?.size ?? 0)) return;
    this.#unlabelled = { place: unlabelled, figure, size };
    this.#isUnlabelledLast = true;
  }

  hold(row: HeldRow): void {
    this.#finder.addCandidate(row);
  }

  /** The rows that are to be counted after all. `hasNoPlace` tells those that no group could take. */
  release(hasNoPlace: (row: HeldRow) => boolean): HeldRow[] {
    const isFull = this.isFull;
    const { totals, others, suspects } = this.#finder.finish();
    if (isFull) {
      // The rest of the file goes unchecked, and to leave out only some totals would be worse than to leave out none.
      const all = [...totals, ...others];
      this.#onWarning(countedNote(all));
      return all;
    }
    const leftOut = new Set([...totals, ...others.filter(hasNoPlace), ...(this.#isAsked ? suspects : [])]);
    const counted = suspects.filter((row) => !leftOut.has(row));
    if (leftOut.size > 0 && !this.#isAsked) this.#onWarning(leftOutNote([...leftOut]));
    if (counted.length > 0) this.#onWarning(countedNote(counted));
    this.#warnOfUnlabelledTotal();
    return others.filter((row) => !leftOut.has(row));
  }

  #warnOfUnlabelledTotal(): void {
    if (!this.#unlabelled || !this.#finder.isSumOfRest(this.#unlabelled.figure)) return;
    const [row, remedy] = this.#isUnlabelledLast
      ? ['the last row', '--skip-last 1 (the skipLast option)']
      : ['a row without a label', "--where 'COLUMN!=' (the where option)"];
    const problem = `${row} is the total of the others, but counts too`;
    this.#onWarning(`${placeOf(this.#unlabelled.place)}: ${problem}; leave it out with ${remedy}`);
  }
}
