import { LegworkError } from '../../core/index.js';
import { quote } from '../cells/cell.js';
import { CsvParser } from './csv/csv.js';
import { findSeparator } from './csv/separator.js';
import { JsonParser } from './json/json.js';
import { COUNTED_LINE, matchParser, uniqParser } from './line-parsers.js';
import { linesOf, sampleOf } from './lines.js';
import { type Parser, type ReadContext, TABLE_INPUT_FORMATS } from './options.js';

const JSON_START = /^\s*(?:\{\s*["}]|\[\s*(?:[[{"\]]|(?:-?[\d.]+|null|true|false)\s*[,\]]))/;
const WEB_PAGE = /^\s*<(?:!doctype|html|table|\?xml)\b/i;

/** `uniq -c` pads its counts to one width. Unpadded, only the lack of any separator tells it from CSV. */
function isCounted(sample: string): boolean {
  const lines = linesOf(sample).filter((line) => line.trim() !== '');
  if (lines.length === 0 || !lines.every((line) => COUNTED_LINE.test(line))) return false;
  if (!lines.some((line) => /\d[ \t]\s*\S/.test(line))) return false;
  return lines.some((line) => line.startsWith(' ')) || !findSeparator(sample, true);
}

function formatOf(start: string, reading: ReadContext): ReadContext['format'] {
  const sample = sampleOf(start);
  if (reading.separator !== undefined) return 'csv';
  if (/\.(jsonl|ndjson)(\.gz)?$/i.test(reading.name)) return 'jsonl';
  if (/\.json(\.gz)?$/i.test(reading.name) || JSON_START.test(sample)) return 'json';
  if (WEB_PAGE.test(sample)) {
    throw new LegworkError('BAD_INPUT', `${reading.name} is a web page or XML; take its table with: legwork table`);
  }
  return (reading.header ?? reading.headerRows) === undefined && isCounted(sample) ? 'uniq' : 'csv';
}

/** The parser for a file that starts with this text, on this line. */
export function parserFor(start: string, firstLine: number, reading: ReadContext): Parser {
  if (reading.match !== undefined) return matchParser(reading.match, firstLine, reading);
  const format = reading.format ?? formatOf(start, reading);
  if (format === 'uniq') return uniqParser(firstLine, reading);
  if (format === 'json' || format === 'jsonl') return new JsonParser(start, firstLine, { ...reading, format });
  if (format === 'csv' || format === 'tsv') return new CsvParser(start, firstLine, reading);
  const choices = TABLE_INPUT_FORMATS.join(', ');
  throw new LegworkError('BAD_INPUT', `There is no input format ${quote(format)}; choose ${choices}`);
}
