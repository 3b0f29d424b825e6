import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { barChart, lineChart } from '../../src/charts/index.js';
import { LegworkError } from '../../src/core/index.js';
import { drawn, flaws, many, table, understood } from './drawn.js';

const HOUR = 3_600_000;
const day = (index) => new Date(Date.UTC(2024, 0, 1 + index)).toISOString().slice(0, 10);

/** The middle of each mark of the first series, as shares of the way from the first to the last. */
async function places(make, data, options = {}) {
  let xs;
  const plugins = [{ id: 'spy', afterDraw: (chart) => (xs = chart.getDatasetMeta(0).data.map(({ x }) => x)) }];
  await make(data, { ...options, plugins }).png();
  return xs.map((x) => (x - xs[0]) / (xs.at(-1) - xs[0]));
}
const near = (shares) => shares.map((share) => expect.closeTo(share, 2));
const axisWords = async (make, data, options = {}) => {
  const { texts, height } = await drawn(make, data, { showValues: false, ...options });
  const lowest = Math.max(...texts.filter(({ text }) => text === '0').map(({ corners }) => corners[2][1]), height - 75);
  return texts.filter(({ corners }) => corners[0][1] > lowest).map(({ text }) => text);
};

describe('order', () => {
  test.each([
    ['ISO days', 'day', ['2024-03-01', '2024-03-02', '2024-06-30']],
    ['American dates', 'day', ['12/28/2023', '1/15/2024', '2/2/2024']],
    ['European dates', 'Datum', ['28.12.2023', '15.01.2024', '02.02.2024']],
    ['months', 'when', ['Nov 2023', 'Feb 2024', 'Apr 2024']],
    ['weeks', 'when', ['2023-W52', '2024-W01', '2024-W09']],
    ['years', 'year', ['1999', '2021', '2022']],
  ])('%s are put in the order of time', (_, name, [first, second, third]) => {
    const data = table(`${name},count`, `${third},3`, `${first},1`, `${second},2`);
    for (const kind of ['line', 'bar']) {
      const expected = {
        labels: [first, second, third],
        series: { count: [1, 2, 3] },
        hasTimeAxis: true,
        warnings: [],
      };
      expect(understood(kind, data)).toEqual(expected);
    }
    expect(understood('bar', data, { timeAxis: false }).series).toEqual({ count: [3, 1, 2] });
  });

  test.each([
    ['a tally of months', 'bar', ['month,count', 'Mar,3', 'Jan,2', 'Feb,1'], ['Jan', 'Feb', 'Mar']],
    ['weekdays', 'bar', ['d,n', 'Wed,3', 'Tue,5', 'Mon,1'], ['Mon', 'Tue', 'Wed']],
    ['a year that starts in November', 'line', ['m,n', 'Nov,3', 'Dec,2', 'Jan,1'], ['Nov', 'Dec', 'Jan']],
    ['times of day', 'line', ['t,n', '10:00,3', '9:00,2', '11:00,1'], ['9:00', '10:00', '11:00']],
    ['numbered weeks', 'line', ['week,n', 'W10,1', 'W9,2', 'W11,3'], ['W9', 'W10', 'W11']],
    ['weeks over New Year', 'line', ['week,n', '52,1', '1,2', '2,3'], ['52', '1', '2']],
    ['a tally of hours', 'bar', ['hour,count', '14,3', '9,2', '10,1'], ['9', '10', '14']],
    ['a line through a tally of numbers', 'line', ['size,count', '30,3', '4,2', '10,1'], ['4', '10', '30']],
    ['bars of a tally of codes', 'bar', ['status,count', '404,3', '200,2', '500,1'], ['404', '200', '500']],
    ['rooms that look like years', 'bar', ['room,n', '2010,3', '2001,2'], ['2010', '2001']],
  ])('%s', (_, kind, lines, labels) => {
    expect(understood(kind, table(...lines))).toMatchObject({ labels, hasTimeAxis: false, warnings: [] });
  });

  test('epoch times are the axis, are never drawn, and are written as dates', () => {
    expect(understood('line', table('host,ts,load', 'b,1709254800,7', 'a,1709251200,5'))).toEqual({
      labels: ['2024-03-01 00:00:00', '2024-03-01 01:00:00'],
      series: { load: [5, 7] },
      hasTimeAxis: true,
      warnings: [expect.stringMatching(/^The column "host" is left out/)],
    });
  });

  test('a column of milliseconds called time is no column of years', () => {
    expect(understood('bar', table('job,time,size', 'a,1200,1', 'b,1950,2')).series).toEqual({
      time: [1200, 1950],
      size: [1, 2],
    });
  });

  test.each([
    [['Year,Month,n', '2024,2,3', '2023,12,1', '2024,1,2']],
    [['Year,Month,n', '2024,Feb,3', '2023,Dec,1', '2024,Jan,2']],
    [['Date,Time,n', '2024-03-02,09:00,3', '2024-03-01,09:00,1', '2024-03-01,10:00,2']],
  ])('the parts of a date are joined in %j', (lines) => {
    expect(understood('line', table(...lines))).toMatchObject({
      series: { n: [1, 2, 3] },
      hasTimeAxis: true,
      warnings: [],
    });
  });

  test.each([
    ['dates that read two ways', ['02/01/2024,1', '01/02/2024,2'], [1, 2], false, /--dates dmy.*spaced evenly/],
    ['a label that is no date', ['2024-03-02,2', '2024-03-01,1', 'Other,3'], [1, 2, 3], false, /"Other" is not a date/],
    ['a row with no date', ['2024-03-02,2', ',9', '2024-03-01,1'], [1, 2], true, /^1 row without a date is left out/],
    ['a note', ['2024-03-02,2', '2024-03-01,1', 'Source: us,'], [1, 2], true, /without a date \("Source: us"\)/],
    [
      'a repeated date',
      ['2024-03-02,3', '2024-03-01,1', '2024-03-01,2'],
      [1, 2, 3],
      false,
      /^Several rows have the date/,
    ],
    ["a spreadsheet's day numbers", ['45372,2', '45353,1'], [1, 2], false, /day numbers, such as 45372/],
  ])('a warning tells of %s', (_, lines, n, hasTimeAxis, warning) => {
    const expected = { series: { n }, hasTimeAxis, warnings: [expect.stringMatching(warning)] };
    expect(understood('bar', table('day,n', ...lines))).toMatchObject(expected);
  });

  test('the dates option settles day and month', () => {
    const data = { '02/01/2024': 1, '01/02/2024': 2 };
    expect(understood('line', data, { dates: 'mdy' })).toMatchObject({ series: { '': [2, 1] }, warnings: [] });
  });
});

describe('the axis', () => {
  const GAPS = { '2024-03-11': 1, '2024-03-01': 2, '2024-03-02': 3, '2024-03-05': 4 };

  test.each([lineChart, barChart])('has its gaps to scale', async (make) => {
    expect(await places(make, GAPS)).toEqual(near([0, 0.1, 0.4, 1]));
    expect(await places(make, { 2020: 1, 2021: 2, 2024: 3 })).toEqual(near([0, 0.25, 1]));
  });

  test("answers to chart.js's own way of asking for it, and takes dates as its bounds", async () => {
    const chartjs = { scales: { x: { type: 'time', min: '2024-02-01' } } };
    expect(await places(lineChart, GAPS, { chartjs })).toEqual(near([0, 0.1, 0.4, 1]));
    const { words, warnings } = await drawn(lineChart, GAPS, { chartjs });
    expect({ isMarkedInFebruary: words.some((word) => word.startsWith('Feb')), warnings }).toEqual({
      isMarkedInFebruary: true,
      warnings: [],
    });
  });

  test('keeps hours evenly apart when the clock is put back, and shows the hour twice', async () => {
    const data = many(5, (hour) => new Date(Date.UTC(2024, 9, 26, 23) + hour * HOUR));
    expect(await places(barChart, data, { timezone: 'Europe/Berlin' })).toEqual(near([0, 0.25, 0.5, 0.75, 1]));
    const words = await axisWords(barChart, data, { timezone: 'Europe/Berlin' });
    expect(words).toEqual(['01:00', 'Oct 27, 2024', '02:00', '02:00', '03:00', '04:00']);
  });

  test('stands a month of bars upright, under level labels, in the usual height', async () => {
    const chart = await drawn(barChart, many(31, day));
    expect(chart).toMatchObject({ width: 800, height: 500, warnings: [] });
    expect(chart.texts.filter(({ turned }) => turned)).toEqual([]);
    expect(await axisWords(barChart, many(31, day))).toEqual(['Jan 1', '2024', 'Jan 8', 'Jan 15', 'Jan 22', 'Jan 29']);
  });

  test.each([
    [['2020-W53', '2021-W01'], {}, ['W53', '2020', 'W01', '2021']],
    [['2023-Q4', '2024-Q1'], {}, ['Q4', '2023', 'Q1', '2024']],
    [['2024-02-01', '2024-03-01'], {}, ['Feb', '2024', 'Mar']],
    [['2024-05-03', '2024-05-04'], { locale: 'de' }, ['3. Mai', '2024', '4. Mai']],
  ])('names the periods %j', async (labels, options, words) => {
    expect(await axisWords(barChart, new Map(labels.map((label) => [label, 5])), options)).toEqual(words);
  });

  test('starts near the data where zero would flatten a long line', async () => {
    const data = new Map(Array.from({ length: 20 }, (_, index) => [day(index), 400 + index]));
    expect((await drawn(lineChart, data)).words).not.toContain('0');
    expect((await drawn(lineChart, data, { zero: true })).words).toContain('0');
  });

  test('shows its text whole and apart for any dates, size and locale', async () => {
    const runs = Number(process.env.CHART_RUNS ?? 60);
    let pictures = 0;
    const steps = fc.uniqueArray(fc.nat(400), { minLength: 2, maxLength: 60, size: 'max' });
    const unit = fc.constantFrom(7, 1000, 60_000, HOUR, 24 * HOUR, 168 * HOUR, 8760 * HOUR);
    const options = fc.record({
      width: fc.integer({ min: 260, max: 1200 }),
      height: fc.integer({ min: 150, max: 600 }),
      locale: fc.constantFrom('en-US', 'de', 'fr', 'pt-BR'),
      target: fc.option(fc.integer({ min: -50, max: 200 }), { nil: undefined }),
      showValues: fc.boolean(),
    });
    const check = async (make, counts, length, given) => {
      const data = many(counts.length, (index) => new Date(Date.UTC(1990, 5, 3) + counts[index] * length));
      const chart = await drawn(make, data, { ...given }).catch((error) => {
        if (!(error instanceof LegworkError && /make it wider/.test(error.message))) throw error;
      });
      if (!chart) return;
      pictures++;
      expect(flaws(chart)).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(barChart, lineChart), steps, unit, options, check), {
      numRuns: runs,
      endOnFailure: true,
    });
    expect(pictures).toBeGreaterThan(runs * 0.9);
  });
});
