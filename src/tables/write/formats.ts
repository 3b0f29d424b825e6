import { LegworkError, type OptionNames, printableLine, warnOfUnknownOptions } from '../../core/index.js';
import { type Cell, cellText, quote, type Rows } from '../cells/cell.js';
import { uniqueNames } from '../cells/columns.js';
import { kindOf, NEEDS_QUOTES, neutralise } from '../values/csv-cells.js';
import { isAlignedRight } from '../values/numbers/number-text.js';
import { alignedLayout } from './aligned.js';
import { htmlPage, htmlTable } from './html.js';

/** The forms in which a table can be written. */
export const TABLE_FORMATS = ['text', 'csv', 'tsv', 'json', 'jsonl', 'markdown', 'html'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** Whether a format is read by people, who get rounded figures, and not by programs, which get every digit. */
export const isForPeople = (format: string | undefined) =>
  format === 'text' || format === 'markdown' || format === 'html';

/** How a table is written. */
export interface TableFormatOptions {
  /** CSV by default. */
  format?: TableFormat | undefined;
  /** In CSV and TSV, leaves alone the cells that a spreadsheet would run as formulas. */
  raw?: boolean | undefined;
  /** For `text`: the terminal columns to fit into. */
  width?: number | undefined;
  /** For `html`, which is a whole page: its title. */
  title?: string | undefined;
}

export const FORMAT_OPTIONS: OptionNames<TableFormatOptions> = { format: true, raw: true, width: true, title: true };

interface SeparatedLayout {
  separator: string;
  lineEnd?: string;
  raw?: boolean | undefined;
}

interface Writer {
  head: string;
  body(rows: Rows): string;
  foot(): string;
}

/** Rows that are held back to choose the widths and the alignment of the formats for people. */
const SAMPLE_ROWS = 1000;
/** A start by which the reader would take a header line for a comment, a `sep=` line or another format. */
const MISLEADING_START = /^(?:[\d[{<#`/]|sep=|PK\x03|BZh|%PDF)/i;

// Quoting is all that a CSV library would do here, and csv-stringify took a quarter of `legwork table`'s time over it.
const inQuotes = (text: string) => `"${text.replaceAll('"', '""')}"`;

export function separatedWriter(
  columns: readonly string[],
  { separator, lineEnd = '\n', raw }: SeparatedLayout,
): Writer {
  if (columns.length === 0) return lineWriter(() => '');
  const quotedIfNeeded = (text: string) =>
    NEEDS_QUOTES.test(text) || text.includes(separator) ? inQuotes(text) : text;
  const text = (cell: Cell | undefined) => (raw || typeof cell !== 'string' ? cellText(cell) : neutralise(cell));
  // Quotes around every name are how the reader knows a header that looks like data.
  const isMisleading = MISLEADING_START.test(columns[0] ?? '') || columns.some((name) => kindOf(name) !== 'text');
  const names = columns.map(text).map(isMisleading ? inQuotes : quotedIfNeeded);
  const line = (row: readonly Cell[]) => {
    const texts = columns.map((_, index) => text(row[index]));
    // Quoted as the header is, a row that equals it would be taken for a repeat of it.
    const isLikeHeader = !isMisleading && columns.every((name, index) => name === cellText(row[index]));
    const cells = texts.map(isLikeHeader ? inQuotes : quotedIfNeeded);
    // Bare separators would be skipped as an empty line.
    return `${cells.some(Boolean) ? '' : '""'}${cells.join(separator)}${lineEnd}`;
  };
  return { ...lineWriter(line), head: names.join(separator) + lineEnd };
}

/** JSON allows these controls as they are; a terminal does not. */
const jsonString = (text: string) =>
  JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function jsonValue(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return 'null';
  const isBare = typeof cell === 'bigint' || typeof cell === 'boolean' || Number.isFinite(cell);
  return isBare ? String(cell) : jsonString(cellText(cell));
}

/** Written by hand, because an object would move a key such as `2024` to the front. */
function jsonRecords(columns: readonly string[]): (row: readonly Cell[]) => string {
  const keys = columns.map((name) => `${jsonString(name)}:`);
  return (row) => `{${keys.map((key, index) => key + jsonValue(row[index])).join(',')}}`;
}

function jsonWriter(columns: readonly string[]): Writer {
  const record = jsonRecords(columns);
  let count = 0;
  return {
    head: '[',
    body: (rows) => rows.map((row) => `${count++ > 0 ? ',' : ''}\n  ${record(row)}`).join(''),
    foot: () => (count > 0 ? '\n]\n' : ']\n'),
  };
}

function markdownCell(cell: Cell | undefined): string {
  // An underscore inside a word starts no emphasis.
  const escaped = cellText(cell).replace(/[\\|*`[\]<~]|&(?=#?\w+;)|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&');
  return printableLine(escaped.replace(/\r\n?|\n/g, '<br>'));
}

function markdownWriter(columns: readonly string[], sample: Rows): Writer {
  const line = (row: readonly Cell[]) => `| ${columns.map((_, index) => markdownCell(row[index])).join(' | ')} |\n`;
  const rule = columns.map((_, index) => (isAlignedRight(sample, index) ? '---:' : '---'));
  return { ...lineWriter(line), head: columns.length > 0 ? line(columns) + line(rule) : '' };
}

function lineWriter(line: (row: readonly Cell[]) => string): Writer {
  return { head: '', body: (rows) => rows.map(line).join(''), foot: () => '' };
}

function writerFor(columns: readonly string[], sample: Rows, options: TableFormatOptions): Writer {
  const { format = 'csv' } = options;
  switch (format) {
    case 'csv':
    case 'tsv':
      return separatedWriter(columns, { separator: format === 'csv' ? ',' : '\t', raw: options.raw });
    case 'json':
      return jsonWriter(columns);
    case 'jsonl': {
      const record = jsonRecords(columns);
      return lineWriter((row) => `${record(row)}\n`);
    }
    case 'markdown':
      return markdownWriter(columns, sample);
    case 'html': {
      const [page, table] = [htmlPage(options.title ?? 'Table'), htmlTable(columns, sample)];
      return { ...lineWriter(table.line), head: page.head + table.head, foot: () => table.foot + page.foot };
    }
    case 'text': {
      const { head, line, foot } = alignedLayout(columns, sample, options.width);
      return { ...lineWriter(line), head, foot };
    }
    default:
      throw new LegworkError('BAD_INPUT', `There is no format ${quote(format)}; choose ${TABLE_FORMATS.join(', ')}`);
  }
}

export function formatRows(columns: readonly string[], rows: Rows, options: TableFormatOptions): string {
  const writer = writerFor(columns, rows, options);
  return writer.head + writer.body(rows) + writer.foot();
}

/**
 * Writes batches of rows as pieces of text, in flat memory.
 * @example for await (const text of formatBatches(['n'], [[[1], [2]], [[3]]], { format: 'csv' })) console.log(text);
 */
export async function* formatBatches(
  columns: readonly string[],
  batches: AsyncIterable<Rows> | Iterable<Rows>,
  options: TableFormatOptions = {},
): AsyncGenerator<string> {
  warnOfUnknownOptions('formatBatches', options, FORMAT_OPTIONS);
  const names = uniqueNames(columns);
  const wanted = isForPeople(options.format) ? SAMPLE_ROWS : 0;
  let writer: Writer | undefined;
  let held: Rows = [];
  for await (const batch of batches) {
    if (writer) {
      yield writer.body(batch);
      continue;
    }
    held = held.concat(batch);
    if (held.length < wanted) continue;
    writer = writerFor(names, held, options);
    yield writer.head + writer.body(held);
  }
  yield writer ? writer.foot() : formatRows(names, held, options);
}
