// Input that could be counted or read wrongly without anybody noticing.
import { describe, expect, test } from 'vitest';
import { columnOf, read, tallied, warningsOf } from './support.js';

describe('totals', () => {
  test.each([
    '2023 Total',
    '**Total**',
    '(Total)',
    'Total_2023',
    'GrandTotal',
    'Sum of all',
    'Suma',
    'Nord gesamt',
    'Zwischensumme',
    'Insgesamt',
    'Overall',
    'All sites',
    'Итого',
    '合計',
  ])('%s is left out where it adds up the others', async (label) => {
    expect(await tallied(`k,v\na,10\n${label},30\nb,20\n`, 'k', { sum: 'v' })).toMatchObject({
      rows: [
        ['b', 20],
        ['a', 10],
      ],
      warnings: [expect.stringContaining('is a total of other rows')],
    });
  });

  test.each([',30\na,10\nb,20', 'a,10\nb,20\n,30\nSource: finance,'])(
    'one without a label is named in %j',
    async (rows) => {
      const text = `k,v\n${rows}\n`;
      expect((await tallied(text, 'k', { sum: 'v' })).warnings).toEqual([
        expect.stringContaining('without a label is the total'),
      ]);
      expect((await tallied(text, 'k', { sum: 'v', where: 'k!=' })).warnings).toEqual([]);
    },
  );
});

describe('dates that may be in another form', () => {
  const warningsFor = (cells, given = {}) =>
    warningsOf((options) => columnOf(cells).dates('x', { ...options, ...given }));

  test.each([
    [['24-03-01', '24-03-02'], 'may begin with its year'],
    [['24/03/01 09:00'], 'may begin with its year'],
    [['202403010915', '202403011000'], 'is read as an epoch time'],
    [['2024030109'], 'is read as an epoch time'],
    [['Mar-01', 'Mar-02'], 'may be a day'],
  ])('%j get a warning', (cells, words) => {
    expect(warningsFor(cells)).toEqual([expect.stringContaining(words)]);
  });

  test.each([[['13/03/24', '14/03/24']], [['03/13/24']], [['Dec-23', 'Jan-24']], [['1709251200']], [[]]])(
    '%j get none',
    (cells) => expect(warningsFor(cells)).toEqual([]),
  );

  test('the dates option says that the year stands last', () => {
    expect(warningsFor(['24-03-01', '24-03-02'], { dates: 'dmy' })).toEqual([]);
  });

  test("Java's name of a zone may follow the offset", () => {
    expect(columnOf(['2024-03-01T09:15:00+01:00[Europe/Berlin]']).dates('x')).toEqual([new Date('2024-03-01T08:15Z')]);
  });
});

describe('where', () => {
  const kept = async (cells, where, options) => {
    const { rows } = await tallied(`k;v\n${cells.map((cell, at) => `r${at};${cell}\n`).join('')}`, 'k', {
      where,
      ...options,
    });
    return rows.map(([key]) => cells[key.slice(1)]);
  };

  test('a whole number equals itself with a zero fraction, and no code', async () => {
    expect(await kept(['200', '200.0', '0200', '404.0'], 'v=200')).toEqual(['200', '200.0']);
    expect(await kept(['200', '200.0', '404.0'], 'v!=200')).toEqual(['404.0']);
  });

  test('a date equals every time in its period', async () => {
    const cells = ['2024-03-01', '2024-03-01T23:30:00Z', '2024-03-02', 'unknown'];
    expect(await kept(cells, 'v=2024-03-01')).toEqual(cells.slice(0, 2));
    expect(await kept(cells, 'v=2024-03-02', { timezone: 'Europe/Berlin' })).toEqual(cells.slice(1, 3));
    expect(await kept(cells, 'v!=2024-03')).toEqual(['unknown']);
    expect(await kept(['2024', '13/01/2024'], 'v=2024-01')).toEqual(['13/01/2024']);
  });

  test('a bound that decimal commas put in doubt is refused', async () => {
    await expect(kept(['1.500,5', '900'], 'v>1.000')).rejects.toThrow('could be 1 or 1000');
    expect(await kept(['1.500,5', '900'], 'v>1000')).toEqual(['1.500,5']);
  });

  test('gap marks in its column are told of once', async () => {
    const { warnings } = await tallied('k,v\na,1\nb,NA\n', 'k', { where: 'v>0', sum: 'v' });
    expect(warnings).toEqual([expect.stringMatching(/^1 cell of "v" [^;]*$/)]);
  });
});

test('rounding the edge of a bin moves no value into the next', () => {
  const { rows } = columnOf([0, 333.2, 666.9, 1000]).tally('x', { bins: 3 });
  expect(rows).toEqual([
    ['0–333.3', 2],
    ['333.3–666.7', 0],
    ['666.7–1000', 2],
  ]);
});

test.each([
  ['\t', '2,5'],
  [',', '"2,5"'],
])('a decimal comma counts when it comes late after %j', async (separator, cell) => {
  const lines = [['k', 'v', 'w'], ['a', '1.500', 1], ...Array(50_000).fill(['b', 0, 1]), ['b', 0, cell]];
  const { rows } = await tallied(lines.map((line) => `${line.join(separator)}\n`).join(''), 'k', { sum: 'v' });
  expect(rows[0]).toEqual(['a', 1500]);
});

test('a short line has no cells of the longer one before it, and any space is trimmed', async () => {
  const { table } = await read('a,b,c\n1,\u00a0x ,3\n4\n5,,é\n');
  expect(table.rows).toEqual([
    ['1', 'x', '3'],
    ['4', '', ''],
    ['5', '', 'é'],
  ]);
});
