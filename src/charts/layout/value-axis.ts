import type { Scale, Tick } from 'chart.js';
import type { Range } from '../data/dataset.js';
import { type Dataset, rangeOf } from '../data/dataset.js';
import { tickFormat, typeset } from '../wording/numbers.js';
import { largest } from '../wording/wrap.js';
import { type ChartLayout, LEADING } from './chart-layout.js';
import { roundOut, tickStep, ticksIn } from './value-ticks.js';

/** Pixels to keep free beyond a value, for its label: above it, or if negative, below. */
export interface Headroom {
  at: number;
  pixels: number;
}

/** The range of the data, opened up where all values are the same. */
function dataRange(data: Dataset, stacked: boolean, zero: boolean): Range {
  const range = rangeOf(data, stacked, zero);
  if (range.max - range.min > Math.max(-range.min, range.max) * 1e-12) return range;
  const pad = Math.abs(range.max) / 10;
  return pad > 0 ? { min: range.min - pad, max: range.max + pad } : { min: 0, max: 1 };
}

/** The axis that carries the values: its range, its round ticks and their labels. */
export class ValueAxis {
  readonly #layout: ChartLayout;
  readonly #unit: string;
  readonly #range: Range;
  readonly #whole: boolean;
  readonly #size: number;
  /** At least the width of any tick's label. */
  readonly tickWidth: number;
  readonly tickHeight: number;

  constructor(layout: ChartLayout, unit: string) {
    const { data, options } = layout;
    this.#layout = layout;
    this.#unit = unit;
    this.#range = dataRange(data, options.stacked ?? false, options.zero ?? true);
    this.#whole = data.series.every(({ values }) => values.every((value) => Number.isInteger(value ?? 0)));
    this.#size = Math.max(10, layout.fontSize - 1);
    this.tickHeight = this.#size * LEADING;
    // The ticks depend on a length that depends on their width, so the widest of all likely sets is taken.
    this.tickWidth = largest([1, 4, 10], (steps) => {
      const step = tickStep(this.#range, steps, this.#whole);
      const ticks = ticksIn(roundOut(this.#range, step), step);
      return largest(ticks.map(typeset(tickFormat(ticks), unit)), layout.measure(this.#size));
    });
  }

  /** chart.js's options for this axis, when it is about `length` pixels long. */
  scale(length: number, horizontal: boolean, headroom: Headroom[]) {
    const { theme, fontSize: size } = this.#layout;
    const label = horizontal ? this.tickWidth + size : this.tickHeight;
    const spacing = Math.max(label * 1.2, size * (horizontal ? 4.5 : 2.6));
    const steps = Math.min(8, Math.max(2, Math.floor(length / spacing)));
    const step = tickStep(this.#range, steps, this.#whole);
    const range = this.#withRoom(roundOut(this.#range, step), length, headroom);
    const afterBuildTicks = (scale: Scale) => {
      const { ticks } = scale.options as { ticks?: { stepSize?: number; count?: number; maxTicksLimit?: number } };
      if (scale.type === 'logarithmic') {
        const powers = scale.ticks.filter(({ value }) => Number.isInteger(Math.log10(value)));
        if (powers.length > 1) scale.ticks = powers;
      }
      if (scale.type !== 'linear' || ticks?.stepSize || ticks?.count || ticks?.maxTicksLimit) return;
      const { minDefined, maxDefined } = scale.getUserBounds();
      const span = { min: scale.min, max: scale.max };
      const wanted = minDefined || maxDefined ? tickStep(span, steps, this.#whole) : step;
      const legible = tickStep(span, length / label, this.#whole);
      scale.ticks = ticksIn(span, Math.max(wanted, legible)).map((value) => ({ value }));
    };
    const callback = (value: number | string, _: number, ticks: Tick[]) =>
      typeset(tickFormat(ticks.map((tick) => tick.value)), this.#unit)(Number(value));
    return {
      bounds: 'data' as const,
      beginAtZero: false,
      suggestedMin: range.min,
      suggestedMax: range.max,
      afterBuildTicks,
      ...(horizontal && { afterFit: (scale: Scale) => this.#layout.keepMargin(scale) }),
      border: { display: false },
      grid: {
        drawTicks: false,
        color: ({ tick }: { tick?: Tick }) => (tick?.value === 0 ? theme.baseline : theme.grid),
      },
      ticks: {
        color: theme.quiet,
        font: this.#layout.font(this.#size),
        padding: Math.round(size / 2),
        autoSkip: false,
        maxRotation: 0,
        callback,
      },
    };
  }

  #withRoom(rounded: Range, length: number, headroom: Headroom[]): Range {
    const range = { ...rounded };
    // Widening one end shrinks the pixels of the other, so it takes a few rounds to settle.
    for (let round = 0; round < 8; round++) {
      const perPixel = (range.max - range.min) / length;
      for (const { at, pixels } of headroom) {
        range.min = Math.min(range.min, at + pixels * perPixel);
        range.max = Math.max(range.max, at + pixels * perPixel);
      }
    }
    return range;
  }
}
