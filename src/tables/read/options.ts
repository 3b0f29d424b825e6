import { type ErrorCode, LegworkError, type OptionNames, type Warn } from '../../core/index.js';
import type { Cell } from '../cells/cell.js';
import { VALUE_OPTIONS, type ValueOptions } from '../values/origin.js';

/** A path (`-` is stdin), the bytes of a file, or a stream of them. */
export type TableSource = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>;

/** The forms in which a table can be read. `uniq` is the output of `uniq -c`. */
export const TABLE_INPUT_FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'uniq'] as const;

/** Each option settles something that the reader otherwise works out from the file. */
export interface ReadTableOptions extends ValueOptions {
  format?: (typeof TABLE_INPUT_FORMATS)[number] | undefined;
  /** A WHATWG label such as `windows-1251` or `shift_jis`. A byte-order mark overrules it. */
  encoding?: string | undefined;
  /** The one character between cells. */
  separator?: string | undefined;
  /** Whether the first row names the columns. Without one they are `column1`, `column2` and so on. */
  header?: boolean | undefined;
  /** The rows that make up the header, such as names above units. Of more than one, titles need `skip`. */
  headerRows?: number | undefined;
  /** Lines above the table. When given, no other line is taken for a title. */
  skip?: number | undefined;
  /** Rows to leave out at the end, such as totals. */
  skipLast?: number | undefined;
  /** Keeps the rows that are called totals without a word, or leaves them out. */
  totals?: 'keep' | 'drop' | undefined;
  /** The sheet of a workbook, by its name or its position from 1. By default, the first that has a table. */
  sheet?: string | number | undefined;
  /** What a workbook may unpack to, 250,000,000 by default. */
  maxWorkbookBytes?: number | undefined;
  /** Puts the extra cells of a row that is longer than the header into more columns. */
  ragged?: boolean | undefined;
  /** `false` makes a double quote an ordinary character. */
  quotes?: boolean | undefined;
  /** Keeps the apostrophe before a cell that looks like a formula. */
  raw?: boolean | undefined;
  /** Reads a log: each line that matches is a row, and the named groups are the columns. */
  match?: RegExp | string | undefined;
  /** For `readTable`: the cells to hold in memory before giving up, 20,000,000 by default. */
  maxCells?: number | undefined;
  signal?: AbortSignal | undefined;
}

export const READ_OPTIONS: OptionNames<ReadTableOptions> = {
  ...VALUE_OPTIONS,
  format: true,
  encoding: true,
  separator: true,
  header: true,
  headerRows: true,
  skip: true,
  skipLast: true,
  totals: true,
  sheet: true,
  maxWorkbookBytes: true,
  ragged: true,
  quotes: true,
  raw: true,
  match: true,
  maxCells: true,
  signal: true,
};

/** Few enough that the rows of a batch die young. */
export const BATCH_ROWS = 500;

/** Rows and the line on which each begins. A row may be shorter than the list of columns. */
export interface Batch {
  rows: Cell[][];
  lines: number[];
}

/** What is known of a file beside its rows. */
export interface FileLayout {
  /** False while it is known that no cell holds a comma, which spares a search of each for a decimal mark. */
  mayHoldCommas?: boolean | undefined;
  /** May grow from one batch to the next. */
  readonly columns: string[];
  /** What fills a short row. */
  readonly gap: '' | null;
  readonly separator?: string;
  /** The currency in which a workbook shows the numbers of a column. */
  unitOf?(index: number): string | undefined;
}

export interface LaidOutBatch extends Batch {
  layout: FileLayout;
}

/** Turns text into rows, a block of whole lines at a time. It does no reading of its own. */
export interface Parser extends FileLayout {
  /** One long line may give many batches, each made as it is asked for. */
  push(text: string, isLast: boolean): Iterable<Batch>;
}

/** The options, with what messages about this file need. */
export interface ReadContext extends ReadTableOptions {
  name: string;
  onWarning: Warn;
  /** Columns that the caller will ask for. A first line that is one of them is no title. */
  wanted?: readonly string[] | undefined;
}

/** The longest line, quoted cell or JSON record, so that endless input is refused before memory runs out. */
export const LONGEST_RECORD = 32_000_000;
const MOST_COLUMNS = 20_000;

export const atLine = (reading: ReadContext, line: number, text: string) => `${reading.name} line ${line}: ${text}`;

export function lineError(
  reading: ReadContext,
  line: number,
  text: string,
  code: ErrorCode = 'BAD_INPUT',
): LegworkError {
  return new LegworkError(code, atLine(reading, line, text));
}

export function checkWidth(reading: ReadContext, line: number, width: number): void {
  if (width <= MOST_COLUMNS) return;
  throw lineError(reading, line, `there are more than ${MOST_COLUMNS} columns; put one row on each line`, 'LIMIT');
}
