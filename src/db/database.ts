import { ambient, LegworkError, warnOfUnknownOptions, withCallerStack } from '../core/index.js';
import { type Cell, Table, type TableRecord } from '../tables/index.js';
import { Connection } from './connection/connection.js';
import {
  CALL_OPTIONS,
  DATABASE_OPTIONS,
  type DatabaseCallOptions,
  type DatabaseOptions,
  INSERT_OPTIONS,
  type InsertOptions,
  ROWS_OPTIONS,
  type RowsOptions,
  SCHEMA_OPTIONS,
  type SchemaOptions,
  TRANSACTION_OPTIONS,
  type TransactionOptions,
} from './connection/options.js';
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
  readonly #connection: Connection;
  readonly #open = ambient.open;
  #closing: Promise<void> | undefined;

  private constructor(connection: Connection) {
    this.#connection = connection;
    this.#open?.add(this);
  }

  /** The same as `openDatabase`. */
  static async open(source: string, options: DatabaseOptions = {}): Promise<Database> {
    warnOfUnknownOptions('openDatabase', options, DATABASE_OPTIONS);
    return new Database(await withCallerStack(Connection.open(source, options)));
  }

  /** Whether the connection was closed or lost. */
  get closed(): boolean {
    return this.#closing !== undefined || this.#connection.closed;
  }

  /**
   * Runs a statement and gives all its rows.
   * @example await db.query('select name from staff where room = ?', [42])
   */
  async query(...statement: SqlArguments<DatabaseCallOptions>): Promise<Table> {
    const [sql, options] = parse(statement);
    return this.#call('query', options, CALL_OPTIONS, async () => {
      const cursor = await this.#connection.read(sql, options, true);
      return new Table(cursor.columns, await cursor.next());
    });
  }

  /**
   * Streams records by cursor, in flat memory.
   * @example for await (const { name } of db.rows('select name from staff')) console.log(name)
   */
  async *rows(...statement: SqlArguments<RowsOptions>): AsyncGenerator<TableRecord, void> {
    const { columns, batches } = await this.#stream('rows', statement);
    const record = recordMaker(columns);
    for await (const batch of batches) for (const row of batch) yield record(row);
  }

  /**
   * As `rows`, but gives the column names first, and then arrays of rows.
   * @example const { columns, batches } = await db.batches('select * from staff')
   */
  async batches(...statement: SqlArguments<RowsOptions>): Promise<RowBatches> {
    return this.#stream('batches', statement);
  }

  /**
   * Runs a statement and gives the number of rows that it changed.
   * @example await db.execute`delete from staff where room = ${42}`
   */
  async execute(...statement: SqlArguments<DatabaseCallOptions>): Promise<number> {
    const [sql, options] = parse(statement);
    return this.#call('execute', options, CALL_OPTIONS, () => this.#connection.execute(sql, options));
  }

  /**
   * Commits what `work` does, or rolls it back if `work` throws. Calls from outside `work` wait until it has ended.
   * @example await db.transaction(async () => { await db.execute('delete from staff'); await db.insert('staff', staff) })
   */
  async transaction<T>(work: (db: Database) => T | Promise<T>, options: TransactionOptions = {}): Promise<T> {
    if (typeof work !== 'function') throw new LegworkError('BAD_INPUT', 'transaction takes the function to run in it');
    return this.#call('transaction', options, TRANSACTION_OPTIONS, () =>
      this.#connection.transaction(() => work(this), options),
    );
  }

  /**
   * Begins a transaction, which holds every later call on this connection until `commit` or `rollback`.
   * @example await db.begin()
   */
  begin(options: TransactionOptions = {}): Promise<void> {
    return this.#call('begin', options, TRANSACTION_OPTIONS, () => this.#connection.begin(options));
  }

  /**
   * Keeps the changes of the transaction that `begin`, or a statement, has begun.
   * @example await db.commit()
   */
  commit(options: DatabaseCallOptions = {}): Promise<void> {
    return this.#call('commit', options, CALL_OPTIONS, () => this.#connection.commit(options));
  }

  /**
   * Undoes the changes of the transaction that `begin`, or a statement, has begun.
   * @example await db.rollback()
   */
  rollback(options: DatabaseCallOptions = {}): Promise<void> {
    return this.#call('rollback', options, CALL_OPTIONS, () => this.#connection.rollback(options));
  }

  /**
   * Loads a table, or records, into the table `name`: all rows or none. Gives their number.
   * @example await db.insert('staff', staff, { create: true })
   */
  async insert(name: string, rows: Table | Iterable<object>, options: InsertOptions = {}): Promise<number> {
    const table = rows instanceof Table ? rows : Table.from(rows);
    return this.#call('insert', options, INSERT_OPTIONS, () => insertTable(this.#connection, name, table, options));
  }

  /** The tables and views: name, schema and type. */
  tables(options: SchemaOptions = {}): Promise<Table> {
    return this.#call('tables', options, SCHEMA_OPTIONS, () => listTables(this.#connection, options));
  }

  /** The columns of a table: name, type, size, scale and nullable. */
  columns(name: string, options: SchemaOptions = {}): Promise<Table> {
    return this.#call('columns', options, SCHEMA_OPTIONS, () => listColumns(this.#connection, name, options));
  }

  /** Closes the connection, rolling back an unfinished transaction. It never fails, and may be called again. */
  close(): Promise<void> {
    this.#closing ??= this.#connection.close().then(() => void this.#open?.delete(this));
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Database { ${this.#connection.label}, ${this.closed ? 'closed' : 'open'} }`;
  }

  /** What every public call does: it warns of unknown options, and its errors lead to the caller's line. */
  #call<T>(name: string, options: object, known: Record<string, true>, work: () => Promise<T>): Promise<T> {
    warnOfUnknownOptions(`db.${name}`, options, known, this.#connection.warn);
    return withCallerStack((async () => work())());
  }

  async #stream(name: string, statement: SqlArguments<RowsOptions>): Promise<RowBatches> {
    const [sql, options] = parse(statement);
    const cursor = await this.#call(name, options, ROWS_OPTIONS, () => this.#connection.read(sql, options, false));
    const next = () => withCallerStack(cursor.next());
    async function* batches() {
      try {
        for (let rows = await next(); rows; rows = await next()) if (rows.length > 0) yield rows;
      } finally {
        await cursor.close();
      }
    }
    return { columns: new Table(cursor.columns).columns, changed: cursor.count, batches: batches() };
  }
}

/**
 * Connects to an ODBC data source by its name, or by a connection string. Needs the optional package `odbc`.
 * @example const db = await openDatabase('Driver=SQLite3;Database=site.db')
 */
export function openDatabase(source: string, options: DatabaseOptions = {}): Promise<Database> {
  return Database.open(source, options);
}
