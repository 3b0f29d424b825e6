import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { LEGWORK, ROOT, run, scratch } from '../support/run.js';

function underHeap(megabytes, args, pieces = []) {
  const running = run(process.execPath, [`--max-old-space-size=${megabytes}`, ...args], { input: null, cwd: ROOT });
  Readable.from(pieces).pipe(running.child.stdin);
  return running;
}

/** `start`, then `count` items in blocks, then `end`. */
function* text(start, item, count = Infinity, end = '') {
  yield start;
  for (let at = 0; at < count; at += 1000) yield Array.from({ length: 1000 }, (_, next) => item(at + next)).join('');
  yield end;
}

const TALLY = [LEGWORK, 'tally', '1'];
const CHART = [LEGWORK, 'chart'];
const WIDE = 'x'.repeat(1000);

test.each([
  ['a line', 96, TALLY, text('', () => WIDE), /line 1: the line is over 32.0 MB/],
  ['a quoted cell', 96, TALLY, text('k\n"', () => '\n'.repeat(100)), /line 2: .* not closed within 32.0 MB/],
  ['a JSON value', 96, TALLY, text('{"k":[', () => '123456,\n'.repeat(10)), /line 1: one JSON value is over 32.0 MB/],
  ['columns of CSV', 96, TALLY, text('', () => 'a,'.repeat(100), 1e5), /more than 20000 columns/],
  ['columns of JSON', 96, TALLY, text('[[', () => '1,'.repeat(100), 1e5, '1]]'), /more than 20000 columns/],
  ['groups', 384, TALLY, text('k\n', (at) => `g${at}\n`), /more than 1,?000,?000 groups/],
  [
    'groups by three columns',
    96,
    [LEGWORK, 'tally', '1,2,3'],
    text('a,b,c\n', (at) => `a${at},b${at},c${at}\n`),
    /no room/,
  ],
  ['long groups', 96, TALLY, text('k\n', (at) => `${WIDE}${at}\n`), /no room for more than .* groups/],
  ['a table of short cells', 128, CHART, text('k,n\n', (at) => `g${at},${at}\n`), /too large to hold/],
  ['a table of long cells', 96, CHART, text('k,n\n', (at) => `東${WIDE},${at}\n`), /too large to hold/],
  ['values in a chart', 256, CHART, text('k,n\n', (at) => `g${at},1\n`, 201_000), /takes 100 series and 200000 values/],
  ['bars', 256, CHART, text('k,n\n', (at) => `g${at},1\n`, 20_000), /more than 16384 pixels tall/],
  ['pixels', 96, [...CHART, '--width', '16000', '--height', '16000'], ['k,n\na,1\n'], /50 million in all/],
])('the limit on %s holds under a heap of %i MB', async (_, megabytes, args, pieces, message) => {
  const { status, stderr } = await underHeap(megabytes, args, pieces);
  expect({ status, stderr }).toEqual({ status: 65, stderr: expect.stringMatching(message) });
});

test('the limit on a pivot holds under a small heap', async () => {
  const script = `import { Table } from 'legwork/tables';
    const table = new Table(['a', 'b'], Array.from({ length: 20_000 }, (_, at) => [at, at]));
    try { table.pivot('a', 'b'); } catch (error) { console.log(error.code); }`;
  expect((await underHeap(96, ['--input-type=module', '-e', script])).stdout).toBe('LIMIT\n');
});

test.each([
  ['an array', '[', ']', 'k,count\na,600001\n'],
  ['a wrapper', '{"data":[', ']}', 'k,count\na,600001\n'],
  ['one cell', '[{"k":"b","list":[', ']}]', 'k,count\nb,1\n'],
])('24 MB of JSON on one line, as %s, is tallied under a small heap', async (_, start, end, stdout) => {
  const record = '{"k":"a","bytes":1234,"to":"freedonia"}';
  const pieces = text(start, () => `${record},`, 600_000, record + end);
  expect(await underHeap(96, TALLY, pieces)).toMatchObject({ status: 0, stdout });
});

test.each([
  [30_000, 'saved'],
  [200_000, 'LIMIT'],
])('under a small heap, a workbook of %i rows gives %s', async (rows, outcome) => {
  const script = `import { Table } from 'legwork/tables';
    const table = new Table(['a', 'b', 'c', 'd'], Array.from({ length: ${rows} }, (_, at) => [at, 'row ' + at, '2024-03-01', at / 8]));
    console.log(await table.save(process.argv[1]).then(() => 'saved', (error) => error.code));`;
  const { stdout } = await underHeap(128, ['--input-type=module', '-e', script, join(scratch(), 'large.xlsx')]);
  expect(stdout).toBe(`${outcome}\n`);
});

test('labels do not keep the rest of the file in memory', async () => {
  const filler = `x,${'y'.repeat(16_000)}\n`;
  const pieces = text('k,filler\n', (at) => `a label that is rather long ${at},\n${filler}`, 8000);
  const { status, stdout } = await underHeap(96, TALLY, pieces);
  expect({ status, lines: stdout.split('\n').length }).toEqual({ status: 0, lines: 8003 });
});

test('a table read from a log does not keep the other lines in memory', async () => {
  const pieces = text('', (at) => `host=a.rather.long.name n=${at}\n${WIDE.repeat(16)}\n`, 8000);
  const args = [...CHART, '--format', 'text', '--match', String.raw`^host=(?<host>\S+) n=(?<n>\d+)`];
  const { status, stdout } = await underHeap(96, args, pieces);
  expect({ status, lines: stdout.split('\n').length }).toEqual({ status: 0, lines: 8001 });
});
