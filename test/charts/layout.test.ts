import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { barChart, lineChart, pieChart } from '../../src/charts/index.js';
import { LegworkError } from '../../src/core/index.js';
import { drawn, flaws, many, seriesOf } from './drawn.js';
import { barsOf } from './pixels.mjs';

const day = (index) => new Date(Date.UTC(2025, 0, 1 + index)).toISOString().slice(0, 10);
const isHorizontal = (chart) => new Set(barsOf(chart.image(), '#0072b2', { horizontal: true }).map((b) => b.from));

describe('labels', () => {
  test('of several words wrap under upright bars', async () => {
    const data = many(6, (index) => `Research and Development ${index}`);
    const chart = await drawn(barChart, data);
    expect(chart.words).toContain('Research and');
    expect(barsOf(chart.image(), '#0072b2')).toHaveLength(6);
    expect(flaws(chart, [...data.keys()])).toEqual([]);
  });

  test('that cannot wrap turn the chart horizontal, and break only at punctuation', async () => {
    const data = many(5, (index) => `https://intranet.example/staff/directory/search?name=Firefly&page=${index}`);
    const chart = await drawn(barChart, data);
    expect(isHorizontal(chart).size).toBe(1);
    expect(chart.words).toContain('Firefly&page=3');
    expect(flaws(chart, [...data.keys()])).toEqual([]);
  });

  test('that are many make a chart of no given height taller, with no warning', async () => {
    const data = many(70, (index) => `host-${index}`);
    const chart = await drawn(barChart, data);
    expect(chart).toMatchObject({ width: 800, warnings: [] });
    expect(chart.height).toBeGreaterThan(70 * 15);
    expect(flaws(chart, [...data.keys()])).toEqual([]);
  });

  test.each([
    [30, { horizontal: false }],
    [60, { height: 500 }],
  ])('turn when %i must stand under a chart of %j', async (count, options) => {
    const data = many(count, day);
    const chart = await drawn(barChart, data, { ...options, timeAxis: false });
    expect(chart).toMatchObject({ height: 500, warnings: [] });
    expect(chart.texts.filter(({ turned }) => turned)).toHaveLength(count);
    expect(flaws(chart, [...data.keys()])).toEqual([]);
  });

  test('that no arrangement fits in the given height make it grow, with a warning', async () => {
    const data = many(60, (index) => `host-${index}`);
    const chart = await drawn(barChart, data, { width: 400, height: 400 });
    expect(chart.warnings).toEqual([`The chart is ${chart.height} pixels tall, not 400, so that all of its text fits`]);
    expect(flaws(chart, [...data.keys()])).toEqual([]);
  });

  test('along a long line are thinned out with a warning, unless the interval was chosen', async () => {
    const data = many(365, day);
    expect((await drawn(lineChart, data, { timeAxis: false })).warnings).toEqual([
      expect.stringMatching(/^365 labels .*--label-every/),
    ]);
    const chart = await drawn(lineChart, data, { labelEvery: 91 });
    expect(chart.warnings).toEqual([]);
    expect(chart.words.filter((word) => word.startsWith('2025'))).toEqual([0, 91, 182, 273, 364].map(day));
    expect(flaws(chart)).toEqual([]);
  });

  test('name every slice of a crowded pie', async () => {
    const data = new Map(Array.from({ length: 45 }, (_, index) => [`Country ${index}`, 1000 / (index + 1) ** 2]));
    expect(flaws(await drawn(pieChart, data), [...data.keys()])).toEqual([]);
  });

  test('are cut, with a warning, only beyond 300 characters', async () => {
    const chart = await drawn(barChart, { ['word '.repeat(2000)]: 1 });
    expect(chart.warnings).toEqual([expect.stringContaining('is cut to 300 characters')]);
    expect(flaws(chart, ['word'.repeat(59), '…'])).toEqual([]);
  });
});

describe('any chart', () => {
  const word = fc.stringMatching(/^[A-Za-zÀéЖλ0-9][a-zgjy0-9./-]{0,13}$/);
  const phrase = (most) => fc.array(word, { minLength: 1, maxLength: most }).map((words) => words.join(' '));
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const subject = fc
    .record({
      make: fc.constantFrom(barChart, barChart, barChart, lineChart, pieChart),
      labels: fc.oneof(
        ...[1, 5].map((most) => fc.array(phrase(most), { minLength: 1, maxLength: 40, size: 'max' })),
        fc.array(phrase(2), { minLength: 1, maxLength: 6 }),
      ),
      names: fc.array(phrase(4), { minLength: 1, maxLength: 4 }),
      numbers: fc.array(fc.option(fc.integer({ min: -300, max: 1000 })), { minLength: 1, maxLength: 30 }),
      magnitude: fc.constantFrom(1, 1, 1e-7, 0.001, 0.37, 1234, 1e9, 1e20),
      options: fc.record({
        width: maybe(fc.integer({ min: 100, max: 1000 })),
        height: maybe(fc.integer({ min: 60, max: 700 })),
        title: maybe(phrase(14)),
        subtitle: maybe(phrase(8)),
        labelTitle: maybe(phrase(4)),
        valueTitle: maybe(phrase(4)),
        unit: maybe(fc.constantFrom('%', '$', 'ms', 'B', 'messages')),
        showValues: maybe(fc.boolean()),
        stacked: maybe(fc.boolean()),
        horizontal: maybe(fc.boolean()),
      }),
    })
    .map(({ make, labels, names, numbers, magnitude, options }) => {
      const isPie = make === pieChart;
      const valueAt = (index) => {
        const number = numbers[index % numbers.length];
        return number && (isPie ? Math.abs(number) : number) * magnitude;
      };
      const named = (isPie ? names.slice(0, 1) : names).map((name, at) => [
        name,
        labels.map((_, i) => valueAt(i + at * 7)),
      ]);
      if (make !== barChart) delete options.horizontal;
      if (isPie) for (const name of ['stacked', 'labelTitle', 'valueTitle']) delete options[name];
      return { make, data: seriesOf(labels, Object.fromEntries(named)), options: { ...options } };
    });

  test('shows all of its text whole and apart, or says why not', async () => {
    let pictures = 0;
    const runs = Number(process.env.CHART_RUNS ?? 80);
    const check = async ({ make, data, options }) => {
      let chart;
      try {
        chart = await drawn(make, data, options);
      } catch (error) {
        if (error instanceof LegworkError && /make it wider|no data/.test(error.message)) return;
        throw error;
      }
      pictures++;
      const warned = (pattern) => chart.warnings.some((warning) => pattern.test(warning));
      const { title, subtitle, labelTitle, valueTitle } = options;
      const legend = data.series.length > 1 ? data.series.map(({ name }) => name) : [];
      const wanted = [...(warned(/one in/) ? [] : data.labels), ...legend, title, subtitle, labelTitle, valueTitle];
      expect(flaws(chart, wanted.filter(Boolean))).toEqual([]);
      expect(chart.width).toBe(options.width ?? 800);
      if (options.height && !warned(/pixels tall/)) expect(chart.height).toBe(options.height);
    };
    await fc.assert(fc.asyncProperty(subject, check), { numRuns: runs, endOnFailure: true });
    expect(pictures).toBeGreaterThan(runs * 0.8);
  });
});
