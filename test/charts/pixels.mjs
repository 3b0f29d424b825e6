// Reads bars back out of a PNG, for the tests and the benchmark.
import { PNG } from 'pngjs';

/** `{ width, height, at(x, y) }`, where `at` gives `#rrggbb`, with two more digits if the pixel is not opaque. */
export function decode(bytes) {
  const { width, height, data } = PNG.sync.read(bytes);
  const at = (x, y) => {
    const start = (y * width + x) * 4;
    return `#${data.toString('hex', start, data[start + 3] === 255 ? start + 3 : start + 4)}`;
  };
  return { width, height, at };
}

/**
 * The bars of one colour, in order along the axis of labels: `{ from, to, length }` in pixels along the axis of values.
 * Each is measured at its longest, so text written on it does not matter.
 */
export function barsOf(image, color, { horizontal = false, from: skip = 0 } = {}) {
  const [breadth, depth] = horizontal ? [image.height, image.width] : [image.width, image.height];
  const bars = [];
  let bar;
  for (let across = horizontal ? skip : 0; across < breadth; across++) {
    const hits = [];
    for (let along = horizontal ? 0 : skip; along < depth; along++) {
      if ((horizontal ? image.at(along, across) : image.at(across, along)) === color) hits.push(along);
    }
    if (hits.length === 0) bar = undefined;
    else if (bar) Object.assign(bar, { from: Math.min(bar.from, hits[0]), to: Math.max(bar.to, hits.at(-1) + 1) });
    else {
      bar = { from: hits[0], to: hits.at(-1) + 1 };
      bars.push(bar);
    }
  }
  return bars.map(({ from, to }) => ({ from, to, length: to - from }));
}

/** The most, in pixels, by which any length is out of proportion to its value. */
export function disproportion(lengths, values) {
  if (lengths.length !== values.length) return Infinity;
  const sizes = values.map(Math.abs);
  const perUnit = Math.max(...lengths) / Math.max(...sizes);
  return Math.max(...lengths.map((length, index) => Math.abs(length - sizes[index] * perUnit)));
}
