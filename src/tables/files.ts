import { countOption, LegworkError, warn } from '../core/index.js';
import type { Cell } from './cells/cell.js';
import { fitsInHeap, MORE_HEAP } from './cells/heap.js';
import { chunksOf, nameOf } from './read/bytes.js';
import { parserFor } from './read/detect.js';
import { afterLines, countLineEnds, SAMPLE_LENGTH, SAMPLE_LINES } from './read/lines.js';
import type { Batch, Parser, Reading, ReadTableOptions, TableSource } from './read/options.js';
import { textBlocks } from './read/text.js';
import { Table, type TableRecord } from './table.js';
import { withNotes } from './table-notes.js';
import { Tally, type TallyOptions } from './tally/tally.js';
import { type Origin, withOptions } from './values/origin.js';

/** The lines around text that was copied from a README or a chat. */
const FENCE = /^```\w*[ \t]*$/gm;

interface Step extends Batch {
  parser: Parser;
  origin: Origin;
}

/** The text in blocks, of which the first is long enough to show the format and the last is flagged. */
async function* blocksOf(source: TableSource, reading: Reading, skip: number): AsyncGenerator<[string, boolean]> {
  let unskipped = skip;
  let start: string | undefined = '';
  let lines = 0;
  let isFenced: boolean | undefined;
  for await (const block of textBlocks(chunksOf(source, reading), reading)) {
    let text = block;
    if (unskipped > 0) {
      text = afterLines(block, unskipped);
      unskipped -= countLineEnds(block);
    }
    isFenced ??= reading.match === undefined && text.startsWith('```');
    if (isFenced) text = text.replace(FENCE, '');
    if (start === undefined) yield [text, false];
    else {
      start += text;
      lines += countLineEnds(text);
      if (lines < SAMPLE_LINES && start.length < SAMPLE_LENGTH) continue;
      yield [start, false];
      start = undefined;
    }
  }
  yield [start ?? '', true];
}

/** The rows of a source, in batches. There is always at least one, and only the last may be empty. */
async function* stepsOf(source: TableSource, options: ReadTableOptions): AsyncGenerator<Step> {
  const reading: Reading = { ...options, name: nameOf(source), onWarning: options.onWarning ?? warn };
  const skip = countOption('skip', options.skip, 0, 0);
  const skipLast = countOption('skipLast', options.skipLast, 0, 0);
  let parser: Parser | undefined;
  let held: Batch = { rows: [], lines: [] };
  for await (const [text, isLast] of blocksOf(source, reading, skip)) {
    parser ??= parserFor(text, skip + 1, reading);
    const origin = withOptions({ name: reading.name, separator: parser.separator }, options);
    for (let { rows, lines } of parser.push(text, isLast)) {
      if (skipLast > 0) {
        rows = held.rows.concat(rows);
        lines = held.lines.concat(lines);
        held = { rows: rows.splice(-skipLast), lines: lines.splice(-skipLast) };
      }
      if (rows.length > 0 || isLast) yield { rows, lines, parser, origin };
    }
  }
}

function tableOf(rows: Cell[][], { columns, gap }: Parser): Table {
  for (const row of rows) while (row.length < columns.length) row.push(gap);
  return new Table(columns, rows);
}

/**
 * Reads CSV, TSV, JSON, JSON Lines, `uniq -c` output or, with `match`, a log. `-` is stdin. Text stays text.
 * @example const staff = await readTable('staff.csv')
 */
export async function readTable(source: TableSource, options: ReadTableOptions = {}): Promise<Table> {
  const maxCells = countOption('maxCells', options.maxCells, 20_000_000);
  const rows: Cell[][] = [];
  const lines: number[] = [];
  const tooLarge = (remedy: string) => {
    const advice = `stream it with legwork tally, tallyFile or readRecords, or ${remedy}`;
    return new LegworkError('LIMIT', `${nameOf(source)} is too large to hold as a table; ${advice}`);
  };
  let characters = 0;
  let last: Step | undefined;
  for await (last of stepsOf(source, options)) {
    // Cells cut from a log would keep alive all the lines that did not match.
    for (const row of options.match === undefined ? last.rows : structuredClone(last.rows)) {
      // A copy has none of the spare room of an array that grew.
      rows.push(row.slice());
      for (const cell of row) if (typeof cell === 'string') characters += cell.length;
    }
    for (const line of last.lines) lines.push(line);
    const width = last.parser.columns.length;
    if (rows.length * Math.max(4, width) > maxCells) throw tooLarge('raise the maxCells option');
    if (!fitsInHeap(rows.length, rows.length * width, characters)) throw tooLarge(MORE_HEAP);
  }
  const { parser, origin } = last as Step;
  return withNotes(tableOf(rows, parser), { origin, lines });
}

/**
 * Reads what `readTable` does, one record at a time and in flat memory.
 * @example for await (const { host } of readRecords('mail.log', { match: /relay=(?<host>\S+)/ })) console.log(host);
 */
export async function* readRecords(source: TableSource, options: ReadTableOptions = {}): AsyncGenerator<TableRecord> {
  for await (const { rows, parser } of stepsOf(source, options)) {
    for (const row of rows)
      yield Object.fromEntries(
        parser.columns.map((name, at) => [name, at < row.length ? (row[at] as Cell) : parser.gap]),
      );
  }
}

/**
 * Tallies a file of any size as it streams by, with the options of `readTable` and of `table.tally`.
 * @example await tallyFile('access.log', 'host', { match: /^(?<host>\S+)/, top: 10 })
 */
export async function tallyFile(
  source: TableSource,
  by: string | readonly string[],
  options: ReadTableOptions & TallyOptions = {},
): Promise<Table> {
  let tally: Tally | undefined;
  for await (const { rows, lines, parser, origin } of stepsOf(source, options)) {
    tally ??= new Tally(parser.columns, by, options, origin);
    // A key may first appear late in JSON; any other file has shown its columns by its first row.
    if (parser.gap !== null && !options.ragged) tally.checkColumns();
    tally.add(rows, lines);
  }
  return new Table(...(tally as Tally).finish());
}
