import { LegworkError } from '../../core/index.js';
import { type Cell, cellText, type Table } from '../../tables/index.js';
import type { Connection } from '../connection/connection.js';
import type { InsertOptions } from '../connection/options.js';
import { sameName } from '../data-sources/ini-file.js';
import { type Dialect, type TargetColumn, unlessRefused } from '../dialects/dialect.js';
import type { BoundValue } from '../driver/binding.js';
import { boundValue } from '../sql/statement.js';
import { columnKind } from './column-kind.js';

const SQL_TYPE = /^[a-z][\w ]*(?:\(\d+(?:, ?\d+)?\)[\w ]*)?(?:\[\])?$/i;

const ISO_MOMENT = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d:\d\d)$/;
const MOST_ROWS_A_STATEMENT = 500;
/** Servers limit the size of a statement with its values: MariaDB to 16 MB, unless it is told otherwise. */
const MOST_CHARACTERS_A_STATEMENT = 1_000_000;

function typeFor(dialect: Dialect, name: string, cells: Cell[], detectNumbers: boolean | undefined): string {
  const kind = columnKind(name, cells, detectNumbers);
  if (kind !== 'decimal' || !dialect.decimalType) return dialect.types[kind];
  let [whole, decimals] = [0, 0];
  for (const cell of cells) {
    const digits = /^-?(\d*)\.?(\d*)$/.exec(String(cell ?? ''));
    if (!digits) return dialect.types.decimal;
    whole = Math.max(whole, digits[1]?.length ?? 0);
    decimals = Math.max(decimals, digits[2]?.length ?? 0);
  }
  return dialect.decimalType(whole, decimals);
}

/** How many rows, from `first` on, go into one statement. */
function rowsToSend({ rows, columns }: Table, first: number, { insertValues }: Dialect): number {
  const most = Math.min(MOST_ROWS_A_STATEMENT, Math.floor(insertValues / columns.length), rows.length - first);
  let count = 0;
  for (let size = 0; count < most; count++) {
    for (const cell of rows[first + count] ?? [])
      size += typeof cell === 'string' || cell instanceof Uint8Array ? cell.length : 8;
    if (size > MOST_CHARACTERS_A_STATEMENT) break;
  }
  return Math.max(count, 1);
}

function definitions(connection: Connection, table: Table, { types = {}, detectNumbers }: InsertOptions): string {
  const { dialect } = connection;
  const chosen = new Map(Object.entries(types).map(([name, type]) => [table.columnIndex(name), type]));
  const define = (name: string, at: number) => {
    const cells = table.rows.map((row) => row[at] ?? null);
    const type = chosen.get(at) ?? typeFor(dialect, name, cells, detectNumbers);
    if (SQL_TYPE.test(type)) return `${dialect.quote(name)} ${type}`;
    throw new LegworkError(
      'BAD_INPUT',
      `"${type}" is not an SQL type such as date or varchar(20), for column "${name}"`,
    );
  };
  return table.columns.map(define).join(', ');
}

function matching(name: string, existing: TargetColumn[], tableName: string): TargetColumn {
  const column = existing.find((other) => other.name === name) ?? existing.find((other) => sameName(other.name, name));
  if (column) return column;
  const names = existing.map((other) => other.name).join(', ');
  throw new LegworkError('BAD_INPUT', `The table "${tableName}" has no column "${name}"; it has ${names}`);
}

/** Left to the database, a number on its way into text would be rounded, and a gap would be no valid number. */
function forColumn(cell: Cell, column: TargetColumn): Cell {
  if (column.holds === 'no text') return cell === '' ? null : cell;
  return column.holds === 'text' && (typeof cell === 'number' || typeof cell === 'boolean') ? cellText(cell) : cell;
}

function valueFor(cell: Cell, column: TargetColumn, row: number): BoundValue {
  const place = () => `Row ${row}, column "${column.name}",`;
  const value = boundValue(forColumn(cell, column), place);
  if (typeof value !== 'string' || !column.rounds?.(value)) return value;
  throw new LegworkError('BAD_INPUT', `${place()} has more digits than the database would keep; use a TEXT column`);
}

/** Loads every row or none, and gives their number. */
export async function insertTable(
  connection: Connection,
  name: string,
  table: Table,
  options: InsertOptions,
): Promise<number> {
  const { dialect } = connection;
  const { schema, create } = options;
  const path = schema === undefined ? [name] : [schema, name];
  if (path.some((part) => typeof part !== 'string' || part === '')) {
    throw new LegworkError('BAD_INPUT', 'Give the name of the table to insert into, and then its rows');
  }
  if (table.columns.length === 0) {
    if (!create) return 0;
    throw new LegworkError('BAD_INPUT', `Cannot create "${name}" from rows that have no columns`);
  }
  const target = path.map(dialect.quote).join('.');
  const describe = () => connection.targetColumns(path, options);

  async function describeOrCreate(): Promise<TargetColumn[]> {
    const existing = await (create ? describe().catch(unlessRefused) : describe());
    if (existing) return existing;
    const creation = `CREATE TABLE ${target} (${definitions(connection, table, options)})`;
    await connection.createTable(creation, options, `creating "${name}" in`);
    return describe();
  }

  async function load(existing: TargetColumn[]): Promise<number> {
    const columns = table.columns.map((column) => matching(column, existing, name));
    const repeated = columns.find((column, at) => columns.indexOf(column) < at);
    if (repeated) {
      throw new LegworkError('BAD_INPUT', `Two columns would go into "${repeated.name}" of "${name}"; leave one out`);
    }
    const head = `INSERT INTO ${target} (${columns.map((column) => dialect.quote(column.name)).join(', ')}) VALUES `;
    const markers = `(${columns.map(() => '?').join(', ')})`;
    for (let first = 0, count = 0; first < table.rows.length; first += count) {
      count = rowsToSend(table, first, dialect);
      const rows = table.rows.slice(first, first + count);
      const values = rows.flatMap((row, offset) =>
        columns.map((column, at) => valueFor(row[at] ?? null, column, first + offset + 1)),
      );
      const which = rows.length === 1 ? `row ${first + 1}` : `rows ${first + 1} to ${first + rows.length}`;
      const sql = head + rows.map(() => markers).join(', ');
      const isMoment = (at: number) => columns[at % columns.length]?.isMoment && ISO_MOMENT.test(String(values[at]));
      const moments = [...values.keys()].filter(isMoment);
      await connection.execute({ sql, values, moments }, options, `inserting ${which} into "${name}" in`);
    }
    return table.rows.length;
  }
  // Where a new table cannot be rolled back, it is made first, which spares a second connection.
  const made = create && dialect.transactions?.commitsOnDefinition ? await describeOrCreate() : undefined;
  const limits = { timeout: options.timeout, signal: options.signal };
  return connection.transaction(async () => load(made ?? (await describeOrCreate())), limits);
}
