// Writes a report as one page that needs no other file and no network.

import type { Chart } from '../charts/index.js';
import { LegworkError } from '../core/index.js';
import type { Table } from '../tables/index.js';
import {
  type Block,
  type Content,
  type Grid,
  NO_ROWS,
  nameOf,
  type Picture,
  type Span,
  shownText,
} from './content/blocks.js';

/** Below this width of window, a chart that was laid out for a phone is shown, since a shrunken one cannot be read. */
const NARROW_WINDOW = 560;
const NARROW_CHART = { width: 380, height: 340 };
/** Should any markup ever slip through, it can still neither run nor call out. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const STYLE = `
body { margin: 0 auto; padding: 2rem 1.25rem 3rem; max-width: 60rem; background: #fff; color: #1b1f24;
  font: 16px/1.5 Roboto, system-ui, sans-serif; overflow-wrap: break-word; }
header { margin-bottom: 1.5rem; padding-bottom: 0.75rem; border-bottom: 1px solid #d5d9de; }
header h1 { margin: 0; font-size: 2rem; }
header p { margin: 0.25rem 0 0; color: #5f6873; }
h1, h2, h3, h4, h5, h6 { margin: 1.5em 0 0.5em; line-height: 1.25; font-weight: 600; break-after: avoid; }
h1 { font-size: 1.6rem; } h2 { font-size: 1.3rem; } h3 { font-size: 1.1rem; } h4, h5, h6 { font-size: 1rem; }
p, li { max-width: 50rem; } li > p { margin: 0.2em 0; }
a { color: #0067a3; }
code { font: 0.9em ui-monospace, Menlo, Consolas, monospace; }
pre { padding: 0.75rem 1rem; background: #f4f5f7; white-space: pre-wrap; }
blockquote { margin: 1em 0; padding-left: 1em; border-left: 3px solid #d5d9de; }
hr { margin: 1.5rem 0; border: 0; border-top: 1px solid #d5d9de; }
figure { margin: 1.25rem 0; break-inside: avoid; }
img { display: block; max-width: 100%; height: auto; }
.table { margin: 1.25rem 0; overflow-x: auto; }
table { width: max-content; max-width: max(100%, (var(--columns) - 2) * 9.5em); }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35em 0.75em; max-width: min(32em, 70vw); border-bottom: 1px solid #e6e8eb; text-align: left; vertical-align: top; }
th, td { unicode-bidi: plaintext; }
th { border-bottom-color: #868e98; background: #f4f5f7; font-weight: 600; vertical-align: bottom; }
tr { break-inside: avoid; }
.empty { margin: 0.4em 0.7em; color: #5f6873; font-size: 0.9rem; }
@media print { body { padding: 0; } table { max-width: 100%; } th, td { overflow-wrap: anywhere; } }
`;

const escaped = (text: string) => shownText(text).replace(/[&<>"]/g, (character) => ENTITIES[character] ?? '');
const dataUrl = (type: string, bytes: Buffer) => `data:${type};base64,${bytes.toString('base64')}`;

function spansHtml(spans: Span[]): string {
  const spanHtml = ({ text, bold, italic, struck, code, link }: Span) => {
    const tags = Object.entries({ code, del: struck, em: italic, strong: bold }).filter(([, isOn]) => isOn);
    const styled = tags.reduce((html, [tag]) => `<${tag}>${html}</${tag}>`, escaped(text).replaceAll('\n', '<br>'));
    return link ? `<a href="${escaped(link)}">${styled}</a>` : styled;
  };
  return spans.map(spanHtml).join('');
}

function gridHtml({ alignments, head, rows }: Grid): string {
  const style = (at: number) => (alignments[at] === 'left' ? '' : ` style="text-align:${alignments[at]}"`);
  const line = (tag: string, cells: Span[][]) =>
    `<tr>${cells.map((cell, at) => `<${tag}${style(at)}>${spansHtml(cell)}</${tag}>`).join('')}</tr>\n`;
  const body = rows.map((row) => line('td', row)).join('');
  return `<table>\n<thead>\n${line('th', head)}</thead>\n<tbody>\n${body}</tbody>\n</table>\n`;
}

/** A table whose columns would be squeezed scrolls by itself, so that the page does not. The keyboard can scroll it too. */
const scrolling = (table: string, columns: number) =>
  `<div class="table" style="--columns:${columns}" tabindex="0">\n${table}</div>`;

const tableHtml = (table: Table) => table.toHtml() + (table.length === 0 ? `<p class="empty">${NO_ROWS}</p>` : '');

function pictureHtml({ type, bytes, description, width }: Picture): string {
  return `<figure><img src="${dataUrl(type, bytes)}" alt="${escaped(description)}" width="${Math.round(width)}"></figure>`;
}

/** The chart laid out for a phone, unless it is that narrow already or cannot be. Only bars may need to be tall. */
async function narrowSvg(chart: Chart, whole: string): Promise<string | undefined> {
  const [, wholeWidth = 0, wholeHeight = 0] = /viewBox="0 0 (\d+) (\d+)"/.exec(whole)?.map(Number) ?? [];
  if (wholeWidth <= NARROW_WINDOW) return undefined;
  const height = chart.kind === 'bar' ? undefined : Math.min(wholeHeight, NARROW_CHART.height);
  try {
    // Nobody asked for this size, so nobody needs to hear that it took fewer labels or more height.
    return await chart.svg({ width: NARROW_CHART.width, height, scale: 1, onWarning() {} });
  } catch (error) {
    if (error instanceof LegworkError) return undefined;
    throw error;
  }
}

async function chartHtml(chart: Chart): Promise<string> {
  const source = (svg: string) => dataUrl('image/svg+xml', Buffer.from(svg));
  const whole = await chart.svg({ scale: 1 });
  const narrow = await narrowSvg(chart, whole);
  const choice = narrow ? `<source media="(max-width: ${NARROW_WINDOW}px)" srcset="${source(narrow)}">` : '';
  const description = escaped(chart.title || `A ${chart.kind} chart`);
  return `<figure><picture>${choice}<img src="${source(whole)}" alt="${description}"></picture></figure>`;
}

async function blockHtml(block: Block): Promise<string> {
  switch (block.kind) {
    case 'heading':
      return `<h${block.level} dir="auto">${spansHtml(block.spans)}</h${block.level}>`;
    case 'paragraph':
      return `<p dir="auto">${spansHtml(block.spans)}</p>`;
    case 'list': {
      const items: string[] = [];
      for (const item of block.items) items.push(`<li>${await blocksHtml(item)}</li>\n`);
      const { firstNumber } = block;
      return firstNumber === undefined
        ? `<ul>\n${items.join('')}</ul>`
        : `<ol start="${firstNumber}">\n${items.join('')}</ol>`;
    }
    case 'quote':
      return `<blockquote>${await blocksHtml(block.blocks)}</blockquote>`;
    case 'code':
      return `<pre><code>${escaped(block.text)}</code></pre>`;
    case 'rule':
      return '<hr>';
    case 'grid':
      return scrolling(gridHtml(block.grid), block.grid.head.length);
    case 'table':
      return scrolling(tableHtml(block.table), block.table.columns.length);
    case 'chart':
      return chartHtml(block.chart);
    case 'picture':
      return pictureHtml(block.picture);
  }
}

async function blocksHtml(blocks: Block[]): Promise<string> {
  const pieces: string[] = [];
  for (const block of blocks) pieces.push(await blockHtml(block));
  return pieces.join('\n');
}

export async function htmlPage(content: Content): Promise<string> {
  const { title, subtitle, blocks } = content;
  const header =
    (title ? `<h1 dir="auto">${escaped(title)}</h1>` : '') + (subtitle ? `<p dir="auto">${escaped(subtitle)}</p>` : '');
  return [
    '<!doctype html>\n<html>\n<head>\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    `<title>${escaped(nameOf(content) || 'Report')}</title>`,
    `<style>${STYLE}</style>\n</head>\n<body>`,
    ...(header ? [`<header>${header}</header>`] : []),
    `<main>\n${await blocksHtml(blocks)}\n</main>\n</body>\n</html>\n`,
  ].join('\n');
}
