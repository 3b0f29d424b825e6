import { LegworkError } from '../../core/index.js';
import { type Cell, cellText, type Table } from '../../tables/index.js';
import type { Connection } from '../connection/connection.js';
import type { InsertOptions } from '../connection/options.js';
import { sameName } from '../data-sources/ini-file.js';
import { type TargetColumn, unlessRefused } from '../dialects/dialect.js';
import type { BoundValue } from '../driver/binding.js';
import { boundValue, statementOf } from '../sql/statement.js';
import { columnKind } from './column-kind.js';

const SQL_TYPE = /^[a-z][\w ]*(?:\(\d+(?:, ?\d+)?\)[\w ]*)?(?:\[\])?$/i;

function definitions(connection: Connection, table: Table, { types = {}, detectNumbers }: InsertOptions): string {
  const { dialect } = connection;
  const chosen = new Map(Object.entries(types).map(([name, type]) => [table.columnIndex(name), type]));
  const define = (name: string, at: number) => {
    const cells = table.rows.map((row) => row[at] ?? null);
    const type = chosen.get(at) ?? dialect.types[columnKind(name, cells, detectNumbers)];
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

  async function load(): Promise<number> {
    let existing = await (create ? describe().catch(unlessRefused) : describe());
    if (!existing) {
      const creation = `CREATE TABLE ${target} (${definitions(connection, table, options)})`;
      await connection.execute(statementOf(creation), options, `creating "${name}" in`);
      existing = await describe();
    }
    const columns = table.columns.map((column) => matching(column, existing, name));
    const repeated = columns.find((column, at) => columns.indexOf(column) < at);
    if (repeated) {
      throw new LegworkError('BAD_INPUT', `Two columns would go into "${repeated.name}" of "${name}"; leave one out`);
    }
    const head = `INSERT INTO ${target} (${columns.map((column) => dialect.quote(column.name)).join(', ')}) VALUES `;
    const markers = `(${columns.map(() => '?').join(', ')})`;
    const step = Math.max(1, Math.min(500, Math.floor(dialect.insertValues / columns.length)));
    for (let first = 0; first < table.rows.length; first += step) {
      const rows = table.rows.slice(first, first + step);
      const values = rows.flatMap((row, offset) =>
        columns.map((column, at) => valueFor(row[at] ?? null, column, first + offset + 1)),
      );
      const which = rows.length === 1 ? `row ${first + 1}` : `rows ${first + 1} to ${first + rows.length}`;
      const sql = head + rows.map(() => markers).join(', ');
      await connection.execute({ sql, values }, options, `inserting ${which} into "${name}" in`);
    }
    return table.rows.length;
  }
  return connection.transaction(load, { timeout: options.timeout, signal: options.signal });
}
