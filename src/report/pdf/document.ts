// Writes a report as a PDF: lays it out, cuts it into pages, and draws each with its foot.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LegworkError, type Warn } from '../../core/index.js';
import { fontFamily, loadSkia, missingGlyphs, missingGlyphsNote } from '../../drawing/index.js';
import { type Content, nameOf } from '../content/blocks.js';
import type { ReportOptions } from '../options.js';
import { reportStrips } from './flow.js';
import { COLORS, type Frame, type Page, paginate } from './strips.js';
import { Typesetter, withoutLigatures } from './typesetter.js';

/** In points, as are all lengths in this folder. */
const PAPER = { a4: [595, 842], letter: [612, 792] } as const;
const MARGIN = { side: 48, top: 48, bottom: 60 };
const FOOT = { size: 8, color: COLORS.quiet };
/** The width that is kept for the page number. */
const NUMBER_WIDTH = 90;
/** All of a PDF is laid out in memory before it is written. */
const MOST_CELLS = 200_000;

function checkSize({ blocks }: Content): void {
  const tables = blocks.flatMap((block) => (block.kind === 'table' ? block.table : []));
  const cells = tables.reduce((sum, { length, columns }) => sum + length * columns.length, 0);
  if (cells <= MOST_CELLS) return;
  throw new LegworkError(
    'LIMIT',
    `The tables of this report have ${cells} cells, and a PDF takes ${MOST_CELLS}; ` +
      'tally them, show their first rows with head, or save the report as HTML',
  );
}

function drawFoot(page: Page, typesetter: Typesetter, frame: Frame, name: string, number: string): void {
  const box = { ...frame, top: MARGIN.top + frame.height + 20 };
  const [first, second] = typesetter.lines([{ text: name }], FOOT, frame.width - NUMBER_WIDTH);
  const shortened = `${first?.runs[0]?.text ?? ''}${second ? '…' : ''}`;
  for (const [text, alignment] of [
    [shortened, 'left'],
    [number, 'right'],
  ] as const) {
    for (const line of typesetter.lines([{ text }], FOOT, Infinity))
      typesetter.draw(page, line, FOOT, { ...box, alignment });
  }
}

export async function pdfDocument(content: Content, options: ReportOptions, warn: Warn): Promise<Buffer> {
  checkSize(content);
  const skia = await loadSkia();
  const [short, long] = PAPER[options.paper ?? 'a4'];
  const [width, height] = options.landscape ? [long, short] : [short, long];
  const frame = { left: MARGIN.side, width: width - 2 * MARGIN.side, height: height - MARGIN.top - MARGIN.bottom };
  const measurer = skia.createCanvas(1, 1).getContext('2d');
  const typesetter = new Typesetter(measurer, fontFamily());
  const pages = paginate(await reportStrips(content, frame, { typesetter, measurer, warn }), frame.height);
  const missing = missingGlyphs(measurer, fontFamily(), [...typesetter.unusualCharacters].join(''));
  if (missing.length > 0) warn(missingGlyphsNote(missing, 'PDF'));

  const name = nameOf(content);
  const document = new skia.PDFDocument({ title: name, creator: 'Legwork' });
  for (const [at, strips] of pages.entries()) {
    // The package declares a page with the browser's type, which lacks its links.
    const page = withoutLigatures(document.beginPage(width, height) as unknown as Page);
    for (const { strip, top } of strips) await strip.draw(page, MARGIN.top + top);
    drawFoot(page, typesetter, frame, name, `Page ${at + 1} of ${pages.length}`);
    document.endPage();
    // Timers and signals get their turn between pages.
    await nextTurn();
  }
  return document.close();
}
