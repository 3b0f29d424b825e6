// Streams a million rows of four columns as records, through `db.rows` and through the bare binding's cursor at 1,000
// rows a fetch, with the driver's own streaming switched on for both. Times are of whole processes, in turns, and a
// checksum of every value is checked. Legwork's memory is its script's peak plus that of the process that holds the
// connection. Ten times the size reads the same table ten times over in one statement.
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

async function stream(contestant, connection, times = 1) {
  const sql = Array(times).fill('select * from staff').join(' union all ');
  const { ms, stdout } = await timeProcess(process.execPath, [STREAM, contestant, connection, sql]);
  const { seen, mb } = JSON.parse(stdout);
  const rows = ROWS * times;
  deepStrictEqual(seen, { rows, ids: (rows * (ROWS + 1)) / 2, characters: rows * 22, score: rows * 0.375 });
  return { ms, mb };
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
      const contestants = { legwork: () => stream('legwork', connection), odbc: () => stream('odbc', connection) };
      results.push({
        job: `stream 1,000,000 rows from ${engine}`,
        times: await race(contestants, { rounds: 3, warmUp: 0 }),
        goal: { peer: 'odbc', speed: 0.9 },
        tenfold: await stream('legwork', connection, 10),
      });
    }
  } finally {
    await server.stop();
    rmSync(folder, { recursive: true });
  }
  return results;
}
