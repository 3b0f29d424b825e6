// Tallies a made-up mail log of a million lines (bytes for each pair of hosts), and the same rows as CSV.
// Each contestant is a whole process that reads the file from the page cache; each one's sums are checked against
// those of the generator. awk and Perl split fields and trust them; Legwork also checks the encoding and every number.
// Ten times the size is the same file ten times over.
import assert from 'node:assert/strict';
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LEGWORK, race, timeProcess } from './measure.mjs';
import { writeTraffic } from './tally/traffic.mjs';

const LINES = 1_000_000;
const PATTERN = String.raw`from=<[^@]*@(?<from>[^>]+)> to=<[^@]*@(?<to>[^>]+)> size=(?<size>\d+)`;
const AWK_PRINT = 'END { for (pair in sum) printf "%s,%.0f\\n", pair, sum[pair] }';
const PERL_PRINT = 'END { print "$_,$sum{$_}\\n" for keys %sum }';
const JOBS = {
  log: {
    title: 'a mail log',
    flags: ['--match', PATTERN],
    awk: [
      `$7 ~ /^from=/ { split($7, f, /[@>]/); split($8, t, /[@>]/); sum[f[2] "," t[2]] += substr($9, 6) } ${AWK_PRINT}`,
    ],
    perl: ['-ne', `$sum{"$1,$2"} += $3 if m'${PATTERN}'; ${PERL_PRINT}`],
  },
  csv: {
    title: 'CSV',
    flags: [],
    awk: ['-F,', `NR > 1 { sum[$3 "," $4] += $5 } ${AWK_PRINT}`],
    perl: ['-F,', '-lane', `$sum{"$F[2],$F[3]"} += $F[4] if $. > 1; ${PERL_PRINT}`],
  },
};

async function checked(program, args, sums, times = 1) {
  const run = await timeProcess(program, args);
  const expected = Array.from(sums, ([pair, sum]) => `${pair},${sum * times}`);
  assert.deepEqual(run.stdout.match(/^.*,\d+$/gm).sort(), expected.sort(), `${program} got the sums wrong`);
  return run;
}

async function measure(file, { title, flags, awk, perl }, sums) {
  const ours = [LEGWORK, 'tally', 'from,to', file, '--sum', 'size', ...flags];
  const times = await race({
    legwork: () => checked(process.execPath, ours, sums),
    awk: () => checked('awk', [...awk, file], sums),
    perl: () => checked('perl', [...perl, file], sums),
  });
  const bytes = readFileSync(file);
  const rows = flags.length > 0 ? bytes : bytes.subarray(bytes.indexOf('\n') + 1);
  for (let copy = 1; copy < 10; copy++) appendFileSync(file, rows);
  const { ms, mb } = await checked(process.execPath, ours, sums, 10);
  rmSync(file);
  return { job: `tally ${title}, 1,000,000 lines`, times, goal: { mb: 150 }, tenfold: { ms, mb } };
}

export default async function () {
  const folder = mkdtempSync(join(tmpdir(), 'legwork-bench-'));
  try {
    const results = [];
    for (const [kind, job] of Object.entries(JOBS)) {
      const file = join(folder, `traffic.${kind}`);
      results.push(await measure(file, job, writeTraffic(file, kind, LINES)));
    }
    return results;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
