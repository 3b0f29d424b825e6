import type { ChartItem, Chart as ChartJs, Plugin } from 'chart.js';
import { LegworkError, messageOf } from '../../core/index.js';
import type { ChartSpec } from '../data/dataset.js';
import { planAxes } from '../layout/axes-plan.js';
import { ChartLayout, type ChartPlan } from '../layout/chart-layout.js';
import { planPie } from '../layout/pie-plan.js';
import type { ChartLibrary, Context } from '../libraries.js';
import { DEFAULT_WIDTH } from '../options.js';
import { checkGlyphs } from './glyphs.js';

/** Where a chart is drawn, and how the picture is taken from there. */
export interface Surface<T> {
  /** For measuring text, before the size of the picture is known. */
  measurer: Context;
  scale: number;
  /** A blank canvas of so many device pixels. */
  open(width: number, height: number): { canvas: object; finish(): T };
}

function planFor(spec: ChartSpec, measurer: Context, library: ChartLibrary): ChartPlan {
  const { kind, data, options, warn } = spec;
  const layout = new ChartLayout(spec, measurer, library);
  const plan = kind === 'pie' ? planPie(layout) : planAxes(layout);
  if (data.series.length > layout.colors.length) {
    warn(`There are ${data.series.length} series and ${layout.colors.length} colours, so some series look alike`);
  }
  const { title = '', subtitle = '', labelTitle = '', valueTitle = '' } = options;
  const texts = [...data.labels, ...data.series.map(({ name }) => name), data.unit];
  // At a large size, no two glyphs have the same box by rounding.
  checkGlyphs(measurer, layout.cssFont(200), [...texts, title, subtitle, labelTitle, valueTitle], warn);
  return plan;
}

/** Rounded as chart.js rounds. */
const devicePixels = (pixels: number, scale: number) => Math.floor(Math.round(pixels * scale * 10) / 10);

/** Tells chart.js that the canvas has its scale already. Resizing it would allocate all of its pixels twice more. */
function presized(width: number, height: number, scale: number): Plugin {
  return {
    id: 'legwork-size',
    beforeInit(chart) {
      Object.assign(chart, { width, height, currentDevicePixelRatio: scale });
      chart.ctx.setTransform(scale, 0, 0, scale, 0, 0);
    },
  };
}

/** Lays a chart out and has chart.js draw it. Nothing here waits, so charts can share one canvas. */
export function draw<T>(spec: ChartSpec, library: ChartLibrary, surface: Surface<T>): T {
  const { Chart } = library;
  const { height, config } = planFor(spec, surface.measurer, library);
  const { width = DEFAULT_WIDTH } = spec.options;
  const { scale } = surface;
  const { canvas, finish } = surface.open(devicePixels(width, scale), devicePixels(height, scale));
  const options = {
    ...config.options,
    responsive: false,
    animation: false as const,
    events: [],
    devicePixelRatio: scale,
  };
  // chart.js keeps every chart until it is destroyed, even one whose constructor threw.
  const made: ChartJs[] = [];
  const keeper: Plugin = { id: 'legwork-keeper', install: (chart) => void made.push(chart) };
  const plugins = [keeper, presized(width, height, scale), ...(config.plugins ?? [])];
  try {
    new Chart(canvas as ChartItem, { ...config, options, plugins });
    return finish();
  } catch (cause) {
    throw new LegworkError('BAD_INPUT', `Cannot draw the chart: ${messageOf(cause)}`, { cause });
  } finally {
    made[0]?.destroy();
  }
}
