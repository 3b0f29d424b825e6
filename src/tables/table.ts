import { countOption, LegworkError, plural, warnOfUnknownOptions } from '../core/index.js';
import { type Cell, cellText, toCell } from './cells/cell.js';
import { columnIndex, findColumn, listOf, uniqueNames } from './cells/columns.js';
import { rowsOfRecords } from './cells/records.js';
import { SAVE_OPTIONS, type SaveTableOptions, saveRows } from './save/save.js';
import { type PivotOptions, pivotRows } from './tally/pivot.js';
import { Tally, type TallyOptions } from './tally/tally.js';
import { gapTest, NumberColumn, type NumberOptions, type Origin } from './values/number-column.js';
import { isNumeric } from './values/number-text.js';
import { rowOrder } from './values/order.js';
import { alignedText, type TableTextOptions } from './write/aligned.js';
import { formatRows, type TableFormatOptions } from './write/formats.js';

/** A row with its cells under their column names. */
export type TableRecord = Record<string, Cell>;

/** A column to sort by: its name, or its name and direction. */
export type SortKey = string | { column: string; descending?: boolean | undefined };

const sources = new WeakMap<Table, { origin: Origin; lines: readonly number[] }>();

/** Remembers the file that a table was read from and the line of each row, for messages about its cells. */
export function withSource(table: Table, origin: Origin, lines: readonly number[]): Table {
  sources.set(table, { origin, lines });
  return table;
}

const isReady = (cell: unknown) => typeof cell === 'string' || typeof cell === 'number' || cell === null;

function fitted(row: readonly unknown[], index: number, width: number): Cell[] {
  if (!Array.isArray(row)) {
    throw new LegworkError('BAD_INPUT', `Row ${index + 1} is not an array of cells; for records use Table.from`);
  }
  if (row.length > width) {
    throw new LegworkError('BAD_INPUT', `Row ${index + 1} has ${row.length} cells for ${plural(width, 'column')}`);
  }
  if (row.length === width && row.every(isReady)) return row as Cell[];
  return Array.from({ length: width }, (_, at) => toCell(row[at]));
}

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
    this.rows = Array.from(rows, (row, index) => fitted(row, index, columns.length));
  }

  /**
   * A table of objects or Maps. Columns stand in the order in which they first appear, unless they are given.
   * @example Table.from([{ name: 'Firefly', extension: '0042' }])
   */
  static from(records: Iterable<object>, columns?: readonly string[]): Table {
    if (records instanceof Table) return records.select(columns ?? records.columns);
    return new Table(...rowsOfRecords(records, columns));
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
    return columnIndex(this.columns, name, sources.get(this)?.origin.name);
  }

  /** The cells of one column. */
  column(name: string): Cell[] {
    const index = this.columnIndex(name);
    return this.rows.map((row) => row[index] ?? null);
  }

  /** Whether a column holds at least one number, and nothing but numbers and gaps. */
  isNumeric(name: string, options: Pick<NumberOptions, 'gaps'> = {}): boolean {
    return isNumeric(this.rows, this.columnIndex(name), gapTest(options.gaps ?? sources.get(this)?.origin.gaps));
  }

  /** One column as numbers, with null for a gap. `1,234.5`, `1.234,5`, `45%`, `$12` and `(3)` are all understood. */
  numbers(name: string, options: NumberOptions = {}): (number | null)[] {
    const index = this.columnIndex(name);
    const { origin = {}, lines } = sources.get(this) ?? {};
    const reader = new NumberColumn(this.columns[index] ?? name, origin, options);
    const readings = this.rows.map((row, at) => reader.read(row[index], lines?.[at] ?? at + 1));
    const mark = reader.finish();
    return readings.map((reading) => reading?.[mark] ?? null);
  }

  /** These columns, in this order. */
  select(...names: (string | readonly string[])[]): Table {
    const indexes = names.flat().map((name) => this.columnIndex(name));
    const pick = <T>(cells: T[]) => indexes.map((index) => cells[index] as T);
    const table = new Table(pick(this.columns), this.rows.map(pick));
    const source = sources.get(this);
    return source ? withSource(table, source.origin, source.lines) : table;
  }

  /** The rows for which `keep` is true. */
  filter(keep: (record: TableRecord, index: number) => unknown): Table {
    return this.#rowsAt(this.rows.flatMap((row, index) => (keep(this.#record(row), index) ? index : [])));
  }

  /** The first rows. */
  head(count = 10): Table {
    return this.#rowsAt([...this.rows.slice(0, countOption('count', count, 10, 0)).keys()]);
  }

  /** Sorted by one or more columns: numbers by value, text as a dictionary has it, gaps last, ties as they stood. */
  sort(by: SortKey | readonly SortKey[], options: NumberOptions & { descending?: boolean | undefined } = {}): Table {
    const comparisons = listOf(by).map((key) => {
      const { column, descending = options.descending } = typeof key === 'object' ? key : { column: key };
      const numbers = this.isNumeric(column, options) ? this.numbers(column, options) : undefined;
      return rowOrder(this.column(column), numbers, descending);
    });
    const order = [...this.rows.keys()];
    return this.#rowsAt(order.sort((a, b) => comparisons.reduce((result, compare) => result || compare(a, b), 0)));
  }

  /** A row for each value of `by`, largest first, with its `count` or such figures as `sum of Bytes`. */
  tally(by: string | readonly string[], options: TallyOptions = {}): Table {
    const { origin = {}, lines } = sources.get(this) ?? {};
    const tally = new Tally(this.columns, by, options, origin);
    tally.checkColumns();
    tally.add(this.rows, lines);
    return new Table(...tally.finish());
  }

  /** A cross-table: a row for each value of `down`, a column for each value of `across`, one figure in each cell. */
  pivot(down: string, across: string, options: PivotOptions = {}): Table {
    const figures = this.tally([down, across], options);
    return new Table(...pivotRows(figures, this.column(down), this.column(across), options));
  }

  /** Aligned text for people, with no final line end. Control characters are spelt out. */
  toText(options: TableTextOptions = {}): string {
    return alignedText(this.columns, this.rows, options);
  }

  /** CSV with a header line. A cell that a spreadsheet would run as a formula gets an apostrophe, unless `raw`. */
  toCsv(options: Pick<TableFormatOptions, 'raw'> = {}): string {
    return formatRows(this.columns, this.rows, { ...options, format: 'csv' });
  }

  /** As `toCsv`, with tabs. */
  toTsv(options: Pick<TableFormatOptions, 'raw'> = {}): string {
    return formatRows(this.columns, this.rows, { ...options, format: 'tsv' });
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
    return formatRows(this.columns, this.rows, { format: 'markdown' });
  }

  /** Writes a file atomically, in the format that its extension names. With `append`, adds the rows to its end. */
  async save(file: string, options: SaveTableOptions = {}): Promise<void> {
    warnOfUnknownOptions('table.save', options, SAVE_OPTIONS);
    await saveRows(file, this.columns, this.rows, options);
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
    const source = sources.get(this);
    const lines = indexes.map((index) => source?.lines[index] ?? index + 1);
    return source ? withSource(table, source.origin, lines) : table;
  }
}
