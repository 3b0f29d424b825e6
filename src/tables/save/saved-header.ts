import { LegworkError, messageOf } from '../../core/index.js';
import { cellText } from '../cells/cell.js';
import { findNamed } from '../cells/columns.js';
import { CsvParser, NO_SEPARATOR } from '../read/csv/csv.js';
import { sampleOf } from '../read/lines.js';
import type { ReadTableOptions } from '../read/options.js';
import { showsDecimalComma } from '../values/numbers/number-text.js';
import type { SavedText } from './saved-text.js';

/** The layout of a CSV or TSV file that is to be added to. */
export interface SavedHeader {
  columns: string[];
  separator: string;
  /** The columns whose numbers show a decimal comma. */
  commaColumns: Set<number>;
  hasDecimalComma: boolean;
}

function parsedHeader(saved: SavedText, name: string, usualSeparator: string, layout: ReadTableOptions): SavedHeader {
  const parser = new CsvParser(saved.start, 1, { ...layout, name, onWarning() {} });
  const rowsIn = (text: string, isLast: boolean) => [...parser.push(text, isLast)].flatMap((batch) => batch.rows);
  // The first lines show the layout. A short file is read to its end, which also finds a quote left open.
  const sample = sampleOf(saved.start);
  let rows = rowsIn(sample, false);
  if (saved.isWhole || parser.columns.length === 0)
    rows = rows.concat(rowsIn(saved.start.slice(sample.length), saved.isWhole));
  if (parser.columns.length === 0) rows = rowsIn('', true);
  const { columns } = parser;
  const commaColumns = new Set(
    [...columns.keys()].filter((index) => rows.some((row) => showsDecimalComma(cellText(row[index])))),
  );
  const separator = parser.separator === NO_SEPARATOR ? usualSeparator : parser.separator;
  return { columns, separator, commaColumns, hasDecimalComma: commaColumns.size > 0 && separator !== ',' };
}

/** The first line, if it names the `expected` columns; otherwise the header as any reader of the file finds it. */
export function savedHeader(saved: SavedText, expected: readonly string[], file: string, separator: string) {
  try {
    const plain = parsedHeader(saved, file, separator, { skip: 0, header: true, ragged: true });
    if (expected.every((name) => findNamed(plain.columns, name) >= 0)) return plain;
    return parsedHeader(saved, file, separator, {});
  } catch (cause) {
    throw new LegworkError('BAD_INPUT', `Cannot append to a file that cannot be read: ${messageOf(cause)}`, { cause });
  }
}
