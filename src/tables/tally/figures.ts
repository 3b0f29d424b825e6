export const MEASURES = ['sum', 'mean', 'min', 'max'] as const;
export type Measure = (typeof MEASURES)[number];

const COUNT = 0;
const SUM = 1;
/** What rounding has dropped from the sum (Neumaier's summation). */
const DROPPED = 2;
const MIN = 3;
const MAX = 4;
const FIELDS = 5;

/** The running figures of one column for each numbered group, side by side in one array. */
export class Figures {
  #data = new Float64Array(16 * FIELDS);

  add(group: number, value: number): void {
    this.#include(group, 1, value, value, value);
  }

  /** Adds the figures of one group to those of another. */
  merge(from: number, into: number): void {
    const count = this.#get(from, COUNT);
    if (count === 0) return;
    this.#include(into, count, this.#get(from, SUM), this.#get(from, MIN), this.#get(from, MAX));
    this.#data[into * FIELDS + DROPPED] = this.#get(into, DROPPED) + this.#get(from, DROPPED);
  }

  copy(): Figures {
    const copy = new Figures();
    copy.#data = this.#data.slice();
    return copy;
  }

  /** Null where the group had only gaps. */
  result(group: number, measure: Measure): number | null {
    const [count, min, max] = [this.#get(group, COUNT), this.#get(group, MIN), this.#get(group, MAX)];
    if (count === 0) return null;
    if (measure === 'min' || measure === 'max') return measure === 'min' ? min : max;
    const divisor = measure === 'mean' ? count : 1;
    const value = (this.#get(group, SUM) + this.#get(group, DROPPED)) / divisor;
    return Number.isInteger(value) ? value : withoutNoise(value, Math.max(-min, max) / divisor);
  }

  #get(group: number, field: number): number {
    return this.#data[group * FIELDS + field] ?? 0;
  }

  #include(group: number, count: number, addend: number, min: number, max: number): void {
    const at = group * FIELDS;
    if (at >= this.#data.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.#data);
      this.#data = larger;
    }
    const data = this.#data;
    const isFirst = data[at + COUNT] === 0;
    const before = this.#get(group, SUM);
    const sum = before + addend;
    const dropped = Math.abs(before) >= Math.abs(addend) ? before - sum + addend : addend - sum + before;
    data[at + COUNT] = this.#get(group, COUNT) + count;
    data[at + SUM] = sum;
    data[at + DROPPED] = this.#get(group, DROPPED) + dropped;
    if (isFirst || min < this.#get(group, MIN)) data[at + MIN] = min;
    if (isFirst || max > this.#get(group, MAX)) data[at + MAX] = max;
  }
}

/** Binary fractions are true to 15 digits of the largest term: 0.1 + 0.2 is 0.3, and 100.1 - 100 is 0.1. */
function withoutNoise(value: number, largestTerm: number): number {
  const decimals = 14 - Math.floor(Math.log10(Math.max(largestTerm, Math.abs(value))));
  return decimals >= 0 && decimals <= 100 ? Number(value.toFixed(decimals)) + 0 : value;
}
