import { basename, extname } from 'node:path';
import { type OptionNames, replaceFile, type Warn } from '../../core/index.js';
import type { Rows } from '../cells/cell.js';
import { type NumberForms, shownRows } from '../values/numbers/display.js';
import { FORMAT_OPTIONS, formatRows, isForPeople, type TableFormatOptions } from '../write/formats.js';
import { workbookBytes } from '../write/workbook.js';
import { appendRows } from './append.js';
import { type FileFormat, formatOfFile } from './file-format.js';

/** How a table is saved. */
export interface SaveTableOptions extends Omit<TableFormatOptions, 'format'> {
  /** By default, the one that the file's name ends in. */
  format?: FileFormat | undefined;
  /** For a workbook: the name of its sheet. */
  sheet?: string | undefined;
  /** Adds the rows to a CSV, TSV or JSON Lines file, under its own header. Several processes may do so at once. */
  append?: boolean | undefined;
  /** Ends the wait for another process that is appending. */
  signal?: AbortSignal | undefined;
  onWarning?: Warn | undefined;
}

export const SAVE_OPTIONS: OptionNames<SaveTableOptions> = {
  ...FORMAT_OPTIONS,
  sheet: true,
  append: true,
  signal: true,
  onWarning: true,
};

interface SavedTable {
  columns: readonly string[];
  rows: Rows;
  forms: NumberForms | undefined;
}

export async function saveTable(file: string, { columns, rows, forms }: SavedTable, options: SaveTableOptions) {
  const format = options.format ?? formatOfFile(file);
  if (options.append) return appendRows(file, columns, rows, { ...options, format });
  if (format === 'xlsx') return replaceFile(file, await workbookBytes(columns, rows, forms, options.sheet));
  const title = options.title ?? (format === 'html' ? basename(file, extname(file)) : undefined);
  const written = isForPeople(format) ? shownRows(columns, rows, forms) : rows;
  await replaceFile(file, formatRows(columns, written, { ...options, format, title }));
}
