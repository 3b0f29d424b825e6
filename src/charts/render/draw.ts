import type { ChartItem, Chart as ChartJs, Plugin } from 'chart.js';
import { LegworkError, messageOf } from '../../core/index.js';
import { type Context, fontFamily, missingGlyphs, missingGlyphsNote } from '../../drawing/index.js';
import type { ChartSpec } from '../data/dataset.js';
import { planAxes } from '../layout/axes-plan.js';
import { ChartLayout, type ChartPlan } from '../layout/chart-layout.js';
import { planPie } from '../layout/pie-plan.js';
import type { ChartLibrary } from '../libraries.js';
import { DEFAULT_WIDTH, shown } from '../options.js';

/** Where a chart is drawn, and how the picture is taken from there. */
export interface Surface<T> {
  /** For measuring text, before the size of the picture is known. */
  measurer: Context;
  scale: number;
  /** A blank canvas of this size, which chart.js then multiplies by the scale. */
  open(width: number, height: number): { canvas: object; finish(): T };
}

/** The characters of a chart's text that no font can draw. */
export function missingIn({ data, options }: ChartSpec, measurer: Context): string[] {
  const { title, subtitle, labelTitle, valueTitle, targetLabel, locale } = options;
  const names = data.series.map(({ name }) => name);
  // The months and the large numbers of a locale have its script.
  const script = locale && new Date(0).toLocaleDateString(locale, { dateStyle: 'medium' });
  const texts = [
    ...data.labels,
    ...names,
    data.form.unit,
    title,
    subtitle,
    labelTitle,
    valueTitle,
    targetLabel,
    script,
  ];
  return missingGlyphs(measurer, fontFamily(options.font), texts.join(''));
}

export function warnOfMissingGlyphs(spec: ChartSpec, measurer: Context): void {
  const missing = missingIn(spec, measurer);
  if (missing.length > 0) spec.warn(missingGlyphsNote(missing, 'chart'));
}

function planFor(spec: ChartSpec, measurer: Context, library: ChartLibrary): ChartPlan {
  const { kind, data, warn } = spec;
  const layout = new ChartLayout(spec, measurer, library);
  const plan = kind === 'pie' ? planPie(layout) : planAxes(layout);
  if (data.series.length > layout.colors.length) {
    warn(`There are ${data.series.length} series and ${layout.colors.length} colours, so some series look alike`);
  }
  return plan;
}

/** chart.js passes over the options of a plugin that it does not have. */
function warnOfAbsentPlugins({ options, warn }: ChartSpec, { Chart }: ChartLibrary): void {
  const given = options.plugins?.map(({ id }) => id) ?? [];
  for (const [id, settings] of Object.entries(options.chartjs?.plugins ?? {})) {
    // A picture has no tooltips, whatever is asked of them.
    if (settings === false || id === 'tooltip' || given.includes(id) || Chart.registry.plugins.get(id)) continue;
    warn(
      `chart.js has no plugin ${shown(id)}, so its options are ignored; give the plugin itself in the plugins option`,
    );
  }
}

/** Lays a chart out and has chart.js draw it. Nothing here waits, so charts can share one canvas. */
export function draw<T>(spec: ChartSpec, library: ChartLibrary, surface: Surface<T>): T {
  const { Chart } = library;
  warnOfAbsentPlugins(spec, library);
  const { height, config } = planFor(spec, surface.measurer, library);
  const { canvas, finish } = surface.open(spec.options.width ?? DEFAULT_WIDTH, height);
  const options = {
    ...config.options,
    responsive: false,
    animation: false as const,
    events: [],
    devicePixelRatio: surface.scale,
  };
  // chart.js keeps every chart until it is destroyed, even one whose constructor threw.
  const made: ChartJs[] = [];
  const keeper: Plugin = { id: 'legwork-keeper', install: (chart) => void made.push(chart) };
  try {
    new Chart(canvas as ChartItem, { ...config, options, plugins: [keeper, ...(config.plugins ?? [])] });
    return finish();
  } catch (cause) {
    throw new LegworkError('BAD_INPUT', `Cannot draw the chart: ${messageOf(cause)}`, { cause });
  } finally {
    made[0]?.destroy();
  }
}
