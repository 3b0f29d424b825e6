import { createCanvas } from '@napi-rs/canvas';
import { toDataset } from '../../src/charts/data/read.js';
import { Table } from '../../src/tables/index.js';
import { decode } from './pixels.mjs';

/** The corners of a text's ink, on the canvas. */
function inkOf(context, text, x, y) {
  const box = context.measureText(text);
  const [left, right] = [x - box.actualBoundingBoxLeft, x + box.actualBoundingBoxRight];
  const [top, bottom] = [y - box.actualBoundingBoxAscent, y + box.actualBoundingBoxDescent];
  const { a, b, c, d, e, f } = context.getTransform();
  const place = (u, v) => [a * u + c * v + e, b * u + d * v + f];
  return [place(left, top), place(right, top), place(right, bottom), place(left, bottom)];
}

/** Draws a chart on a canvas that notes each text: `{ image, texts, words, warnings }`. */
export async function drawn(make, data, options = {}) {
  const texts = [];
  const warnings = [];
  const watched = (width, height) => {
    const canvas = createCanvas(width, height);
    const context = canvas.getContext('2d');
    const fillText = context.fillText.bind(context);
    context.fillText = (text, x, y, maxWidth) => {
      const squeezed = context.measureText(text).width > maxWidth + 0.5;
      const turned = Math.abs(context.getTransform().b) > 0.01;
      texts.push({ text, squeezed, turned, color: context.fillStyle, corners: inkOf(context, text, x, y) });
      fillText(text, x, y, maxWidth);
    };
    return { width, height, getContext: () => context, toBuffer: () => canvas.encodeSync('png', FAST) };
  };
  const png = await make(data, { ...options, createCanvas: watched, onWarning: (text) => warnings.push(text) }).png();
  return {
    texts,
    warnings,
    words: texts.map(({ text }) => text),
    width: png.readUInt32BE(16),
    height: png.readUInt32BE(20),
    image: () => decode(png),
  };
}

const FAST = { compressionLevel: 1, filters: 0x08 };

/** Whether two rectangles share more than the pixel to which their corners were rounded. */
function overlap(one, other) {
  return [one, other].every((corners) =>
    [1, 3].every((next) => {
      const [dx, dy] = [corners[next][0] - corners[0][0], corners[next][1] - corners[0][1]];
      const [a, b] = [one, other].map((each) => each.map(([x, y]) => (x * dx + y * dy) / Math.hypot(dx, dy)));
      return Math.min(Math.max(...a), Math.max(...b)) - Math.max(Math.min(...a), Math.min(...b)) > 1.01;
    }),
  );
}

/** What is wrong with a chart's text: any that is clipped, squeezed or overlapped, and any of `wanted` that is missing. */
export function flaws({ texts, words, width, height }, wanted = []) {
  const outside = ([x, y]) => x < -0.5 || y < -0.5 || x > width + 0.5 || y > height + 0.5;
  const bare = (text) => text.replace(/\s/g, '');
  const all = bare(words.join(''));
  return [
    ...wanted.filter((text) => !all.includes(bare(text))).map((text) => `missing: ${text}`),
    ...texts.filter(({ corners }) => corners.some(outside)).map(({ text }) => `clipped: ${text}`),
    ...texts.filter(({ squeezed }) => squeezed).map(({ text }) => `squeezed: ${text}`),
    ...texts.flatMap((one, index) =>
      texts
        .slice(0, index)
        .flatMap((other) => (overlap(one.corners, other.corners) ? `${one.text} on ${other.text}` : [])),
    ),
  ];
}

/** `{ labels, series }` from `{ name: values }`. */
export const seriesOf = (labels, named) => ({
  labels,
  series: Object.entries(named).map(([name, values]) => ({ name, values })),
});

/** So many made-up values under the labels that `name` gives. */
export const many = (count, name) =>
  new Map(Array.from({ length: count }, (_, index) => [name(index), 10 + ((index * 37) % 90)]));

/** A table from lines of cells with commas between, the first of which names the columns. */
export const table = (head, ...lines) =>
  new Table(
    head.split(','),
    lines.map((line) => line.split(',')),
  );

/** What a chart makes of its data: `{ labels, series: { name: values }, hasTimeAxis, warnings }`. */
export function understood(kind, data, options = {}) {
  const warnings = [];
  const { labels, series, times } = toDataset(kind, data, options, (text) => warnings.push(text));
  const named = Object.fromEntries(series.map(({ name, values }) => [name, values]));
  return { labels, series: named, hasTimeAxis: times !== undefined, warnings };
}
