// The part of the `odbc` package that is used, and the messages that carry calls to the process that hosts it.

/** Type numbers from ODBC's sql.h and sqlext.h. */
export const SQL = {
  CHAR: 1,
  NUMERIC: 2,
  DECIMAL: 3,
  INTEGER: 4,
  SMALLINT: 5,
  FLOAT: 6,
  REAL: 7,
  DOUBLE: 8,
  VARCHAR: 12,
  DATE: 91,
  TIME: 92,
  TIMESTAMP: 93,
  LONGVARCHAR: -1,
  BINARY: -2,
  VARBINARY: -3,
  LONGVARBINARY: -4,
  BIGINT: -5,
  TINYINT: -6,
  BIT: -7,
  WCHAR: -8,
  WVARCHAR: -9,
  WLONGVARCHAR: -10,
  GUID: -11,
} as const;

export type RawCell = string | number | bigint | ArrayBuffer | null;
export type BoundValue = string | number | bigint | boolean | Buffer | null;

export interface RawColumn {
  name: string;
  dataType: number;
  columnSize: number;
  decimalDigits: number;
}

export type BindingRows = RawCell[][] & { columns: RawColumn[]; count: number };

export interface BindingCursor {
  readonly noData: boolean;
  fetch(): Promise<BindingRows>;
  close(): Promise<void>;
}

type Pattern = string | null;

export interface BindingConnection {
  query(sql: string, values: BoundValue[], options: { fetchSize: number }): Promise<BindingCursor>;
  query(sql: string, values: BoundValue[], options: { initialBufferSize: number }): Promise<BindingRows>;
  tables(catalog: Pattern, schema: Pattern, table: Pattern, type: Pattern): Promise<BindingRows>;
  columns(catalog: Pattern, schema: Pattern, table: Pattern, column: Pattern): Promise<BindingRows>;
  setIsolationLevel(level: number): Promise<void>;
  beginTransaction(): Promise<void>;
  commit(): Promise<void>;
  rollback(): Promise<void>;
  close(): Promise<void>;
  /** Since version 2.6. */
  cancel?(): Promise<void>;
}

export interface Binding {
  connect(options: { connectionString: string; fetchArray: true }): Promise<BindingConnection>;
}

export interface RawResult {
  columns: RawColumn[];
  rows: RawCell[][];
  /** In place of the rows, for a query `asText`: all their cells, run together. */
  text?: string;
  /** Rows affected; below 0 where the driver does not say. */
  count: number;
  /** Whether a cursor is open on further rows. */
  more: boolean;
}

export interface Diagnostic {
  state: string;
  code: number;
  message: string;
}

export interface RawFailure {
  message: string;
  diagnostics: Diagnostic[];
}

/** With a `fetchSize`, a query leaves a cursor open. A connection has one cursor at most. */
export type Request =
  | { call: 'load'; binding: string }
  | { call: 'connect'; connectionString: string }
  | {
      call: 'query';
      sql: string;
      values: BoundValue[];
      bufferSize?: number;
      fetchSize?: number | undefined;
      fetchesABatch?: number | undefined;
      asText?: boolean | undefined;
    }
  | { call: 'tables' | 'columns'; catalog: Pattern; schema: Pattern; table: Pattern }
  | { call: 'isolate'; level: number }
  | { call: 'fetch' | 'closeCursor' | 'beginTransaction' | 'commit' | 'rollback' | 'close' };

export type Reply = { result: RawResult } | { failure: RawFailure };
