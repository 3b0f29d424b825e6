// How bars and lines look.

import type { BarElement, ChartDataset, ChartOptions, Plugin, ScriptableLineSegmentContext } from 'chart.js';
import type { Series } from '../data/dataset.js';
import type { ChartLayout } from './chart-layout.js';
import type { ScaledAxis } from './scaled-axis.js';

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

/** Between bars narrower than this, white stripes would drown the data. */
const NARROWEST_APART = 4;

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

/** Gives bars the width of one step of their axis. chart.js would narrow them to the distance between its ticks. */
function stepWideBars({ positions, step }: ScaledAxis, abreast: number, share: number): Plugin {
  return {
    id: 'legwork-step-wide-bars',
    afterDatasetUpdate(chart, { meta: { iScale, data, index: series } }) {
      if (!iScale) return;
      const place = abreast > 1 ? series - (abreast - 1) / 2 : 0;
      const breadth =
        ((iScale.getPixelForValue(iScale.min + step) - iScale.getPixelForValue(iScale.min)) * share) / abreast;
      const snap = (x: number) => Math.round(x * chart.currentDevicePixelRatio) / chart.currentDevicePixelRatio;
      for (const [row, bar] of (data as (BarElement & BarShape)[]).entries()) {
        const middle = iScale.getPixelForValue(positions[row] ?? 0) + place * breadth;
        // Bars that touch share an edge on a whole pixel, or pale seams would show between them.
        const [left, right] = [snap(middle - breadth / 2), snap(middle + breadth / 2)];
        const exact = { x: middle, width: breadth };
        const width = Math.max(1, right - left - (breadth >= NARROWEST_APART ? 1 : 0));
        Object.assign(bar, share < 1 && breadth >= 4 ? exact : { x: left + width / 2, width });
      }
    },
  };
}

/** Bars, for labels that are `slot` pixels apart, on a scaled axis if there is one. */
export function bars(layout: ChartLayout, slot: number, horizontal: boolean, axis: ScaledAxis | undefined): Marks {
  const stacked = layout.options.stacked ?? false;
  const abreast = stacked ? 1 : layout.data.series.length;
  const touch = axis && (axis.isSolid || (abreast === 1 && slot < NARROWEST_APART * 2));
  // A few bars keep the build of bars instead of swelling into slabs.
  const widest = (abreast * layout.fontSize * (horizontal ? 4 : 8)) / slot;
  const categoryPercentage = touch ? 1 : Math.min(abreast > 1 ? 0.82 : 0.72, widest);
  return {
    datasets: layout.data.series.map(({ values }, index) => ({
      data: [...values],
      backgroundColor: layout.color(index),
    })),
    styles: { bar: { categoryPercentage, barPercentage: abreast > 1 ? 0.92 : 1, inflateAmount: 0 } },
    plugins: [...(axis ? [stepWideBars(axis, abreast, categoryPercentage)] : []), sharpBars(horizontal, stacked)],
    breadth: abreast > 1 ? (slot * categoryPercentage) / abreast : slot,
  };
}

/** Joins the points of a series across the rows that only other series have, and still breaks it at its own gaps. */
function acrossAbsences({ values, isAbsent }: Series) {
  if (!isAbsent?.includes(true)) return {};
  const hasGap = (from: number, to: number) => isAbsent.slice(from + 1, to).includes(false);
  const borderColor = ({ p0DataIndex, p1DataIndex }: ScriptableLineSegmentContext) =>
    hasGap(p0DataIndex, p1DataIndex) ? 'transparent' : undefined;
  const hasOwnGaps = values.some((value, row) => value === null && !isAbsent[row]);
  return { spanGaps: true, ...(hasOwnGaps && { segment: { borderColor } }) };
}

/** The rows of a series that lie between two gaps, and so have no line to show them. */
function lonePoints({ values, isAbsent }: Series): Set<number> {
  const rows = [...values.keys()].filter((row) => !isAbsent?.[row]);
  const isGap = (at: number) => (values[rows[at] ?? -1] ?? null) === null;
  return new Set(rows.filter((_, at) => !isGap(at) && isGap(at - 1) && isGap(at + 1)));
}

/** Lines, for points that are `slot` pixels apart. Stacked lines are filled, or they would be read from zero. */
export function lines(layout: ChartLayout, slot: number): Marks {
  const { stacked } = layout.options;
  const stroke = (layout.fontSize / 13) * (stacked || slot < 0.6 ? 1.25 : slot < 3 ? 1.75 : 2.25);
  const dot = Math.max(2, stroke * 1.5);
  const datasets = layout.data.series.map((series, index) => {
    const color = layout.color(index);
    const common = { borderColor: color, backgroundColor: color, pointBackgroundColor: color };
    if (stacked) {
      const data = series.values.map((value, row) => (series.isAbsent?.[row] ? 0 : value));
      return { ...common, data, backgroundColor: layout.faded(color, 0.75), fill: index === 0 ? 'origin' : '-1' };
    }
    const lone = slot < layout.fontSize ? lonePoints(series) : new Set();
    return {
      ...common,
      data: [...series.values],
      ...(lone.size > 0 && { pointRadius: series.values.map((_, row) => (lone.has(row) ? dot : 0)) }),
      ...acrossAbsences(series),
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
