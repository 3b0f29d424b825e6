import { LegworkError, plural, warn } from '../../core/index.js';
import { type Cell, quote, toCell } from './cell.js';

/** Gives each key a column as it first appears. Earlier rows stay short. */
export class RecordColumns {
  readonly names: string[] = [];
  readonly #indexes = new Map<string, number>();

  row<T>(entries: Iterable<readonly [string, T]>): (T | null)[] {
    const row: (T | null)[] = [];
    for (const [key, value] of entries) {
      let index = this.#indexes.get(key);
      if (index === undefined) {
        index = this.names.push(key) - 1;
        this.#indexes.set(key, index);
      }
      while (row.length < index) row.push(null);
      row[index] = value;
    }
    return row;
  }
}

function entriesOf(record: object, index: number): [string, unknown][] {
  if (typeof record !== 'object' || record === null || Array.isArray(record)) {
    const advice = 'for arrays of cells use new Table(columns, rows)';
    throw new LegworkError('BAD_INPUT', `Record ${index + 1} is not an object or a Map; ${advice}`);
  }
  return record instanceof Map ? Array.from(record, ([key, value]) => [String(key), value]) : Object.entries(record);
}

/** The columns and rows of objects or Maps; with `wanted`, those columns only. */
export function rowsOfRecords(records: Iterable<object>, wanted?: readonly string[]): [readonly string[], unknown[][]] {
  if (typeof records?.[Symbol.iterator] !== 'function') {
    throw new LegworkError('BAD_INPUT', "Table.from takes a list of records, such as [{ name: 'Firefly' }]");
  }
  const columns = new RecordColumns();
  const rows = Array.from(records, (record, index) => columns.row(entriesOf(record, index)));
  if (!wanted) return [columns.names, rows];
  const indexes = wanted.map((name) => columns.names.indexOf(name));
  return [wanted, rows.map((row) => indexes.map((index) => row[index]))];
}

const isReady = (cell: unknown) => typeof cell === 'string' || typeof cell === 'number' || cell === null;

/** A row of so many cells, each of a type that a table holds. */
export function fittedRow(row: readonly unknown[], index: number, width: number): Cell[] {
  if (!Array.isArray(row)) {
    throw new LegworkError('BAD_INPUT', `Row ${index + 1} is not an array of cells; for records use Table.from`);
  }
  if (row.length > width) {
    throw new LegworkError('BAD_INPUT', `Row ${index + 1} has ${row.length} cells for ${plural(width, 'column')}`);
  }
  if (row.length === width && row.every(isReady)) return row as Cell[];
  return Array.from({ length: width }, (_, at) => toCell(row[at]));
}

/** What `compute` gives for each record, as cells. */
export function computedCells<T>(
  name: string,
  records: readonly T[],
  compute: (record: T, index: number) => unknown,
  onWarning = warn,
): Cell[] {
  if (typeof name !== 'string' || typeof compute !== 'function') {
    throw new LegworkError(
      'BAD_INPUT',
      "table.with takes a name and a function, as in with('Twice', (row) => row.n * 2)",
    );
  }
  const cells = records.map((record, index) => {
    const value = compute(record, index);
    if (!(value instanceof Promise)) return toCell(value);
    // Its failure would otherwise end the process before this one is seen.
    value.catch(() => {});
    throw new LegworkError('BAD_INPUT', `The function for ${quote(name)} gives a promise; await the values first`);
  });
  const first = cells.findIndex(Number.isNaN);
  if (first >= 0) {
    const advice = 'check the names of the columns, and read text such as $12 with table.numbers';
    onWarning(
      `${quote(name)} is NaN in ${plural(cells.filter(Number.isNaN).length, 'row')}, first in row ${first + 1}; ${advice}`,
    );
  }
  return cells;
}
