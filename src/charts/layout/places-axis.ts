// The axis of a line whose points stand at uneven steps that are no dates.
import type { Places } from '../data/dataset.js';
import { tickFormat, typeset } from '../wording/numbers.js';
import type { ChartLayout } from './chart-layout.js';
import { type AxisTick, type ScaledAxis, ticksFit } from './scaled-axis.js';
import { tickStep, ticksIn } from './value-ticks.js';

/** The ways to mark the axis, best first: every label, and then round numbers or ever fewer labels. */
function* markings(layout: ChartLayout, { at, areLabels }: Places, width: number): Generator<AxisTick[]> {
  const { labels } = layout.data;
  const { labelEvery = 1, locale } = layout.options;
  const range = { min: at[0] ?? 0, max: at.at(-1) ?? 0 };
  const all = at.map((value, row) => ({ value, lines: [labels[row] ?? ''] }));
  if (all.length / labelEvery <= width / layout.fontSize) yield all.filter((_, row) => row % labelEvery === 0);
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
  const positions = places.at;
  const [first = 0, last = 0] = [positions[0], positions.at(-1)];
  const step = (last - first) / (positions.length - 1);
  const spare = layout.options.showValues ? step / 2 : (last - first) / 80;
  const [min, max] = [first - spare, last + spare];
  for (const ticks of markings(layout, places, width)) {
    if (ticksFit(layout, ticks, max - min, width, layout.fontSize * 0.6)) {
      return { positions, step, min, max, ticks, isSolid: false };
    }
  }
  throw layout.tooNarrow();
}
