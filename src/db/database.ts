import { ambient, LegworkError, signalFor, timeoutOption } from '../core/index.js';
import { type Cell, Table, type TableRecord } from '../tables/index.js';
import { Connection } from './connection/connection.js';
import {
  type DatabaseCallOptions,
  type DatabaseOptions,
  type InsertOptions,
  isolationLevel,
  type RowsOptions,
  type SchemaOptions,
  type TransactionOptions,
} from './connection/options.js';
import { resolveTarget } from './connection/target.js';
import { DriverProcess, findBinding } from './driver/driver-process.js';
import { type SqlValue, type Statement, statementOf, statementOfTemplate } from './sql/statement.js';
import { listColumns, listTables } from './table-calls/catalogue.js';
import { insertTable } from './table-calls/insert.js';

/** A statement with `?` markers and their values, or a tagged template. */
export type SqlArguments<Options> =
  | [sql: string, params?: readonly SqlValue[], options?: Options]
  | [template: TemplateStringsArray, ...values: (SqlValue | readonly SqlValue[])[]];

/** A result to read in flat memory. Read `batches` to its end or leave its loop: either frees the connection. */
export interface RowBatches {
  /** Empty for a statement that gives no rows. */
  columns: string[];
  /** For a statement that gives no rows, how many it changed. */
  changed: number;
  batches: AsyncGenerator<Cell[][], void>;
}

/** How long a close waits for the calls in progress and for the server, before it drops the connection. */
const CLOSE_WAIT = 2000;

function parse<Options>([sql, ...rest]: SqlArguments<Options>): [Statement, Partial<Options>] {
  if (Array.isArray(sql) && 'raw' in sql) return [statementOfTemplate(sql as TemplateStringsArray, rest), {}];
  return [statementOf(sql as string, (rest[0] ?? []) as unknown[]), (rest[1] ?? {}) as Partial<Options>];
}

function recordMaker(columns: string[]): (row: Cell[]) => TableRecord {
  // A copy of this has every key as its own, so that `__proto__` is a column like any other.
  const blank: TableRecord = Object.fromEntries(columns.map((name) => [name, null]));
  return (row) => {
    const record = { ...blank };
    for (let at = 0; at < columns.length; at++) record[columns[at] as string] = row[at] as Cell;
    return record;
  };
}

/**
 * An open connection, as `openDatabase` gives it. `query`, `rows`, `batches` and `execute` are also template tags.
 * @example await db.query`select * from staff where name = ${name}`
 */
export class Database implements AsyncDisposable {
  readonly #driver: DriverProcess;
  readonly #connection: Connection;
  readonly #label: string;
  readonly #open = ambient.open;
  #closing: Promise<void> | undefined;

  private constructor(driver: DriverProcess, connection: Connection, label: string) {
    this.#driver = driver;
    this.#connection = connection;
    this.#label = label;
    this.#open?.add(this);
  }

  /** The same as `openDatabase`. */
  static async open(source: string, options: DatabaseOptions = {}): Promise<Database> {
    const timeout = timeoutOption('timeout', options.timeout, 300_000);
    const connectTimeout = timeoutOption('connectTimeout', options.connectTimeout, Math.min(timeout, 15_000));
    const level = isolationLevel(options.isolation);
    const wait = { doing: 'connecting to', timeout: connectTimeout, signal: signalFor(options.signal) };
    const target = await resolveTarget(source, options);
    const binding = findBinding();
    const driver = new DriverProcess(target, options.trace);
    try {
      // Starting the process is no part of the time that the server has.
      await driver.send({ call: 'load', binding }, { ...wait, timeout: Math.max(connectTimeout, 15_000) });
      await driver.send({ call: 'connect', connectionString: target.connectionString }, wait);
      for (const sql of target.dialect.setup ?? []) await driver.send({ call: 'query', sql, values: [] }, wait);
      if (level && !target.dialect.alwaysSerializable) await driver.send({ call: 'isolate', level }, wait);
    } catch (error) {
      await driver.end('the connection failed');
      throw error;
    }
    return new Database(driver, new Connection(driver, target.dialect, timeout), target.label);
  }

  /** Whether the connection was closed or lost. */
  get closed(): boolean {
    return this.#closing !== undefined || this.#driver.closed;
  }

  /**
   * Runs a statement and gives all its rows.
   * @example await db.query('select name from staff where room = ?', [42])
   */
  async query(...statement: SqlArguments<DatabaseCallOptions>): Promise<Table> {
    const cursor = await this.#connection.open(...parse(statement), true);
    return new Table(cursor.columns, await cursor.next());
  }

  /**
   * Streams records by cursor, in flat memory.
   * @example for await (const { name } of db.rows('select name from staff')) console.log(name)
   */
  async *rows(...statement: SqlArguments<RowsOptions>): AsyncGenerator<TableRecord, void> {
    const { columns, batches } = await this.batches(...statement);
    const record = recordMaker(columns);
    for await (const batch of batches) for (const row of batch) yield record(row);
  }

  /**
   * As `rows`, but gives the column names first, and then arrays of rows.
   * @example const { columns, batches } = await db.batches('select * from staff')
   */
  async batches(...statement: SqlArguments<RowsOptions>): Promise<RowBatches> {
    const cursor = await this.#connection.open(...parse(statement), false);
    async function* batches() {
      try {
        for (let rows = await cursor.next(); rows; rows = await cursor.next()) if (rows.length > 0) yield rows;
      } finally {
        await cursor.close();
      }
    }
    return { columns: new Table(cursor.columns).columns, changed: Math.max(cursor.count, 0), batches: batches() };
  }

  /**
   * Runs a statement and gives the number of rows that it changed.
   * @example await db.execute`delete from staff where room = ${42}`
   */
  async execute(...statement: SqlArguments<DatabaseCallOptions>): Promise<number> {
    return this.#connection.execute(...parse(statement));
  }

  /**
   * Commits what `work` does, or rolls it back if `work` throws. Calls from outside `work` wait until it has ended.
   * @example await db.transaction(async () => { await db.execute('delete from staff'); await db.insert('staff', staff) })
   */
  async transaction<T>(work: (db: Database) => T | Promise<T>, options: TransactionOptions = {}): Promise<T> {
    if (typeof work !== 'function') throw new LegworkError('BAD_INPUT', 'transaction takes the function to run in it');
    return this.#connection.transaction(() => work(this), options);
  }

  /**
   * Loads a table, or records, into the table `name`: all rows or none. Gives their number.
   * @example await db.insert('staff', staff, { create: true })
   */
  async insert(name: string, rows: Table | Iterable<object>, options: InsertOptions = {}): Promise<number> {
    return insertTable(this.#connection, name, rows instanceof Table ? rows : Table.from(rows), options);
  }

  /** The tables and views: name, schema and type. */
  tables(options: SchemaOptions = {}): Promise<Table> {
    return listTables(this.#connection, options);
  }

  /** The columns of a table: name, type, size, scale and nullable. */
  columns(name: string, options: SchemaOptions = {}): Promise<Table> {
    return listColumns(this.#connection, name, options);
  }

  /** Closes the connection, rolling back an unfinished transaction. It never fails, and may be called again. */
  close(): Promise<void> {
    this.#closing ??= this.#driver.close(CLOSE_WAIT).then(() => void this.#open?.delete(this));
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Database { ${this.#label}, ${this.closed ? 'closed' : 'open'} }`;
  }
}

/**
 * Connects to an ODBC data source by its name, or by a connection string. Needs the optional package `odbc`.
 * @example const db = await openDatabase('Driver=SQLite3;Database=site.db')
 */
export function openDatabase(source: string, options: DatabaseOptions = {}): Promise<Database> {
  return Database.open(source, options);
}
