import type { ChartLayout } from './chart-layout.js';
import { type ScaledAxis, ticksFit } from './scaled-axis.js';

/** The axis of a histogram: bars of one width that touch, with as many of their edges named as fit in `width`. */
export function binsAxis(layout: ChartLayout, edges: string[], width: number): ScaledAxis {
  const count = edges.length - 1;
  const all = edges.map((edge, value) => ({ value, lines: [edge] }));
  for (let every = layout.options.labelEvery ?? 1; every <= count; every++) {
    const ticks = all.filter(({ value }) => value % every === 0);
    if (!ticksFit(layout, ticks, count, width, layout.fontSize)) continue;
    return {
      positions: layout.data.labels.map((_, at) => at + 0.5),
      step: 1,
      min: 0,
      max: count,
      ticks,
      isSolid: true,
    };
  }
  throw layout.tooNarrow();
}
