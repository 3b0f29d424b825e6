// usage: node stream.mjs legwork|odbc CONNECTION SQL   Reads every record, and prints a checksum and peak memory.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const [contestant, connection, sql] = process.argv.slice(2);
const seen = { rows: 0, ids: 0, characters: 0, score: 0 };

function take({ id, name, department, score }) {
  seen.rows++;
  seen.ids += Number(id);
  seen.characters += name.length + department.length;
  seen.score += score;
}

/** The peaks of this process and its children, added up. */
function peakMb() {
  const children = readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').split(' ').filter(Boolean);
  const peak = (pid) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
  return [process.pid, ...children].reduce((sum, pid) => sum + (peak(pid) * 1024) / 1e6, 0);
}

let db;
if (contestant === 'legwork') {
  db = await (await import('legwork/db')).openDatabase(connection);
  for await (const record of db.rows(sql)) take(record);
} else {
  db = await createRequire(import.meta.url)('odbc').connect(`${connection};UseDeclareFetch=1;StepAPI=1`);
  const cursor = await db.query(sql, { fetchSize: 1000 });
  while (!cursor.noData) for (const record of await cursor.fetch()) take(record);
  await cursor.close();
}
console.log(JSON.stringify({ seen, mb: peakMb() }));
await db.close();
