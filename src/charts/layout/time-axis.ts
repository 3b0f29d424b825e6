// Places dates along the bottom of a chart, with the gaps between them to scale.
import { LegworkError } from '../../core/index.js';
import { type Period, Table } from '../../tables/index.js';
import type { Times } from '../data/dataset.js';
import type { ChartLayout } from './chart-layout.js';
import { type AxisTick, type ScaledAxis, ticksFit } from './scaled-axis.js';
import { DAY, intervalsFor, LENGTHS, lengthOf, MONTH, monthOf, timeLabels, timesAt } from './time-ticks.js';

/** The period that the rows stand for. Dates that are all the first of a month stand for months, however written. */
function periodOf({ clockTimes, period }: Times): Period | undefined {
  if (period && period !== 'day' && period !== 'month') return period;
  if (!clockTimes.every((time) => time % DAY === 0)) return undefined;
  if (!clockTimes.every((time) => new Date(time).getUTCDate() === 1)) return 'day';
  return clockTimes.every((time) => monthOf(time) % 12 === 0) ? 'year' : 'month';
}

/** Where a clock time stands on the axis. */
function placer({ instants, clockTimes }: Times, period: Period | undefined): (clockTime: number) => number {
  // Months are all given one length, or the bars beside February would stand closer than the rest.
  if (period && LENGTHS[period] >= MONTH) {
    return (time) => monthOf(time) * MONTH + (time - Date.UTC(1970, monthOf(time)));
  }
  if (period) return (time) => time;
  // Where the clock was changed, the rows show by how much.
  return (time) => {
    const later = clockTimes.findIndex((clockTime) => clockTime >= time);
    return time + (instants.at(later) ?? 0) - (clockTimes.at(later) ?? 0);
  };
}

function shortestStep(positions: number[]): number {
  return positions.reduce(
    (least, at, row) => Math.min(least, at - (positions[row - 1] ?? -Infinity) || least),
    Infinity,
  );
}

/** The ways to mark the axis, best first, each with the gap that its labels need. */
function* markings(layout: ChartLayout, times: Times, axis: Omit<ScaledAxis, 'ticks'>, width: number) {
  const { data, options, fontSize, kind } = layout;
  const { positions, min, max, step } = axis;
  const period = periodOf(times);
  const place = placer(times, period);
  const { labelEvery, locale } = options;
  const mostTicks = width / fontSize;
  if (labelEvery && positions.length / labelEvery <= mostTicks) {
    const all = positions.map((value, row): AxisTick => ({ value, lines: [data.labels[row] ?? ''] }));
    yield { ticks: all.filter((_, row) => row % labelEvery === 0), gap: fontSize / 2 };
  }
  const intervals = intervalsFor(period);
  if (positions.length <= mostTicks && (kind === 'bar' || period)) {
    const isRound = (unit: keyof typeof LENGTHS) => times.clockTimes.every((time) => time % LENGTHS[unit] === 0);
    const unit = period ?? (['minute', 'second'] as const).find(isRound) ?? 'millisecond';
    const labels = timeLabels(times.clockTimes, unit, locale);
    yield { ticks: positions.map((value, row) => ({ value, lines: labels[row] ?? [] })), gap: fontSize * 0.6 };
  }
  const [first = 0, last = 0] = [times.clockTimes[0], times.clockTimes.at(-1)];
  const [from, to] = [first - ((positions[0] ?? 0) - min), last + (max - (positions.at(-1) ?? 0))];
  for (const interval of intervals) {
    if ((max - min) / lengthOf(interval) > mostTicks) continue;
    // Over a season or more, the months say more than every other Monday.
    if (interval.unit === 'day' && max - min > 4 * MONTH) continue;
    // Marks fall on the rows where those come every week, on whichever day.
    const keepsToRows = period !== undefined && (lengthOf(interval) < LENGTHS.week || step % LENGTHS.week === 0);
    const marks = timesAt(interval, from, to, keepsToRows ? first : undefined);
    const labels = timeLabels(marks, interval.unit, locale);
    const ticks = marks.map((time, at) => ({ value: place(time), lines: labels[at] ?? [] }));
    if (ticks.length > 0) yield { ticks, gap: fontSize * 1.5 };
  }
  const [lines = []] = timeLabels([first], period ?? 'minute', locale);
  yield { ticks: [{ value: positions[0] ?? 0, lines }], gap: 0 };
}

/** The axis for rows that are in the order of time, when it has about `width` pixels. */
export function timeAxis(layout: ChartLayout, times: Times, width: number): ScaledAxis {
  const period = periodOf(times);
  const place = placer(times, period);
  const positions = period ? times.clockTimes.map(place) : times.instants;
  const [first = 0, last = 0] = [positions[0], positions.at(-1)];
  const step = shortestStep(positions);
  const meanStep = (last - first) / (positions.length - 1);
  // Beyond the outer rows there is room for half a bar, or for the number on a point.
  const forPoints = layout.options.showValues ? meanStep / 2 : (last - first) / 80;
  const spare = layout.kind === 'bar' ? Math.max(step / 2, (last - first) / 200) : forPoints;
  const positionOf = (date: string | Date) => {
    const cell = new Table(['date'], [[date]]);
    if (!cell.isDates('date')) return undefined;
    const { dates, timezone } = layout.options;
    return place(cell.timeline('date', { dates, timezone, onWarning: layout.warn }).clockTimes[0] ?? 0);
  };
  const bounds = (layout.options.chartjs?.scales as { x?: Record<string, unknown> } | undefined)?.x;
  const boundAt = (given: unknown) =>
    typeof given === 'string' || given instanceof Date ? positionOf(given) : undefined;
  const [min, max] = [boundAt(bounds?.min) ?? first - spare, boundAt(bounds?.max) ?? last + spare];
  if (min >= max) throw new LegworkError('BAD_INPUT', 'The min and max of chartjs.scales.x leave no time between them');
  const axis = { positions, step, min, max, isSolid: false, positionOf };
  for (const { ticks, gap } of markings(layout, times, axis, width)) {
    if (ticksFit(layout, ticks, axis.max - axis.min, width, gap)) return { ...axis, ticks };
  }
  throw layout.tooNarrow();
}
