import { setImmediate as nextTurn } from 'node:timers/promises';
import type * as ChartJs from 'chart.js';
import type * as Helpers from 'chart.js/helpers';
import type { ChartOptions } from './options.js';

export interface ChartLibrary {
  Chart: typeof ChartJs.Chart;
  layouts: typeof ChartJs.layouts;
  helpers: typeof Helpers;
}

async function importChartJs(): Promise<ChartLibrary> {
  const [chartJs, helpers] = await Promise.all([import('chart.js'), import('chart.js/helpers')]);
  const { Chart, layouts, controllers, elements, scales, Filler, Legend, SubTitle, Title } = chartJs;
  Chart.register(controllers, elements, scales, Filler, Legend, SubTitle, Title);
  return { Chart, layouts, helpers };
}

let loading: Promise<ChartLibrary> | undefined;

/** chart.js, with its annotation plugin where the caller's options speak to that. */
export async function loadChartJs({ chartjs, plugins }: ChartOptions): Promise<ChartLibrary> {
  loading ??= importChartJs();
  const library = await loading;
  const asksForAnnotations =
    'annotation' in Object(chartjs?.plugins) && !plugins?.some(({ id }) => id === 'annotation');
  if (asksForAnnotations) library.Chart.register((await import('chartjs-plugin-annotation')).default);
  return library;
}

/**
 * Native buffers are freed between turns of the event loop, which a loop of awaited charts would otherwise never
 * reach: its memory would grow, and its timers and signals would wait.
 */
export function letOthersRun(): Promise<void> {
  return nextTurn();
}
