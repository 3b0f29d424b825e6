import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatBatches, readRecords, readTable, Table, tallyFile } from '../../src/tables/index.js';
import { legwork, scratch } from '../support/run.js';
import { gridOf, read, warningsOf } from './support.js';

const tableOf = (text) => {
  const [columns, ...rows] = text.split(' / ').map((line) => line.split(','));
  return new Table(columns, rows);
};
const textOf = (table) => gridOf(table).join(' / ');

describe('with', () => {
  const orders = tableOf('item,n / tea,2 / jam,3');

  test('adds a column or replaces one, and leaves the table as it was', () => {
    expect(textOf(orders.with('more', (row, index) => row.n * 10 + index))).toBe('item,n,more / tea,2,20 / jam,3,31');
    expect(textOf(orders.with('item', (row) => row.item.toUpperCase()))).toBe('item,n / TEA,2 / JAM,3');
    expect(textOf(orders)).toBe('item,n / tea,2 / jam,3');
  });

  test('a slip is pointed out', async () => {
    const { table, warnings } = await read('item,n\ntea,2\n');
    table.with('more', (row) => row.N * 2);
    expect(warnings).toEqual([expect.stringMatching(/"more" is NaN in 1 row/)]);
    expect(() => orders.with('more', async () => 1)).toThrow(/gives a promise/);
    expect(() => orders.with('more', 1)).toThrow(/a name and a function/);
  });
});

test('concat matches columns by name', () => {
  const tables = ['a,b / 1,2', 'B,c,a / 3,4,5', 'A,a / 6,7'].map(tableOf);
  expect(textOf(Table.concat(...tables))).toBe('a,b,c,A / 1,2,, / 5,3,4, / 7,,,6');
  expect(Table.concat(tables).length).toBe(3);
  expect(Table.concat().columns).toEqual([]);
  expect(() => Table.concat(tables[0], Promise.resolve())).toThrow(/forget an await/);
});

describe('diff', () => {
  const older = tableOf('Email,Phone,Seen / a@x,0042,1 / b@x,7,1 / c@x,9,1');
  const newer = tableOf('Seen,email,Phone / 2,d@x,5 / 2,c@x,9 / 2,a@x,42');

  test('says who joined, changed and left, whatever the order of rows and columns', () => {
    expect(gridOf(older.diff(newer, { key: 'Email', ignore: 'Seen' }))).toEqual([
      ['change', 'Seen', 'email', 'Phone', 'what changed'],
      ['added', '2', 'd@x', '5', ''],
      ['changed', '2', 'a@x', '42', 'Phone: 0042 → 42'],
      ['removed', '1', 'b@x', '7', ''],
    ]);
  });

  test('a number equals its text, and the two kinds of gap are one', () => {
    const typed = new Table(['id', 'pay', 'note'], [[1, 12.5, null]]);
    expect(typed.diff(tableOf('id,pay,note / 1,12.50,'), { key: 'id' }).length).toBe(0);
  });

  test('rows with one key or none are all accounted for, with a warning', () => {
    const check = (options) =>
      expect(
        textOf(tableOf('k,v / a,1 / a,2 / ,3').diff(tableOf('k,v / a,2 / a,4 / ,5'), { key: 'k', ...options })),
      ).toBe('change,k,v,what changed / changed,a,4,v: 1 → 4 / added,,5, / removed,,3,');
    expect(warningsOf(check)).toEqual(
      new Array(2).fill(expect.stringMatching(/3 rows with an empty or duplicate key/)),
    );
  });

  test('a column of one table only is named and not compared, and the key must be in both', () => {
    const check = (options) => expect(older.diff(older.select('Email'), { key: 'Email', ...options }).length).toBe(0);
    expect(warningsOf(check)).toEqual([expect.stringContaining('"Phone", "Seen"')]);
    expect(() => older.diff(older.select('Phone'), { key: 'Email' })).toThrow(/no column "Email" in the newer table/);
    expect(new Table([]).diff(older, { key: 'Email' }).column('change')).toEqual(['added', 'added', 'added']);
  });

  test('the changes turn the older table into the newer', () => {
    const tables = fc.dictionary(fc.constantFrom(...'abcdef'), fc.constantFrom('1', '2', ''));
    fc.assert(
      fc.property(tables, tables, (before, after) => {
        const [one, other] = [before, after].map((each) => new Table(['k', 'v'], Object.entries(each)));
        const patched = { ...before };
        for (const { change, k, v } of one.diff(other, { key: 'k' })) {
          if (change === 'removed') delete patched[k];
          else patched[k] = v;
        }
        expect(patched).toEqual({ ...after });
      }),
    );
  });

  test('the command compares files of different formats', async () => {
    const file = join(scratch(), 'old.xlsx');
    await older.save(file);
    const diff = (...flags) =>
      legwork(['diff', file, '-', '--key', 'Email', ...flags], { input: older.head(2).toCsv() });
    expect(await diff()).toMatchObject({
      status: 0,
      stdout: 'change,Email,Phone,Seen,what changed\nremoved,c@x,9,1,\n',
      stderr: '',
    });
    expect((await diff('--exit-code')).status).toBe(1);
  });
});

test('HTML keeps the text of a cell as text', () => {
  const html = new Table(['<b>'], [['<script>"&amp;\n\x1b']]).toHtml();
  expect(html).toContain('<th>&lt;b&gt;</th>');
  expect(html).toContain('<td>&lt;script&gt;&quot;&amp;amp;<br>\\x1b</td>');
});

describe('an option that a call does not know gives one warning, in the name of that call', () => {
  const table = tableOf('day,n / 2024-03-01,1');
  const saved = () => {
    const file = join(scratch(), 'rows.csv');
    writeFileSync(file, table.toCsv());
    return file;
  };

  test.each(
    Object.entries({
      readTable: (options) => readTable(saved(), options),
      readRecords: (options) => readRecords(saved(), options).next(),
      tallyFile: (options) => tallyFile(saved(), 'day', options),
      formatBatches: (options) => formatBatches(['n'], [], options).next(),
      'table.save': (options) => table.save(saved(), { append: true, ...options }),
      'table.pivot': (options) => table.pivot('day', 'n', options),
      'table.diff': (options) => table.diff(table, options),
      'A sort key of table.sort': ({ onWarning, ...typo }) => table.sort({ column: 'n', ...typo }, { onWarning }),
      ...Object.fromEntries([
        ...['numbers', 'isNumeric', 'display', 'sort', 'tally'].map((name) => [
          `table.${name}`,
          (o) => table[name]('n', o),
        ]),
        ...['dates', 'isDates', 'timeline'].map((name) => [`table.${name}`, (o) => table[name]('day', o)]),
        ...['toText', 'toCsv', 'toTsv', 'withoutTotals'].map((name) => [`table.${name}`, (o) => table[name](o)]),
      ]),
    }),
  )('%s', async (name, call) => {
    const warnings = [];
    await call({ tyop: 1, onWarning: (message) => warnings.push(message) });
    expect(warnings.filter((message) => !message.includes('no option "onWarning"'))).toEqual([
      expect.stringContaining(`${name} has no option "tyop"`),
    ]);
  });
});
