// How bars and lines look.
import type { BarElement, ChartDataset, ChartOptions, Plugin } from 'chart.js';
import type { ChartLayout } from './chart-layout.js';

export interface Marks {
  datasets: ChartDataset[];
  /** Kept apart from the datasets, where a caller's chart.js options could not override them. */
  styles: ChartOptions['datasets'];
  plugins: Plugin[];
  /** From the middle of one bar or point to that of the next. */
  breadth: number;
}

interface BarShape {
  x: number;
  y: number;
  base: number;
  width: number;
  height: number;
}

/** Moves the edges of bars to whole pixels, so that they are sharp, and keeps any value but zero visible. */
function sharpBars(horizontal: boolean, stacked: boolean): Plugin {
  const [across, along, thickness] = horizontal ? (['y', 'x', 'height'] as const) : (['x', 'y', 'width'] as const);
  return {
    id: 'legwork-sharp-bars',
    afterDatasetUpdate(chart, { meta }) {
      const ratio = chart.currentDevicePixelRatio;
      const snap = (position: number) => Math.round(position * ratio) / ratio;
      const zero = meta.vScale?.getPixelForValue(0) ?? Number.NaN;
      for (const [index, bar] of (meta.data as (BarElement & BarShape)[]).entries()) {
        const value = chart.data.datasets[meta.index]?.data[index];
        if (typeof value !== 'number') continue;
        if (bar[thickness] * ratio >= 4) {
          bar[thickness] = snap(bar[thickness]);
          bar[across] = snap(bar[across] - bar[thickness] / 2) + bar[thickness] / 2;
        }
        // chart.js starts a bar half a grid line off zero, which would bias short ones.
        bar.base = snap(Math.abs(bar.base - zero) <= 0.51 ? zero : bar.base);
        bar[along] = value === 0 ? bar.base : snap(bar[along]);
        if (!stacked && bar[along] === bar.base) bar[along] += (horizontal ? 1 : -1) * Math.sign(value);
      }
    },
  };
}

/** Bars, for labels that are `slot` pixels apart. */
export function bars(layout: ChartLayout, slot: number, horizontal: boolean): Marks {
  const stacked = layout.options.stacked ?? false;
  const abreast = stacked ? 1 : layout.data.series.length;
  // A few bars keep the build of bars instead of swelling into slabs.
  const categoryPercentage = Math.min(
    abreast > 1 ? 0.82 : 0.72,
    (abreast * layout.fontSize * (horizontal ? 4 : 8)) / slot,
  );
  return {
    datasets: layout.data.series.map(({ values }, index) => ({
      data: [...values],
      backgroundColor: layout.color(index),
    })),
    styles: { bar: { categoryPercentage, barPercentage: abreast > 1 ? 0.92 : 1, inflateAmount: 0 } },
    plugins: [sharpBars(horizontal, stacked)],
    breadth: abreast > 1 ? (slot * categoryPercentage) / abreast : slot,
  };
}

/** Lines, for points that are `slot` pixels apart. Stacked lines are filled, or they would be read from zero. */
export function lines(layout: ChartLayout, slot: number): Marks {
  const stroke = (layout.fontSize / 13) * (slot < 3 ? 1.25 : 2.25);
  const dot = stroke * 1.5;
  const datasets = layout.data.series.map(({ values }, index) => {
    const color = layout.color(index);
    const isAlone = (at: number) => (values[at - 1] ?? null) === null && (values[at + 1] ?? null) === null;
    // A point between two gaps has no line to show it.
    const loners = slot < layout.fontSize && values.some((value, at) => value !== null && isAlone(at));
    return {
      data: [...values],
      borderColor: color,
      backgroundColor: layout.options.stacked ? layout.faded(color, 0.55) : color,
      pointBackgroundColor: color,
      ...(loners && { pointRadius: values.map((_, at) => (isAlone(at) ? dot : 0)) }),
      ...(layout.options.stacked && { fill: index === 0 ? 'origin' : '-1' }),
    };
  });
  const pointRadius = slot < layout.fontSize ? 0 : dot;
  return {
    datasets,
    styles: {
      line: { borderWidth: stroke, borderJoinStyle: 'round', pointRadius, pointBorderWidth: 0, clip: dot + 1 },
    },
    plugins: [],
    breadth: slot,
  };
}
