import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Table, tallyFile } from '../../src/tables/index.js';
import { failure } from '../support/run.js';
import { columnOf, gridOf, tallied, warningsOf } from './support.js';

const per = (cells, period, options = {}) => columnOf(cells).tally('x', { per: period, ...options }).rows;
const VISITS = 'date,site,n\n2024-03-03,B,6\n2024-03-01,A,100\n2024-03-01,B,5\n2024-03-03,C,1\n2024-03-01,D,2\n';

describe('per', () => {
  test.each([
    ['hour', ['2024-03-01T11:00Z', '2024-03-01T09:59Z'], ['2024-03-01 09:00', '2024-03-01 10:00', '2024-03-01 11:00']],
    ['day', ['3/1/2024', '2/28/2024'], ['2024-02-28', '2024-02-29', '2024-03-01']],
    ['week', ['2021-01-04', '2020-12-27'], ['2020-W52', '2020-W53', '2021-W01']],
    ['month', [1706745600, 1701388800], ['2023-12', '2024-01', '2024-02']],
    ['quarter', ['April 2024', '2023-12'], ['2023-Q4', '2024-Q1', '2024-Q2']],
    ['year', ['2025-W01', '2023'], ['2023', '2024', '2025']],
  ])('%s gives periods in order, with an empty one filled in', (period, cells, labels) => {
    expect(per(cells, period)).toEqual(labels.map((label, at) => [label, at === 1 ? 0 : 1]));
  });

  test('the last line of a stream settles the day and month of the first', async () => {
    const text = `day,n\n${'01/02/2024,1\n02/01/2024,2\n'.repeat(5000)}13/02/2024,1\n`;
    expect((await tallied(text, 'day', { per: 'month', sum: 'n' })).rows).toEqual([
      ['2024-01', 10_000],
      ['2024-02', 5001],
    ]);
    expect((await failure(tallied('day\n01/02/2024\n', 'day', { per: 'day' }))).message).toContain('--dates');
  });

  test('a day lasts 23 or 25 hours when the clock changes', () => {
    const hours = (start) => Array.from({ length: 48 }, (_, hour) => Date.parse(start) + hour * 3_600_000);
    const counts = (start) => per(hours(start), 'day', { timezone: 'Europe/Berlin' }).map(([, count]) => count);
    expect(counts('2024-03-30T00:00+01:00')).toEqual([24, 23, 1]);
    expect(counts('2024-10-27T00:00+02:00')).toEqual([25, 23]);
  });

  test('an hour that the clock skips has no row, and one that it repeats has a warning', () => {
    const timezone = 'America/New_York';
    expect(per(['2024-03-10T06:30Z', '2024-03-10T07:30Z'], 'hour', { timezone })).toEqual([
      ['2024-03-10 01:00', 1],
      ['2024-03-10 03:00', 1],
    ]);
    const twice = (options) =>
      expect(per(['2024-11-03T05:30Z', '2024-11-03T06:30Z'], 'hour', { timezone, ...options })).toEqual([
        ['2024-11-03 01:00', 2],
      ]);
    expect(warningsOf(twice)).toEqual([expect.stringContaining('2024-11-03 01:00 stands for two hours')]);
  });

  test('streamed groups are those of the settled dates, whatever the offsets', () => {
    const stamp = fc
      .tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 10, max: 23 }))
      .chain(([a, b, hour]) =>
        fc.constantFrom('', 'Z', '-09:30', '+13:00').map((zone) => `${a}/${b}/2024 ${hour}:40${zone}`),
      );
    const zones = fc.constantFrom(undefined, 'Asia/Kolkata');
    fc.assert(
      fc.property(fc.array(stamp), fc.constantFrom('13/1/2024', '1/13/2024'), zones, (stamps, last, timezone) => {
        const table = columnOf([...stamps, last]);
        const options = { timezone, onWarning() {} };
        const days = table.timeline('x', options).clockTimes.map((time) => new Date(time).toISOString().slice(0, 10));
        const counted = table.tally('x', { per: 'day', ...options }).filter(({ count }) => count > 0);
        expect(counted.rows).toEqual(columnOf(days).tally('x', { sort: 'x' }).rows);
      }),
    );
  });

  test('a log without years runs on over the new year', () => {
    expect(per(['Jan  1 00:01:00', 'Dec 31 23:59:00'], 'day', { year: 2024 })).toEqual([
      ['2023-12-31', 1],
      ['2024-01-01', 1],
    ]);
  });

  test('every series gets every period, and an empty one has no sum', async () => {
    const { rows } = await tallied(VISITS, 'site,date', { per: 'day', sum: 'n', count: true, where: 'site=B' });
    expect(rows).toEqual([
      ['B', '2024-03-01', 1, 5],
      ['B', '2024-03-02', 0, null],
      ['B', '2024-03-03', 1, 6],
    ]);
  });

  test('rows without a date come last', () => expect(per(['', '2024'], 'year').at(-1)).toEqual([null, 1]));

  test.each([
    [['2024-03'], 'day', /"2024-03" is a whole month, which cannot be tallied per day/],
    [['2024-03-01'], 'hour', /is a whole day/],
    [['2024-03-01'], 'fortnight', /no period "fortnight"/],
    [['1900-01-01 00:00', '2100-01-01 00:00'], 'hour', /From 1900-01-01 00:00 to 2100-01-01 00:00 .* stray value/],
  ])('%j per %s is refused', (cells, period, message) => expect(() => per(cells, period)).toThrow(message));
});

describe('bins', () => {
  const bins = (cells, count, options = {}) =>
    columnOf(cells)
      .tally('x', { bins: count, ...options })
      .rows.join(' ');

  test('equal ranges run from the least value to the greatest', () => {
    expect(bins(['30', '0', '9.5', '10', ''], 3)).toBe('0–10,2 10–20,1 20–30,1 ,1');
    expect(bins(['-$4', '$4'], 2)).toBe('-$4 to $0,1 $0 to $4,1');
    expect(bins([7, 7], 5)).toBe('7,2');
    expect(bins(['1.000', '3.000', '2000,0'], 2)).toBe('1000–2000,1 2000–3000,2');
  });

  test('given edges leave no value out, and ranges sort by value', () => {
    expect(bins([-1, 0, 100, 101], [0, 50, 100], { sort: 'x', descending: true })).toBe(
      'over 100,1 50–100,1 0–50,1 under 0,1',
    );
    expect(() => bins([1], [5, 2])).toThrow(/numbers that rise/);
  });

  test('each value is counted in the range that its label names', () => {
    const values = fc.uniqueArray(
      fc.integer({ min: 0, max: 1e6 }).map((n) => n / 100),
      { minLength: 2 },
    );
    fc.assert(
      fc.property(values, fc.integer({ min: 1, max: 30 }), (all, count) => {
        const { rows } = columnOf(all).tally('x', { bins: count });
        const inRange = ([from, to], at) => all.filter((n) => n >= from && (n < to || (at === count - 1 && n === to)));
        const expected = rows.map(([label], at) => inRange(label.split('–').map(Number), at).length);
        expect({ bins: rows.length, counts: rows.map((row) => row[1]) }).toEqual({ bins: count, counts: expected });
      }),
    );
  });
});

describe('across', () => {
  test('periods run down, and top gathers the smaller columns', async () => {
    expect((await tallied(VISITS, 'date', { per: 'day', across: 'site', sum: 'n', top: 2 })).grid).toEqual([
      ['date', 'B', 'A', 'Other'],
      ['2024-03-01', 5, 100, 2],
      ['2024-03-02', null, null, null],
      ['2024-03-03', 6, null, 1],
    ]);
  });

  test('periods may run across, and then the largest row is first', async () => {
    expect((await tallied(VISITS, 'site', { per: 'day', across: 'date', top: 1 })).grid).toEqual([
      ['site', '2024-03-01', '2024-03-02', '2024-03-03'],
      ['B', 1, 0, 1],
      ['Other', 2, 0, 1],
    ]);
  });

  test('years and months stand in the order of time', () => {
    const table = Table.from(['2022 Mar', '2020 Jan', '2021 Feb'].map((text) => ({ ...text.split(' ') })));
    const pivot = table.pivot('0', '1');
    expect(pivot.columns).toEqual(['0', 'Jan', 'Feb', 'Mar']);
    expect(pivot.column('0')).toEqual(['2020', '2021', '2022']);
  });
});

describe('sort and where', () => {
  const sites = async (options) =>
    (await tallied(VISITS, 'site', { sum: 'n', ...options })).rows.map(([site]) => site).join('');

  test.each([
    [{}, 'ABDC'],
    [{ sort: 'site' }, 'ABCD'],
    [{ sort: 'sum of n' }, 'CDBA'],
    [{ sort: 'n', top: 2 }, 'BAOther'],
    [{ sort: { column: 'site', descending: true } }, 'DCBA'],
    [{ where: ['site=C', 'site = D'] }, 'DC'],
    [{ where: { Site: ['A', 'C'], n: 1 } }, 'C'],
    [{ where: ['site!=A', 'n>=2'] }, 'BD'],
    [{ where: 'date>2024-03-01' }, 'BC'],
    [{ where: 'date<=2024-03' }, 'ABDC'],
    [{ where: ['date<=2024', 'n<2024'] }, 'ABDC'],
  ])('%j gives %s', async (options, expected) => expect(await sites(options)).toBe(expected));

  test.each([
    [{ sort: 'size' }, /no column "size" in the tally; its columns are "site", "sum of n"/],
    [{ where: 'size=1' }, /no column "size"/],
    [{ where: 'site' }, /is no condition/],
    [{ where: 'n>many' }, /cannot be compared with "many"/],
  ])('%j is refused', async (options, message) => expect((await failure(sites(options))).message).toMatch(message));

  test('conditions that nothing meets are pointed out', async () => {
    expect((await tallied(VISITS, 'site', { where: 'site=a' })).warnings).toEqual([
      expect.stringMatching(/None of the 5 rows/),
    ]);
  });

  test('a row is not chosen on a reading that proves wrong', async () => {
    const late = (text, where) => failure(tallied(text, '1', { where }));
    expect((await late('k\tn\na\t1.500\nb\t2,5\n', 'n>100')).message).toContain('--decimal ,');
    expect((await late('day\n01/02/2024\n01/13/2024\n', 'day>=2024-02-01')).message).toContain('--dates mdy');
  });

  test('equal counts of numbers or dates stand in their order', () => {
    expect(columnOf(['120', '95', '430', '430']).tally('x').column('x')).toEqual(['430', '95', '120']);
    expect(columnOf(['Mar', 'Jan']).tally('x').column('x')).toEqual(['Jan', 'Mar']);
  });
});

describe('several files', () => {
  const files = (...texts) => texts.map((text) => Buffer.from(text));

  test('each has its own layout and order of columns', async () => {
    const warnings = [];
    const sources = files('k,n\na,1\n', 'Title\n\nN;K\n2;a\n', '', '{"n":4,"k":"b"}\n');
    const table = await tallyFile(sources, 'k', { sum: 'n', onWarning: (message) => warnings.push(message) });
    expect(gridOf(table).join(' ')).toBe('k,sum of n b,4 a,3');
    expect(warnings).toEqual(['the input is empty']);
  });

  test.each(['j,n\na,1\n', '{"j":"a"}\n'])('one that lacks the column is refused: %j', async (text) => {
    expect((await failure(tallyFile(files('k\na\n', text), 'k'))).message).toMatch(/no column "k"/);
  });
});
