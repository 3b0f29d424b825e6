// Lays out a table: in smaller type if it is wide, and in several parts if that is not enough.
import { largest } from '../../core/index.js';
import { cellText, type Table } from '../../tables/index.js';
import { type Alignment, type Grid, NO_ROWS, type Span, shownText } from '../content/blocks.js';
import { type ColumnNeeds, columnGroups, sharedWidths, sum } from './column-widths.js';
import { COLORS, type Frame, fill, type Strip, spaced } from './strips.js';
import { type Line, lineHeight, type TextStyle, type Typesetter } from './typesetter.js';

const SIZES = [9, 8, 7];
/** For a table that is cut into parts in any case. */
const SIZE_IN_PARTS = 8;
/** In sizes of the type, as are the two widths below. */
const PADDING = { side: 0.55, above: 0.3 };
/** A longer word, such as an address, may be broken. */
const LONGEST_WHOLE_WORD = 19;
/** A column of sentences is at least this wide. */
const NARROWEST_PROSE = 12;
/** A row of more lines may go on over the end of a page. */
const MOST_LINES_KEPT = 8;
const SPACE_ABOVE = 10;
const DURATION = /^(-?\d+(:\d\d){1,2}(\.\d+)?)?$/;

/** A table's cells as plain text, with its figures to the right. */
export function gridOf(table: Table): Grid {
  const holdsDurations = (name: string) => table.column(name).every((cell) => DURATION.test(cellText(cell)));
  const holdsFigures = (name: string) =>
    table.isNumeric(name) || (table.column(name).some(Boolean) && holdsDurations(name));
  return {
    alignments: table.columns.map((name) => (holdsFigures(name) ? 'right' : 'left')),
    head: table.columns.map((name) => [{ text: shownText(name) }]),
    rows: table.rows.map((row) => row.map((cell) => [{ text: shownText(cellText(cell)) }])),
  };
}

/** What each column needs, in sizes of the type. */
function needsOf({ head, rows }: Grid, typesetter: Typesetter): ColumnNeeds[] {
  const [size = 0] = SIZES;
  return head.map((name, column) => {
    const cells = rows.map((row) => typesetter.extent(row[column] ?? [], { size }));
    const all = [typesetter.extent(name, { size, bold: true }), ...cells];
    const word = Math.min(largest(all, (cell) => cell.word) / size, LONGEST_WHOLE_WORD);
    const prose = Math.min(largest(cells, (cell) => cell.whole) / size, NARROWEST_PROSE);
    // Type does not shrink quite in proportion.
    const padded = (width: number) => width * 1.02 + 2 * PADDING.side;
    return { least: padded(Math.max(word, prose, 1)), most: padded(largest(all, (cell) => cell.whole) / size) };
  });
}

interface Column {
  index: number;
  left: number;
  width: number;
  alignment: Alignment;
}

/** The strips of one row: one, or one for each line if it is tall. */
function rowStrips(cells: Span[][], columns: Column[], style: TextStyle, typesetter: Typesetter): Strip[] {
  const [side, above, leading] = [PADDING.side * style.size, PADDING.above * style.size, lineHeight(style)];
  const lines: Line[][] = columns.map(({ index, width }) =>
    typesetter.lines(cells[index] ?? [], style, width - 2 * side),
  );
  const count = largest(lines, (cell) => cell.length);
  const [left, width] = [columns[0]?.left ?? 0, sum(columns.map((column) => column.width))];
  const isHead = style.bold;
  const slice = (from: number, to: number): Strip => {
    const [before, after] = [from === 0 ? above : 0, to === count ? above : 0];
    const height = before + (to - from) * leading + after;
    return {
      height,
      draw(page, top) {
        if (isHead) fill(page, COLORS.shade, left, top, width, height);
        if (to === count) fill(page, isHead ? COLORS.rule : COLORS.faintRule, left, top + height - 0.5, width, 0.5);
        for (const [at, column] of columns.entries()) {
          const box = { left: column.left + side, width: column.width - 2 * side, alignment: column.alignment };
          for (const [row, line] of (lines[at] ?? []).slice(from, to).entries()) {
            typesetter.draw(page, line, style, { ...box, top: top + before + row * leading });
          }
        }
      },
    };
  };
  if (count <= MOST_LINES_KEPT) return [slice(0, count)];
  return Array.from({ length: count }, (_, line) => slice(line, line + 1));
}

/** Several strips as one. */
function joined(strips: Strip[]): Strip {
  return {
    height: sum(strips.map(({ height }) => height)),
    async draw(page, top) {
      let at = top;
      for (const strip of strips) {
        await strip.draw(page, at);
        at += strip.height;
      }
    },
  };
}

function noteStrip(text: string, frame: Frame, typesetter: Typesetter): Strip {
  const style = { size: SIZE_IN_PARTS, color: COLORS.quiet };
  const [line] = typesetter.lines([{ text }], style, Infinity);
  return {
    height: lineHeight(style) + 4,
    draw: (page, top) => line && typesetter.draw(page, line, style, { ...frame, top: top + 2 }),
  };
}

function partStrips(grid: Grid, columns: Column[], size: number, frame: Frame, typesetter: Typesetter): Strip[] {
  const head = rowStrips(grid.head, columns, { size, bold: true }, typesetter);
  const whole = joined(head);
  // Headings that fill half a page would leave no room for the rows.
  const heading = whole.height <= frame.height / 2 ? whole : undefined;
  const body = grid.rows.flatMap((row) => rowStrips(row, columns, { size }, typesetter));
  // A short table stays on one page, and a longer one leaves no single row on a page.
  const isShort = sum(body.map(({ height }) => height)) <= frame.height / 5;
  const keeps = (at: number) => at < body.length - 1 && (isShort || at === 0 || at === body.length - 2);
  const rows = body.map((strip, at) => ({ ...strip, heading, keepsWithNext: keeps(at) }));
  return [
    ...(heading ? [heading] : head).map((strip) => ({ ...strip, keepsWithNext: true })),
    ...(rows.length > 0 ? rows : [noteStrip(NO_ROWS, frame, typesetter)]),
  ];
}

export function tableStrips(grid: Grid, frame: Frame, typesetter: Typesetter): Strip[] {
  const inSizes = needsOf(grid, typesetter);
  const least = sum(inSizes.map((needs) => needs.least));
  const size = SIZES.find((each) => least * each <= frame.width) ?? SIZE_IN_PARTS;
  // Any two columns must fit side by side, even within a list.
  const widest = least * size <= frame.width ? Infinity : frame.width / 2;
  const needs = inSizes.map((each) => ({ least: Math.min(each.least * size, widest), most: each.most * size }));
  const groups = columnGroups(needs, frame.width);
  return groups.flatMap((indexes, part) => {
    const widths = sharedWidths(
      indexes.flatMap((index) => needs[index] ?? []),
      frame.width,
    );
    const columns = indexes.map((index, at) => ({
      index,
      left: frame.left + sum(widths.slice(0, at)),
      width: widths[at] ?? 0,
      alignment: grid.alignments[index] ?? 'left',
    }));
    const note = `More columns of the same rows (part ${part + 1} of ${groups.length})`;
    const above = part > 0 ? [{ ...noteStrip(note, frame, typesetter), keepsWithNext: true }] : [];
    return spaced([...above, ...partStrips(grid, columns, size, frame, typesetter)], SPACE_ABOVE);
  });
}
