// An axis along the bottom on which each row stands at a number, as dates and the bins of a histogram do.
import type { Scale } from 'chart.js';
import { largest } from '../../core/index.js';
import { type ChartLayout, LEADING } from './chart-layout.js';

export interface AxisTick {
  value: number;
  lines: string[];
}

export interface ScaledAxis {
  /** Where the middle of each row stands. */
  positions: number[];
  /** The room that one row has to itself. */
  step: number;
  min: number;
  max: number;
  ticks: AxisTick[];
  /** Bars fill their steps, as those of a histogram do. */
  isSolid: boolean;
  /** The position of a date that the caller's chart.js options name. */
  positionOf?: (date: string | Date) => number | undefined;
}

const TICK_LENGTH = 4;

/** The height of the axis with two lines of labels. */
export const scaledDepth = ({ fontSize }: ChartLayout) => 2 * fontSize * LEADING + TICK_LENGTH;

/** Whether labels stand `gap` pixels clear of each other, on an axis that has `width` pixels for `span`. */
export function ticksFit(layout: ChartLayout, ticks: AxisTick[], span: number, width: number, gap: number): boolean {
  const measure = layout.measure(layout.fontSize);
  const half = (tick: AxisTick | undefined, line: number) => measure(tick?.lines[line] ?? '') / 2;
  const reach = (tick: AxisTick | undefined) => largest(tick?.lines ?? [], measure) / 2;
  // chart.js takes the room for the outer labels from the plot.
  const perUnit =
    (width - layout.margin / 2 - reach(ticks.at(-1)) - Math.max(0, reach(ticks[0]) - layout.fontSize)) / span;
  if (perUnit <= 0) return false;
  return [0, 1].every((line) => {
    const row = ticks.filter(({ lines }) => lines[line]);
    const isClear = (tick: AxisTick, before: AxisTick) =>
      (tick.value - before.value) * perUnit >= half(tick, line) + half(before, line) + gap;
    return row.every((tick, at) => at === 0 || isClear(tick, row[at - 1] ?? tick));
  });
}

/** chart.js's options for the axis. */
export function scaledOptions(layout: ChartLayout, { min, max, ticks }: ScaledAxis) {
  const { theme, fontSize, kind } = layout;
  const lines = new Map(ticks.map((tick) => [tick.value, tick.lines]));
  return {
    type: 'linear',
    min,
    max,
    offset: false,
    afterBuildTicks(scale: Scale) {
      scale.ticks = ticks
        .filter(({ value }) => value >= scale.min && value <= scale.max)
        .map(({ value }) => ({ value }));
    },
    afterFit: (scale: Scale) => layout.keepMargin(scale),
    border: { display: false },
    grid: {
      offset: false,
      drawOnChartArea: kind === 'line',
      color: theme.grid,
      tickLength: TICK_LENGTH,
      tickColor: theme.baseline,
    },
    ticks: {
      color: theme.text,
      font: layout.font(fontSize),
      padding: Math.round(fontSize / 4),
      autoSkip: false,
      maxRotation: 0,
      callback: (value: number | string) => lines.get(Number(value)),
    },
  };
}
