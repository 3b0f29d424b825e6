// Lays out the charts that have axes: bars and lines.

import type { ChartOptions as ChartJsOptions, Scale } from 'chart.js';
import { wrap } from '../../core/index.js';
import { tallest } from '../options.js';
import { tidyText } from '../wording/tidy-text.js';
import { binsAxis } from './bins-axis.js';
import { type ChartLayout, type ChartPlan, LEADING } from './chart-layout.js';
import { arrange, type LabelArrangement, underPlot } from './label-arrangement.js';
import { bars, lines } from './marks.js';
import { overrides } from './overrides.js';
import { placesAxis } from './places-axis.js';
import { type ScaledAxis, scaledDepth, scaledOptions } from './scaled-axis.js';
import { targetLine } from './target-line.js';
import { timeAxis } from './time-axis.js';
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
  const repeats = data.form.unit.length <= LONGEST_REPEATED_UNIT;
  // With neither title nor legend, only the column's name can say what the numbers are.
  const column = options.title || data.series.length > 1 ? '' : (data.series[0]?.name ?? '');
  const name = tidyText(options.valueTitle ?? column.replace(UNNAMED_COLUMN, ''), warn);
  return {
    form: repeats ? data.form : { ...data.form, unit: '' },
    valueTitle: repeats ? name : name ? `${name} (${data.form.unit})` : data.form.unit,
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

/** The axis on which rows stand at numbers, for a given width, if the chart has one. */
function scaledAxisFor(layout: ChartLayout): ((width: number) => ScaledAxis) | undefined {
  const { times, places, edges } = layout.data;
  if (times) return (width) => timeAxis(layout, times, width);
  if (places) return (width) => placesAxis(layout, places, width);
  return edges && ((width) => binsAxis(layout, edges, width));
}

export function planAxes(layout: ChartLayout): ChartPlan {
  const { data, options, fontSize: size, innerWidth } = layout;
  const { form, valueTitle, labelTitle } = wording(layout);
  const axis = new ValueAxis(layout, form);
  const target = targetLine(layout, form);
  const stacked = options.stacked ?? false;
  const asked = layout.kind === 'line' ? false : options.chartjs?.indexAxis === 'y' || options.horizontal;

  // A title along the side has only the plot's height, and one along the bottom only its width, neither known yet.
  const side = (text: string) => axisTitle(layout, text, Math.max(size * 8, (layout.height - layout.overhead) * 0.6));
  const foot = (text: string) => axisTitle(layout, text, innerWidth * 0.4 - size);
  const sideTitleRoom = (text: string) => Math.min(layout.measure(size)(text), size * 8);
  const across = innerWidth - side(valueTitle).depth - axis.tickWidth - size - target.width;
  const spacing = layout.overhead + size * 2;
  const room = {
    across,
    aroundUpright: spacing + foot(labelTitle).depth,
    aroundHorizontal: spacing + foot(valueTitle).depth + axis.tickHeight + target.height,
    bars: layout.kind === 'line' ? 0 : stacked ? 1 : data.series.length,
  };
  const scaled = asked ? undefined : scaledAxisFor(layout)?.(across);
  const arrangement = scaled
    ? underPlot(layout, room, scaledDepth(layout))
    : arrange(layout, room, asked, tallest(options));
  const { horizontal, depth, reach } = arrangement;
  const [left, bottom] = horizontal ? [labelTitle, valueTitle] : [valueTitle, labelTitle];
  const around = horizontal ? room.aroundHorizontal : room.aroundUpright + depth;
  const height = layout.grownTo(Math.max(arrangement.height, around + sideTitleRoom(left)));
  const width = horizontal
    ? innerWidth - side(left).depth - depth - size - axis.tickWidth / 2
    : Math.min(across, innerWidth - reach - target.width);
  if (width < Math.max(size * 3, innerWidth * 0.4 - size, horizontal ? axis.tickWidth + size * 2 : 0))
    throw layout.tooNarrow();

  const [length, span] = horizontal ? [width, height - around] : [height - around, width];
  const slot = scaled ? (span * scaled.step) / (scaled.max - scaled.min) : span / data.labels.length;
  const marks =
    layout.kind === 'line' ? lines(layout, span / data.labels.length) : bars(layout, slot, horizontal, scaled);
  const values = valueLabels(layout, { horizontal, breadth: marks.breadth, length }, form);
  const ofValues = { ...axis.scale(length, horizontal, values.headroom), stacked };
  const ofLabels = scaled
    ? { ...scaledOptions(layout, scaled), stacked: stacked && layout.kind === 'bar' }
    : { ...labelScale(layout, arrangement), stacked };
  const scales = {
    x: { ...(horizontal ? ofValues : ofLabels), title: foot(bottom).options },
    y: { ...(horizontal ? ofLabels : ofValues), title: side(left).options },
  };
  return layout.plan({
    height,
    positions: scaled?.positions,
    datasets: marks.datasets,
    options: { indexAxis: horizontal ? 'y' : 'x', scales, datasets: marks.styles } as ChartJsOptions,
    plugins: [...marks.plugins, ...target.plugins(horizontal), ...values.plugins],
    overrides: overrides(layout, horizontal && !asked, scaled),
  });
}
