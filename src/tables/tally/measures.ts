import type { Cell } from '../cells/cell.js';
import { type DecimalMark, NumberColumn } from '../values/numbers/number-column.js';
import type { Readings } from '../values/numbers/number-text.js';
import type { Origin } from '../values/origin.js';
import { Figures, type Measure } from './figures.js';

/** A column that is summed, averaged or bounded, for each numbered group. */
export class MeasuredColumn {
  readonly numbers: NumberColumn;
  /** The figures as read with a decimal point. */
  readonly #point = new Figures();
  /** Those with a decimal comma, kept apart from the first value at which the two differ. */
  #comma: Figures | undefined;
  #mark: DecimalMark = 'point';
  #hasFractions = false;

  constructor(name: string, origin: Origin) {
    this.numbers = new NumberColumn(name, origin);
  }

  /** Whether any value was not whole, so that a sum of money shows its cents even where they are 00. */
  get hasFractions(): boolean {
    return this.#hasFractions;
  }

  add(group: number, cell: Cell | undefined, at: number): Readings | undefined {
    const value = this.numbers.read(cell, at);
    if (!value) return undefined;
    if (value.point !== value.comma && !Number.isNaN(value.comma)) this.#comma ??= this.#point.copy();
    this.#point.add(group, value.point);
    this.#comma?.add(group, value.comma);
    this.#hasFractions ||= !Number.isInteger(value.point) && !Number.isInteger(value.comma);
    return value;
  }

  /** Settles the decimal mark. */
  finish(): void {
    this.#mark = this.numbers.finish();
  }

  merge(from: number, into: number): void {
    this.#point.merge(from, into);
    this.#comma?.merge(from, into);
  }

  result(group: number, measure: Measure): number | null {
    return ((this.#mark === 'comma' && this.#comma) || this.#point).result(group, measure);
  }
}
