import type { Rows } from '../../cells/cell.js';
import { readingsOf } from './number-text.js';

/** So many numbers with a comma prove a column to hold no lists such as `1,2,3`. */
const ENOUGH = 100;
const WITH_POINT = /^-?\d+\.(?:\d\d?|\d{4,})$/;

/** Looks through all the columns of a table for one that shows the decimal mark to be a comma. */
export class CommaEvidence {
  /** By column: how many cells with a comma were numbers, and the first that could be read in no other way. */
  readonly #columns: { numbers: number; isText: boolean; proof?: string }[] = [];

  #rowsSeen = 0;
  #hasPoint = false;

  add(rows: Rows, mayHoldCommas = true): this {
    for (const row of rows) {
      if (!mayHoldCommas && this.#rowsSeen >= ENOUGH) break;
      if (this.#rowsSeen++ < ENOUGH)
        this.#hasPoint ||= row.some((cell) => typeof cell === 'string' && WITH_POINT.test(cell));
      for (let index = 0; index < row.length; index++) {
        const cell = row[index];
        if (typeof cell === 'string' && cell.includes(',')) this.#weigh(cell, index);
      }
    }
    return this;
  }

  /** A cell such as `1.250,50`, if there is one. */
  readonly proof = () => {
    const cell = this.#columns.find((column) => column?.proof && !column.isText)?.proof;
    return cell === undefined ? undefined : { cell, isDisputed: this.#hasPoint };
  };

  #weigh(cell: string, index: number): void {
    this.#columns[index] ??= { numbers: 0, isText: false };
    const column = this.#columns[index];
    if (column.isText || (column.proof && column.numbers >= ENOUGH)) return;
    const readings = readingsOf(cell);
    if (!readings || Number.isNaN(readings.comma)) {
      column.isText = true;
      return;
    }
    column.numbers++;
    if (Number.isNaN(readings.point)) column.proof ??= cell;
  }
}
