import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { Chart as ChartJs } from 'chart.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { barChart, lineChart, pieChart } from '../../src/charts/index.js';
import { failure, scratch } from '../support/run.js';
import { drawn, many, seriesOf } from './drawn.js';
import { barsOf, decode, disproportion } from './pixels.mjs';

const [BLUE, ORANGE, GREEN] = ['#0072b2', '#e69f00', '#009e73'];
const LANGUAGES = { Perl: 45, Tcl: 10, JS: 20, VB: 25 };
const SMALL = { width: 400, height: 300 };
const picture = async (chart) => decode(await chart.png());
const lengths = (bars) => bars.map(({ length }) => length);
const error = (image, values, options = {}) => disproportion(lengths(barsOf(image, BLUE, options)), values);
/** Leaves the legend's swatches out of what is measured. */
const NO_LEGEND = { ...SMALL, chartjs: { plugins: { legend: { display: false } } } };

describe('bars', () => {
  test('one line saves a finished picture', async () => {
    const file = join(scratch(), 'chart.png');
    const options = { title: 'Which language?', width: 400, height: 400 };
    await barChart(LANGUAGES, options).save(file);
    const image = decode(readFileSync(file));
    expect(image).toMatchObject({ width: 400, height: 400 });
    expect({ first: image.at(0, 0), last: image.at(399, 399) }).toEqual({ first: '#ffffff', last: '#ffffff' });
    expect(error(image, [45, 10, 20, 25])).toBeLessThanOrEqual(1);
    const { words } = await drawn(barChart, LANGUAGES, options);
    expect(words.toSorted()).toEqual(
      ['Which language?', 'Perl', 'Tcl', 'JS', 'VB', '45', '10', '20', '25', '0', '10', '20', '30', '40', '50'].sort(),
    );
  });

  test('are in proportion to any data, and negative ones hang from the same baseline', async () => {
    const values = fc.array(fc.integer({ min: -1000, max: 1000 }).filter(Boolean), { minLength: 1, maxLength: 9 });
    const magnitude = fc.constantFrom(1, 1e-20, 0.001, 1e6, 1e30);
    const check = async (whole, factor, horizontal) => {
      const data = whole.map((value) => value * factor);
      const bars = barsOf(await picture(barChart(data, { ...SMALL, horizontal })), BLUE, { horizontal });
      expect(disproportion(lengths(bars), data)).toBeLessThanOrEqual(1.5);
      expect(new Set(bars.map((bar, index) => (data[index] > 0 === horizontal ? bar.from : bar.to))).size).toBe(1);
    };
    await fc.assert(fc.asyncProperty(values, magnitude, fc.boolean(), check), { numRuns: 20 });
  });

  test('start at zero, however close their values', async () => {
    expect(error(await picture(barChart([1000, 1001, 990], SMALL)), [1000, 1001, 990])).toBeLessThanOrEqual(1);
  });

  test('of several series share one scale', async () => {
    const image = await picture(barChart(seriesOf(['a', 'b'], { x: [10, 30], y: [40, 5] }), NO_LEGEND));
    const all = [...barsOf(image, BLUE), ...barsOf(image, ORANGE)];
    expect(disproportion(lengths(all), [10, 30, 40, 5])).toBeLessThanOrEqual(1);
  });

  test('stack upwards and downwards from zero', async () => {
    const data = seriesOf(['a'], { x: [30], y: [-10], z: [20] });
    const image = await picture(barChart(data, { ...NO_LEGEND, stacked: true }));
    const [x, y, z] = [BLUE, ORANGE, GREEN].map((color) => barsOf(image, color)[0]);
    expect(disproportion(lengths([x, y, z]), [30, 10, 20])).toBeLessThanOrEqual(1.5);
    expect({ top: z.to, bottom: y.from }).toEqual({ top: x.from, bottom: x.to });
  });

  test('that are stacked show their parts and their total', async () => {
    const { texts } = await drawn(barChart, seriesOf(['a'], { x: [33], y: [21] }), { stacked: true });
    const colors = Object.fromEntries(texts.map(({ text, color }) => [text, color]));
    expect(colors).toMatchObject({ 33: '#ffffff', 21: '#000000', 54: '#1b1f24' });
  });

  test('show a zero as 0, a gap as nothing, and a tiny value as a sliver', async () => {
    const chart = await drawn(barChart, { big: 7000, zero: 0, gap: null, tiny: 1 }, SMALL);
    expect(lengths(barsOf(chart.image(), BLUE))).toEqual([expect.any(Number), 1]);
    expect(chart.words.slice(-3)).toEqual(['7,000', '0', '1']);
  });
});

test('a line passes through its values and breaks at a gap', async () => {
  const image = await picture(lineChart([10, 40, null, 20], SMALL));
  const [joined, alone] = barsOf(image, BLUE).filter(({ length }) => length > 2);
  expect(barsOf(image, BLUE)).toHaveLength(2);
  const dot = alone.length / 2;
  const [ten, forty, twenty] = [joined.to - dot, joined.from + dot, alone.from + dot];
  expect((ten - twenty) / (ten - forty)).toBeCloseTo(1 / 3, 1);
});

test('the areas of a pie are in proportion to the data', async () => {
  const chart = await drawn(pieChart, { a: 50, b: 30, c: 120 }, SMALL);
  const image = chart.image();
  const areas = {};
  for (let y = 0; y < 300; y++) for (let x = 0; x < 400; x++) areas[image.at(x, y)] = (areas[image.at(x, y)] ?? 0) + 1;
  const total = areas[BLUE] + areas[ORANGE] + areas[GREEN];
  expect([areas[BLUE] / total, areas[ORANGE] / total]).toEqual([expect.closeTo(0.25, 2), expect.closeTo(0.15, 2)]);
  expect(chart.words).toEqual(expect.arrayContaining(['a', '50 (25%)', '30 (15%)', '120 (60%)']));
});

describe('defaults and options', () => {
  const words = async (data, options = {}, make = barChart) =>
    (await drawn(make, data, { ...SMALL, ...options })).words;

  test('counts get whole ticks, and fractions get round ones', async () => {
    expect(await words({ a: 1, b: 2 }, { showValues: false })).toEqual(['a', 'b', '0', '1', '2']);
    expect(await words({ a: 0.1, b: 0.6 }, { showValues: false })).toContain('0.3');
    expect(await words({ a: 0, b: 0 }, { showValues: false })).toEqual(['a', 'b', '0', '1']);
  });

  test('only several series get a legend', async () => {
    expect(await words(seriesOf(['a'], { North: [1] }), { title: 'T' })).not.toContain('North');
    expect(await words(seriesOf(['a'], { North: [1], South: [2] }))).toEqual(
      expect.arrayContaining(['North', 'South']),
    );
  });

  test('values are shortened, then left out, as room runs short', async () => {
    const large = (count) => words(Array.from({ length: count }, () => 1_234_567));
    expect(await large(3)).toContain('1,234,567');
    expect(await large(9)).toContain('1.23M');
    expect((await large(18)).filter((word) => /^1.23/.test(word))).toEqual([]);
  });

  test.each([
    ['$', -5, '−$5'],
    ['$', 1200.5, '$1,200.50'],
    ['%', 45, '45%'],
    ['%', 99.998712, '99.9987%'],
    ['s', 1.125, '1.125 s'],
    ['ms', 12.34567, '12.35 ms'],
    ['B', 1.23e9, '1.23 GB'],
    ['messages', 7, 'messages'],
  ])('the unit %s', async (unit, value, written) => {
    expect(await words({ a: value }, { unit })).toContain(written);
  });

  test('axis titles follow their axes when the chart turns', async () => {
    for (const horizontal of [false, true]) {
      const { texts } = await drawn(barChart, LANGUAGES, { labelTitle: 'Language', valueTitle: 'Votes', horizontal });
      expect(texts.filter(({ turned }) => turned).map(({ text }) => text)).toEqual([horizontal ? 'Language' : 'Votes']);
    }
  });

  test('a line starts at zero unless told otherwise', async () => {
    expect(await words([1000, 1003], {}, lineChart)).toContain('0');
    expect(await words([1000, 1003], { zero: false }, lineChart)).toContain('1,001');
  });

  test('scale multiplies the pixels and keeps the layout', async () => {
    const [plain, double] = await Promise.all([1, 2].map((scale) => picture(barChart(LANGUAGES, { ...SMALL, scale }))));
    expect(double).toMatchObject({ width: 800, height: 600 });
    expect(Math.abs(barsOf(double, BLUE)[0].length - 2 * barsOf(plain, BLUE)[0].length)).toBeLessThanOrEqual(2);
    const odd = await picture(barChart(LANGUAGES, { width: 301, height: 201, scale: 1.5 }));
    expect({ ...odd, corner: odd.at(450, 300) }).toMatchObject({ width: 451, height: 301, corner: '#ffffff' });
  });

  test('the dark theme, and colours of your own', async () => {
    const image = await picture(barChart(LANGUAGES, { ...SMALL, theme: 'dark', colors: ['teal'] }));
    expect({ background: image.at(0, 0), bars: barsOf(image, '#008080').length }).toEqual({
      background: '#16191d',
      bars: 4,
    });
  });

  test("chart.js's options and plugins get through, and its axes swap if the chart turns itself", async () => {
    const chartjs = { scales: { y: { max: 400, ticks: { callback: (value) => `<${value}>` } } } };
    const plugins = [{ id: 'stamp', afterDraw: ({ ctx }) => ctx.fillText('DRAFT', 50, 50) }];
    for (const data of [LANGUAGES, many(9, (index) => `a-rather-long-name-${index}`)]) {
      expect(await words(data, { chartjs, plugins })).toEqual(expect.arrayContaining(['<400>', 'DRAFT']));
    }
    expect(chartjs.scales).toEqual({ y: { max: 400, ticks: { callback: expect.any(Function) } } });
  });

  test('a logarithmic axis is marked at powers of ten', async () => {
    const chartjs = { scales: { y: { type: 'logarithmic', min: 1 } } };
    expect(await words({ a: 3, b: 2000 }, { chartjs, showValues: false })).toEqual([
      'a',
      'b',
      '1',
      '10',
      '100',
      '1,000',
    ]);
  });

  test('characters that no font has get one warning', async () => {
    const warnings = [];
    const chart = barChart({ 'Ελλάδα Москва Łódź': 1, '\u{10fff0}': 2 }, { onWarning: (text) => warnings.push(text) });
    await chart.png();
    await chart.svg();
    expect(warnings).toEqual([expect.stringMatching(/^No font on this machine has \u{10fff0}, /u)]);
  });

  test('text is set in the bundled font', async () => {
    const widths = [];
    const plugins = [{ id: 'ruler', afterDraw: ({ ctx }) => widths.push(ctx.measureText('0000000000').width) }];
    await barChart(LANGUAGES, { plugins }).png();
    // Roboto's digits are 1150 units of 2048 wide, and values are written at 13 pixels.
    expect(widths[0]).toBeCloseTo((10 * 13 * 1150) / 2048, 0);
  });
});

describe('output', () => {
  test('the SVG shows the same bars, and holds its text escaped', async () => {
    const svg = await barChart({ '<b>&amp;\0': 45, Tcl: 10 }, { ...SMALL, title: 'R&D </svg>', scale: 2 }).svg();
    expect(svg).toContain('<title>R&amp;D &lt;/svg&gt;</title>');
    expect(svg).toContain('>&lt;b&gt;&amp;amp;\\x00</text>');
    const loaded = await loadImage(Buffer.from(svg));
    const canvas = createCanvas(loaded.width, loaded.height);
    canvas.getContext('2d').drawImage(loaded, 0, 0);
    expect({ width: loaded.width, height: loaded.height }).toEqual({ width: 800, height: 600 });
    expect(error(decode(canvas.encodeSync('png')), [45, 10])).toBeLessThanOrEqual(2);
  });

  test('the SVG paints a text with emoji as text, since they have no outlines', async () => {
    const svg = await barChart({ '🎉 party': 1, plain: 2 }, { onWarning() {} }).svg();
    expect(svg.match(/fill-opacity="1">[^<]*/g)).toEqual(['fill-opacity="1">🎉 party']);
  });

  test("the SVG leaves characters that no font here has to the reader's fonts, and draws no boxes", async () => {
    const warnings = [];
    const svgOf = (label) => barChart({ [label]: 1 }, { onWarning: (text) => warnings.push(text) }).svg();
    const [missing, drawnHere] = [await svgOf('\u{10fff0}'), await svgOf('x')];
    expect(missing).toContain('fill-opacity="1">\u{10fff0}</text>');
    expect(missing.match(/<path /g)).toHaveLength(drawnHere.match(/<path /g).length - 1);
    expect(warnings).toEqual([]);
  });

  test('a chart is drawn within the transform of a context, and leaves the rest of it alone', async () => {
    const canvas = createCanvas(500, 400);
    const context = canvas.getContext('2d');
    context.fillStyle = 'red';
    context.fillRect(0, 0, 500, 400);
    context.translate(50, 50);
    expect(await barChart(LANGUAGES).drawOn(context, SMALL)).toEqual(SMALL);
    const image = decode(canvas.encodeSync('png'));
    const corners = {
      before: image.at(49, 49),
      first: image.at(50, 50),
      last: image.at(449, 349),
      after: image.at(450, 350),
    };
    expect(corners).toEqual({ before: '#ff0000', first: '#ffffff', last: '#ffffff', after: '#ff0000' });
    expect(error(image, [45, 10, 20, 25])).toBeLessThanOrEqual(1);
  });

  test('charts that are drawn at once, or after others, come out the same, and none is kept', async () => {
    const charts = [barChart(LANGUAGES, SMALL), pieChart(LANGUAGES, SMALL), lineChart([1, 2], { theme: 'dark' })];
    const together = await Promise.all(charts.map((chart) => chart.png()));
    for (const index of [1, 0, 2]) expect((await charts[index].png()).equals(together[index])).toBe(true);
    expect(Object.keys(ChartJs.instances)).toEqual([]);
  });

  test('a failure to draw leaves the file alone, and the next chart unharmed', async () => {
    const folder = scratch();
    const file = join(folder, 'chart.png');
    writeFileSync(file, 'old');
    const good = await barChart(LANGUAGES).png();
    const plugins = [{ id: 'broken', afterDraw: () => JSON.parse('{') }];
    for (const [chart, code, message] of [
      [barChart(LANGUAGES, { plugins }), 'BAD_INPUT', /^Cannot draw the chart: /],
      [barChart(LANGUAGES, { colors: ['bleu'] }), 'BAD_INPUT', /"bleu" is not a colour/],
      [barChart(many(6000, String)), 'LIMIT', /6000 labels would be more than 16384 pixels tall/],
      [pieChart(many(6000, String)), 'LIMIT', /6000 labels/],
      [pieChart(LANGUAGES, { width: 60 }), 'BAD_INPUT', /make it wider/],
    ]) {
      expect(await failure(chart.save(file))).toMatchObject({ code, message: expect.stringMatching(message) });
    }
    expect((await failure(barChart(LANGUAGES).save(join(folder, 'chart.jpg')))).message).toMatch(/\.png or \.svg/);
    expect({ files: readdirSync(folder), content: readFileSync(file, 'utf8') }).toEqual({
      files: ['chart.png'],
      content: 'old',
    });
    expect((await barChart(LANGUAGES).png()).equals(good)).toBe(true);
  });
});
