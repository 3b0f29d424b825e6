// This is not left to read-excel-file, which holds a whole sheet in memory, has no limit on what it unpacks, and gives
// no formats: a percentage, a duration and an error such as #N/A could not be told from a fraction, a date and a gap.
import { LegworkError } from '../../../core/index.js';
import { quote } from '../../cells/cell.js';
import { findColumn } from '../../cells/columns.js';
import { TableFinder } from '../header/table-finder.js';
import type { LaidOutBatch, ReadContext } from '../options.js';
import { WorkbookArchive } from './archive.js';
import { contentsOf, type Worksheet } from './contents.js';
import { type SheetRecord, SheetScanner } from './sheet-scanner.js';

/** The rows that show in which column the table begins. */
const SAMPLE_RECORDS = 100;
/** More cells than this in one column are a list, and no cover page. */
const MOST_NOTES = 20;

/** Whether a sheet has nothing in it, some notes, or a table: two rows of several cells, at the least. */
async function contentOf(archive: WorkbookArchive, { part }: Worksheet): Promise<'nothing' | 'notes' | 'table'> {
  let [cells, cellsInRow, wideRows] = [0, 0, 0];
  const open = (name: string) => {
    if (name === 'row') cellsInRow = 0;
    if (name !== 'v' && name !== 'is') return;
    cells++;
    if (++cellsInRow === 2) wideRows++;
  };
  const isTable = () => wideRows > 1 || cells > MOST_NOTES;
  for await (const _ of archive.readInSteps(part, { open })) if (isTable()) return 'table';
  return cells > 0 ? 'notes' : 'nothing';
}

/** The sheet that was asked for, or else the first that is shown and has a table. */
async function chosenSheet(
  archive: WorkbookArchive,
  worksheets: Worksheet[],
  reading: ReadContext,
): Promise<Worksheet> {
  const names = worksheets.map(({ name }) => name);
  if (reading.sheet !== undefined || worksheets.length === 0) {
    const { sheet = 1 } = reading;
    const asked = worksheets[typeof sheet === 'number' ? sheet - 1 : findColumn(names, sheet)];
    if (asked) return asked;
    const known = `its sheets are ${names.map(quote).join(', ') || 'all charts'}`;
    throw new LegworkError('BAD_INPUT', `There is no sheet ${quote(sheet)} in ${reading.name}; ${known}`);
  }
  const found: Record<'nothing' | 'notes' | 'table', Worksheet[]> = { nothing: [], notes: [], table: [] };
  for (const sheet of worksheets) if (!sheet.isHidden) found[await contentOf(archive, sheet)].push(sheet);
  const [first = worksheets[0] as Worksheet, ...others] = [...found.table, ...found.notes];
  if (others.length > 0) {
    const unread = others.map(({ name }) => quote(name)).join(', ');
    const advice = 'choose one with --sheet (the sheet option)';
    reading.onWarning(`${reading.name}: the sheet ${quote(first.name)} is read, and not ${unread}; ${advice}`);
  }
  return first;
}

/** The records of a sheet in batches, of which the first is long enough to show its margin and the last is flagged. */
async function* recordsOf(
  archive: WorkbookArchive,
  part: string,
  scanner: SheetScanner,
): AsyncGenerator<[SheetRecord[], boolean]> {
  let start: SheetRecord[] | undefined = [];
  for await (const _ of archive.readInSteps(part, scanner)) {
    const records: SheetRecord[] = start ? start.concat(scanner.take()) : scanner.take();
    start = start && records.length < SAMPLE_RECORDS ? records : undefined;
    if (!start) yield [records, false];
  }
  yield [start ?? [], true];
}

/** How many columns at the left are empty. */
function marginOf(records: readonly SheetRecord[]): number {
  const starts = records.map(({ cells }) => cells.findIndex(Boolean)).filter((start) => start >= 0);
  return starts.length > 0 ? Math.min(...starts) : 0;
}

function warnOfLosses(scanner: SheetScanner, firstLine: number | undefined, { name, onWarning }: ReadContext): void {
  if (scanner.unsolved.length > 0) {
    const advice = 'open the workbook in a spreadsheet and save it again';
    onWarning(`${name}: formulas, as in ${scanner.unsolved.join(', ')}, have no saved result and are gaps; ${advice}`);
  }
  const { range, line } = scanner.mergedDown;
  if (line >= (firstLine ?? Infinity))
    onWarning(`${name}: merged cells, such as ${range}, have their value in their first row only`);
}

/** The rows of one sheet of an .xlsx workbook. Numbers stay numbers, and a "line" is the number of a row. */
export async function* workbookBatches(
  chunks: AsyncIterable<Buffer>,
  reading: ReadContext,
): AsyncGenerator<LaidOutBatch> {
  const archive = await WorkbookArchive.open(chunks, reading);
  const contents = await contentsOf(archive, reading);
  if (reading.match !== undefined) {
    throw new LegworkError('BAD_INPUT', `${reading.name} is a workbook, and has no lines for a pattern to match`);
  }
  const { part } = await chosenSheet(archive, contents.worksheets, reading);
  const scanner = new SheetScanner(contents, reading);
  const finder = new TableFinder<SheetRecord>(
    { separator: undefined, namesOf: ({ cells }) => cells, cellsOf: ({ values }) => values },
    reading,
  );
  let margin: number | undefined;
  let firstLine: number | undefined;
  const unitOf = (index: number) => scanner.units[index + (margin ?? 0)];
  const layout = { columns: finder.columns, gap: null, unitOf };
  for await (const [records, isLast] of recordsOf(archive, part, scanner)) {
    margin ??= marginOf(records);
    for (const { cells, values, line } of margin > 0 ? records : []) {
      const stray = cells.splice(0, margin).find(Boolean);
      values.splice(0, margin);
      if (stray)
        reading.onWarning(`${reading.name} line ${line}: ${quote(stray)} stands left of the table, and is left out`);
    }
    for (const batch of finder.push(records, isLast)) {
      firstLine ??= batch.lines[0];
      yield { ...batch, layout };
    }
  }
  warnOfLosses(scanner, firstLine, reading);
}
