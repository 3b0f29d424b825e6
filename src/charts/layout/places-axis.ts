// The axis of a line whose points stand at uneven steps that are no dates.
import type { Places } from '../data/dataset.js';
import { tickFormat, typeset } from '../wording/numbers.js';
import type { ChartLayout } from './chart-layout.js';
import { type AxisTick, type ScaledAxis, ticksFit } from './scaled-axis.js';
import { tickStep, ticksIn } from './value-ticks.js';

/** The ways to mark the axis, best first: every label, and then round numbers or ever fewer labels. */
function* markings(
  layout: ChartLayout,
  { at, areLabels }: Places,
  width: number,
  isLogarithmic: boolean,
): Generator<AxisTick[]> {
  const { labels } = layout.data;
  const { labelEvery = 1, locale } = layout.options;
  const range = { min: at[0] ?? 0, max: at.at(-1) ?? 0 };
  const all = at.map((value, row) => ({ value, lines: [labels[row] ?? ''] }));
  if (all.length / labelEvery <= width / layout.fontSize) yield all.filter((_, row) => row % labelEvery === 0);
  if (isLogarithmic) {
    const powers = ticksIn({ min: Math.log10(range.min), max: Math.log10(range.max) }, 1).map((power) => 10 ** power);
    const format = tickFormat(powers, { unit: '', locale });
    if (powers.length > 1) yield powers.map((value) => ({ value, lines: [format(value)] }));
  }
  for (const steps of [10, 7, 5, 3, 2, 1]) {
    if (areLabels) {
      const values = ticksIn(range, tickStep(range, steps, at.every(Number.isInteger)));
      // Years have no comma.
      const format = labels.every((label) => /^\d{4}$/.test(label))
        ? String
        : typeset(tickFormat(values, { unit: '', locale }));
      if (values.length > 1) yield values.map((value) => ({ value, lines: [format(value)] }));
    } else {
      const ticks: AxisTick[] = [];
      const distance = (range.max - range.min) / steps;
      for (const tick of all) if (tick.value - (ticks.at(-1)?.value ?? -Infinity) >= distance) ticks.push(tick);
      yield ticks;
    }
  }
  yield all.filter((_, row) => row === 0 || row === all.length - 1);
  yield all.slice(0, 1);
}

export function placesAxis(layout: ChartLayout, places: Places, width: number): ScaledAxis {
  const { chartjs, showValues } = layout.options;
  const positions = places.at;
  const type = (chartjs?.scales as { x?: { type?: unknown } } | undefined)?.x?.type;
  const isLogarithmic = type === 'logarithmic' && positions.every((position) => position > 0);
  const [toDistance, toPosition] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
  const [first, last] = [toDistance(positions[0] ?? 0), toDistance(positions.at(-1) ?? 0)];
  const step = (last - first) / (positions.length - 1);
  const spare = showValues ? step / 2 : (last - first) / 80;
  const [from, to] = [first - spare, last + spare];
  for (const ticks of markings(layout, places, width, isLogarithmic)) {
    const placed = ticks.map((tick) => ({ ...tick, value: toDistance(tick.value) }));
    if (ticksFit(layout, placed, to - from, width, layout.fontSize * 0.6)) {
      return { positions, step, min: toPosition(from), max: toPosition(to), ticks, isSolid: false };
    }
  }
  throw layout.tooNarrow();
}
