import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toDataset } from '../../src/charts/data/read.js';
import { barChart, Chart, lineChart, pieChart } from '../../src/charts/index.js';
import { LegworkError } from '../../src/core/index.js';
import { scratch } from '../support/run.js';
import { drawn, seriesOf, table } from './drawn.js';

const read = (data, options = {}) => toDataset('bar', data, options, () => {});

test.each([
  ['an object', { Perl: 45, Tcl: null }],
  ['a Map', new Map(Object.entries({ Perl: 45n, Tcl: undefined }))],
  ['pairs', Object.entries({ Perl: '45', Tcl: '' })],
  ['records', [{ name: 'Perl', votes: 45 }, { name: 'Tcl' }]],
  ['a Table', table('name,votes', 'Perl,45', 'Tcl,')],
  ['series', seriesOf(['Perl', 'Tcl'], { votes: [45, null] })],
])('%s is read, with its gap', (_, data) => {
  expect(read(data)).toMatchObject({ labels: ['Perl', 'Tcl'], series: [{ values: [45, null] }] });
});

test('labels are tidied, and repeated ones stay apart', () => {
  const labels = ['', ' a\n b ', '\x1b[31m', new Date('2025-03-01'), 7, 7];
  expect(read(seriesOf(labels, { x: [1, 2, 3, 4, 5, 6] })).labels).toEqual([
    '(empty)',
    'a b',
    '\\x1b[31m',
    '2025-03-01',
    '7',
    '7',
  ]);
  expect(read(JSON.parse('{ "__proto__": 1, "labels": 2, "series": 3 }')).labels).toEqual([
    '__proto__',
    'labels',
    'series',
  ]);
});

test('the unit of a column carries over, where all series share it', () => {
  expect(read(table('a,b', 'x,45%', 'y,5%'))).toMatchObject({ form: { unit: '%' }, series: [{ values: [45, 5] }] });
  expect(read(table('a,b', 'x,$12', 'y,($3)'))).toMatchObject({ form: { unit: '$' }, series: [{ values: [12, -3] }] });
  expect(read(table('a,b,c', 'x,45%,$3')).form.unit).toBe('');
});

test('a chart keeps the data that it was given', () => {
  const data = seriesOf(['a'], { x: [1] });
  const chart = barChart(data);
  data.series[0].values[0] = 2;
  expect(chart.text()).toMatch(/ 1$/);
});

test.each([
  ['text, then numbers', ['Team,Won,Lost,Note', 'Red,1,2,ok'], ['Red'], ['Won', 'Lost']],
  ['numbers, then text', ['count,value', '5,GET'], ['GET'], ['count']],
  ['only numbers', ['size,ms', '10,3', '20,5'], ['10', '20'], ['ms']],
  ['uniq -c of numbers', ['count,value', '9,200', '2,404'], ['200', '404'], ['count']],
  ['only measurements', ['in,out', '2.5,3', '1.25,5'], ['1', '2'], ['in', 'out']],
  ['one column', ['ms', '3', '5'], ['1', '2'], ['ms']],
  ['years', ['Year,Sales,Note', '2023,5,good', '2024,6,bad'], ['2023', '2024'], ['Sales']],
  ['identifiers', ['id,Name,Code,Calls', '1,Rufus,0042,7'], ['Rufus'], ['Calls']],
  [
    'a word among numeric labels',
    ['Children,Homes', '1,30', '2,20', '3 or more,5'],
    ['1', '2', '3 or more'],
    ['Homes'],
  ],
  ['labels that repeat', ['From,To,Bytes', 'a,b,1', 'a,c,2'], ['a / b', 'a / c'], ['Bytes']],
  ['a tally', ['host,status,count', 'a,200,9', 'Other,Other,2'], ['a / 200', 'Other'], ['count']],
  ['a poll', ['Motion,Yes,No', 'War,3,9'], ['War'], ['Yes', 'No']],
  ['serial numbers', ['No,Name,Calls', '1,Rufus,7'], ['Rufus'], ['Calls']],
  ['an empty column', ['Blank,Name,Votes', ',Perl,3'], ['Perl'], ['Votes']],
])('columns are chosen for %s', (_, lines, labels, names) => {
  expect(read(table(...lines))).toMatchObject({ labels, series: names.map((name) => ({ name })) });
});

test('one row of numbers is labelled by its columns', () => {
  expect(read([{ tar: 45, zip: 10, xz: 2 }])).toMatchObject({
    labels: ['tar', 'zip', 'xz'],
    series: [{ values: [45, 10, 2] }],
  });
});

test('a lone series names its axis, unless its column had no header', async () => {
  expect((await drawn(barChart, table('a,Votes', 'x,1'))).words).toContain('Votes');
  expect((await drawn(barChart, table(',', 'x,1'))).words).not.toContain('column2');
});

test('columns can be named, in any case', () => {
  const staff = table('Id,Name,Age,Calls', '7,Rufus,43,2');
  expect(read(staff, { label: 'id', values: 'CALLS' })).toMatchObject({ labels: ['7'], series: [{ name: 'Calls' }] });
  expect(read(staff, { values: ['calls', 'age'] })).toMatchObject({
    labels: ['Rufus'],
    series: [{ values: [2] }, { values: [43] }],
  });
});

test('each call warns once, under its own name, of an option that it does not know', async () => {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  for (const make of [barChart, lineChart, pieChart]) make({ a: 1 }, { titel: 'T', onWarning });
  const chart = new Chart('bar', { a: 1 }, { colours: ['red'], onWarning });
  chart.text({ columns: 40 });
  await chart.png({ widht: 100 });
  await chart.svg({ scael: 2 });
  await chart.save(join(scratch(), 'a.png'), { fromat: 'png' });
  expect(warnings).toEqual([
    ...['bar', 'line', 'pie'].map(
      (kind) => `${kind}Chart has no option "titel", so it is ignored; the nearest is "title"`,
    ),
    'new Chart has no option "colours", so it is ignored; the nearest is "colors"',
    'chart.text has no option "columns", so it is ignored; the nearest is "width"',
    'chart.png has no option "widht", so it is ignored; the nearest is "width"',
    'chart.svg has no option "scael", so it is ignored; the nearest is "scale"',
    'chart.save has no option "fromat", so it is ignored; the nearest is "format"',
  ]);
});

describe('errors', () => {
  const ONE = { a: 1 };
  test.each([
    [() => barChart({}), /no data to chart: it has no rows/],
    [() => barChart(table('a,b')), /no data to chart: it has no rows/],
    [() => barChart({ a: null }), /every value is empty/],
    [() => barChart(undefined), /Chart a Table, .* not undefined/],
    [() => barChart(Promise.resolve(ONE)), /forget an await/],
    [() => barChart({ Perl: 45, Tcl: 'lots' }), /The value of "Tcl" is "lots", which is not a number/],
    [() => barChart({ a: Number.NaN }), /"a" is NaN/],
    [() => barChart({ a: Infinity }), /"a" is Infinity/],
    [() => barChart({ a: true }), /"a" is true/],
    [() => barChart({ a: 1e300 }), /rescale/],
    [() => barChart(table('a,b,c', 'x,1,1', 'y,2,oops')), /Row 2, column "c": "oops" is not a number/],
    [() => barChart(table('a,b', 'x,1', 'y,no', 'z,none')), /Row 2, column "b": "no" is not a number/],
    [() => barChart(table('Name,Team', 'Rufus,Red')), /no column of numbers.*tally/],
    [() => barChart(table('a,b', 'x,1'), { values: 'c' }), /no column "c".*"a", "b"/],
    [() => barChart(seriesOf(['a', 'b'], { x: [1, 2], y: [1] })), /series "y" has 1 value for 2 labels/],
    [() => barChart({ labels: ['a'], series: [[1]] }), /no list of values/],
    [() => lineChart(new Array(200_001).fill(1)), /too many for one chart/],
    [() => pieChart({ a: 1, b: -1 }), /"b" is -1, and a pie has no negative slices/],
    [() => pieChart({ a: 0 }), /every value is zero/],
    [() => pieChart(table('a,b,c', 'x,1,2')), /one series, and there are 2: "b", "c"/],
    [() => barChart(ONE, { width: 0 }), /width must be a whole number of pixels from 60 to 16384, not 0/],
    [() => barChart(ONE, { height: 1e6 }), /height must be/],
    [() => barChart(ONE, { width: 8000, height: 8000 }), /8000 by 8000 pixels is too large/],
    [() => barChart(ONE, { width: 4000, scale: 5 }), /20000 by 2500 pixels is too large/],
    [() => barChart(ONE, { scale: 0 }), /scale must be/],
    [() => barChart(ONE, { theme: 'pink' }), /theme must be "light" or "dark", not "pink"/],
    [() => barChart(ONE, { zero: false }), /Bars start at zero/],
    [() => barChart({ a: 1, b: -1 }, { percent: true }), /"b" is -1, and a negative number has no share/],
    [() => barChart({ a: 0 }, { percent: true }), /nothing to share/],
    [() => pieChart(ONE, { target: 1 }), /no axis for a target/],
    [() => barChart(ONE, { target: Number.NaN }), /target must be a number, not NaN/],
    [() => barChart(ONE, { decimals: 1.5 }), /decimals must be a whole number/],
    [() => barChart(ONE, { locale: 'de_DE' }), /locale must be a language tag .* not "de_DE"/],
    [() => barChart({ '2024-03-01': 1 }, { timezone: 'Mars/Olympus' }), /Mars\/Olympus/],
    [() => barChart(table('a,b,c', 'x,s,1', 'x,s,2'), { series: 'b' }), /"s" has several rows for "x"/],
    [() => lineChart(ONE, { horizontal: true }), /cannot be horizontal/],
  ])('bad input %#', (make, message) => {
    expect(make).toThrow(LegworkError);
    expect(make).toThrow(message);
  });

  test('anything at all gives a chart or a LegworkError', async () => {
    const anything = fc.anything({
      withMap: true,
      withSet: true,
      withDate: true,
      withBigInt: true,
      withNullPrototype: true,
      maxDepth: 2,
    });
    const cell = fc.oneof(fc.double(), fc.integer(), fc.string({ unit: 'binary' }), fc.constant(null));
    const data = fc.oneof(
      anything,
      fc.dictionary(fc.string({ unit: 'binary' }), fc.oneof(fc.double(), fc.integer())),
      fc.array(fc.record({ a: cell, b: cell })),
      fc.record({
        labels: fc.array(anything, { maxLength: 2 }),
        series: fc.array(fc.record({ name: anything, values: fc.array(cell, { maxLength: 2 }) }), { maxLength: 2 }),
      }),
    );
    const check = async (make, given) => {
      try {
        const chart = make(given, { width: 300, onWarning() {} });
        expect(chart.text()).not.toMatch(/[\0-\t\v-\x1f]/);
        await chart.png();
      } catch (error) {
        if (!(error instanceof LegworkError) || error.cause) throw error;
      }
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(barChart, lineChart, pieChart), data, check), {
      numRuns: Number(process.env.CHART_RUNS ?? 250),
    });
  });
});

test('legwork/charts has only the public names', async () => {
  const names = Object.keys(await import('../../src/charts/index.js'));
  expect(names.sort()).toEqual(['Chart', 'barChart', 'lineChart', 'pieChart']);
});
