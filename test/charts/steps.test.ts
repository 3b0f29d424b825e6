import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { barChart, lineChart } from '../../src/charts/index.js';
import { drawn, flaws, table, understood } from './drawn.js';

/** Each point of a line, as a percentage of the way from the first to the last. */
async function points(data, options = {}) {
  let xs;
  const plugins = [{ id: 'spy', afterDraw: (chart) => (xs = chart.getDatasetMeta(0).data.map(({ x }) => x)) }];
  await lineChart(data, { ...options, plugins }).png();
  return xs.map((x) => Math.round(((x - xs[0]) / (xs.at(-1) - xs[0])) * 100));
}
const rows = (name, labels) => table(`${name},y`, ...labels.split(' ').map((label, at) => `${label},${at + 1}`));

describe('the steps of a line', () => {
  test.each([
    ['numbers in no order', 'x', '0 10 2 100', '0 2 10 100', [0, 2, 10, 100]],
    ['the largest first', 'x', '101 1 2', '1 2 101', [0, 1, 100]],
    ['negative numbers', 'x', '-5 -4 5', '-5 -4 5', [0, 10, 100]],
    ['years under any name', 'born', '1990 1991 2000', '1990 1991 2000', [0, 10, 100]],
    ['hours with some missing', 'hour', '09 10 19', '09 10 19', [0, 10, 100]],
    ['times of day over midnight', 't', '23:00 00:00 09:00', '23:00 00:00 09:00', [0, 10, 100]],
    ['months with some missing', 'm', 'Jan Feb Nov', 'Jan Feb Nov', [0, 10, 100]],
    ['sizes that double', 'x', '1 2 4 8 16', '1 2 4 8 16', [0, 25, 50, 75, 100]],
    ['a countdown', 'x', '30 20 10', '30 20 10', [0, 50, 100]],
    ['a count that starts again', 'x', '23 0 1', '23 0 1', [0, 50, 100]],
    ['versions', 'x', '3.8 3.9 3.10', '3.8 3.9 3.10', [0, 50, 100]],
    ['months as six digits', 'x', '202401 202312 202402', '202312 202401 202402', [0, 50, 100]],
  ])('%s', async (_, name, given, order, places) => {
    const data = rows(name, given);
    const { labels, warnings } = understood('line', data, { label: name });
    expect({ order: labels.join(' '), places: await points(data, { label: name }), warnings }).toEqual({
      order,
      places,
      warnings: [],
    });
  });

  test('stay even on request, and with a warning where numbers repeat', async () => {
    expect(await points(rows('x', '1 100 2'), { timeAxis: false })).toEqual([0, 50, 100]);
    expect(understood('line', rows('x', '1 50 1 7')).warnings).toEqual([expect.stringContaining('spaced evenly')]);
  });

  test('are marked with labels that are whole and apart', async () => {
    const numbers = fc.uniqueArray(fc.integer({ min: -500, max: 90_000 }), { minLength: 3, maxLength: 30 });
    const isClean = async (xs, width) => {
      expect(flaws(await drawn(lineChart, rows('size', xs.join(' ')), { width }))).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(numbers, fc.integer({ min: 300, max: 900 }), isClean), { seed: 1, numRuns: 15 });
  });

  test('may be logarithmic', async () => {
    const [data, options] = [rows('x', '1 10 11 1000'), { chartjs: { scales: { x: { type: 'logarithmic' } } } }];
    expect(await points(data, options)).toEqual([0, 33, 35, 100]);
    expect(flaws(await drawn(lineChart, data, options), ['100', '1,000'])).toEqual([]);
  });

  test('rows of number, name and value become a line for each name', () => {
    const data = table('threads,program,ms', '1,A,1', '1,B,2', '10,A,3', '10,B,4', '2,A,5', '2,B,6');
    const expected = { labels: ['1', '2', '10'], series: { A: [1, 5, 3], B: [2, 6, 4] }, warnings: [] };
    expect(understood('line', data)).toMatchObject(expected);
  });
});

describe('a line through a tally', () => {
  test.each([
    ['months and empty cells', ['month,count', 'Mar,5', 'Jan,3', ',2', 'Feb,1'], ['Jan', 'Feb', 'Mar', '(empty)']],
    ['weekdays and the rest', ['d,count', 'Wed,5', 'Mon,3', 'Tue,2', 'Other,1'], ['Mon', 'Tue', 'Wed', 'Other']],
    ['seasons', ['s,count', '2021/22,5', '2019/20,3', '2020/21,2'], ['2019/20', '2020/21', '2021/22']],
  ])('of %s is put in order', (_, lines, labels) => {
    expect(understood('line', table(...lines))).toMatchObject({ labels, warnings: [] });
  });

  test('of names is said to be no trend', () => {
    const { warnings } = understood('line', table('name,count', 'b,5', 'a,3', 'c,2'));
    expect(warnings).toEqual([expect.stringContaining('no trend')]);
  });
});

test('a column that could name the series is said to', () => {
  const lines = ['A,100', 'B,2', 'A,110', 'B,3'].map((rest, hour) => `2024-01-01T0${hour}:00Z,${rest}`);
  expect(understood('line', table('ts,site,v', ...lines)).warnings).toEqual([expect.stringContaining('--series')]);
});

test('ranges of several widths are no histogram', async () => {
  expect((await drawn(barChart, { '0–10': 1, '10–20': 2, '20–100': 8 })).words).toContain('20–100');
});

test('columns in several units get a warning', () => {
  const { warnings } = understood('bar', table('shop,price,margin', 'a,$10,20%', 'b,$5,3%'));
  expect(warnings).toEqual([expect.stringContaining('$ and %')]);
});

test('large amounts keep their cents', () => {
  expect(barChart({ a: 150_000.25, b: 250_000.75 }).text()).toContain('250,000.75');
});
