import { setImmediate as nextTurn } from 'node:timers/promises';
import type * as Skia from '@napi-rs/canvas';
import type * as ChartJs from 'chart.js';
import type * as Helpers from 'chart.js/helpers';
import { LegworkError, messageOf } from '../core/index.js';
import type { ChartOptions } from './options.js';

export type Context = Skia.SKRSContext2D;

/** The name under which the bundled font is registered, so that it displaces no font of the caller's. */
const BUNDLED_FONT = 'Legwork Sans';
const FACES = { 400: 'Roboto-Regular.ttf', 500: 'Roboto-Medium.ttf' };

/** The CSS families to set text in: an installed font if one is named, and then the bundled one. */
export const fontFamily = (font?: string) => `${font ? `"${font}", ` : ''}"${BUNDLED_FONT}", sans-serif`;

/** Runs `load` on first use, and gives every later caller the same result. */
function lazily<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load();
    return loading;
  };
}

export interface ChartLibrary {
  Chart: typeof ChartJs.Chart;
  layouts: typeof ChartJs.layouts;
  helpers: typeof Helpers;
}

const loadLibrary = lazily(async (): Promise<ChartLibrary> => {
  const [chartJs, helpers] = await Promise.all([import('chart.js'), import('chart.js/helpers')]);
  const { Chart, layouts, controllers, elements, scales, Filler, Legend, SubTitle, Title } = chartJs;
  Chart.register(controllers, elements, scales, Filler, Legend, SubTitle, Title);
  return { Chart, layouts, helpers };
});

/** chart.js, with its annotation plugin where the caller's options speak to that. */
export async function loadChartJs({ chartjs, plugins }: ChartOptions): Promise<ChartLibrary> {
  const library = await loadLibrary();
  const asksForAnnotations =
    'annotation' in Object(chartjs?.plugins) && !plugins?.some(({ id }) => id === 'annotation');
  if (asksForAnnotations) library.Chart.register((await import('chartjs-plugin-annotation')).default);
  return library;
}

export const loadSkia = lazily(async (): Promise<typeof Skia> => {
  const skia = await import('@napi-rs/canvas').catch((cause: unknown) => {
    const message = `Cannot load @napi-rs/canvas, which draws charts; install Legwork again with its optional dependencies`;
    throw new LegworkError('CONFIG', `${message} (${messageOf(cause)})`, { cause });
  });
  const { fontFile } = await import('./font-files.js');
  for (const [weight, file] of Object.entries(FACES)) {
    if (!skia.GlobalFonts.register(fontFile(file), BUNDLED_FONT, { weight })) {
      throw new LegworkError('CONFIG', `Cannot load the font ${file}; install Legwork again`);
    }
  }
  return skia;
});

/**
 * Native buffers are freed between turns of the event loop, which a loop of awaited charts would otherwise never
 * reach: its memory would grow, and its timers and signals would wait.
 */
export function letOthersRun(): Promise<void> {
  return nextTurn();
}
