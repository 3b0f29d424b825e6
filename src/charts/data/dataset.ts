import type { Warn } from '../../core/index.js';
import type { ChartKind, ChartOptions } from '../options.js';

export interface Range {
  min: number;
  max: number;
}

export interface Series {
  /** Empty where the data gave none. */
  name: string;
  /** One for each label; null is a gap. */
  values: (number | null)[];
}

/** Data of any shape, checked and ready to draw. */
export interface Dataset {
  labels: string[];
  series: Series[];
  unit: string;
}

/** What a chart is made from. */
export interface ChartSpec {
  kind: ChartKind;
  data: Dataset;
  options: ChartOptions;
  warn: Warn;
}

/** How far each label's stack reaches below zero and above it. */
export function stackEnds({ labels, series }: Dataset): Range[] {
  return labels.map((_, index) => {
    const ends = { min: 0, max: 0 };
    for (const { values } of series) {
      const value = values[index] ?? 0;
      ends[value < 0 ? 'min' : 'max'] += value;
    }
    return ends;
  });
}

/** From the lowest value, or stack, to the highest; with `zero`, that too. */
export function rangeOf(data: Dataset, stacked: boolean, zero: boolean): Range {
  const values = stacked ? stackEnds(data).flatMap(({ min, max }) => [min, max]) : data.series.flatMap((s) => s.values);
  const range = zero ? { min: 0, max: 0 } : { min: Infinity, max: -Infinity };
  for (const value of values) {
    range.min = Math.min(range.min, value ?? Infinity);
    range.max = Math.max(range.max, value ?? -Infinity);
  }
  return range;
}
