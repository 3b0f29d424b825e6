// Text is drawn as outlines, which look the same on every machine, under real text that is not painted, which can be
// searched, copied and read aloud.

import { createHash } from 'node:crypto';
import { type Context, loadSkia } from '../../drawing/index.js';
import type { ChartSpec } from '../data/dataset.js';
import { loadChartJs } from '../libraries.js';
import { tidyText } from '../wording/tidy-text.js';
import { draw, missingIn } from './draw.js';

const EMOJI = /\p{Emoji_Presentation}|\ufe0f/u;
const ANCHORS: Record<string, string> = { center: 'middle', right: 'end', end: 'end' };

const escaped = (text: string) => text.replace(/[&<>]/g, (sign) => `&${{ '&': 'amp', '<': 'lt' }[sign] ?? 'gt'};`);
const fontSizeOf = (context: Context) => Number(/([\d.]+)px/.exec(context.font)?.[1] ?? 12);
const rounded = (value: number) => Number(value.toFixed(2));

/** Counts each character that no font here has as a square, which is what a reader's Chinese or Japanese font draws. */
function measureAsSquares(context: Context, missing: Set<string>): void {
  if (missing.size === 0) return;
  const measureText = context.measureText.bind(context);
  context.measureText = (text) => {
    const characters = [...String(text)];
    const known = characters.filter((character) => !missing.has(character));
    const metrics = measureText(known.join(''));
    return { ...metrics, width: metrics.width + (characters.length - known.length) * fontSizeOf(context) };
  };
}

/** Returns a list that gains a `<text>` element for each text that is drawn from now on. */
function recordText(context: Context, missing: Set<string>): string[] {
  const elements: string[] = [];
  const fillText = context.fillText.bind(context);
  context.fillText = (text, x, y, maxWidth) => {
    const { a, b, c, d, e, f } = context.getTransform().translate(x, y);
    const size = fontSizeOf(context);
    const baseline = context.textBaseline === 'middle' ? ` y="${rounded(size * 0.3)}"` : '';
    const place = `transform="matrix(${[a, b, c, d, e, f].map(rounded).join(' ')})"${baseline}`;
    const style = `font-size="${size}" text-anchor="${ANCHORS[context.textAlign] ?? 'start'}"`;
    // Colour emoji and missing characters have no outline, so a text that has one is left to the reader's fonts.
    const isLeft = EMOJI.test(text) || [...String(text)].some((character) => missing.has(character));
    const paint = isLeft ? ` fill="${context.fillStyle}" fill-opacity="1"` : '';
    elements.push(`<text ${place} ${style}${paint}>${escaped(String(text))}</text>`);
    if (!paint) fillText(text, x, y, maxWidth);
  };
  return elements;
}

/** What is inside Skia's document, less needless digits, with ids that let several charts stand in one web page. */
function shapesOf(document: string): string {
  const shapes = document.slice(document.indexOf('>', document.indexOf('<svg')) + 1, document.lastIndexOf('</svg>'));
  const prefix = createHash('sha256').update(shapes).digest('hex').slice(0, 8);
  return shapes
    .trim()
    .replace(/ d="[^"]*"/g, (path) => path.replace(/\d+\.\d{3,}(?![\de])/g, (digits) => `${rounded(Number(digits))}`))
    .replace(/ id="|url\(#|href="#/g, `$&c${prefix}-`);
}

export async function drawSvg(spec: ChartSpec): Promise<string> {
  const [library, { createCanvas, SvgExportFlag }] = await Promise.all([loadChartJs(spec.options), loadSkia()]);
  const { scale = 1, title = `A ${spec.kind} chart` } = spec.options;
  const measurer = createCanvas(1, 1).getContext('2d');
  const missing = new Set(missingIn(spec, measurer));
  measureAsSquares(measurer, missing);
  const open = (width: number, height: number) => {
    const canvas = createCanvas(width, height, SvgExportFlag.ConvertTextToPaths);
    const context = canvas.getContext('2d');
    measureAsSquares(context, missing);
    const texts = recordText(context, missing);
    const finish = () => {
      return [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"' +
          ` width="${rounded(width * scale)}" height="${rounded(height * scale)}" viewBox="0 0 ${width} ${height}">`,
        `<title>${escaped(tidyText(title, spec.warn))}</title>`,
        shapesOf(canvas.getContent().toString()),
        `<g fill-opacity="0" font-family="Roboto, Arial, sans-serif">`,
        ...texts,
        '</g>\n</svg>\n',
      ].join('\n');
    };
    return { canvas, finish };
  };
  return draw(spec, library, { measurer, scale: 1, open });
}
