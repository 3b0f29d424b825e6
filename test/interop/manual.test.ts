// The manual's examples that need the ODBC binding. test/kit/manual.test.ts runs the others.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RUNNABLE } from '../kit/manual/blocks.js';
import { runBlock } from '../kit/manual/run-block.js';
import { useLabOdbc } from '../lab/odbc.mjs';
import { scratch } from '../support/run.js';

test.each(RUNNABLE.filter(({ needsDatabase }) => needsDatabase))('the example at $place runs', async (block) => {
  const folder = scratch();
  useLabOdbc(folder);
  // A driver opens its own sockets, which cannot be turned to loopback, so only SQLite's is installed.
  writeFileSync(join(folder, 'odbcinst.ini'), '[SQLite3]\nDriver=libsqlite3odbc.so\n');
  writeFileSync(join(folder, 'odbc.ini'), '[site]\nDriver=SQLite3\nDatabase=site.db\n');
  expect((await runBlock(block)).fault).toBeUndefined();
});
