// Draws a chart among other things, on a context that is not its own, such as a page of a PDF.

import { type Context, loadSkia } from '../../drawing/index.js';
import type { ChartSpec } from '../data/dataset.js';
import { loadChartJs } from '../libraries.js';
import { draw, warnOfMissingGlyphs } from './draw.js';

/** The calls with which chart.js takes a whole canvas for itself. */
const TAKING_OVER = new Set<PropertyKey>(['clearRect', 'resetTransform', 'setTransform']);

/** A canvas for chart.js that draws on `context`, within its transform and without clearing it. */
function borrowedCanvas(context: Context, width: number, height: number): object {
  const canvas = { width, height, getContext: () => borrowed };
  const borrowed: Context = new Proxy(context, {
    get(target, name) {
      if (name === 'canvas') return canvas;
      if (TAKING_OVER.has(name)) return () => {};
      const member: unknown = Reflect.get(target, name);
      return typeof member === 'function' ? member.bind(target) : member;
    },
    set: (target, name, value) => Reflect.set(target, name, value),
  });
  return canvas;
}

/** Returns the size of what it drew. */
export async function drawOnContext(spec: ChartSpec, context: Context): Promise<{ width: number; height: number }> {
  const [library] = await Promise.all([loadChartJs(spec.options), loadSkia()]);
  const open = (width: number, height: number) => {
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    return { canvas: borrowedCanvas(context, width, height), finish: () => ({ width, height }) };
  };
  context.save();
  try {
    warnOfMissingGlyphs(spec, context);
    return draw(spec, library, { measurer: context, scale: 1, open });
  } finally {
    context.restore();
  }
}
