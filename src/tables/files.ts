// The calls that read a file: as a table, as records, or as a tally.
import { countOption, LegworkError, warnOfUnknownOptions } from '../core/index.js';
import type { Cell } from './cells/cell.js';
import { listOf } from './cells/columns.js';
import { fitsInHeap, MORE_HEAP } from './cells/heap.js';
import { batchesOf } from './read/batches.js';
import { nameOf } from './read/bytes.js';
import { type FileLayout, READ_OPTIONS, type ReadTableOptions, type TableSource } from './read/options.js';
import { Table, type TableRecord } from './table.js';
import { withNotes } from './table-notes.js';
import { TALLY_OPTIONS, type TallyOptions } from './tally/options.js';
import { type RowSource, Tally } from './tally/tally.js';
import { CommaEvidence } from './values/numbers/comma-evidence.js';
import { formFor, type NumberForms } from './values/numbers/display.js';
import { withOptions } from './values/origin.js';

const originOf = (source: TableSource, { separator }: FileLayout, options: ReadTableOptions) =>
  withOptions({ name: nameOf(source), separator }, options);

/** The forms of the columns that a workbook shows as money. */
function formsOf({ columns, unitOf }: FileLayout, rows: readonly Cell[][]): NumberForms {
  const numbersAt = (index: number) => rows.map((row) => row[index]).filter((cell) => typeof cell === 'number');
  return new Map(
    columns.flatMap((name, index) => {
      const unit = unitOf?.(index);
      return unit ? [[name, formFor(numbersAt(index), unit, true)] as const] : [];
    }),
  );
}

/**
 * Reads CSV, TSV, JSON, JSON Lines, an .xlsx workbook, `uniq -c` output or, with `match`, a log; any of them may be
 * gzipped. `-` is stdin. Text stays text.
 * @example const staff = await readTable('staff.csv')
 */
export async function readTable(source: TableSource, options: ReadTableOptions = {}): Promise<Table> {
  warnOfUnknownOptions('readTable', options, READ_OPTIONS);
  const maxCells = countOption('maxCells', options.maxCells, 20_000_000);
  const rows: Cell[][] = [];
  const lines: number[] = [];
  const tooLarge = (remedy: string) => {
    const advice = `stream it with legwork tally, tallyFile or readRecords, or ${remedy}`;
    return new LegworkError('LIMIT', `${nameOf(source)} is too large to hold as a table; ${advice}`);
  };
  let characters = 0;
  let layout: FileLayout = { columns: [], gap: null };
  for await (const batch of batchesOf(source, options)) {
    layout = batch.layout;
    // Cells cut from a log would keep alive all the lines that did not match.
    for (const row of options.match === undefined ? batch.rows : structuredClone(batch.rows)) {
      // A copy has none of the spare room of an array that grew.
      rows.push(row.slice());
      for (const cell of row) if (typeof cell === 'string') characters += cell.length;
    }
    for (const line of batch.lines) lines.push(line);
    const width = layout.columns.length;
    if (rows.length * Math.max(4, width) > maxCells) throw tooLarge('raise the maxCells option');
    if (!fitsInHeap(rows.length, rows.length * width, characters)) throw tooLarge(MORE_HEAP);
  }
  for (const row of rows) while (row.length < layout.columns.length) row.push(layout.gap);
  const origin = { ...originOf(source, layout, options), commaShown: new CommaEvidence().add(rows).proof };
  return withNotes(new Table(layout.columns, rows), { origin, lines, forms: formsOf(layout, rows) });
}

/**
 * Reads what `readTable` does, one record at a time and in flat memory.
 * @example for await (const { host } of readRecords('mail.log', { match: /relay=(?<host>\S+)/ })) console.log(host);
 */
export async function* readRecords(source: TableSource, options: ReadTableOptions = {}): AsyncGenerator<TableRecord> {
  warnOfUnknownOptions('readRecords', options, READ_OPTIONS);
  for await (const { rows, layout } of batchesOf(source, options)) {
    const cellAt = (row: Cell[], at: number) => (at < row.length ? (row[at] as Cell) : layout.gap);
    for (const row of rows) yield Object.fromEntries(layout.columns.map((name, at) => [name, cellAt(row, at)]));
  }
}

/**
 * Tallies a file of any size, or several, as they stream by, with the options of `readTable` and of `table.tally`.
 * @example await tallyFile('access.log', 'host', { match: /^(?<host>\S+)/, top: 10 })
 */
export async function tallyFile(
  source: TableSource | readonly TableSource[],
  by: string | readonly string[],
  options: ReadTableOptions & TallyOptions = {},
): Promise<Table> {
  warnOfUnknownOptions('tallyFile', options, { ...READ_OPTIONS, ...TALLY_OPTIONS });
  const files = listOf<TableSource>(source);
  // The tally can tell a total by its sum, which the reader cannot.
  const reading = { ...options, totals: 'keep' } as const;
  let tally: Tally | undefined;
  for (const file of files) {
    for await (const { rows, lines, layout } of batchesOf(file, reading, listOf(by))) {
      const { columns, unitOf, mayHoldCommas } = layout;
      const origin = originOf(file, layout, options);
      if (columns.length === 0 && files.length > 1) {
        origin.onWarning(`${origin.name} is empty`);
        continue;
      }
      const from: RowSource = { columns, origin, unitOf, mayHoldCommas };
      tally ??= new Tally(from, by, options);
      // A key may first appear late in JSON; other text has shown its columns by its first row.
      if (rows.length === 0 || (layout.gap !== null && !options.ragged)) tally.checkColumns(from);
      tally.add(from, rows, lines);
    }
  }
  if (!tally) throw new LegworkError('BAD_INPUT', 'There is nothing to tally; name a file that is not empty');
  const { columns, rows, forms } = tally.finish();
  return withNotes(new Table(columns, rows), { origin: withOptions({}, options), forms });
}
