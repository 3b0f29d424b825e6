import { countOption, type OptionNames, plural, printableLine } from '../../core/index.js';
import { type Cell, cellText, type Rows } from '../cells/cell.js';
import { isAlignedRight } from '../values/numbers/number-text.js';
import { cutToWidth, displayWidth } from './width.js';

/** How much of a table aligned text shows. By default, all of it. */
export interface TableTextOptions {
  /** Terminal columns to fit into: long text is cut first, then the last columns are left out. Numbers are never cut. */
  width?: number | undefined;
  /** Rows to show. A last line counts those that are left out. */
  maxRows?: number | undefined;
}

export const TEXT_OPTIONS: OptionNames<TableTextOptions> = { width: true, maxRows: true };

interface ColumnLayout {
  width: number;
  numeric: boolean;
}

const GUTTER = '  ';
/** Text is not cut below this: leaving a column out says more than a stump of each. */
const NARROWEST = 10;
/** One huge cell must not pad every other row to its size. */
const WIDEST_PADDING = 200;

const shown = (cell: Cell | undefined) => printableLine(cellText(cell)).replaceAll('\t', '\\t');

/** The leading columns that fit into `width`, with the widest text narrowed as far as is needed. */
function fit(columns: ColumnLayout[], width: number): ColumnLayout[] {
  const capped = (column: ColumnLayout, cap: number) => (column.numeric ? column.width : Math.min(column.width, cap));
  let room = width + GUTTER.length;
  const kept = columns.filter((column, index) => {
    room -= capped(column, NARROWEST) + GUTTER.length;
    return room >= 0 || index === 0;
  });
  const total = (cap: number) =>
    kept.reduce((sum, column) => sum + capped(column, cap) + GUTTER.length, -GUTTER.length);
  let cap = kept.reduce((widest, column) => Math.max(widest, Math.min(column.width, width)), 1);
  while (cap > 1 && total(cap) > width) cap--;
  return kept.map((column) => ({ ...column, width: capped(column, cap) }));
}

/** Lays rows out in columns whose widths suit `sample`. A later, longer cell pushes its line out and is not cut. */
export function alignedLayout(names: readonly string[], sample: Rows, widthOption?: number) {
  const width = countOption('width', widthOption, Infinity);
  const natural = names.map((name, index) => ({
    width: sample.reduce((widest, row) => Math.max(widest, displayWidth(shown(row[index]))), displayWidth(shown(name))),
    numeric: isAlignedRight(sample, index),
  }));
  const columns = fit(natural, width);
  const isCut = columns.map((column, index) => column.width < (natural[index]?.width ?? 0));
  const padded = (column: ColumnLayout) => Math.min(column.width, WIDEST_PADDING);
  const line = (row: readonly Cell[]) => {
    const cells = columns.map((column, index) => {
      const text = isCut[index] ? cutToWidth(shown(row[index]), column.width) : shown(row[index]);
      const padding = ' '.repeat(Math.max(0, padded(column) - displayWidth(text)));
      return column.numeric ? padding + text : text + padding;
    });
    return `${cells.join(GUTTER).trimEnd()}\n`;
  };
  const rule = columns.map((column) => '-'.repeat(padded(column))).join(GUTTER);
  const hidden = names.length - columns.length;
  return {
    head: names.length > 0 ? `${line(names)}${rule}\n` : '',
    line,
    /** The line that owns up to what is left out. */
    foot(moreRows = 0): string {
      const parts = [moreRows > 0 && plural(moreRows, 'more row'), hidden > 0 && plural(hidden, 'more column')];
      return parts.some(Boolean) ? `${cutToWidth(`… ${parts.filter(Boolean).join(', ')}`, width)}\n` : '';
    },
  };
}

export function alignedText(names: readonly string[], rows: Rows, options: TableTextOptions): string {
  const visible = rows.slice(0, countOption('maxRows', options.maxRows, Infinity, 0));
  const layout = alignedLayout(names, visible, options.width);
  return (layout.head + visible.map(layout.line).join('') + layout.foot(rows.length - visible.length)).slice(0, -1);
}
