// Text is drawn as outlines, which look the same on every machine, under real text that is not painted, which can be
// searched, copied and read aloud.
import { tidyText } from './dataset.js';
import { draw } from './draw.js';
import { type Context, loadChartJs, loadSkia } from './engine.js';
import type { Subject } from './sheet.js';

const ANCHORS: Record<string, string> = { center: 'middle', right: 'end', end: 'end' };

const escaped = (text: string) => text.replace(/[&<>]/g, (sign) => `&${{ '&': 'amp', '<': 'lt' }[sign] ?? 'gt'};`);
const rounded = (value: number) => Number(value.toFixed(2));

/** Returns a list that gains a `<text>` element for each text that is drawn from now on. */
function recordText(context: Context): string[] {
  const elements: string[] = [];
  const fillText = context.fillText.bind(context);
  context.fillText = (text, x, y, maxWidth) => {
    const { a, b, c, d, e, f } = context.getTransform().translate(x, y);
    const size = Number(/([\d.]+)px/.exec(context.font)?.[1] ?? 12);
    const baseline = context.textBaseline === 'middle' ? ` y="${rounded(size * 0.3)}"` : '';
    const place = `transform="matrix(${[a, b, c, d, e, f].map(rounded).join(' ')})"${baseline}`;
    const anchor = ANCHORS[context.textAlign] ?? 'start';
    elements.push(`<text ${place} font-size="${size}" text-anchor="${anchor}">${escaped(String(text))}</text>`);
    fillText(text, x, y, maxWidth);
  };
  return elements;
}

export async function drawSvg(subject: Subject): Promise<string> {
  const [library, { createCanvas, SvgExportFlag }] = await Promise.all([loadChartJs(), loadSkia()]);
  const { scale = 1, title = `A ${subject.kind} chart` } = subject.options;
  const open = (width: number, height: number) => {
    const canvas = createCanvas(width, height, SvgExportFlag.ConvertTextToPaths);
    const texts = recordText(canvas.getContext('2d'));
    const finish = () => {
      const drawing = canvas.getContent().toString();
      const body = drawing.slice(drawing.indexOf('>', drawing.indexOf('<svg')) + 1, drawing.lastIndexOf('</svg>'));
      return [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"' +
          ` width="${rounded(width * scale)}" height="${rounded(height * scale)}" viewBox="0 0 ${width} ${height}">`,
        `<title>${escaped(tidyText(title, subject.warn))}</title>`,
        body.trim().replace(/\d+\.\d{3,}(?![\de])/g, (digits) => String(rounded(Number(digits)))),
        `<g fill-opacity="0" font-family="Roboto, Arial, sans-serif">`,
        ...texts,
        '</g>\n</svg>\n',
      ].join('\n');
    };
    return { canvas, finish };
  };
  return draw(subject, library, { ruler: createCanvas(1, 1).getContext('2d'), scale: 1, open });
}
