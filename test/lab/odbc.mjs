// Points this process and its children at the lab's build of the binding, and at ODBC settings of their own.
import { existsSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const MODULES = fileURLToPath(new URL('odbc/node_modules', import.meta.url));

// Debian's own entries have the PostgreSQL driver log every statement to /tmp.
const DRIVERS = `[SQLite3]
Description=SQLite3 ODBC Driver
Driver=libsqlite3odbc.so

[PostgreSQL ANSI]
Driver=psqlodbca.so

[PostgreSQL Unicode]
Driver=psqlodbcw.so

[MariaDB Unicode]
Driver=libmaodbc.so
`;

/** Keeps the drivers and the data sources in `folder`, so that the machine's own are neither read nor changed. */
export function useLabOdbc(folder) {
  if (!existsSync(join(MODULES, 'odbc'))) throw new Error('The ODBC binding is not built; run scripts/install-peers');
  writeFileSync(join(folder, 'odbcinst.ini'), DRIVERS);
  Object.assign(process.env, { NODE_PATH: MODULES, ODBCSYSINI: folder, ODBCINI: join(folder, 'user.ini') });
  // NODE_PATH is otherwise read only as a process starts.
  Module._initPaths();
}
