import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LEGWORK, legwork, ROOT, run, scratch } from '../support/run.js';
import { inTerminal } from '../support/terminal.js';
import { barsOf, decode, disproportion } from './pixels.mjs';

const VOTES = 'Language,Votes\nPerl,45\nTcl,10\nJS,20\nVB,25\n';

function error(bytes, values) {
  const lengths = barsOf(decode(bytes), '#0072b2').map(({ length }) => length);
  return disproportion(lengths, values);
}

test('a pipe gets PNG bytes, from the rows that tally pipes in', async () => {
  const tally = await legwork(['tally', 'status'], { input: 'status\n200\n404\n200\n200\n' });
  const chart = await legwork(['chart'], { input: tally.stdout });
  expect(chart).toMatchObject({ status: 0, stderr: '' });
  expect(error(chart.bytes, [3, 1])).toBeLessThanOrEqual(1);
});

test('-o writes the format that the name asks for', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'sales.csv'), '\ufeffRegion;Net;Gross\r\nNord;1.234,5;9\r\nSüd;617,25;9\r\n');
  for (const file of ['a.png', 'b.SVG']) {
    const flags = ['--values', 'net', '--title', 'Sales', '--width', '400', '--height', '300', '-o', file];
    expect(await legwork(['chart', 'sales.csv', ...flags], { cwd })).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });
  }
  expect(error(readFileSync(join(cwd, 'a.png')), [2, 1])).toBeLessThanOrEqual(1);
  expect(readFileSync(join(cwd, 'b.SVG'), 'utf8')).toMatch(/^<svg .*width="400" height="300".*>1,234\.5<\/text>/s);
});

test('a tally by two columns is charted in the order of time, with the flags for shares and targets', async () => {
  const input = 'site,day\nB,2024-03-02\nA,2024-03-02\nA,2024-03-02\nA,2024-03-02\nA,2024-03-01\n';
  const tally = await legwork(['tally', 'site,day'], { input });
  const flags = ['--series', 'site', '--percent', '--decimals', '1', '--locale', 'de', '--target', '90%'];
  const { stdout, stderr } = await legwork(['chart', ...flags, '--format', 'text'], { input: tally.stdout });
  expect({ stderr, stdout: stdout.replace(/[█░╌]{2,}/g, '').replaceAll('\u00a0', '') }).toEqual({
    stderr: '',
    stdout: '█ A  ░ B\n\n2024-03-01 │ 100,0% 0,0%\n2024-03-02 │ 75,0% 25,0%\nTarget     │ 90%\n',
  });
});

test('a total gets one warning, and --totals keep draws it', async () => {
  const input = 'Region,Sales\nTotal,35\nNorth,30\nSouth,5\n';
  expect(await legwork(['chart', '--type', 'pie', '--format', 'text'], { input })).toMatchObject({
    stdout: expect.stringMatching(/^North .* 30 \(85.7%\)\n/),
    stderr: expect.stringMatching(/^warning: .*line 2: the row "Total" is a total .*\n$/),
  });
  const kept = await legwork(['chart', '--totals', 'keep', '--format', 'text'], { input });
  expect(kept).toMatchObject({ stdout: expect.stringMatching(/^Total /), stderr: '' });
});

test('-o with .pdf writes a page', async () => {
  const cwd = scratch();
  expect(await legwork(['chart', '-o', 'votes.pdf'], { cwd, input: VOTES })).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(cwd, 'votes.pdf')).toString('latin1', 0, 5)).toBe('%PDF-');
});

test('a terminal gets bars of text as wide as itself', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'votes.csv'), `${VOTES}\x1b[2Jx,1\n`);
  const terminal = inTerminal([LEGWORK, 'chart', 'votes.csv'], { cwd, cols: 50 });
  await terminal.shows(/^Perl +│█{36} 45\nTcl +│█{8} 10\n.*\\x1b\[2Jx │/s);
  expect(await terminal.exited).toBe(0);
});

test.each([
  [[], '', 65, /no data|empty|no rows/],
  [[], 'Language,Votes\nPerl,45\nTcl,lots\n', 65, /line 3, column "Votes": "lots" is not a number/],
  [['--width', '100000'], VOTES, 65, /width must be/],
  [['--type', 'radar'], VOTES, 64, /bar, line, pie/],
])('%j with bad input says why in one line, and leaves the file alone', async (flags, input, status, message) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'chart.png'), 'old');
  const result = await legwork(['chart', '-o', 'chart.png', ...flags], { cwd, input });
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^legwork: .*\n$/) });
  expect(result.stderr).toMatch(message);
  expect({ files: readdirSync(cwd), content: readFileSync(join(cwd, 'chart.png'), 'utf8') }).toEqual({
    files: ['chart.png'],
    content: 'old',
  });
});

test('text charts load neither the canvas nor chart.js', async () => {
  const hook = `export const resolve = (name, context, next) => /canvas|^chart\\.js/.test(name) ? Promise.reject(new Error('loaded ' + name)) : next(name, context)`;
  const register = `import { register } from 'node:module'; register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)})`;
  const guarded = (format) =>
    run(
      process.execPath,
      ['--import', `data:text/javascript,${encodeURIComponent(register)}`, LEGWORK, 'chart', '--format', format],
      { input: VOTES },
    );
  expect(await guarded('text')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Perl │█+ 45\n/) });
  expect((await guarded('png')).stderr).toMatch(/loaded /);
});

test('the gallery in the docs is the one that its script draws', async () => {
  const folder = scratch();
  expect(await run(process.execPath, [join(ROOT, 'scripts/gallery.mjs'), folder], {})).toMatchObject({
    status: 0,
    stderr: '',
  });
  const sizes = (top) => readdirSync(top).map((name) => [name, readFileSync(join(top, name)).toString('hex', 16, 24)]);
  expect(sizes(folder)).toEqual(sizes(join(ROOT, 'docs/gallery')));
});
