// Results come by position, as ODBC fixes it for SQLTables and SQLColumns; drivers differ in the names.
import { LegworkError } from '../../core/index.js';
import { Table } from '../../tables/index.js';
import type { Connection } from '../connection/connection.js';
import type { SchemaOptions } from '../connection/options.js';
import { sameName } from '../data-sources/ini-file.js';
import type { RawCell } from '../driver/binding.js';

/** The driver takes a name as a LIKE pattern, so it may match others too: the caller filters. */
const pattern = (name: string | undefined) => name?.replace(/[\\']/g, '_') ?? null;

/** Where to look, as the driver wants it said, and the schema that the rows must be of. */
async function placeOf(connection: Connection, options: SchemaOptions) {
  const sql = connection.dialect.currentCatalog;
  if (!sql) return { place: { catalog: null, schema: pattern(options.schema) }, schema: options.schema };
  const inUse = async () =>
    (await connection.send({ call: 'query', sql, values: [] }, 'reading from', options)).rows[0]?.[0];
  const schema = options.schema ?? (await inUse())?.toString();
  return { place: { catalog: schema ?? null, schema: null }, schema };
}

const schemaOf = ({ dialect }: Connection, row: RawCell[]) => row[dialect.currentCatalog ? 0 : 1];

export async function listTables(connection: Connection, options: SchemaOptions): Promise<Table> {
  const { place, schema: wantedSchema } = await placeOf(connection, options);
  const request = { call: 'tables', ...place, table: null } as const;
  const { rows } = await connection.send(request, 'listing the tables of', options);
  const all = rows.map((row) => [row[2] ?? null, schemaOf(connection, row) || null, row[3] ?? null]);
  const wanted = ([name, schema, type]: RawCell[]) =>
    wantedSchema === undefined
      ? !String(type).startsWith('SYSTEM') && !String(name).startsWith('sqlite_') && schema !== 'information_schema'
      : schema === wantedSchema;
  return new Table(['name', 'schema', 'type'], all.filter(wanted));
}

export async function listColumns(connection: Connection, name: string, options: SchemaOptions): Promise<Table> {
  if (typeof name !== 'string' || name === '') throw new LegworkError('BAD_INPUT', 'Give the name of a table');
  const { place, schema: wantedSchema } = await placeOf(connection, options);
  const request = { call: 'columns', ...place, table: pattern(name) } as const;
  const { rows, columns } = await connection.send(request, 'listing the columns of a table of', options);
  const inSchema = rows.filter((row) => wantedSchema === undefined || schemaOf(connection, row) === wantedSchema);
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
