import { type OptionNames, replaceFile, type Warn } from '../../core/index.js';
import type { Rows } from '../cells/cell.js';
import { FORMAT_OPTIONS, formatRows, type TableFormatOptions } from '../write/formats.js';
import { appendRows } from './append.js';
import { formatOfFile } from './file-format.js';

/** How a table is saved. The format is by default the one that the file's name ends in. */
export interface SaveTableOptions extends TableFormatOptions {
  /** Adds the rows to a CSV, TSV or JSON Lines file, under its own header. Several processes may do so at once. */
  append?: boolean | undefined;
  /** Ends the wait for another process that is appending. */
  signal?: AbortSignal | undefined;
  onWarning?: Warn | undefined;
}

export const SAVE_OPTIONS: OptionNames<SaveTableOptions> = {
  ...FORMAT_OPTIONS,
  append: true,
  signal: true,
  onWarning: true,
};

export async function saveRows(file: string, columns: readonly string[], rows: Rows, options: SaveTableOptions) {
  const format = options.format ?? formatOfFile(file);
  if (options.append) return appendRows(file, columns, rows, { ...options, format });
  await replaceFile(file, formatRows(columns, rows, { ...options, format }));
}
