import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Table, tallyFile } from '../../src/tables/index.js';
import { failure } from '../support/run.js';
import { gridOf } from './support.js';

const pairs = (...rows) => new Table(['key', 'n'], rows);

test('rows are counted, largest first, with gaps and both forms of an accent each as one group', () => {
  const table = Table.from(['b', 'é', null, 'e\u0301', '', 'é'].map((Key) => ({ Key })));
  expect(gridOf(table.tally('key'))).toEqual([
    ['Key', 'count'],
    ['é', 3],
    [null, 2],
    ['b', 1],
  ]);
});

test('an empty cell is a gap and not a zero', () => {
  const table = pairs(['none', ''], ['a', '4'], ['a', ''], ['a', '2'], ['b', '(1)']);
  expect(gridOf(table.tally('key', { sum: 'n', mean: 'N', min: 'n', max: 'n' }))).toEqual([
    ['key', 'sum of n', 'mean of n', 'min of n', 'max of n'],
    ['a', 6, 3, 2, 4],
    ['b', -1, -1, -1, -1],
    ['none', null, null, null, null],
  ]);
});

test('sums of decimals are those of decimal arithmetic', () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -1e8, max: 1e8 }), { minLength: 1 }), (cents) => {
      const table = pairs(...cents.map((each) => ['a', (each / 100).toFixed(2)]));
      expect(table.tally('key', { sum: 'n' }).rows[0][1]).toBe(cents.reduce((a, b) => a + b) / 100);
    }),
    { numRuns: 500 },
  ));

test('a sum that a double cannot hold is not passed off as exact', () => {
  const warnings = [];
  pairs(['a', '9007199254740993']).tally('key', { sum: 'n', onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual(['The "sum of n" is exact to 15 digits only']);
  expect(() => pairs(['a', 1e308], ['a', 1e308]).tally('key', { sum: 'n' })).toThrow(/too large/);
});

test('"Other" has the figures of its rows, and takes in a group of that name', () => {
  const table = pairs(['Other', 1], ['Other', 1], ['Other', 1], ['a', 5], ['a', 5], ['b', 13]);
  expect(table.tally('key', { top: 1, count: true, mean: 'n', max: 'n' }).rows).toEqual([
    ['a', 2, 5, 5],
    ['Other', 4, 4, 13],
  ]);
  expect(table.tally('key', { top: 3 }).column('key')).toEqual(['Other', 'a', 'b']);
});

test('groups of several columns never run together', () => {
  const table = pairs(['a\0', 'b'], ['a', '\0b'], ['a', '\0b']);
  expect(table.tally('key, n').column('count')).toEqual([2, 1]);
  expect(Table.from([{ 'a, b': 1, a: 2 }]).tally('a, b').columns).toEqual(['a, b', 'count']);
});

test('the last line of a stream can settle the decimal mark of the first', async () => {
  const text = `k\tn\n${'a\t1.000\n'.repeat(20_000)}a\t0,5\n`;
  expect((await tallyFile(Buffer.from(text), 'k', { sum: 'n' })).rows).toEqual([['a', 20_000_000.5]]);
});

test('a key may first appear late in JSON Lines', async () => {
  const text = `${'{"k":"a"}\n'.repeat(20_000)}{"k":"a","Size":5}\n`;
  expect(gridOf(await tallyFile(Buffer.from(text), 'k', { max: 'size' }))).toEqual([
    ['k', 'max of Size'],
    ['a', 5],
  ]);
});

test('a bad number deep in a file names its line', async () => {
  const text = `k,n\r\n${'a,1\r\n'.repeat(30_000)}a,oops\r\n`;
  expect((await failure(tallyFile(Buffer.from(text), 'k', { sum: 'n' }))).message).toMatch(
    /line 30002, column "n": "oops"/,
  );
});

test('too many groups are refused', () => {
  expect(() => pairs(['a'], ['b']).tally('key', { maxGroups: 1 })).toThrow(/more than 1 group.*--max-groups/);
});
