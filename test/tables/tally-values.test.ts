import { describe, expect, test } from 'vitest';
import { Table } from '../../src/tables/index.js';
import { failure } from '../support/run.js';
import { columnOf, gridOf, read, tallied, warningsOf } from './support.js';

test('marks of missing values are gaps, with one warning for all', async () => {
  const text = 'team,a,b\nA,5,NULL\nA,NA,1\nB,#N/A,nan\nNA,n/a,#DIV/0!\n';
  expect(await tallied(text, 'team', { sum: 'a', mean: 'b' })).toMatchObject({
    rows: [
      ['A', 5, 1],
      ['B', null, null],
      ['NA', null, null],
    ],
    warnings: [expect.stringMatching(/^3 cells of "a" .* "NA" on line 3; 3 cells of "b"/)],
  });
  expect((await tallied('k,n\na,1\na,NA\n', 'k', { sum: 'n', gaps: ['na'] })).warnings).toEqual([]);
});

describe('durations', () => {
  const figures = (cells) =>
    Table.from(cells.map((talk) => ({ team: 'A', talk }))).tally('team', { sum: 'talk', mean: 'talk' });

  test.each([
    [
      ['00:12:30', '00:05:01'],
      ['A', '0:17:31', '0:08:45.5'],
    ],
    [
      ['23:00:00', '1 day, 2:00:00', '0'],
      ['A', '49:00:00', '16:20:00'],
    ],
    [
      ['50:00', '12:30'],
      ['A', '62:30', '31:15'],
    ],
    [
      ['4:00', '1:00:00'],
      ['A', '1:04:00', '0:32:00'],
    ],
  ])('%j add up', (cells, row) => expect(figures(cells).rows).toEqual([row]));

  test('people see whole seconds, and numbers gives seconds', () => {
    const table = figures(['00:12:30', '00:05:01']);
    expect(table.formatted().rows).toEqual([['A', '0:17:31', '0:08:46']]);
    expect(table.numbers('mean of talk')).toEqual([525.5]);
  });

  test('a bare number among them is refused', () => {
    expect(() => figures(['0:12:30', '5'])).toThrow(/"5" is not a duration/);
  });
});

describe('figures for people', () => {
  const means = (...cells) =>
    Table.from(cells.map((n, at) => ({ k: at < 3 ? 'a' : 'b', n }))).tally('k', { mean: 'n' });

  test.each([
    [
      ['$10.50', '$10.00', '$11.50', '$1,020.50'],
      ['$1,020.50', '$10.67'],
    ],
    [['-£1', '£0', '£0'], ['-£0.33']],
    [['10%', '10%', '11%'], ['10.33%']],
    [['1 EUR', '2 EUR'], ['1.50 EUR']],
    [
      [1, 2, 2, 7],
      ['7.00', '1.67'],
    ],
    [[1, 2, 3], ['2']],
    [[0.001, 0.002, 0.002], ['0.0017']],
  ])('the means of %j are shown as %j', (cells, shown) => {
    expect(
      means(...cells)
        .formatted()
        .column('mean of n'),
    ).toEqual(shown);
  });

  test('text, Markdown and HTML round; CSV and JSON keep every digit', () => {
    const table = means('$10.50', '$10.00', '$11.50')
      .sort('k')
      .select('mean of n')
      .with('twice', () => 2);
    for (const text of [table.toText(), table.toMarkdown(), table.toHtml()]) expect(text).toContain('$10.67');
    expect(table.toCsv()).toBe('mean of n,twice\n10.6666666666667,2\n');
    expect(table.toJsonLines()).toBe('{"mean of n":10.6666666666667,"twice":2}\n');
  });

  test('joined tallies are rounded to suit both, and lose a unit that they do not share', () => {
    const shown = (...tables) => Table.concat(tables).formatted().column('mean of n');
    expect(shown(means(1, 2, 2), means(7))).toEqual(['1.67', '7.00']);
    expect(shown(means('$1'), means('€2'))).toEqual([1, 2]);
  });

  test('a display writes any number in the form of its column', () => {
    expect(means('$10.50', '$11.50').display('mean of n').format(1200)).toBe('$1,200.00');
    expect(columnOf(['45%', '12.5%']).display('x').format(50)).toBe('50%');
  });
});

describe('decimal commas', () => {
  test.each(['\t', ';'])('another column shows them, however late, with %j between cells', async (separator) => {
    const text = `k|pieces|sales\n${'a|1.500|7\n'.repeat(5000)}b|950|1.250,50\n`.replaceAll('|', separator);
    expect(await tallied(text, 'k', { sum: 'pieces' })).toMatchObject({
      rows: [
        ['a', 7_500_000],
        ['b', 950],
      ],
      warnings: [],
    });
    expect((await read(text)).table.select('pieces').numbers('pieces')[0]).toBe(1500);
  });

  test('a table of a page shows them too, but a column of lists does not', () => {
    expect(new Table(['n', 'm'], [['1.500', '2,5']]).numbers('n')).toEqual([1500]);
    expect(Table.from([{ n: '1.500', m: '2,5' }, { m: '1,2,3' }]).numbers('n')).toEqual([1.5, null]);
  });

  test('where a third column shows a point, the reading is owned up to', () => {
    const table = new Table(['n', 'm', 'p'], [['1.500', '2,5', '2.5']]);
    expect(warningsOf((options) => table.numbers('n', options))).toEqual([
      expect.stringMatching(/read as 1500.*--decimal/),
    ]);
  });

  test('a column that looks like thousands is not read as fractions in silence', async () => {
    expect((await failure(tallied('k,n\na,12.500\nb,950\n', 'k', { sum: 'n' }))).message).toMatch(
      /12.5 or 12500.*--decimal/,
    );
    expect((await tallied('k,n\na,12.345\nb,950\n', 'k', { sum: 'n' })).warnings).toEqual([
      expect.stringContaining('--decimal'),
    ]);
    expect((await tallied('k,n\na,12.500\nb,950.000\n', 'k', { sum: 'n' })).warnings).toEqual([]);
  });
});

describe('totals', () => {
  const sums = (rows, options = {}) =>
    tallied(`region,n\n${rows.replaceAll(' / ', '\n')}\n`, 'region', { sum: 'n', ...options });

  test.each([
    'Total,35 / North,30 / South,5',
    'North,30 / South,5 / TOTAL:,35',
    'North,30 / All regions,35 / South,5',
    'North,10 / North,20 / North Total,30 / South,5 / South Total,5 / Grand Total,35',
    'All,12 / All,23 / North,10 / North,20 / South,2 / South,3',
    'Subtotal,30 / North,10 / North,20 / Subtotal,5 / South,5',
    'North,"$30" / South,"$5" / Summe,"$35.01"',
  ])('%s has its totals left out, with a warning', async (rows) => {
    expect(await sums(rows)).toMatchObject({
      rows: [
        ['North', 30],
        ['South', 5],
      ],
      warnings: [expect.stringMatching(/line \d: the row .* is a total of other rows, and is left out/)],
    });
  });

  test('a total is found whatever column the tally is by, and in a column of dates', async () => {
    const text = 'day,kind,n\n2024-03-01,a,1\n2024-03-01,a,2\nTotal,,3\n';
    expect((await tallied(text, 'kind', { sum: 'n' })).rows).toEqual([['a', 3]]);
    expect((await tallied(text, 'day', { per: 'day' })).rows).toEqual([['2024-03-01', 2]]);
  });

  test('a row that only has the name counts, with a warning that the option settles', async () => {
    const rows = 'Shell,30 / Total,20 / BP,5';
    expect(await sums(rows)).toMatchObject({
      rows: { length: 3 },
      warnings: [expect.stringMatching(/may be a total.*--totals/)],
    });
    expect(await sums(rows, { totals: 'keep' })).toMatchObject({ rows: { length: 3 }, warnings: [] });
    expect(await sums(rows, { totals: 'drop' })).toMatchObject({ rows: { length: 2 }, warnings: [] });
    expect(await sums('Heat,3 / Total Recall,2 / Alien,5')).toMatchObject({ rows: { length: 3 }, warnings: [] });
  });

  test('a last row with no label that adds up the others is pointed out', async () => {
    expect((await sums('North,30 / South,5 / ,35')).warnings).toEqual([
      expect.stringMatching(/line 4: .*--skip-last 1/),
    ]);
    expect((await sums('North,30 / South,5 / ,35 / East,1')).warnings).toEqual([]);
  });

  test('totals that are too many to check all count, with a warning', async () => {
    expect(await sums(new Array(21_000).fill('a,1 / a,2 / Total,3').join(' / '))).toMatchObject({
      rows: [
        ['a', 63_000],
        ['Total', 63_000],
      ],
      warnings: [expect.stringMatching(/may be a total.*--totals drop/)],
    });
  });

  test('the reader keeps a total wherever it stands, and says so', async () => {
    const text = 'region,n\nTotal,35\nNorth,30\nSouth,5\n';
    expect((await read(text)).warnings).toEqual([expect.stringMatching(/line 2: the row "Total" looks like a total/)]);
    expect((await read(text, { totals: 'drop' })).table.column('region')).toEqual(['North', 'South']);
  });

  test('withoutTotals leaves out rows and columns that add up, and no others', () => {
    const table = new Table(
      ['year', 'North', 'South', 'Total', 'Total cost'],
      [
        [2023, 10, 5, 15, 7],
        [2024, 20, 10, 30, 9],
        ['Total', 30, 15, 45, 16],
      ],
    );
    const check = (options) =>
      expect(gridOf(table.withoutTotals(options)).join(' ')).toBe(
        'year,North,South,Total cost 2023,10,5,7 2024,20,10,9',
      );
    expect(warningsOf(check)).toEqual([expect.stringContaining('Row 3'), expect.stringContaining('column "Total"')]);
  });
});
