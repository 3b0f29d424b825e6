export {
  addDataSource,
  changeDataSource,
  type DataSource,
  type DataSourceOptions,
  type DataSourceSettings,
  dataSources,
  odbcDrivers,
  readDataSource,
  removeDataSource,
} from './data-sources.js';
export { type Database, openDatabase, type RowBatches, type SqlArguments } from './database.js';
export { DatabaseError } from './errors.js';
export type { DataSourceScope } from './odbc-files.js';
export type {
  DatabaseCallOptions,
  DatabaseOptions,
  InsertOptions,
  IsolationLevel,
  RowsOptions,
  SchemaOptions,
  TransactionOptions,
} from './options.js';
export type { SqlValue } from './statement.js';
