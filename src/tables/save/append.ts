import { open, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import {
  isSystemError,
  LegworkError,
  replaceFile,
  takeLock,
  type Warn,
  warn,
  writeError,
  writeTarget,
} from '../../core/index.js';
import { type Cell, quote, type Rows } from '../cells/cell.js';
import { findNamed } from '../cells/columns.js';
import { formatRows, separatedWriter } from '../write/formats.js';
import type { FileFormat } from './file-format.js';
import { type SavedHeader, savedHeader } from './saved-header.js';
import { type SavedText, savedText } from './saved-text.js';

interface AppendOptions {
  format: FileFormat;
  raw?: boolean | undefined;
  signal?: AbortSignal | undefined;
  onWarning?: Warn | undefined;
}

interface RowsToAppend extends AppendOptions {
  format: 'csv' | 'tsv' | 'jsonl';
  file: string;
  columns: readonly string[];
  rows: Rows;
}

const LOCK_TIMEOUT = 60_000;
const PLAIN_FRACTION = /^-?\d+\.\d+$/;

/** The last append to each file that this process has begun. Its own calls take turns in order, with no polling. */
const lastAppends = new Map<string, Promise<void>>();

/** Adds rows to the end of a file, all of them or none. */
export async function appendRows(file: string, columns: readonly string[], rows: Rows, options: AppendOptions) {
  const { format } = options;
  if (format !== 'csv' && format !== 'tsv' && format !== 'jsonl') {
    const advice = 'append works for .csv, .tsv and .jsonl; otherwise save Table.concat(older, newer)';
    throw new LegworkError('BAD_INPUT', `Cannot append to ${file}, which is written as ${format}; ${advice}`);
  }
  const path = resolve(file);
  const append = () => appendUnderLock({ ...options, format, file, columns, rows });
  const turn = lastAppends.get(path)?.then(append, append) ?? append();
  lastAppends.set(path, turn);
  try {
    await turn;
  } catch (error) {
    throw isSystemError(error) ? writeError(error, file) : error;
  } finally {
    if (lastAppends.get(path) === turn) lastAppends.delete(path);
  }
}

async function appendUnderLock(addition: RowsToAppend): Promise<void> {
  const { file, columns, rows, signal } = addition;
  const existing = await stat(file).catch(() => undefined);
  // A device or a pipe has no earlier rows to look at.
  if (existing && !existing.isFile()) return replaceFile(file, formatRows(columns, rows, addition));
  const target = await writeTarget(file);
  const lock = await takeLock(`${target}.lock`, LOCK_TIMEOUT, signal);
  try {
    await appendTo(target, addition);
  } finally {
    await lock.release();
  }
}

async function appendTo(target: string, addition: RowsToAppend): Promise<void> {
  const handle = await open(target, 'a+');
  try {
    const { size } = await handle.stat();
    const saved = await savedText(handle, size, addition.file);
    const text = textToAdd(saved, addition);
    if (text === '') return;
    const bytes = saved.encode(saved.isLineOpen ? saved.lineEnd + text : text);
    try {
      await handle.appendFile(bytes);
      await handle.datasync();
    } catch (error) {
      // A full disk must not leave half a row.
      await handle.truncate(size);
      throw error;
    }
  } finally {
    await handle.close();
  }
}

function textToAdd(saved: SavedText, addition: RowsToAppend): string {
  const { file, format, columns, rows, raw } = addition;
  if (format === 'jsonl') {
    if (!/^\s*(?:\{.*\}\s*?(?:[\r\n]|$)|\{.*$|$)/.test(saved.start)) {
      throw new LegworkError('BAD_INPUT', `Cannot append to ${file}, which does not have one JSON record on each line`);
    }
    return formatRows(columns, rows, { format }).replaceAll('\n', saved.lineEnd);
  }
  if (columns.length === 0) return '';
  if (saved.start.trim() === '') return formatRows(columns, rows, addition);
  const header = savedHeader(saved, columns, file, format === 'csv' ? ',' : '\t');
  const { separator } = header;
  const writer = separatedWriter(header.columns, { separator, lineEnd: saved.lineEnd, raw });
  return writer.body(underHeader(header, addition));
}

/** The rows with their cells in the order of the file's columns, and their fractions written as the file's are. */
function underHeader(header: SavedHeader, { file, columns, rows, onWarning = warn }: RowsToAppend): Rows {
  const places = columns.map((name) => findNamed(header.columns, name));
  const strangers = columns.filter((_, at) => places[at] === -1 || places.indexOf(places[at] as number) < at);
  if (strangers.length > 0) {
    const problem = `it has no column ${strangers.map(quote).join(' or ')}`;
    const advice = `its columns are ${header.columns.map(quote).join(', ')}. Select those, or begin a new file`;
    throw new LegworkError('BAD_INPUT', `Cannot append to ${file}: ${problem}; ${advice}`);
  }
  const unfilled = header.columns.filter((_, at) => !places.includes(at));
  if (unfilled.length > 0 && rows.length > 0) {
    onWarning(`The rows added to ${file} have no ${unfilled.map(quote).join(' or ')}, which is left empty`);
  }
  const withComma = (cell: Cell, place: number): Cell => {
    const isNumber = typeof cell === 'number' ? header.hasDecimalComma : header.commaColumns.has(place);
    return isNumber && PLAIN_FRACTION.test(String(cell)) ? String(cell).replace('.', ',') : cell;
  };
  const sources = header.columns.map((_, place) => places.indexOf(place));
  return rows.map((row) => sources.map((source, place) => withComma(row[source] ?? null, place)));
}
