// Fits the caller's own chart.js options to the chart as it has been laid out.
import type { ChartLayout } from './chart-layout.js';
import type { ScaledAxis } from './scaled-axis.js';

type Options = Record<string, unknown>;

/** The options of scales and annotations that hold a place on an axis. */
const PLACES = new Set(['min', 'max', 'xMin', 'xMax', 'xValue', 'value', 'endValue']);

const isPlain = (value: unknown): value is Options => Object.getPrototypeOf(value ?? 0) === Object.prototype;

function withDatesPlaced(value: unknown, name: string, place: NonNullable<ScaledAxis['positionOf']>): unknown {
  if (PLACES.has(name) && (typeof value === 'string' || value instanceof Date)) return place(value) ?? value;
  if (Array.isArray(value)) return value.map((each) => withDatesPlaced(each, '', place));
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withDatesPlaced(each, key, place)]));
}

/** Options for chart.js's own time scale ask for what Legwork's time axis does, which needs no date adapter. */
function onTimeAxis({ warn }: ChartLayout, given: Options, place: NonNullable<ScaledAxis['positionOf']>): Options {
  const options = withDatesPlaced(given, '', place) as Options;
  const scales = options.scales as Record<string, Options | undefined> | undefined;
  if (!scales?.x) return options;
  const { type, time, adapters, ...x } = scales.x;
  if (time || adapters || (type && type !== 'time')) {
    warn('Legwork places and marks the dates itself, so type, time and adapters in chartjs.scales.x are ignored');
  }
  return { ...options, scales: { ...scales, x } };
}

/** The options are written for the chart as asked for, so its axes swap if it `turned` itself. */
export function overrides(layout: ChartLayout, turned: boolean, axis: ScaledAxis | undefined): Options | undefined {
  const { chartjs } = layout.options;
  if (chartjs && axis?.positionOf) return onTimeAxis(layout, chartjs, axis.positionOf);
  const scales = chartjs?.scales as Options | undefined;
  if (!turned || !scales) return chartjs;
  const { x = {}, y = {}, ...others } = scales;
  return { ...chartjs, scales: { ...others, x: y, y: x } };
}
