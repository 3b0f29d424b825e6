import { describe, expect, test } from 'vitest';
import { barChart, lineChart, pieChart } from '../../src/charts/index.js';
import { drawn, flaws, seriesOf, table, understood } from './drawn.js';
import { barsOf, disproportion } from './pixels.mjs';

const BLUE = '#0072b2';
const [FIRST, SECOND, THIRD] = ['2024-03-01', '2024-03-02', '2024-03-03'];

describe('rows of date, series and value', () => {
  const EXPECTED = { labels: [FIRST, SECOND], series: { A: [100, 110], B: [5, 6] }, warnings: [] };

  test.each([
    [['date,site,visits', `${FIRST},A,100`, `${FIRST},B,5`, `${SECOND},A,110`, `${SECOND},B,6`]],
    [['site,date,visits', `A,${FIRST},100`, `A,${SECOND},110`, `B,${SECOND},6`, `B,${FIRST},5`]],
    [['site,date,sum of visits', `A,${SECOND},110`, `A,${FIRST},100`, `B,${SECOND},6`, `B,${FIRST},5`]],
  ])('become series by themselves: %j', (lines) => {
    for (const kind of ['line', 'bar']) expect(understood(kind, table(...lines))).toMatchObject(EXPECTED);
  });

  test('may have codes for names, which amounts are not taken for', () => {
    const codes = table('day,status,n', `${FIRST},404,1`, `${FIRST},200,9`, `${SECOND},200,8`, `${SECOND},404,2`);
    expect(understood('line', codes).series).toEqual({ 200: [9, 8], 404: [1, 2] });
    const amounts = table('day,items,paid', `${FIRST},1,10`, `${FIRST},2,20`, `${SECOND},3,30`, `${THIRD},1,10`);
    expect(Object.keys(understood('line', amounts).series)).toEqual(['items', 'paid']);
  });

  test('stay on their time axis where they make too many series, or none', () => {
    const rows = [FIRST, SECOND].flatMap((day) => Array.from({ length: 60 }, (_, at) => `${day},c${at},1.5,2.5`));
    const many = understood('line', table('day,country,x,y', ...rows));
    expect(many).toMatchObject({
      hasTimeAxis: true,
      warnings: [expect.stringContaining('"country"'), expect.stringMatching(/^Several rows/)],
    });
    const log = table('time,user,ms', `${SECOND} 09:00,a,3`, `${FIRST} 09:00,b,1`, `${FIRST} 09:00,c,2`);
    expect(understood('line', log)).toMatchObject({ hasTimeAxis: true, series: { ms: [1, 2, 3] } });
  });

  test('with other labels become series when stacked, or when the column is named', () => {
    const data = table('team,state,count', 'Red,open,3', 'Red,shut,2', 'Blue,open,1');
    const expected = { labels: ['Red', 'Blue'], series: { open: [3, 1], shut: [2, 0] } };
    expect(understood('bar', data, { stacked: true })).toMatchObject(expected);
    expect(understood('bar', data, { series: 'STATE' })).toMatchObject(expected);
    expect(understood('bar', data).labels).toEqual(['Red / open', 'Red / shut', 'Blue / open']);
  });

  test("a line runs on across another series' date, and breaks at its own gap", async () => {
    const pieces = async (...rows) => {
      const data = table('day,site,n', `${FIRST},A,50`, ...rows, `${THIRD},A,50`, `${SECOND},B,1`);
      const chart = await drawn(lineChart, data, {
        series: 'site',
        chartjs: { plugins: { legend: { display: false } } },
      });
      return barsOf(chart.image(), BLUE).length;
    };
    expect({ absent: await pieces(), gap: await pieces(`${SECOND},A,`) }).toEqual({ absent: 1, gap: 2 });
  });
});

describe('what is left out', () => {
  test('every unused column is named, unless the values were chosen', () => {
    const data = table('id,name,note,calls,new', '1,Rufus,ok,7,NA', '2,Vera,ok,8,NA');
    expect(understood('bar', data).warnings).toEqual([
      expect.stringMatching(/^The columns "id", "note", "new" are left out/),
    ]);
    expect(understood('bar', data, { values: 'calls' }).warnings).toEqual([]);
  });

  test.each([
    ['first', table('region,n', 'Total,35', 'North,30', 'South,5')],
    ['in an object', { North: 30, Total: 35, South: 5 }],
    ['in a lone row', [{ North: 30, South: 5, Total: 35 }]],
  ])('a total that stands %s', (_, data) => {
    const { labels, warnings } = understood('pie', data);
    expect({ labels, warnings }).toEqual({
      labels: ['North', 'South'],
      warnings: [expect.stringContaining('"Total"')],
    });
    expect(understood('pie', data, { totals: 'keep' }).labels).toContain('Total');
  });

  test('a series of totals is left out of a stack, and drawn as a line', () => {
    const data = table('q,North,South,Total', 'Q1,10,5,15', 'Q2,20,10,30');
    expect(understood('bar', data, { stacked: true })).toMatchObject({
      warnings: [expect.stringContaining('"Total"')],
    });
    expect(Object.keys(understood('bar', data, { percent: true }).series)).toEqual(['North', 'South']);
    expect(understood('line', data)).toMatchObject({ series: { Total: [15, 30] }, warnings: [] });
  });

  test('the options of a plugin that chart.js lacks', async () => {
    const { warnings } = await drawn(barChart, { a: 1 }, { chartjs: { plugins: { datalabels: {}, legend: {} } } });
    expect(warnings).toEqual([expect.stringMatching(/^chart.js has no plugin "datalabels"/)]);
  });
});

describe('figures', () => {
  const notes = (chart) =>
    chart
      .text()
      .split('\n')
      .map((line) => line.replace(/.*[│█▏▎▍▌▋▊▉] /, '').replaceAll('\u00a0', ' '));
  const PRICES = table('shop,price', 'a,$10.50', 'a,$10.00', 'a,$11.50', 'b,$20.50');

  test.each([
    ['sums of money', barChart(PRICES.tally('shop', { sum: 'price' })), ['$32.00', '$20.50']],
    ['means of money', barChart(PRICES.tally('shop', { mean: 'price' })), ['$20.50', '$10.67']],
    ['a currency that is given', barChart({ a: 32, b: 20.5 }, { unit: '$' }), ['$32.00', '$20.50']],
    ['millions', barChart({ a: 1_234_567.891 }, { unit: '$' }), ['$1,234,568']],
    ['durations', barChart(table('team,talk', 'B,1:03:00', 'A,0:17:30')), ['1:03:00', '0:17:30']],
    ['a mean just short of 100', barChart(table('a,mean of up', 'x,99.998712345678')), ['99.9987']],
    ['extremes', barChart({ a: 1.5e20, b: 2e-9 }, { unit: 'US$' }), ['US$1.5e20', 'US$2e-9']],
    ['decimals', barChart({ a: 1.256, b: 2 }, { decimals: 1 }), ['1.3', '2.0']],
    ['a locale', barChart({ a: 1234.5 }, { locale: 'de', unit: '€' }), ['1.234,50 €']],
    ['the shares of one series', barChart({ a: 3, b: 1 }, { percent: true }), ['75%', '25%']],
    ['the shares of a pie', pieChart({ a: 2, b: 1 }, { percent: true }), ['66.7%', '33.3%']],
  ])('%s', (_, chart, expected) => {
    expect(notes(chart)).toEqual(expected);
  });

  test('stacks of shares are all as tall as the axis, which ends at 100%', async () => {
    const data = seriesOf(['a', 'b'], { x: [1, 300], y: [2, 100] });
    const chart = await drawn(barChart, data, { percent: true, chartjs: { plugins: { legend: { display: false } } } });
    const [x, y] = [BLUE, '#e69f00'].map((color) => barsOf(chart.image(), color));
    expect(
      disproportion(
        [...x, ...y].map(({ length }) => length),
        [1 / 3, 0.75, 2 / 3, 0.25],
      ),
    ).toBeLessThanOrEqual(1.5);
    expect(Math.max(...chart.words.map(Number.parseFloat).filter(Boolean))).toBe(100);
    expect(chart.words).toEqual(expect.arrayContaining(['33.3%', '75.0%']));
  });

  test.each([false, true])('a target beyond the data is drawn to scale (horizontal: %s)', async (horizontal) => {
    const chart = await drawn(barChart, { a: 40 }, { target: 80, targetLabel: 'Goal', horizontal, showValues: false });
    const image = chart.image();
    const [{ from, to, length }] = barsOf(image, BLUE, { horizontal });
    const place = horizontal ? to + length : from - length;
    const isDark = (across, along) => (horizontal ? image.at(along, across) : image.at(across, along)) < '#70';
    const dashed = Array.from({ length: 200 }, (_, at) => [-1, 0, 1].some((off) => isDark(150 + at, place + off)));
    expect(dashed.filter(Boolean).length).toBeGreaterThan(80);
    expect(flaws(chart, ['Goal 80'])).toEqual([]);
  });

  test("chart.js's annotations are drawn", async () => {
    const annotations = { rule: { type: 'line', yMin: 20, yMax: 20, borderColor: '#ff0000', borderWidth: 4 } };
    const chart = await drawn(barChart, { a: 40 }, { chartjs: { plugins: { annotation: { annotations } } } });
    const [[bar], [rule]] = [BLUE, '#ff0000'].map((color) => barsOf(chart.image(), color));
    expect(Math.abs(rule.from + rule.to - bar.from - bar.to) / 2).toBeLessThanOrEqual(1);
  });

  test('bins stand upright between their edges, and the row for empty cells is named', async () => {
    const data = table('ms,n', '1,', '9,', '12,', '14,', '15,', '25,', ',').tally('ms', { bins: [0, 10, 20, 30] });
    const chart = await drawn(barChart, data, { showValues: false, title: 'T' });
    expect(chart.words).toEqual(expect.arrayContaining(['10', '20', '30']));
    expect(
      disproportion(
        barsOf(chart.image(), BLUE).map(({ length }) => length),
        [2, 3, 1],
      ),
    ).toBeLessThanOrEqual(1);
    expect(chart.warnings).toEqual([expect.stringContaining('empty cells')]);
  });
});
