// Results come by position, as ODBC fixes it for SQLTables and SQLColumns; drivers differ in the names.
import { LegworkError } from '../../core/index.js';
import { Table } from '../../tables/index.js';
import type { Connection } from '../connection/connection.js';
import type { SchemaOptions } from '../connection/options.js';
import { sameName } from '../data-sources/ini-file.js';
import type { RawCell } from '../driver/binding.js';

/** The driver takes a name as a LIKE pattern, so it may match others too: the caller filters. */
const pattern = (name: string | undefined) => name?.replace(/[\\']/g, '_') ?? null;

export async function listTables(connection: Connection, options: SchemaOptions): Promise<Table> {
  const request = { call: 'tables', schema: pattern(options.schema), table: null } as const;
  const { rows } = await connection.send(request, 'listing the tables of', options);
  const wanted = ([, schema, name, type]: RawCell[]) =>
    options.schema === undefined
      ? !String(type).startsWith('SYSTEM') && !String(name).startsWith('sqlite_') && schema !== 'information_schema'
      : schema === options.schema;
  const listed = rows.filter(wanted).map(([, schema, name, type]) => [name, schema || null, type]);
  return new Table(['name', 'schema', 'type'], listed);
}

export async function listColumns(connection: Connection, name: string, options: SchemaOptions): Promise<Table> {
  if (typeof name !== 'string' || name === '') throw new LegworkError('BAD_INPUT', 'Give the name of a table');
  const request = { call: 'columns', schema: pattern(options.schema), table: pattern(name) } as const;
  const { rows, columns } = await connection.send(request, 'listing the columns of a table of', options);
  const inSchema = rows.filter(([, schema]) => options.schema === undefined || schema === options.schema);
  const [, schema, table] =
    inSchema.find((row) => row[2] === name) ?? inSchema.find((row) => sameName(String(row[2]), name)) ?? [];
  if (table === undefined) {
    throw new LegworkError(
      'BAD_INPUT',
      `There is no table "${name}"; tables(), or --tables, lists those that there are`,
    );
  }
  const described = inSchema
    .filter((row) => row[1] === schema && row[2] === table)
    .map((row) => {
      const [, , , column, , type, size, , scale, , nullable] = row;
      const details = Object.fromEntries(columns.map((detail, at) => [detail.name, row[at] ?? null]));
      const figures = connection.dialect.declaredSize?.(String(type), details) ?? [size, scale];
      return [column, type, ...figures, Number(nullable) !== 0];
    });
  return new Table(['name', 'type', 'size', 'scale', 'nullable'], described);
}
