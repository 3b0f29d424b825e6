export const MEASURES = ['sum', 'mean', 'min', 'max'] as const;
export type Measure = (typeof MEASURES)[number];

/** The running figures of one column in one group. */
export class Figures {
  count = 0;
  sum = 0;
  /** What rounding has dropped from `sum` (Neumaier's summation). */
  dropped = 0;
  min = Infinity;
  max = -Infinity;

  add(value: number): void {
    this.count++;
    this.#addToSum(value);
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  merge(other: Figures): this {
    this.count += other.count;
    this.#addToSum(other.sum);
    this.dropped += other.dropped;
    this.min = Math.min(this.min, other.min);
    this.max = Math.max(this.max, other.max);
    return this;
  }

  /** Null where the group had only gaps. */
  result(measure: Measure): number | null {
    if (this.count === 0) return null;
    if (measure === 'min' || measure === 'max') return this[measure];
    const value = (this.sum + this.dropped) / (measure === 'mean' ? this.count : 1);
    return Number.isInteger(value) ? value : this.#withoutNoise(value, measure);
  }

  /** Binary fractions are true to 15 digits of the largest term: 0.1 + 0.2 is 0.3, and 100.1 - 100 is 0.1. */
  #withoutNoise(value: number, measure: 'sum' | 'mean'): number {
    const largest = Math.max(-this.min, this.max) / (measure === 'mean' ? this.count : 1);
    const decimals = 14 - Math.floor(Math.log10(Math.max(largest, Math.abs(value))));
    return decimals >= 0 && decimals <= 100 ? Number(value.toFixed(decimals)) + 0 : value;
  }

  #addToSum(value: number): void {
    const sum = this.sum + value;
    this.dropped += Math.abs(this.sum) >= Math.abs(value) ? this.sum - sum + value : value - sum + this.sum;
    this.sum = sum;
  }
}
