// Lays out the charts that have axes: bars and lines.

import type { ChartOptions as ChartJsOptions, Scale } from 'chart.js';
import { tallest } from '../options.js';
import { tidyText } from '../wording/tidy-text.js';
import { wrap } from '../wording/wrap.js';
import { type ChartLayout, type ChartPlan, LEADING } from './chart-layout.js';
import { arrange, type LabelArrangement } from './label-arrangement.js';
import { bars, lines } from './marks.js';
import { ValueAxis } from './value-axis.js';
import { valueLabels } from './value-labels.js';

/** A longer unit is said once, in the axis title, instead of after every number. */
const LONGEST_REPEATED_UNIT = 4;
/** What a table calls a column that had no header. */
const UNNAMED_COLUMN = /^column\d+$/;

function axisTitle(layout: ChartLayout, given: string, length: number) {
  const text = given ? wrap(given, Math.max(length, layout.fontSize * 3), layout.measure(layout.fontSize)) : [];
  const padding = Math.round(layout.fontSize / 4);
  return {
    depth: given ? text.length * layout.fontSize * LEADING + padding : 0,
    options: {
      display: Boolean(given),
      text,
      color: layout.theme.quiet,
      font: layout.font(layout.fontSize),
      padding: { top: padding / 2, bottom: padding / 2 },
    },
  };
}

function wording({ data, options, warn }: ChartLayout) {
  const repeats = data.unit.length <= LONGEST_REPEATED_UNIT;
  // With neither title nor legend, only the column's name can say what the numbers are.
  const column = options.title || data.series.length > 1 ? '' : (data.series[0]?.name ?? '');
  const name = tidyText(options.valueTitle ?? column.replace(UNNAMED_COLUMN, ''), warn);
  return {
    unit: repeats ? data.unit : '',
    valueTitle: repeats ? name : name ? `${name} (${data.unit})` : data.unit,
    labelTitle: tidyText(options.labelTitle ?? '', warn),
  };
}

function labelScale(layout: ChartLayout, { labels, rotation, size, horizontal, reach }: LabelArrangement) {
  const thinned = labels.includes(undefined);
  return {
    offset: true,
    // chart.js makes room for the first slanted label only, and a later one may be longer.
    afterFit(scale: Scale) {
      if (!horizontal && rotation > 0) Object.assign(scale, { paddingLeft: reach, paddingRight: 0 });
      else if (!horizontal && thinned) layout.keepMargin(scale);
    },
    border: { display: false },
    // Where labels are thinned out, a mark shows which point each belongs to.
    grid: { display: thinned, offset: false, drawOnChartArea: false, tickLength: 4, color: layout.theme.baseline },
    ticks: {
      color: layout.theme.text,
      font: layout.font(size),
      padding: Math.round(layout.fontSize / 4),
      autoSkip: false,
      minRotation: rotation,
      maxRotation: rotation,
      callback: (index: number | string) => labels[Number(index)],
    },
  };
}

/** The caller's chart.js options. They are written for the chart as asked for, so its axes swap if it turned itself. */
function overrides({ options }: ChartLayout, turned: boolean): Record<string, unknown> | undefined {
  const scales = options.chartjs?.scales as Record<string, unknown> | undefined;
  if (!turned || !scales) return options.chartjs;
  const { x = {}, y = {}, ...others } = scales;
  return { ...options.chartjs, scales: { ...others, x: y, y: x } };
}

export function planAxes(layout: ChartLayout): ChartPlan {
  const { data, options, fontSize: size, innerWidth } = layout;
  const { unit, valueTitle, labelTitle } = wording(layout);
  const axis = new ValueAxis(layout, unit);
  const stacked = options.stacked ?? false;
  const asked = layout.kind === 'line' ? false : options.chartjs?.indexAxis === 'y' || options.horizontal;

  // A title along the side has only the plot's height, and one along the bottom only its width, neither known yet.
  const side = (text: string) => axisTitle(layout, text, Math.max(size * 8, (layout.height - layout.overhead) * 0.6));
  const foot = (text: string) => axisTitle(layout, text, innerWidth * 0.4 - size);
  const sideTitleRoom = (text: string) => Math.min(layout.measure(size)(text), size * 8);
  const across = innerWidth - side(valueTitle).depth - axis.tickWidth - size;
  const spacing = layout.overhead + size * 2;
  const room = {
    across,
    aroundUpright: spacing + foot(labelTitle).depth,
    aroundHorizontal: spacing + foot(valueTitle).depth + axis.tickHeight,
    bars: layout.kind === 'line' ? 0 : stacked ? 1 : data.series.length,
  };
  const arrangement = arrange(layout, room, asked, tallest(options));
  const { horizontal, depth, reach } = arrangement;
  const [left, bottom] = horizontal ? [labelTitle, valueTitle] : [valueTitle, labelTitle];
  const around = horizontal ? room.aroundHorizontal : room.aroundUpright + depth;
  const height = layout.grownTo(Math.max(arrangement.height, around + sideTitleRoom(left)));
  const width = horizontal
    ? innerWidth - side(left).depth - depth - size - axis.tickWidth / 2
    : Math.min(across, innerWidth - reach);
  if (width < Math.max(size * 3, innerWidth * 0.4 - size, horizontal ? axis.tickWidth + size * 2 : 0))
    throw layout.tooNarrow();

  const [length, span] = horizontal ? [width, height - around] : [height - around, width];
  const slot = span / data.labels.length;
  const marks = layout.kind === 'line' ? lines(layout, slot) : bars(layout, slot, horizontal);
  const values = valueLabels(layout, { horizontal, breadth: marks.breadth, length }, unit);
  const [x, y] = [axis.scale(length, horizontal, values.headroom), labelScale(layout, arrangement)];
  const scales = {
    x: { ...(horizontal ? x : y), stacked, title: foot(bottom).options },
    y: { ...(horizontal ? y : x), stacked, title: side(left).options },
  };
  return layout.plan({
    height,
    datasets: marks.datasets,
    options: { indexAxis: horizontal ? 'y' : 'x', scales, datasets: marks.styles } as ChartJsOptions,
    plugins: [...marks.plugins, ...values.plugins],
    overrides: overrides(layout, horizontal && !asked),
  });
}
