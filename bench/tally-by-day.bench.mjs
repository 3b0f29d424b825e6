// Sums a million made-up sales by day, from ISO times in no order. Each contestant is a whole process that reads the
// file from the page cache, reads every time as a date, and prints the days in order; its sums are checked to the cent.
// Ten times the size is the same rows ten times over.
import assert from 'node:assert/strict';
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LEGWORK, race, timeProcess } from './measure.mjs';
import { writeSales } from './tally/sales.mjs';

const PANDAS = fileURLToPath(new URL('./tally/by-day.py', import.meta.url));
const MILLER =
  '--icsv --ocsv put $day=sec2gmtdate(gmt2sec($time)) then stats1 -a sum -f amount -g day then sort -f day';

async function checked(program, args, cents, times = 1) {
  const run = await timeProcess(program, args);
  const days = Array.from(run.stdout.matchAll(/^([\d-]+),([\d.]+)$/gm), ([, day, sum]) => [day, Math.round(sum * 100)]);
  const expected = Array.from(cents, ([day, sum]) => [day, sum * times]).sort();
  assert.deepEqual(days, expected, `${program} got the sums wrong`);
  return run;
}

export default async function () {
  const folder = mkdtempSync(join(tmpdir(), 'legwork-bench-'));
  try {
    const file = join(folder, 'sales.csv');
    const cents = writeSales(file, 1_000_000);
    const ours = [LEGWORK, 'tally', 'time', file, '--per', 'day', '--sum', 'amount'];
    const times = await race({
      legwork: () => checked(process.execPath, ours, cents),
      miller: () => checked('mlr', [...MILLER.split(' '), file], cents),
      pandas: () => checked('/usr/bin/python3', [PANDAS, file], cents),
    });
    const bytes = readFileSync(file);
    for (let copy = 1; copy < 10; copy++) appendFileSync(file, bytes.subarray(bytes.indexOf('\n') + 1));
    const { ms, mb } = await checked(process.execPath, ours, cents, 10);
    const fasterPeer = times.miller.ms < times.pandas.ms ? 'miller' : 'pandas';
    const goal = { peer: fasterPeer, speed: 3, mb: 150 };
    return [{ job: 'sum 1,000,000 rows by day', times, goal, tenfold: { ms, mb } }];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
