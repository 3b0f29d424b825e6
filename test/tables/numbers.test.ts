import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LegworkError } from '../../src/core/index.js';
import { Table } from '../../src/tables/index.js';
import { read } from './support.js';

const column = (cells) =>
  new Table(
    ['n'],
    cells.map((cell) => [cell]),
  );
const numbers = (cells, options = {}) => column(cells).numbers('n', options);

test.each([
  ['1,234.5', 1234.5],
  ['1.234,5', 1234.5],
  ['1\u202f234,5', 1234.5],
  ['1’234.5', 1234.5],
  ['1,234,567', 1234567],
  ['1.234.567', 1234567],
  ['12,34,567', 1234567],
  ['0,125', 0.125],
  ['1.125', 1.125],
  ['.5', 0.5],
  ['45%', 45],
  ['$12', 12],
  ['$1,234', 1234],
  ['-$12', -12],
  ['$-12', -12],
  ['12,50 €', 12.5],
  ['USD 7', 7],
  ['(3)', -3],
  ['($1,200.00)', -1200],
  ['$(3)', -3],
  ['3-', -3],
  ['−3', -3],
  ['1.5E+3', 1500],
  ['１２', 12],
  [' 0042 ', 42],
  [7n, 7],
  ['', null],
  ['-', null],
  [null, null],
])('%s is %s', (cell, value) => expect(numbers([cell])).toEqual([value]));

test.each([
  ...['about 3', '0x10', '1,23,4', '1.2.3', '10.0.0.1', '2024-01-02', '(3', '--3', '(-3)', '10²', '1e999', '1 2'],
  ...['Infinity', '$5%', '1\n234', Number.NaN, Infinity, true],
])('%j is no number', (cell) => {
  expect(() => numbers(['1', cell])).toThrow(/^Row 2, column "n": .* is not a number.*--gap/);
});

test('any cell of the column settles the decimal mark for all', () => {
  expect(numbers(['1.234', '1,234', '2,5'])).toEqual([1234, 1.234, 2.5]);
  expect(numbers(['1.234', '1,234', '2.5'])).toEqual([1.234, 1234, 2.5]);
});

test('a column that mixes marks or units is refused', () => {
  expect(() => numbers(['1.5', '2,5'])).toThrow(/Row 2.*"2,5" .*decimal point, as in "1.5" in row 1/);
  expect(() => numbers(['2,5'], { decimal: '.' })).toThrow(/as --decimal has it/);
  expect(() => numbers(['$1', '2', '€3'])).toThrow(/Row 3.*another unit than "\$1"/);
});

test('where no cell settles it, the separator of the file does, or a message asks', async () => {
  const commas = await read('a,n\nx,"1,234"\n');
  expect({ numbers: commas.table.numbers('n'), warnings: commas.warnings }).toEqual({ numbers: [1234], warnings: [] });

  const tabs = await read('a\tn\nx\t1,234\n');
  expect(tabs.table.numbers('n')).toEqual([1234]);
  expect(tabs.warnings).toEqual([expect.stringMatching(/line 2, column "n": "1,234" is read as 1234.*--decimal/)]);

  const text = 'Title\n\na;n\nx;5\ny;1.234\n';
  const { table } = await read(text);
  expect(() =>
    table
      .select('n')
      .filter(({ n }) => n !== '5')
      .numbers('n'),
  ).toThrow(/line 5, column "n": "1.234" could be 1.234 or 1234; .*--decimal/);
  expect(table.numbers('n', { decimal: '.' })).toEqual([5, 1.234]);
  expect((await read(text, { decimal: ',' })).table.numbers('n')).toEqual([5, 1234]);
});

test('words named as gaps are gaps', async () => {
  const { table } = await read('n\n1\nSoon\n', { gaps: ['soon'] });
  expect(table.isNumeric('n')).toBe(true);
  expect(table.numbers('n')).toEqual([1, null]);
});

test.each(['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE', 'pt-BR'])('amounts as %s writes them', (locale) => {
  const format = new Intl.NumberFormat(locale, { style: 'currency', currency: 'EUR', currencySign: 'accounting' });
  const amounts = fc.array(fc.integer().map((cents) => cents / 100));
  fc.assert(fc.property(amounts, (values) => void expect(numbers(values.map(format.format))).toEqual(values)));
});

test('plain digits give the very double that Number does', () => {
  const texts = fc.array(fc.stringMatching(/^-?\d{1,12}(\.\d{1,9})?$/));
  fc.assert(
    fc.property(
      texts,
      (all) => void expect(numbers(all, { decimal: '.' })).toEqual(all.map((text) => Number(text) + 0)),
    ),
  );
});

test('any text gives a finite number, a gap or a LegworkError', () => {
  const text = fc.string({ unit: fc.constantFrom(...`0019,,..  '-+()%$eE`), maxLength: 12 });
  const check = (cell) => {
    try {
      return Number.isFinite(numbers([cell], { onWarning() {} })[0] ?? 0);
    } catch (error) {
      return error instanceof LegworkError;
    }
  };
  fc.assert(fc.property(text, check), { numRuns: 3000 });
});
