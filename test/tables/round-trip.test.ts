import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LegworkError } from '../../src/core/index.js';
import { Table, tallyFile } from '../../src/tables/index.js';
import { CsvScanner } from '../../src/tables/read/csv/csv-scanner.js';
import { gridOf, inPieces, read } from './support.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 600);
const PIECES = [
  ...[
    '"',
    ',',
    ';',
    '\t',
    '|',
    '\n',
    '\r',
    '\r\n',
    ' ',
    '\u00a0',
    '\ufeff',
    '\0',
    '\x1a',
    "'",
    '=',
    '-',
    '+',
    '@',
    '#',
  ],
  ...[
    '[',
    ']',
    '{',
    '}',
    ':',
    '```',
    '//',
    '# a ',
    'sep=',
    '<html>',
    'a',
    'Name',
    'é',
    '東',
    '😀',
    '__proto__',
    'Total',
  ],
  ...['1', '0042', '2024', '1,234', '1.5', '3 x', '2024-01-02', '10.0.0.1', '45%', 'null', 'BZh1AY', '\\'],
];
const cell = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join(''));
// NULs among the first four bytes of a file are the sign of UTF-16.
const name = cell.filter((text) => !text.includes('\0'));
const tablesOf = (value) =>
  fc.integer({ min: 1, max: 4 }).chain((width) => {
    const row = (each) => fc.array(each, { minLength: width, maxLength: width });
    return fc.tuple(row(name), fc.array(row(value), { maxLength: 6 })).map(([names, rows]) => new Table(names, rows));
  });

test.each(['toCsv', 'toTsv'])('%s and the reader lose nothing, however the bytes arrive', (method) =>
  fc.assert(
    fc.asyncProperty(tablesOf(cell), fc.integer({ min: 1, max: 40 }), async (table, size) => {
      expect((await read(inPieces(table[method](), size))).grid).toEqual(gridOf(table));
    }),
    { numRuns },
  ),
);

test.each(['toJson', 'toJsonLines'])('%s and the reader keep types and the order of columns', (method) => {
  const big = fc.bigInt({ min: 2n ** 53n, max: 2n ** 70n });
  const fraction = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const value = fc.oneof(cell, fc.integer(), fraction, big, fc.boolean(), fc.constant(null));
  return fc.assert(
    fc.asyncProperty(tablesOf(value), async (table) => {
      fc.pre(table.length > 0);
      expect((await read(inPieces(table[method](), 7))).grid).toEqual(gridOf(table));
    }),
    { numRuns },
  );
});

test('csv-parse reads what we write', () =>
  fc.assert(
    fc.property(tablesOf(cell), (table) => {
      expect(parse(table.toCsv({ raw: true }))).toEqual(gridOf(table));
    }),
    { numRuns },
  ));

test('we read what csv-stringify writes', () =>
  fc.assert(
    fc.asyncProperty(tablesOf(cell), fc.constantFrom('\n', '\r\n', '\r'), async (table, record_delimiter) => {
      const grid = [['id', ...table.columns.map((_, at) => `c${at}`)], ...table.rows.map((row) => ['x', ...row])];
      const text = stringify(grid, { quoted: true, delimiter: ';', record_delimiter });
      expect((await read(text, { raw: true })).grid).toEqual(grid);
    }),
    { numRuns },
  ));

test('our scanner finds the cells and the quotes that csv-parse does', () => {
  const quoted = cell.map((text) => `"${text.replaceAll('"', '""')}"`);
  const bare = cell.map((text) => text.replace(/[,;\t|\r\n]/g, '').replace(/^[\s"]+|\s+$/g, ''));
  const rows = fc.array(fc.array(fc.oneof(quoted, bare), { minLength: 1, maxLength: 4 }), { maxLength: 6 });
  const [separators, ends] = [fc.constantFrom(',', ';', '\t', '|'), fc.constantFrom('\n', '\r\n', '\r')];
  const lenient = { relax_column_count: true, relax_quotes: true };
  fc.assert(
    fc.property(rows, separators, ends, fc.boolean(), (grid, delimiter, end, isByLine) => {
      const text = grid.map((cells) => cells.join(delimiter) + end).join('');
      const cast = (value, { quoting }) => ({ value, quoting });
      const theirs = parse(text, { delimiter, record_delimiter: end, cast, ...lenient }).map((cells) => ({
        cells: cells.map(({ value }) => value),
        quoted: cells.filter(({ quoting }) => quoting).length,
      }));
      const scanner = new CsvScanner(delimiter, 1, { name: 'the input', onWarning() {} });
      const blocks = isByLine ? text.split(/(?<=\n|\r(?!\n))/) : [text];
      expect(blocks.flatMap((block, at) => scanner.push(block, at === blocks.length - 1))).toMatchObject(theirs);
    }),
    { numRuns },
  );
});

test('any input gives a table or a LegworkError, and the same one however it arrives', () => {
  const text = fc.array(fc.constantFrom(...PIECES, '\n', '\n', ',', '{"a":', '["'), { maxLength: 40 });
  const content = fc.oneof(
    text.map((pieces) => Buffer.from(pieces.join(''))),
    text.map((pieces) => Buffer.from(`[{"a":1},${pieces.join('')}`)),
    fc.uint8Array({ maxLength: 60 }),
  );
  const refusal = (error) => {
    expect(error).toBeInstanceOf(LegworkError);
    return 'refused';
  };
  const outcome = (source) => read(source).then(({ table }) => table.toText({ width: 30 }) + table.toJson(), refusal);
  return fc.assert(
    fc.asyncProperty(content, async (bytes) => {
      expect(await outcome(inPieces(bytes, 1))).toEqual(await outcome(bytes));
      await tallyFile(bytes, '1', { mean: '2', top: 1, onWarning() {} }).catch(refusal);
    }),
    { numRuns },
  );
});
