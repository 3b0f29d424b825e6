// Streams a million rows of four columns as records, through `db.rows` and through the bare binding's cursor at 1,000
// rows a fetch, with the driver's own streaming switched on for both. Times are of whole processes, in turns, and a
// checksum of every value is checked. Legwork's memory is its script's peak plus that of the process that holds the
// connection. A tenth of the rows, where starting that process counts for more, shows how time and memory grow.
import { deepStrictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openDatabase } from 'legwork/db';
import { labFolder } from '../test/lab/daemon.mjs';
import { useLabOdbc } from '../test/lab/odbc.mjs';
import { startPostgres } from '../test/lab/postgres.mjs';
import { race, timeProcess } from './measure.mjs';

const ROWS = 1_000_000;
const STREAM = fileURLToPath(new URL('db/stream.mjs', import.meta.url));

async function fill(connection) {
  const db = await openDatabase(connection);
  await db.execute('create table staff (id integer, name varchar(40), department varchar(20), score double precision)');
  await db.execute(
    `insert into staff with recursive g(n) as (select 1 union all select n + 1 from g where n < ${ROWS})
     select n, 'Person ' || (n + 1000000), 'Office ' || (n % 10), (n % 4) / 4.0 from g`,
  );
  await db.close();
}

async function stream(contestant, connection, rows) {
  const sql = `select * from staff where id <= ${rows}`;
  const { ms, stdout } = await timeProcess(process.execPath, [STREAM, contestant, connection, sql]);
  const { seen, mb } = JSON.parse(stdout);
  deepStrictEqual(seen, { rows, ids: (rows * (rows + 1)) / 2, characters: rows * 22, score: rows * 0.375 });
  return { ms, mb };
}

function raceOver(connection, rows) {
  const contestant = (name) => () => stream(name, connection, rows);
  return race({ legwork: contestant('legwork'), odbc: contestant('odbc') }, { rounds: 3, warmUp: 0 });
}

export default async function () {
  const folder = labFolder('odbc');
  useLabOdbc(folder);
  const server = await startPostgres();
  const engines = { SQLite: `Driver=SQLite3;Database=${join(folder, 'site.db')}`, PostgreSQL: server.connection() };
  const results = [];
  try {
    for (const [engine, connection] of Object.entries(engines)) {
      await fill(connection);
      const tenth = await raceOver(connection, ROWS / 10);
      const times = await raceOver(connection, ROWS);
      results.push(
        { job: `stream 100,000 rows from ${engine}`, times: tenth, tenfold: times.legwork },
        { job: `stream 1,000,000 rows from ${engine}`, times, goal: { peer: 'odbc', speed: 0.9 } },
      );
    }
  } finally {
    await server.stop();
    rmSync(folder, { recursive: true });
  }
  return results;
}
