// Charts and pictures on a page.
import type { Chart } from '../../charts/index.js';
import type { Warn } from '../../core/index.js';
import type { Picture } from '../content/blocks.js';
import { decoded } from '../content/pictures.js';
import type { Frame, Page, Strip } from './strips.js';

const POINTS_PER_PIXEL = 72 / 96;
/** An SVG file becomes pixels, and so many of them to a point are sharp in print. */
const SVG_DENSITY = 4;
/** Leaves room for a heading above a figure that is as tall as a page allows. */
const TALLEST_SHARE = 0.88;
/** Shrunk further than this, a chart's type is under five points. */
const SMALLEST_LEGIBLE = 0.38;

/** Points to a pixel: the figure's own size, or as much less as fits. */
function scaleFor({ width, height }: { width: number; height: number }, frame: Frame): number {
  return Math.min(POINTS_PER_PIXEL, frame.width / width, (frame.height * TALLEST_SHARE) / height);
}

/** A chart is drawn as shapes and real text. `measurer` is any context, on which it is drawn once to learn its height. */
export async function chartStrip(chart: Chart, frame: Frame, measurer: Page, warn: Warn): Promise<Strip> {
  const size = await chart.drawOn(measurer);
  const scale = scaleFor(size, frame);
  if (scale < SMALLEST_LEGIBLE && size.height > size.width) {
    const which = chart.title ? `The chart "${chart.title}"` : 'A chart';
    warn(`${which} is so tall that its text is tiny on a page; chart fewer rows, as tally's --top gives`);
  }
  return {
    height: size.height * scale,
    async draw(page, top) {
      page.save();
      page.transform(scale, 0, 0, scale, frame.left, top);
      await chart.drawOn(page);
      page.restore();
    },
  };
}

export function pictureStrip(picture: Picture, frame: Frame): Strip {
  const scale = scaleFor(picture, frame);
  const [width, height] = [picture.width * scale, picture.height * scale];
  return {
    height,
    async draw(page, top) {
      const image = await decoded(picture);
      if (picture.type === 'image/svg+xml') {
        Object.assign(image, { width: Math.ceil(width * SVG_DENSITY), height: Math.ceil(height * SVG_DENSITY) });
      }
      page.drawImage(image, frame.left, top, width, height);
    },
  };
}
