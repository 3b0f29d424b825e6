import { countOption, LegworkError, pickOptions, type Warn, warnOfUnknownOptions } from '../core/index.js';
import { type Cell, cellText, type Rows } from './cells/cell.js';
import { columnIndex, findColumn, uniqueNames } from './cells/columns.js';
import { joinedRows } from './cells/joined.js';
import { computedCells, fittedRow, rowsOfRecords } from './cells/records.js';
import { DIFF_OPTIONS, type DiffOptions, diffRows } from './diff.js';
import { SAVE_OPTIONS, type SaveTableOptions, saveTable } from './save/save.js';
import { notesOf, withNotes } from './table-notes.js';
import { columnCells, columnDisplay, partsOf, tallyOf } from './table-values.js';
import { PIVOT_OPTIONS, type PivotOptions, TALLY_OPTIONS, type TallyOptions } from './tally/options.js';
import type { ResultOptions } from './tally/result.js';
import { holdsDates, numbersOf, type Timeline, timelineOf } from './values/column-values.js';
import { joinedForms, type NumberDisplay, shownRows } from './values/numbers/display.js';
import { holdsNumbers } from './values/numbers/number-text.js';
import { rowOrder, type SortKey, sortedIndexes, sortKeysOf, sortValues } from './values/order.js';
import {
  DATE_OPTIONS,
  type DateOptions,
  NUMBER_OPTIONS,
  type NumberOptions,
  VALUE_OPTIONS,
  type ValueOptions,
} from './values/origin.js';
import { alignedText, type TableTextOptions, TEXT_OPTIONS } from './write/aligned.js';
import { formatRows, type TableFormatOptions } from './write/formats.js';
import { htmlTable } from './write/html.js';

/** A row with its cells under their column names. */
export type TableRecord = Record<string, Cell>;

/**
 * Ordered columns and rows of cells. Methods return a new table and leave this one as it is.
 * Column names are found whatever their case; an empty or repeated name is made unique, and a short row gets gaps.
 * @example new Table(['Language', 'Votes'], [['Perl', 45], ['Tcl', 10]]).sort('Votes')
 */
export class Table implements Iterable<TableRecord> {
  readonly columns: string[];
  readonly rows: Cell[][];

  constructor(columns: readonly string[], rows: Iterable<readonly unknown[]> = []) {
    if (!Array.isArray(columns) || typeof rows?.[Symbol.iterator] !== 'function') {
      throw new LegworkError('BAD_INPUT', 'A Table takes an array of column names and an array of rows');
    }
    this.columns = uniqueNames(columns.map(cellText));
    this.rows = Array.from(rows, (row, index) => fittedRow(row, index, columns.length));
  }

  /**
   * A table of objects or Maps. Columns stand in the order in which they first appear, unless they are given.
   * @example Table.from([{ name: 'Firefly', extension: '0042' }])
   */
  static from(records: Iterable<object>, columns?: readonly string[]): Table {
    if (records instanceof Table) return records.select(columns ?? records.columns);
    return new Table(...rowsOfRecords(records, columns));
  }

  /**
   * The rows of several tables, one after another. Columns are matched by name, and those that a table lacks are gaps.
   * @example Table.concat(january, february)
   */
  static concat(...given: (Table | readonly Table[])[]): Table {
    const tables = given.flat();
    for (const table of tables) checkTable(table, 'Table.concat');
    const forms = joinedForms(tables.map((table) => ({ columns: table.columns, forms: notesOf(table).forms })));
    const origin = { ...(tables[0] && notesOf(tables[0]).origin), name: undefined, commaShown: undefined };
    return withNotes(new Table(...joinedRows(tables)), { origin, forms });
  }

  /** The number of rows. */
  get length(): number {
    return this.rows.length;
  }

  /** The rows as objects. JavaScript moves keys such as `2024` to the front: `columns` has the true order. */
  records(): TableRecord[] {
    return this.rows.map((row) => this.#record(row));
  }

  *[Symbol.iterator](): Iterator<TableRecord> {
    for (const row of this.rows) yield this.#record(row);
  }

  /** Whether there is such a column. */
  has(name: string): boolean {
    return findColumn(this.columns, name) >= 0;
  }

  /** Where a column stands in `columns`. If there is none, the error lists the real names. */
  columnIndex(name: string): number {
    return columnIndex(this.columns, name, notesOf(this).origin.name);
  }

  /** The cells of one column. */
  column(name: string): Cell[] {
    const index = this.columnIndex(name);
    return this.rows.map((row) => row[index] ?? null);
  }

  /** Whether a column holds at least one number, and nothing but numbers and gaps. */
  isNumeric(name: string, options: NumberOptions = {}): boolean {
    warnOfUnknownOptions('table.isNumeric', options, NUMBER_OPTIONS);
    return holdsNumbers(this.column(name), options.gaps ?? notesOf(this).origin.gaps);
  }

  /** One column as numbers, with null for a gap. It reads `1,234.5`, `1.234,5`, `45%`, `$12`, `(3)`, and `0:12:30` as seconds. */
  numbers(name: string, options: NumberOptions = {}): (number | null)[] {
    warnOfUnknownOptions('table.numbers', options, NUMBER_OPTIONS);
    const column = columnCells(this, name, options);
    const { numbers, notes } = numbersOf(column);
    for (const note of notes) column.origin.onWarning(note);
    return numbers;
  }

  /**
   * Whether a column holds at least one date or period, and nothing but those and gaps. Years and epoch times are bare
   * numbers, and count only under a name such as `year`, `ts` or `created_at`, unless `bareNumbers` says otherwise.
   */
  isDates(name: string, options: DateOptions & { bareNumbers?: boolean | undefined } = {}): boolean {
    warnOfUnknownOptions('table.isDates', options, { ...DATE_OPTIONS, bareNumbers: true });
    return holdsDates(columnCells(this, name, options), options.bareNumbers);
  }

  /** One column as dates, with null for a gap. A time that names no zone is in `timezone`, or else in UTC. */
  dates(name: string, options: DateOptions = {}): (Date | null)[] {
    warnOfUnknownOptions('table.dates', options, DATE_OPTIONS);
    const { instants } = timelineOf(columnCells(this, name, options));
    return instants.map((instant) => (instant === null ? null : new Date(instant)));
  }

  /**
   * One column of dates, or of periods such as `2024-W09`, `2024-Q1` and `2024`, as the numbers that a time axis needs.
   * Like `dates`, it throws `BAD_INPUT` for a cell that is no date, and where nothing shows the order of day and month.
   */
  timeline(name: string, options: DateOptions = {}): Timeline {
    warnOfUnknownOptions('table.timeline', options, DATE_OPTIONS);
    return timelineOf(columnCells(this, name, options));
  }

  /**
   * How a column of numbers is shown to people: its unit, its rounding, and a function that writes a number so.
   * A tally's figures keep the unit of the column that they came from. Warnings are left to `numbers`.
   */
  display(name: string, options: NumberOptions = {}): NumberDisplay {
    warnOfUnknownOptions('table.display', options, NUMBER_OPTIONS);
    return columnDisplay(this, name, options);
  }

  /** A tally's figures as the text that people are shown, such as `$10.67`. Every other cell stays as it is. */
  formatted(): Table {
    return new Table(
      this.columns,
      this.#shownRows().map((row) => row.slice()),
    );
  }

  /** These columns, in this order. */
  select(...names: (string | readonly string[])[]): Table {
    const indexes = names.flat().map((name) => this.columnIndex(name));
    const pick = <T>(cells: T[]) => indexes.map((index) => cells[index] as T);
    return withNotes(new Table(pick(this.columns), this.rows.map(pick)), notesOf(this));
  }

  /**
   * With a column that is worked out from each row: a new one at the end, or in place of the one with this very name.
   * @example orders.with('Amount', (row) => Number(row.Price) * Number(row.Count))
   */
  with(name: string, compute: (record: TableRecord, index: number) => unknown): Table {
    const notes = notesOf(this);
    const cells = computedCells(name, this.records(), compute, notes.origin.onWarning);
    const place = this.columns.includes(name) ? this.columns.indexOf(name) : this.columns.length;
    const rows = this.rows.map((row, index) => row.toSpliced(place, 1, cells[index] ?? null));
    const forms = new Map([...(notes.forms ?? [])].filter(([column]) => column !== name));
    return withNotes(new Table(this.columns.toSpliced(place, 1, name), rows), { ...notes, forms });
  }

  /** The rows for which `keep` is true. */
  filter(keep: (record: TableRecord, index: number) => unknown): Table {
    return this.#rowsAt(this.rows.flatMap((row, index) => (keep(this.#record(row), index) ? index : [])));
  }

  /** The first rows. */
  head(count = 10): Table {
    return this.#rowsAt([...this.rows.slice(0, countOption('count', count, 10, 0)).keys()]);
  }

  /** Sorted by one or more columns: numbers by value, dates by time, text as a dictionary has it, and gaps last. */
  sort(by: SortKey | readonly SortKey[], options: ValueOptions & { descending?: boolean | undefined } = {}): Table {
    warnOfUnknownOptions('table.sort', options, { ...VALUE_OPTIONS, descending: true });
    const comparisons = sortKeysOf('table.sort', by, options).map(({ column: name, descending }) => {
      const column = columnCells(this, name, options);
      return rowOrder(column.cells, sortValues(column), descending);
    });
    return this.#rowsAt(sortedIndexes(this.length, comparisons));
  }

  /** A row for each value of `by`, largest first, or for each period or range in order, with its `count` or other figures. */
  tally(by: string | readonly string[], options: TallyOptions = {}): Table {
    warnOfUnknownOptions('table.tally', options, TALLY_OPTIONS);
    return this.#tallied(by, options);
  }

  /** A cross-table: a row for each value of `down`, a column for each value of `across`, one figure in each cell. */
  pivot(down: string, across: string, options: PivotOptions = {}): Table {
    warnOfUnknownOptions('table.pivot', options, PIVOT_OPTIONS);
    return this.#tallied(down, { ...pickOptions(options, PIVOT_OPTIONS), across, isPivot: true });
  }

  /**
   * What differs in a newer table. The first column, `change`, is `added`, `removed` or `changed`; the last says how.
   * @example yesterday.diff(today, { key: 'Email' })
   */
  diff(newer: Table, options: DiffOptions = {}): Table {
    warnOfUnknownOptions('table.diff', options, DIFF_OPTIONS);
    checkTable(newer, 'table.diff');
    const named = (table: Table, name: string) => ({ ...table, name: notesOf(table).origin.name ?? name });
    return new Table(...diffRows(named(this, 'the older table'), named(newer, 'the newer table'), options));
  }

  /**
   * Without the rows and columns that are called totals and do add up the others, each named in a warning. A row that
   * is so called and does not add up stays, with a warning too.
   */
  withoutTotals(options: { onWarning?: Warn | undefined } = {}): Table {
    warnOfUnknownOptions('table.withoutTotals', options, { onWarning: true });
    const { rowIndexes, columns } = partsOf(this, options);
    return this.#rowsAt(rowIndexes).select(columns);
  }

  /** Aligned text for people, with no final line end. Control characters are spelt out. */
  toText(options: TableTextOptions = {}): string {
    warnOfUnknownOptions('table.toText', options, TEXT_OPTIONS);
    return alignedText(this.columns, this.#shownRows(), options);
  }

  /** CSV with a header line. A cell that a spreadsheet would run as a formula gets an apostrophe, unless `raw`. */
  toCsv(options: Pick<TableFormatOptions, 'raw'> = {}): string {
    warnOfUnknownOptions('table.toCsv', options, { raw: true });
    return formatRows(this.columns, this.rows, { raw: options.raw, format: 'csv' });
  }

  /** As `toCsv`, with tabs. */
  toTsv(options: Pick<TableFormatOptions, 'raw'> = {}): string {
    warnOfUnknownOptions('table.toTsv', options, { raw: true });
    return formatRows(this.columns, this.rows, { raw: options.raw, format: 'tsv' });
  }

  /** JSON text: an array of records, with their keys in the order of the columns. */
  toJson(): string {
    return formatRows(this.columns, this.rows, { format: 'json' });
  }

  /** JSON Lines: one record a line. */
  toJsonLines(): string {
    return formatRows(this.columns, this.rows, { format: 'jsonl' });
  }

  /** A Markdown table, with any markup in the cells escaped. */
  toMarkdown(): string {
    return formatRows(this.columns, this.#shownRows(), { format: 'markdown' });
  }

  /** One `<table>` element with a `<thead>`, for a page or a message. Cells stay text, and figures are aligned right. */
  toHtml(): string {
    const rows = this.#shownRows();
    const { head, line, foot } = htmlTable(this.columns, rows);
    return head + rows.map(line).join('') + foot;
  }

  /** Writes a file atomically, in the format that its extension names. With `append`, adds the rows to its end. */
  async save(file: string, options: SaveTableOptions = {}): Promise<void> {
    warnOfUnknownOptions('table.save', options, SAVE_OPTIONS);
    await saveTable(file, { columns: this.columns, rows: this.rows, forms: notesOf(this).forms }, options);
  }

  toString(): string {
    return this.toText();
  }

  /** What `JSON.stringify` writes: the records, with bytes and bigints as text. */
  toJSON(): TableRecord[] {
    const plain = (cell: Cell) => (typeof cell === 'bigint' || cell instanceof Uint8Array ? cellText(cell) : cell);
    return this.rows.map((row) => this.#record(row.map(plain)));
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toText({ width: process.stdout.columns || undefined, maxRows: 100 }) || '(an empty table)';
  }

  #record(row: readonly Cell[]): TableRecord {
    // Unlike an assignment, this makes `__proto__` an ordinary key.
    return Object.fromEntries(this.columns.map((name, index) => [name, row[index] ?? null]));
  }

  #rowsAt(indexes: number[]): Table {
    const table = new Table(
      this.columns,
      indexes.map((index) => this.rows[index]?.slice() ?? []),
    );
    const notes = notesOf(this);
    return withNotes(table, {
      ...notes,
      lines: notes.lines && indexes.map((index) => notes.lines?.[index] ?? index + 1),
    });
  }

  #shownRows(): Rows {
    return shownRows(this.columns, this.rows, notesOf(this).forms);
  }

  #tallied(by: string | readonly string[], options: ResultOptions): Table {
    const { columns, rows, notes } = tallyOf(this, by, options);
    return withNotes(new Table(columns, rows), notes);
  }
}

function checkTable(given: unknown, call: string): void {
  if (given instanceof Table) return;
  const advice = given instanceof Promise ? 'did you forget an await?' : 'make one with readTable or Table.from';
  throw new LegworkError('BAD_INPUT', `${call} takes a Table; ${advice}`);
}
