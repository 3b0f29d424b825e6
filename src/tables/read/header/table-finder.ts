import { countOption, plural } from '../../../core/index.js';
import { type Cell, quote } from '../../cells/cell.js';
import { uniqueNames } from '../../cells/columns.js';
import { commonest } from '../commonest.js';
import { BATCH_ROWS, type Batch, lineError, type ReadContext } from '../options.js';
import type { TextRecord } from '../text-record.js';
import { checkSecondRow, countTitles, hasHeader, isEmpty, joinedNames, usedWidth } from './layout.js';
import { RepeatedHeader } from './repeated-header.js';

/** The records from which the layout of a file is worked out. */
const SAMPLE_RECORDS = 100;

/** What differs between separated text and a worksheet. */
export interface RecordSource<Row extends TextRecord> {
  /** Undefined for a worksheet, whose rows cannot run over into the wrong columns. */
  separator: string | undefined;
  namesOf(record: Row): string[];
  cellsOf(record: Row): Cell[];
}

/** Finds the table among the records of a file: its header, below any titles, and then its rows. */
export class TableFinder<Row extends TextRecord> {
  readonly columns: string[] = [];
  readonly #source: RecordSource<Row>;
  readonly #reading: ReadContext;
  /** The first records, until there are enough to show the layout. */
  #held: Row[] | undefined = [];
  #repeats: RepeatedHeader | undefined;
  /** Under a header of one name, an empty line is an empty cell. Those at the end of the file are not. */
  #keepsEmptyLines = false;
  #firstEmptyLine: number | undefined;

  constructor(source: RecordSource<Row>, reading: ReadContext) {
    this.#source = source;
    this.#reading = reading;
  }

  *push(given: Row[], isLast: boolean): Generator<Batch> {
    const records = this.#held ? this.#hold(this.#held, given, isLast) : given;
    let batch: Batch = { rows: [], lines: [] };
    for (const record of records) {
      if (isEmpty(record)) {
        if (this.#keepsEmptyLines) this.#firstEmptyLine ??= record.line;
        continue;
      }
      for (let line = this.#firstEmptyLine ?? record.line; line < record.line; line++) {
        batch.rows.push([]);
        if (batch.lines.push(line) < BATCH_ROWS) continue;
        yield batch;
        batch = { rows: [], lines: [] };
      }
      this.#firstEmptyLine = undefined;
      if (this.#repeats?.isRepeat(record)) continue;
      const cells = this.#source.cellsOf(record);
      if (cells.length > this.columns.length) cells.length = this.#widenFor(record);
      batch.rows.push(cells);
      batch.lines.push(record.line);
    }
    if (isLast) this.#repeats?.finish();
    yield batch;
  }

  /** The records that are data, once there are enough to tell. */
  #hold(held: Row[], records: Row[], isLast: boolean): Row[] {
    // One empty record stands for a run of them.
    for (const record of records) {
      const before = held.at(-1);
      if (!isEmpty(record) || (before && !isEmpty(before))) held.push(record);
    }
    if (held.length < SAMPLE_RECORDS && !isLast) return [];
    this.#held = undefined;
    return this.#takeHeader(held);
  }

  /** Names the columns, and returns the records that are data. */
  #takeHeader(all: Row[]): Row[] {
    const reading = this.#reading;
    const start = all.slice(0, SAMPLE_RECORDS);
    const filled = start.filter((record) => !isEmpty(record));
    const isApart = (at: number) =>
      at + 1 < filled.length && start[start.indexOf(filled[at] as Row) + 1] !== filled[at + 1];
    const headerRows = countOption('headerRows', reading.headerRows, 1);
    const titles = reading.skip === undefined && headerRows === 1 ? countTitles(filled, isApart, reading) : 0;
    const records = filled.slice(titles);
    const [first, ...below] = records;
    if (!first) return [];
    const isHeaded = reading.header ?? (reading.headerRows !== undefined || hasHeader(first, below, reading));
    // Spreadsheets leave empty columns at the right.
    const widest = Math.max(1, ...records.map(usedWidth));
    if (!isHeaded) {
      const usual = Math.min(widest, commonest(records.map(({ cells }) => cells.length)));
      this.columns.push(...uniqueNames(new Array<string>(usual).fill('')));
      return all.slice(all.indexOf(first));
    }
    if (reading.headerRows === undefined) checkSecondRow(first, below, reading);
    const header = records.slice(0, headerRows);
    this.columns.push(
      ...uniqueNames(joinedNames(header.map((record) => this.#source.namesOf(record).slice(0, widest)))),
    );
    this.#repeats = new RepeatedHeader(header, reading);
    const isDoubleSpaced = records.slice(0, -1).every((_, at) => isApart(titles + at));
    this.#keepsEmptyLines = widest === 1 && !isDoubleSpaced;
    return all.slice(all.indexOf(header.at(-1) ?? first) + 1);
  }

  /** Cells beyond the header mostly mean a separator in an unquoted cell, which puts every later value in the wrong column. */
  #widenFor(record: Row): number {
    const { columns } = this;
    const { separator } = this.#source;
    const width = usedWidth(record);
    if (width <= columns.length) return columns.length;
    if (separator !== undefined && !this.#reading.ragged) {
      const extra = `column ${width} holds ${quote(record.cells[width - 1])}`;
      const advice = `put quotes around a cell that holds ${quote(separator)}, or keep the extra cells with --ragged`;
      const text = `${extra}, but the table has ${plural(columns.length, 'column')}; ${advice} (the ragged option)`;
      throw lineError(this.#reading, record.line, text);
    }
    return columns.push(
      ...uniqueNames(Array.from({ length: width }, (_, at) => columns[at] ?? '')).slice(columns.length),
    );
  }
}
