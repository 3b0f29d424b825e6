import { printableLine, type Warn } from '../core/index.js';
import type { Range } from './ticks.js';
import { graphemes } from './wrap.js';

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

const LONGEST_TEXT = 300;

/** Text as a chart shows it: on one line, with control characters spelt out, and of a bounded length. */
export function tidyText(given: string, warn: Warn): string {
  const text = printableLine(given.replace(/[\t-\r \u2028\u2029]+/g, ' ').trim())
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .normalize();
  if (text.length <= LONGEST_TEXT) return text;
  warn(`The text that begins "${text.slice(0, 30)}" is cut to ${LONGEST_TEXT} characters`);
  return `${graphemes(text.slice(0, LONGEST_TEXT)).slice(0, -1).join('')}…`;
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
