import type { Canvas } from '@napi-rs/canvas';
import { type Context, loadSkia } from '../../drawing/index.js';
import type { ChartSpec } from '../data/dataset.js';
import { loadChartJs } from '../libraries.js';
import type { ChartOptions } from '../options.js';
import { draw, type Surface, warnOfMissingGlyphs } from './draw.js';

/** One canvas serves every chart: the collector does not see their pixels, so dropped ones pile up. */
let shared: Canvas | undefined;
const MOST_PIXELS_KEPT = 4_000_000;

async function ownSurface(scale: number): Promise<Surface<Buffer>> {
  const { createCanvas, PngFilter } = await loadSkia();
  shared ??= createCanvas(1, 1);
  const canvas = shared;
  const finish = () => {
    // In a chart most rows repeat the one above. This is ten times as fast as the default, for files a third larger.
    const png = canvas.encodeSync('png', { filters: PngFilter.Up, compressionLevel: 3, resolution: 96 * scale });
    if (canvas.width * canvas.height > MOST_PIXELS_KEPT) Object.assign(canvas, { width: 1, height: 1 });
    return png;
  };
  const open = (width: number, height: number) => {
    // chart.js sets the size once more, which blanks the canvas.
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    return { canvas, finish };
  };
  return { measurer: canvas.getContext('2d'), scale, open };
}

async function callersSurface(
  create: NonNullable<ChartOptions['createCanvas']>,
  scale: number,
): Promise<Surface<Buffer>> {
  // Only for the bundled font, which the caller's canvas may share; it may also be here because ours cannot load.
  await loadSkia().catch(() => {});
  const open = (width: number, height: number) => {
    const canvas = create(width, height);
    return { canvas, finish: () => Buffer.from(canvas.toBuffer('image/png')) };
  };
  return { measurer: create(1, 1).getContext('2d') as Context, scale, open };
}

export async function drawPng(spec: ChartSpec): Promise<Buffer> {
  const { createCanvas, scale = 1 } = spec.options;
  const [library, surface] = await Promise.all([
    loadChartJs(spec.options),
    createCanvas ? callersSurface(createCanvas, scale) : ownSurface(scale),
  ]);
  warnOfMissingGlyphs(spec, surface.measurer);
  return draw(spec, library, surface);
}
