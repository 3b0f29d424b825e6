import type { Cell } from '../cells/cell.js';

/** The steps of a scale, once all its cells have been seen. They have consecutive numbers. */
export interface ScaleSteps {
  first: number;
  last: number;
  /** The step to which a key belongs. */
  stepOf(key: Cell): number;
  /** Undefined for a step that does not exist, as an hour that the clock skips. */
  labelOf(step: number): string | undefined;
}

/** Groups a column by periods or by ranges. Which one a cell is in may depend on later cells, so it first gets a key. */
export interface Scale {
  /** Null for a gap. Cells with the same key end up in the same step. */
  keyOf(cell: Cell | undefined, at: number): Cell;
  /** `keys` are all those that `keyOf` gave. */
  finish(keys: readonly Cell[]): ScaleSteps;
  gapNote(): string | undefined;
}
