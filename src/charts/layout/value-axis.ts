import type { Scale, Tick } from 'chart.js';
import { largest } from '../../core/index.js';
import type { Range } from '../data/dataset.js';
import { rangeOf } from '../data/dataset.js';
import { type Format, type NumberForm, tickFormat, typeset } from '../wording/numbers.js';
import { type ChartLayout, LEADING } from './chart-layout.js';
import { durationStep, roundOut, tickStep, ticksIn } from './value-ticks.js';

/** Pixels to keep free beyond a value, for its label: above it, or if negative, below. */
export interface Headroom {
  at: number;
  pixels: number;
}

/** A line over time with at least this many points is read for its shape, which an axis from zero may flatten. */
const LONG_LINE = 12;

function startsAtZero({ kind, data, options }: ChartLayout): boolean {
  if (options.zero !== undefined) return options.zero;
  if (kind !== 'line' || options.stacked || !data.times || data.labels.length < LONG_LINE) return true;
  const { min, max } = rangeOf(data, false, false);
  return min < max / 2 || min === max;
}

/** The range of the data and the target, opened up where all values are the same. */
function dataRange(layout: ChartLayout): Range {
  const { stacked = false, percent, target } = layout.options;
  const { min, max } = rangeOf(layout.data, stacked, startsAtZero(layout));
  // Shares add up to a hair over 100.
  const top = percent ? Math.min(100, max) : max;
  const range = { min: Math.min(min, target ?? min), max: Math.max(top, target ?? top) };
  if (range.max - range.min > Math.max(-range.min, range.max) * 1e-12) return range;
  const pad = Math.abs(range.max) / 10;
  return pad > 0 ? { min: range.min - pad, max: range.max + pad } : { min: 0, max: 1 };
}

/** The axis that carries the values: its range, its round ticks and their labels. */
export class ValueAxis {
  readonly #layout: ChartLayout;
  readonly #form: NumberForm;
  readonly #range: Range;
  readonly #whole: boolean;
  readonly #size: number;
  /** At least the width of any tick's label. */
  readonly tickWidth: number;
  readonly tickHeight: number;

  constructor(layout: ChartLayout, form: NumberForm) {
    const { data } = layout;
    this.#layout = layout;
    this.#form = form;
    this.#range = dataRange(layout);
    this.#whole = data.series.every(({ values }) => values.every((value) => Number.isInteger(value ?? 0)));
    this.#size = Math.max(10, layout.fontSize - 1);
    this.tickHeight = this.#size * LEADING;
    // The ticks depend on a length that depends on their width, so the widest of all likely sets is taken.
    this.tickWidth = largest([1, 4, 10], (steps) => {
      const step = this.#step(this.#range, steps);
      const ticks = ticksIn(roundOut(this.#range, step), step);
      return largest(ticks.map(this.#format(ticks)), layout.measure(this.#size));
    });
  }

  /** chart.js's options for this axis, when it is about `length` pixels long. */
  scale(length: number, horizontal: boolean, headroom: Headroom[]) {
    const { theme, fontSize: size } = this.#layout;
    const label = horizontal ? this.tickWidth + size : this.tickHeight;
    const spacing = Math.max(label * 1.2, size * (horizontal ? 4.5 : 2.6));
    const steps = Math.min(8, Math.max(2, Math.floor(length / spacing)));
    const step = this.#step(this.#range, steps);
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
      const wanted = minDefined || maxDefined ? this.#step(span, steps) : step;
      const legible = this.#step(span, length / label);
      scale.ticks = ticksIn(span, Math.max(wanted, legible)).map((value) => ({ value }));
    };
    const callback = (value: number | string, _: number, ticks: Tick[]) =>
      this.#format(ticks.map((tick) => tick.value))(Number(value));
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

  #step(range: Range, steps: number): number {
    return this.#form.duration ? durationStep(range, steps) : tickStep(range, steps, this.#whole);
  }

  #format(ticks: number[]): Format {
    return typeset(tickFormat(ticks, this.#form, this.#layout.options.decimals));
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
