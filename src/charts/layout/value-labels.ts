// The numbers written on bars and points.
import type { BarElement, Chart, Plugin } from 'chart.js';
import { largest } from '../../core/index.js';
import { stackEnds } from '../data/dataset.js';
import { type Format, fullNumber, type NumberForm, shortNumber, typeset } from '../wording/numbers.js';
import { type ChartLayout, LEADING, SMALLEST_TYPE } from './chart-layout.js';
import type { Headroom } from './value-axis.js';

/** The plot as planned: which way it lies, the breadth of one bar or point, and the length of the value axis. */
export interface Plot {
  horizontal: boolean;
  breadth: number;
  length: number;
}

interface LabelStyle {
  format: Format;
  size: number;
  /** The length of the longest label, along the value axis. */
  reach: (values: number[]) => number;
}

/** A label's text and the centre of its box. */
interface Label {
  text: string;
  x: number;
  y: number;
  width: number;
  /** Its colour and that of the bar, where it stands on one. */
  ink?: string;
  ground?: string;
}

/** A number that is written beyond the end of a mark: a bar, a point, or a whole stack. */
interface MarkEnd {
  series: number;
  index: number;
  value: number;
  /** Where it ends on the value axis. */
  at: number;
  below: boolean;
}

const GAP = 4;

function endsOf({ data, options, kind }: ChartLayout): MarkEnd[] {
  if (options.stacked && data.series.length > 1) {
    if (options.percent) return [];
    const stacks = stackEnds(data);
    // Beside a stack that goes both ways, a total would be read as the length of one half.
    if (stacks.some(({ min, max }) => min < 0 && max > 0)) return [];
    return stacks.flatMap(({ min, max }, index) => {
      const series = data.series.findIndex(({ values }) => values[index] !== null);
      return series < 0 ? [] : { series, index, value: min + max, at: min + max, below: min < 0 };
    });
  }
  return data.series.flatMap(({ values }, series) =>
    values.flatMap((value, index) => {
      if (value === null) return [];
      // On a line, the number goes on the outside of the bend.
      const dips = value !== 0 && 2 * value < (values[index - 1] ?? value) + (values[index + 1] ?? value);
      return { series, index, value, at: value, below: kind === 'bar' ? value < 0 : dips };
    }),
  );
}

/** The fullest way to write all of these numbers. Writing only some would seem to single them out. */
function styleFor(layout: ChartLayout, values: number[], plot: Plot, form: NumberForm): LabelStyle | undefined {
  const comfortable = layout.fontSizes(Math.max(10, Math.round(layout.fontSize * 0.8)));
  const long = values.some((value) => Math.abs(value) >= (form.unit === 'B' ? 1e4 : 1e9));
  // Rounding that only the data suggested may give way.
  const rough = { ...form, decimals: layout.options.decimals };
  const wholeShares = layout.options.percent ? [{ ...form, decimals: layout.options.decimals ?? 0 }] : [];
  const short = [...wholeShares, rough, { ...rough, unit: '' }];
  const formats = [...(long ? [] : [fullNumber(form)]), ...short.map(shortNumber)].map(typeset);
  for (const sizes of [comfortable, layout.fontSizes(SMALLEST_TYPE)]) {
    for (const format of formats) {
      for (const size of sizes) {
        if (plot.breadth < size) continue;
        const width = (some: number[]) => largest(some.map(format), layout.measure(size));
        const reach = plot.horizontal ? width : (some: number[]) => (some.length > 0 ? size * LEADING : 0);
        const [negative, positive] = [values.filter((value) => value < 0), values.filter((value) => value >= 0)];
        if (reach(negative) + reach(positive) + 2 * GAP > plot.length / 2) continue;
        if (plot.horizontal || width(values) + GAP <= plot.breadth) return { format, size, reach };
      }
    }
  }
  return undefined;
}

function labelsAtEnds(chart: Chart, ends: MarkEnd[], { format, size }: LabelStyle, horizontal: boolean): Label[] {
  const scale = chart.scales[horizontal ? 'x' : 'y'];
  const isLine = chart.getDatasetMeta(0).type === 'line';
  return ends.flatMap(({ series, index, value, at, below }) => {
    const mark = chart.getDatasetMeta(series).data[index];
    if (!mark || !scale || at < scale.min || at > scale.max) return [];
    const text = format(value);
    const { width } = chart.ctx.measureText(text);
    const away = (below !== Boolean(scale.options.reverse) ? -1 : 1) * (GAP + (horizontal ? width : size) / 2);
    const pixel = scale.getPixelForValue(at);
    if (horizontal) return { text, width, x: pixel + away, y: mark.y };
    return { text, width, x: mark.x, y: pixel - away * (isLine ? 1.25 : 1) };
  });
}

function labelsInSegments(
  chart: Chart,
  layout: ChartLayout,
  { format, size }: LabelStyle,
  horizontal: boolean,
): Label[] {
  let isTooNarrow = false;
  const labels = layout.data.series.flatMap(({ values }, series) =>
    values.flatMap((value, index) => {
      const bar = chart.getDatasetMeta(series).data[index] as BarElement | undefined;
      if (!value || !bar) return [];
      const text = format(value);
      const { width } = chart.ctx.measureText(text);
      const box = bar.getProps(['width', 'height']);
      isTooNarrow ||= !horizontal && width + GAP > box.width && size + 1 <= box.height;
      if (width + GAP > box.width || size + 1 > box.height) return [];
      return { text, width, ...bar.getCenterPoint(), ink: layout.inkOn(series), ground: layout.color(series) } as Label;
    }),
  );
  // In narrow stacks only the small parts would have a number.
  return isTooNarrow ? [] : labels;
}

/** Leaves out each label that would touch an earlier one, as happens where lines cross. */
function apart(labels: Label[], size: number): Label[] {
  const kept: Label[] = [];
  const touch = (a: Label, b: Label) => Math.abs(a.y - b.y) < size && Math.abs(a.x - b.x) < (a.width + b.width) / 2;
  for (const label of labels) if (!kept.some((other) => touch(label, other))) kept.push(label);
  return kept;
}

/** The plugin that writes the values, if they fit, and the room that they need on the value axis. */
export function valueLabels(
  layout: ChartLayout,
  plot: Plot,
  form: NumberForm,
): { headroom: Headroom[]; plugins: Plugin[] } {
  const none = { headroom: [], plugins: [] };
  if (!(layout.options.showValues ?? layout.kind === 'bar') || plot.breadth < SMALLEST_TYPE) return none;
  const ends = endsOf(layout);
  const segmented = layout.kind === 'bar' && layout.options.stacked && layout.data.series.length > 1;
  const numbers = ends.length > 0 ? ends.map(({ value }) => value) : layout.data.series.flatMap(({ values }) => values);
  const style = styleFor(
    layout,
    numbers.filter((value) => value !== null),
    // With no totals at their ends, the numbers must fit inside the bars.
    ends.length > 0 || plot.horizontal ? plot : { ...plot, breadth: plot.breadth * 0.7 },
    form,
  );
  if (!style) return none;
  const headroom = ends.map(({ at, value, below }) => ({
    at,
    pixels: (below ? -1 : 1) * (style.reach([value]) + GAP + 2),
  }));
  let labels: Label[] = [];
  // A patch of background keeps grid lines and the target from striking a number out.
  const clearBehind = (ctx: Chart['ctx']) => {
    for (const { x, y, width, ground } of labels) {
      if (ground && layout.options.target === undefined) continue;
      ctx.fillStyle = ground ?? layout.theme.background;
      const height = style.size + (plot.horizontal && !ground ? GAP : 0);
      ctx.fillRect(x - width / 2 - 2, y - height / 2, width + 4, height);
    }
  };
  const plugin: Plugin = {
    id: 'legwork-values',
    beforeDatasetsDraw(chart) {
      const { ctx } = chart;
      ctx.font = layout.cssFont(style.size);
      labels = labelsAtEnds(chart, ends, style, plot.horizontal);
      if (layout.kind === 'line') {
        labels = apart(labels, style.size);
        // The line itself goes over the patches.
        clearBehind(ctx);
      }
      if (segmented) labels.push(...labelsInSegments(chart, layout, style, plot.horizontal));
    },
    afterDatasetsDraw({ ctx }) {
      if (layout.kind === 'bar') clearBehind(ctx);
      Object.assign(ctx, { font: layout.cssFont(style.size), textAlign: 'center', textBaseline: 'alphabetic' });
      for (const { text, x, y, ink = layout.theme.ink } of labels) {
        ctx.fillStyle = ink;
        ctx.fillText(text, x, y + style.size * 0.36);
      }
    },
  };
  return { headroom, plugins: [plugin] };
}
