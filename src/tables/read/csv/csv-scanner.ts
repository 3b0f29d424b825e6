import { formatBytes } from '../../../core/index.js';
import { countLineEnds, linesOf } from '../lines.js';
import { checkWidth, LONGEST_RECORD, lineError, type ReadContext } from '../options.js';
import type { TextRecord } from '../text-record.js';

const LONE_CR = /\r(?!\n)/;

/**
 * Splits RFC 4180 text into records. A quote that does not enclose a whole cell is an ordinary character.
 *
 * This is not left to csv-parse because header detection must know which cells were quoted, and csv-parse was seven
 * times slower. A seeded test in test/tables/round-trip.test.ts holds the two to the same cells and quotes.
 */
export class CsvScanner {
  readonly #separator: string;
  readonly #reading: ReadContext;
  #line: number;
  /** The record whose last cell is still in quotes at the end of a line, with the pieces of that cell. */
  #open: { record: TextRecord; pieces: string[] } | undefined;
  /** The characters read since a record last ended, to within a block. */
  #unfinished = 0;
  #lastWidth = 0;

  constructor(separator: string, firstLine: number, reading: ReadContext) {
    this.#separator = separator;
    this.#reading = reading;
    this.#line = firstLine;
  }

  /** `text` is whole lines. */
  push(text: string, isLast: boolean): TextRecord[] {
    const hasQuotes = this.#reading.quotes !== false && text.includes('"');
    let records: TextRecord[] = [];
    if (this.#open && !hasQuotes) {
      this.#open.pieces.push(text);
      this.#line += countLineEnds(text);
    } else if (hasQuotes || (text.includes('\r') && LONE_CR.test(text))) records = this.#recordsOf(text, hasQuotes);
    else records = this.#plainRecordsOf(text);
    this.#unfinished = records.length > 0 ? 0 : this.#unfinished + text.length;
    if (this.#open && isLast) throw this.#unclosed(this.#open.record, 'is never closed');
    if (this.#open && this.#unfinished > LONGEST_RECORD) {
      throw this.#unclosed(this.#open.record, `is not closed within ${formatBytes(LONGEST_RECORD)}`, 'LIMIT');
    }
    return records;
  }

  #recordsOf(text: string, hasQuotes: boolean): TextRecord[] {
    const records: TextRecord[] = [];
    const earlier = this.#open?.pieces;
    const joined = earlier?.length ?? 0;
    let ends: string[] | undefined;
    const lines = linesOf(text);
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index] as string;
      const record = this.#open || (hasQuotes && line.includes('"')) ? this.#scan(line) : this.#split(line);
      if (record) records.push(record);
      else {
        ends ??= text.match(/\r\n?|\n/g) ?? [];
        this.#open?.pieces.push(ends[index] ?? '');
      }
      this.#line++;
    }
    // A short piece costs far more memory than its text, so each block's pieces become one.
    const pieces = this.#open?.pieces;
    pieces?.push(pieces.splice(pieces === earlier ? joined : 0).join(''));
    return records;
  }

  /** Most blocks have no quotes, and are cut into cells without first being cut into lines. Trimming takes the CR of a CRLF. */
  #plainRecordsOf(text: string): TextRecord[] {
    const records: TextRecord[] = [];
    let separator = -1;
    for (let at = 0; at < text.length; ) {
      const lineEnd = indexOrEnd(text, '\n', at);
      // An array that grows takes room for 17 cells, and most lines are as wide as the one before.
      const cells = new Array<string>(this.#lastWidth);
      let width = 0;
      while (at <= lineEnd) {
        if (separator < at) separator = indexOrEnd(text, this.#separator, at);
        const end = Math.min(separator, lineEnd);
        cells[width++] = trimmedSlice(text, at, end);
        checkWidth(this.#reading, this.#line, width);
        at = end + 1;
      }
      if (width < cells.length) cells.length = width;
      this.#lastWidth = width;
      records.push({ cells, line: this.#line++, quoted: 0 });
    }
    return records;
  }

  #split(line: string): TextRecord {
    const cells: string[] = [];
    for (let at = 0; at <= line.length; ) {
      const end = indexOrEnd(line, this.#separator, at);
      checkWidth(this.#reading, this.#line, cells.push(trimmedSlice(line, at, end)));
      at = end + 1;
    }
    return { cells, line: this.#line, quoted: 0 };
  }

  /** Undefined where the record goes on in the next line. */
  #scan(line: string): TextRecord | undefined {
    const record = this.#open?.record ?? { cells: [], line: this.#line, quoted: 0 };
    for (let at = 0; at <= line.length; ) {
      const earlier = this.#open?.pieces;
      let start = at;
      if (!earlier) while (line[start] === ' ' && this.#separator !== ' ') start++;
      const isQuoted = earlier !== undefined || line[start++] === '"';
      const close = isQuoted ? closingQuote(line, start) : at;
      let inside = isQuoted ? line.slice(start, close) : '';
      if (inside.includes('"')) inside = inside.replaceAll('""', '"');
      earlier?.push(inside);
      this.#open = isQuoted && close === line.length ? { record, pieces: earlier ?? [inside] } : undefined;
      if (this.#open) return undefined;
      if (earlier) inside = earlier.join('');
      const end = indexOrEnd(line, this.#separator, close);
      const isWhole = isQuoted && (end === close + 1 || line.slice(close + 1, end).trim() === '');
      if (!isWhole && earlier) throw this.#unclosed(record, `runs on into line ${this.#line}`);
      if (isWhole) record.quoted++;
      checkWidth(this.#reading, record.line, record.cells.push(isWhole ? inside : line.slice(at, end).trim()));
      at = end + 1;
    }
    return record;
  }

  #unclosed(record: TextRecord, problem: string, code?: 'LIMIT') {
    const advice = 'close it, or give --no-quotes (quotes: false) if quotes are ordinary characters here';
    const text = `the quote that opens column ${record.cells.length + 1} ${problem}; ${advice}`;
    return lineError(this.#reading, record.line, text, code);
  }
}

function indexOrEnd(text: string, wanted: string, from: number): number {
  const at = text.indexOf(wanted, from);
  return at < 0 ? text.length : at;
}

const isVisibleAscii = (code: number) => code > 0x20 && code < 0x7f;

/** Few cells have spaces around them, and to look is quicker than to trim. */
function trimmedSlice(line: string, from: number, to: number): string {
  if (from === to) return '';
  const text = line.slice(from, to);
  return isVisibleAscii(line.charCodeAt(from)) && isVisibleAscii(line.charCodeAt(to - 1)) ? text : text.trim();
}

/** The next quote that is not doubled, or the end of the text. */
export function closingQuote(line: string, from: number): number {
  let at = line.indexOf('"', from);
  while (at >= 0 && line[at + 1] === '"') at = line.indexOf('"', at + 2);
  return at < 0 ? line.length : at;
}
