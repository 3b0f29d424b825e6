export type {
  DatabaseCallOptions,
  DatabaseOptions,
  InsertOptions,
  IsolationLevel,
  RowsOptions,
  SchemaOptions,
  TransactionOptions,
} from './connection/options.js';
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
} from './data-sources/manage.js';
export type { DataSourceScope } from './data-sources/odbc-files.js';
export { type Database, openDatabase, type RowBatches, type SqlArguments } from './database.js';
export { DatabaseError } from './driver/errors.js';
export type { SqlValue } from './sql/statement.js';
