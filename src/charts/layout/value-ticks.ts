import type { Range } from '../data/dataset.js';

/** Without the noise of binary fractions: 0.3, not 0.30000000000000004. */
const tidy = (value: number) => Number(value.toPrecision(15));

/** The smallest of 1, 2 and 5 times a power of ten that crosses the range in at most `steps` steps. */
export function tickStep({ min, max }: Range, steps: number, whole: boolean): number {
  const least = Math.max((max - min) / Math.max(1, steps), whole ? 1 : 0, Math.max(-min, max) * 1e-13);
  const power = 10 ** Math.floor(Math.log10(least));
  return tidy(power * ([1, 2, 5].find((factor) => power * factor >= least * (1 - 1e-9)) ?? 10));
}

const ROUND_SECONDS = [15, 30, 60, 120, 300, 600, 900, 1800];

/** As `tickStep`, for seconds that are written as minutes and hours. */
export function durationStep(range: Range, steps: number): number {
  const least = (range.max - range.min) / Math.max(1, steps);
  if (least <= 10) return tickStep(range, steps, true);
  const inHours = { min: range.min / 3600, max: range.max / 3600 };
  return ROUND_SECONDS.find((step) => step >= least) ?? tickStep(inHours, steps, true) * 3600;
}

/** The range widened to multiples of `step`. */
export function roundOut({ min, max }: Range, step: number): Range {
  return { min: tidy(Math.floor(tidy(min / step)) * step), max: tidy(Math.ceil(tidy(max / step)) * step) };
}

/** The multiples of `step` within the range. */
export function ticksIn({ min, max }: Range, step: number): number[] {
  const first = Math.ceil(tidy(min / step));
  const length = Math.floor(tidy(max / step)) - first + 1;
  return Array.from({ length }, (_, index) => tidy((first + index) * step));
}
