// Lays out the charts that have axes: bars and lines.
import type { ChartOptions as ChartJsOptions, Scale } from 'chart.js';
import { type Arrangement, arrange } from './arrangement.js';
import { tidyText } from './dataset.js';
import { bars, lines } from './marks.js';
import { tallest } from './options.js';
import { LEADING, type Plan, type Sheet } from './sheet.js';
import { ValueAxis } from './value-axis.js';
import { valueLabels } from './value-labels.js';
import { wrap } from './wrap.js';

/** A longer unit is said once, in the axis title, instead of after every number. */
const LONGEST_REPEATED_UNIT = 4;
/** What a table calls a column that had no header. */
const UNNAMED_COLUMN = /^column\d+$/;

function axisTitle(sheet: Sheet, given: string, length: number) {
  const text = given ? wrap(given, Math.max(length, sheet.size * 3), sheet.measure(sheet.size)) : [];
  const padding = Math.round(sheet.size / 4);
  return {
    depth: given ? text.length * sheet.size * LEADING + padding : 0,
    options: {
      display: Boolean(given),
      text,
      color: sheet.theme.quiet,
      font: sheet.font(sheet.size),
      padding: { top: padding / 2, bottom: padding / 2 },
    },
  };
}

function wording({ data, options, warn }: Sheet) {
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

function labelScale(sheet: Sheet, { labels, rotation, size, horizontal, reach }: Arrangement) {
  const thinned = labels.includes(undefined);
  return {
    offset: true,
    // chart.js makes room for the first slanted label only, and a later one may be longer.
    afterFit(scale: Scale) {
      if (!horizontal && rotation > 0) Object.assign(scale, { paddingLeft: reach, paddingRight: 0 });
      else if (!horizontal && thinned) sheet.keepMargin(scale);
    },
    border: { display: false },
    // Where labels are thinned out, a mark shows which point each belongs to.
    grid: { display: thinned, offset: false, drawOnChartArea: false, tickLength: 4, color: sheet.theme.baseline },
    ticks: {
      color: sheet.theme.text,
      font: sheet.font(size),
      padding: Math.round(sheet.size / 4),
      autoSkip: false,
      minRotation: rotation,
      maxRotation: rotation,
      callback: (index: number | string) => labels[Number(index)],
    },
  };
}

/** The caller's chart.js options. They are written for the chart as asked for, so its axes swap if it turned itself. */
function overrides({ options }: Sheet, turned: boolean): Record<string, unknown> | undefined {
  const scales = options.chartjs?.scales as Record<string, unknown> | undefined;
  if (!turned || !scales) return options.chartjs;
  const { x = {}, y = {}, ...others } = scales;
  return { ...options.chartjs, scales: { ...others, x: y, y: x } };
}

export function planAxes(sheet: Sheet): Plan {
  const { data, options, size, inner } = sheet;
  const { unit, valueTitle, labelTitle } = wording(sheet);
  const axis = new ValueAxis(sheet, unit);
  const stacked = options.stacked ?? false;
  const asked = sheet.kind === 'line' ? false : options.chartjs?.indexAxis === 'y' || options.horizontal;

  // A title along the side has only the plot's height, and one along the bottom only its width, neither known yet.
  const side = (text: string) => axisTitle(sheet, text, Math.max(size * 8, (sheet.height - sheet.overhead) * 0.6));
  const foot = (text: string) => axisTitle(sheet, text, inner * 0.4 - size);
  const sideTitleRoom = (text: string) => Math.min(sheet.measure(size)(text), size * 8);
  const across = inner - side(valueTitle).depth - axis.tickWidth - size;
  const spacing = sheet.overhead + size * 2;
  const room = {
    across,
    aroundUpright: spacing + foot(labelTitle).depth,
    aroundHorizontal: spacing + foot(valueTitle).depth + axis.tickHeight,
    bars: sheet.kind === 'line' ? 0 : stacked ? 1 : data.series.length,
  };
  const arrangement = arrange(sheet, room, asked, tallest(options));
  const { horizontal, depth, reach } = arrangement;
  const [left, bottom] = horizontal ? [labelTitle, valueTitle] : [valueTitle, labelTitle];
  const around = horizontal ? room.aroundHorizontal : room.aroundUpright + depth;
  const height = sheet.grownTo(Math.max(arrangement.height, around + sideTitleRoom(left)));
  const width = horizontal
    ? inner - side(left).depth - depth - size - axis.tickWidth / 2
    : Math.min(across, inner - reach);
  if (width < Math.max(size * 3, inner * 0.4 - size, horizontal ? axis.tickWidth + size * 2 : 0))
    throw sheet.tooNarrow();

  const [length, span] = horizontal ? [width, height - around] : [height - around, width];
  const slot = span / data.labels.length;
  const marks = sheet.kind === 'line' ? lines(sheet, slot) : bars(sheet, slot, horizontal);
  const values = valueLabels(sheet, { horizontal, breadth: marks.breadth, length }, unit);
  const [x, y] = [axis.scale(length, horizontal, values.headroom), labelScale(sheet, arrangement)];
  const scales = {
    x: { ...(horizontal ? x : y), stacked, title: foot(bottom).options },
    y: { ...(horizontal ? y : x), stacked, title: side(left).options },
  };
  return sheet.plan({
    height,
    datasets: marks.datasets,
    options: { indexAxis: horizontal ? 'y' : 'x', scales, datasets: marks.styles } as ChartJsOptions,
    plugins: [...marks.plugins, ...values.plugins],
    overrides: overrides(sheet, horizontal && !asked),
  });
}
