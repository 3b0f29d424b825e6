// Turns the blocks of a report into one column of strips.
import { largest, type Warn } from '../../core/index.js';
import { type Block, type Content, type Span, shownText } from '../content/blocks.js';
import { chartStrip, pictureStrip } from './figures.js';
import { COLORS, decorated, type Frame, fill, type Page, type Strip, spaced } from './strips.js';
import { gridOf, tableStrips } from './table.js';
import { lineHeight, type TextStyle, type Typesetter } from './typesetter.js';

/** What laying out needs beside the blocks. */
export interface Tools {
  typesetter: Typesetter;
  measurer: Page;
  warn: Warn;
}

const BODY = { size: 10.5 };
const TITLE = { size: 22, bold: true };
const HEADING_SIZES = [17, 14, 12];
const SPACE = { paragraph: 7, item: 2, figure: 12 };
const INDENT = 14;
const CODE_PADDING = 6;
/** Lists within lists are indented no further than leaves this much. */
const NARROWEST = 200;

const indented = (frame: Frame, by: number): Frame =>
  frame.width - by < NARROWEST ? frame : { ...frame, left: frame.left + by, width: frame.width - by };

/** Neither the first line of a text nor its last stands alone on a page. */
function textStrips(spans: Span[], style: TextStyle, frame: Frame, { typesetter }: Tools): Strip[] {
  const lines = typesetter.lines(spans, style, frame.width);
  return lines.map((line, at) => ({
    height: lineHeight(style),
    keepsWithNext: lines.length > 1 && (at === 0 || at === lines.length - 2),
    draw: (page, top) => typesetter.draw(page, line, style, { ...frame, top }),
  }));
}

function ruleStrip({ left, width }: Frame): Strip {
  return { height: 8, draw: (page, top) => fill(page, COLORS.faintRule, left, top + 4, width, 0.75) };
}

function codeStrips(text: string, frame: Frame, tools: Tools): Strip[] {
  const inner = { ...frame, left: frame.left + CODE_PADDING, width: frame.width - 2 * CODE_PADDING };
  const padding = { height: CODE_PADDING, draw() {} };
  const lines = textStrips([{ text, code: true }], { size: 9.5 }, inner, tools);
  const kept = lines.map((line, at) => (at === lines.length - 1 ? { ...line, keepsWithNext: true } : line));
  // Each shade reaches a little under the next, or a viewer would show seams between them.
  return [{ ...padding, keepsWithNext: true }, ...kept, padding].map((strip) =>
    decorated(strip, (page, top) => fill(page, COLORS.shade, frame.left, top, frame.width, strip.height + 1)),
  );
}

async function listStrips({ firstNumber, items }: Block & { kind: 'list' }, frame: Frame, tools: Tools) {
  const { typesetter } = tools;
  const markers = items.map((_, at) => [{ text: firstNumber === undefined ? '•' : `${firstNumber + at}.` }]);
  const inner = indented(
    frame,
    Math.max(INDENT, largest(markers, (marker) => typesetter.extent(marker, BODY).whole) + 6),
  );
  const markerFrame = { ...frame, left: Math.min(frame.left, inner.left - INDENT) };
  const strips: Strip[][] = [];
  for (const [at, item] of items.entries()) {
    const [marker] = textStrips(markers[at] ?? [], BODY, markerFrame, tools);
    const [first = { height: lineHeight(BODY), draw() {} }, ...rest] = await blockStrips(
      item,
      inner,
      tools,
      SPACE.item,
    );
    strips.push(spaced([decorated(first, (page, top) => marker?.draw(page, top)), ...rest], SPACE.item));
  }
  return strips.flat();
}

async function quoteStrips(blocks: Block[], frame: Frame, tools: Tools): Promise<Strip[]> {
  const strips = await blockStrips(blocks, indented(frame, INDENT), tools);
  return strips.map((strip, at) => {
    const height = strip.height + (strips[at + 1]?.spaceAbove ?? 0);
    return decorated(strip, (page, top) => fill(page, COLORS.faintRule, frame.left, top, 2, height));
  });
}

async function stripsOf(block: Block, frame: Frame, tools: Tools): Promise<Strip[]> {
  switch (block.kind) {
    case 'heading': {
      const size = HEADING_SIZES[block.level - 1] ?? BODY.size;
      const lines = textStrips(block.spans, { size, bold: true }, frame, tools);
      return spaced(
        lines.map((line) => ({ ...line, keepsWithNext: true })),
        size * 1.1,
      );
    }
    case 'paragraph':
      return textStrips(block.spans, BODY, frame, tools);
    case 'list':
      return listStrips(block, frame, tools);
    case 'quote':
      return quoteStrips(block.blocks, frame, tools);
    case 'code':
      return codeStrips(block.text, frame, tools);
    case 'rule':
      return [ruleStrip(frame)];
    case 'grid':
      return tableStrips(block.grid, frame, tools.typesetter);
    case 'table':
      return tableStrips(gridOf(block.table), frame, tools.typesetter);
    case 'chart':
      return [await chartStrip(block.chart, frame, tools.measurer, tools.warn)];
    case 'picture':
      return [pictureStrip(block.picture, frame)];
  }
}

async function blockStrips(blocks: Block[], frame: Frame, tools: Tools, space = SPACE.paragraph): Promise<Strip[]> {
  const isFigure = (block: Block | undefined) => ['grid', 'table', 'chart', 'picture'].includes(block?.kind ?? '');
  const strips: Strip[][] = [];
  for (const [at, block] of blocks.entries()) {
    strips.push(spaced(await stripsOf(block, frame, tools), isFigure(blocks[at - 1]) ? SPACE.figure : space));
  }
  return strips.flat();
}

export async function reportStrips({ title, subtitle, blocks }: Content, frame: Frame, tools: Tools): Promise<Strip[]> {
  const lines = (text: string | undefined, style: TextStyle) =>
    text ? textStrips([{ text: shownText(text) }], style, frame, tools) : [];
  const header = [...lines(title, TITLE), ...lines(subtitle, { ...BODY, color: COLORS.quiet })];
  return [...header, ...(header.length > 0 ? [ruleStrip(frame)] : []), ...(await blockStrips(blocks, frame, tools))];
}
