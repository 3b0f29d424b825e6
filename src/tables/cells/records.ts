import { LegworkError } from '../../core/index.js';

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
