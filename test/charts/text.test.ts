import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { barChart, pieChart } from '../../src/charts/index.js';
import { displayWidth } from '../../src/tables/index.js';
import { seriesOf } from './drawn.js';

const lines = (chart, width) => chart.text({ width }).split('\n');

test('bars are in proportion to an eighth of a column, and wide characters line up', () => {
  expect(lines(barChart({ Perl: 40, 東京: 11, none: 0, gap: null }, { title: 'Votes' }), 30)).toEqual([
    'Votes',
    '',
    'Perl │████████████████████ 40',
    '東京 │█████▌ 11',
    'none │ 0',
    'gap  │',
  ]);
});

test('negative bars go left', () => {
  expect(lines(barChart({ up: 10, down: -5 }), 26)).toEqual(['up        │██████████ 10', 'down █████│ -5']);
});

test('series are named, or stacked under a key', () => {
  const data = seriesOf(['Q1', 'Q2'], { N: [4, 2], S: [8, 1] });
  expect(lines(barChart(data), 25).slice(0, 3)).toEqual(['Q1 N │████████ 4', '   S │████████████████ 8', '']);
  expect(lines(barChart(data, { stacked: true }), 20)).toEqual(['█ N  ░ S', '', 'Q1 │████░░░░░░░░ 12', 'Q2 │██░ 3']);
});

test('a pie gives its shares, and inspecting a chart shows it', () => {
  expect(inspect(pieChart({ a: 3, b: 1 }))).toMatch(/^a │█+ 3 \(75%\)\nb │█+.? 1 \(25%\)$/);
});

test('no line is wider than asked, and no label loses a character', () => {
  const label = fc.stringMatching(/^[a-z東][a-z 東京/]{0,60}$/);
  const row = fc.tuple(label, fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -99, max: 99 }));
  const check = (rows, width, several, stacked) => {
    const [labels, X, Y] = [0, 1, 2].map((at) => rows.map((each) => each[at]));
    const text = lines(barChart(seriesOf(labels, several ? { X, 'LONG NAME': Y } : { X }), { stacked }), width);
    expect(Math.max(...text.map(displayWidth))).toBeLessThanOrEqual(width);
    expect(text.join('').replace(/[^a-z東京/]/g, '')).toBe(labels.join('').replaceAll(' ', ''));
  };
  const rows = fc.array(row, { minLength: 1 });
  fc.assert(fc.property(rows, fc.integer({ min: 20, max: 120 }), fc.boolean(), fc.boolean(), check));
});
