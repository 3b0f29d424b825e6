// examples/nightly-report.ts from end to end: the practice site, a real database, a report, and a stop by signal.

import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { addDataSource, openDatabase } from '../../src/db/index.js';
import { startPracticeSite } from '../../src/demo/site.js';
import { findStaff } from '../../src/demo/site-staff.js';
import { useLabOdbc } from '../lab/odbc.mjs';
import { startPostgres } from '../lab/postgres.mjs';
import { pagesOf } from '../report/pdf-text.js';
import { legwork, ROOT, scratch } from '../support/run.js';

async function postgresSettings() {
  const server = await startPostgres();
  onTestFinished(() => server.stop());
  const login = { Username: 'rufus', Password: server.password };
  return { Driver: 'PostgreSQL Unicode', Servername: '127.0.0.1', Port: server.port, Database: 'postgres', ...login };
}

test.each([
  ['SQLite', (folder) => ({ Driver: 'SQLite3', Database: join(folder, 'site.db') })],
  ['PostgreSQL', postgresSettings],
])('two nights with %s leave one copy of the directory, and a report', async (_, settings) => {
  const folder = scratch();
  useLabOdbc(folder);
  await addDataSource('site', await settings(folder));
  const site = await startPracticeSite();
  onTestFinished(() => site.close());
  const everyone = findStaff('');
  const file = join(folder, 'report.pdf');

  for (let night = 0; night < 2; night++) {
    const job = legwork(['run', join(ROOT, 'examples/nightly-report.ts'), `${site.url}/staff`, 'site', file]);
    await Promise.race([once(job.child.stdout, 'data'), once(job.child.stderr, 'data')]);
    job.child.kill('SIGTERM');
    expect(await job).toMatchObject({
      status: 0,
      stderr: '',
      stdout: `Stored ${everyone.length} people in 5 departments\n`,
    });
  }

  const db = await openDatabase('site');
  onTestFinished(() => db.close());
  const stored = await db.query('select "Name", "Extension" from staff');
  expect(stored.rows.sort()).toEqual(everyone.map(({ name, extension }) => [name, extension]).sort());
  const text = pagesOf(file).join('');
  expect(text).toContain('Staff by department');
  expect(everyone.filter(({ name }) => !text.includes(name))).toEqual([]);
});
