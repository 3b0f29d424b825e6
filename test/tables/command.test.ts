import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { LEGWORK, legwork, ROOT, scratch } from '../support/run.js';
import { inTerminal } from '../support/terminal.js';

const tally = (args, input) => legwork(['tally', ...args], { input });

function saved(content) {
  const file = join(scratch(), 'rows.csv');
  writeFileSync(file, content);
  return file;
}

test('a log becomes traffic for each pair of hosts, and the other lines are counted', async () => {
  const log = 'a -> b 10\nrestarted\nc -> b 5\na -> b 1\nd -> e 2\ne -> d 1\n';
  const match = String.raw`(?<from>\w+) -> (?<to>\w+) (?<bytes>\d+)`;
  expect(await tally(['from,to', '--match', match, '--sum', 'bytes', '--top', '2'], log)).toMatchObject({
    status: 0,
    stdout: 'from,to,sum of bytes\na,b,11\nc,b,5\nOther,Other,3\n',
    stderr: 'warning: 1 line did not match, of 6 in standard input; the first is line 2\n',
  });
});

test('a pipe between two commands loses nothing', async () => {
  const labels = ['=1+1', "'=x", ' padded ', '', 'a;b', '0042'];
  const first = await tally(['2024'], JSON.stringify(labels.map((label) => ({ 2024: label }))));
  expect(first.stdout).toContain("\n'=1+1,1\n");
  const second = await tally(['2024', '-', '--format', 'json'], first.stdout);
  expect(JSON.parse(second.stdout)).toEqual(labels.map((label) => ({ 2024: label, count: 1 })));
});

test('what is ambiguous exits 65 with one line, and its flag settles it', async () => {
  const file = saved('k;n\na;1.234\n');
  expect(await tally(['k', file, '--sum', 'n'], '')).toMatchObject({
    status: 65,
    stdout: '',
    stderr: expect.stringMatching(/^legwork: .*rows.csv line 2, column "n": .*--decimal.*\n$/),
  });
  expect((await tally(['k', file, '--sum', 'n', '--decimal', ','], '')).stdout).toBe('k,sum of n\na,1234\n');
});

test('every input flag reaches the reader', async () => {
  const input = Buffer.from(`junk\n"\xff:2\n'=b:n/a\nTotal:2\n`, 'latin1');
  const flags = '--encoding windows-1251 --separator : --no-header --skip 1 --skip-last 1 --no-quotes --raw-input';
  const result = await tally(`1 --max 2 --gap n/a --input-format csv --raw ${flags}`.split(' '), input);
  expect(result).toMatchObject({ stdout: `column1,max of column2\n"""я",2\n'=b,\n`, stderr: '' });
  expect((await tally(['column3', '--header', '--ragged'], 'a,1\nb,2,x\n')).stdout).toBe('column3,count\nx,1\n');
  expect((await tally(['t ms', '--header-rows', '2'], 'k,t\n,ms\na,5\n')).stdout).toBe('t ms,count\n5,1\n');
});

test('a wrong column is reported without waiting for the end of the input', async () => {
  const running = tally(['Team'], null);
  running.child.stdin.write(`Name,Dept\n${'a,b\n'.repeat(500)}`);
  expect(await running).toMatchObject({ status: 65, stderr: expect.stringContaining('columns are "Name", "Dept"') });
});

test('a terminal gets aligned text that fits, with control characters spelt out', async () => {
  const file = saved(`k\n東京\n東京\n\x1b[2J${'long '.repeat(20)}\n`);
  const terminal = inTerminal([LEGWORK, 'tally', 'k', file], { cols: 24 });
  await terminal.shows(/^k +count\n-{17} {2}-{5}\n東京 {19}2\n\\x1b\[2Jlong long… {6}1$/);
});

test('with no file, a terminal is not waited on', async () => {
  const terminal = inTerminal([LEGWORK, 'tally', 'k']);
  await terminal.shows(/name a file, or pipe them in/);
});

test('the example pairs events by message id, and charts the delays', async () => {
  const cwd = scratch();
  const { stdout, status } = await legwork(['run', join(ROOT, 'examples/delivery-times.ts')], { cwd });
  expect(status).toBe(0);
  expect(stdout.split('\n').slice(2, -1)).toEqual([
    'sylvania.example      60    120',
    'casablanca.example    42     64',
    'huxley.example        15     31',
    'freedonia.example      4      7',
    'Not yet delivered: 1. Sent before the log begins: 1.',
  ]);
  expect(PNG.sync.read(readFileSync(join(cwd, 'delivery-times.png'))).width).toBe(800);
});

test('the flags for time, shape and choice reach the tally, over several files', async () => {
  const first = saved('at,site,price\n01/03/2024 23:30Z,A,$1.50\n01/03/2024 10:00Z,B,$9\n');
  const second = 'price,site,at\n$2.50,A,02/03/2024 10:00Z\n$1,C,02/03/2024 10:00Z\n';
  const flags =
    '--per day --dates dmy --timezone Asia/Tokyo --across site --mean price --where site!=C --sort at --descending';
  expect(await tally(['at', first, '-', ...flags.split(' '), '--format', 'markdown'], second)).toMatchObject({
    stdout: '| at | A | B |\n| --- | ---: | ---: |\n| 2024-03-02 | $2.00 |  |\n| 2024-03-01 |  | $9.00 |\n',
    stderr: '',
  });
  expect((await tally(['price', first, '--bins', '0,5,10', '--sum', 'price', '--units'], '')).stdout).toBe(
    'price,sum of price\n$0–$5,$1.50\n$5–$10,$9.00\n',
  );
});
