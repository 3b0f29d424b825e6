import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cutToWidth, displayWidth, formatBatches, TABLE_FORMATS, Table } from '../../src/tables/index.js';
import { failure, scratch } from '../support/run.js';
import { gridOf } from './support.js';

const staff = new Table(
  ['Name', 'Dept', 'Pay'],
  [
    ['Zoë', 'Sales', '1,000.5'],
    ['chico', '東京', '90'],
    ['Harpo', 'Sales', ''],
  ],
);

describe('shape', () => {
  test('odd names keep their place and pollute nothing', () => {
    const table = new Table(['name', '2024', '__proto__'], [['a', '0042', 'x']]);
    expect(table.toJsonLines()).toBe('{"name":"a","2024":"0042","__proto__":"x"}\n');
    expect(Object.entries(table.records()[0])).toContainEqual(['__proto__', 'x']);
    expect(Table.from(table.records(), table.columns)).toEqual(table);
  });

  test('records give columns in order of first appearance, and any value a cell', () => {
    const table = Table.from([{ a: new Date(0), b: [1n] }, new Map([['c', undefined]]), { constructor: true }]);
    expect(gridOf(table)).toEqual([
      ['a', 'b', 'c', 'constructor'],
      ['1970-01-01T00:00:00.000Z', '["1"]', null, null],
      [null, null, null, null],
      [null, null, null, true],
    ]);
  });

  test.each([
    [() => new Table(['a'], [[1, 2]]), /Row 1 has 2 cells for 1 column/],
    [() => new Table(['a'], [{ a: 1 }]), /use Table.from/],
    [() => new Table('a'), /array of column names/],
    [() => Table.from([[1]]), /use new Table/],
    [() => Table.from({ a: 1 }), /list of records/],
    [() => staff.column('Salary'), /no column "Salary" in the table; its columns are "Name", "Dept", "Pay"/],
    [() => new Table(['ab', 'AB']).column('Ab'), /could be "ab" or "AB"/],
    [() => new Table(['x', '1', '5']).column('2'), /no column "2"/],
  ])('a mistake is named: %#', (call, message) => expect(call).toThrow(message));

  test('a column is found whatever its case and spacing, or by position', () => {
    const table = new Table(['First Name', 'ab', 'AB']);
    expect(['first name', 'FIRST_NAME', 'AB', '2'].map((name) => table.columnIndex(name))).toEqual([0, 0, 2, 1]);
    expect({ firstname: table.has('firstname'), last: table.has('last') }).toEqual({ firstname: true, last: false });
  });
});

describe('operations', () => {
  test('select, filter and head', () => {
    const sales = staff.filter(({ Dept }) => Dept === 'Sales').select('pay', ['name']);
    expect([...sales]).toEqual([
      { Pay: '1,000.5', Name: 'Zoë' },
      { Pay: '', Name: 'Harpo' },
    ]);
    expect(staff.head(1).column('Name')).toEqual(['Zoë']);
  });

  test('sort takes numbers by value, text as a dictionary does, and gaps last', () => {
    const names = (...args) => staff.sort(...args).column('Name');
    expect(names('Pay')).toEqual(['chico', 'Zoë', 'Harpo']);
    expect(names('Pay', { descending: true })).toEqual(['Zoë', 'chico', 'Harpo']);
    expect(names('Name')).toEqual(['chico', 'Harpo', 'Zoë']);
    expect(names([{ column: 'Dept', descending: true }, 'Name'])).toEqual(['chico', 'Harpo', 'Zoë']);
    expect(staff.column('Name')).toEqual(['Zoë', 'chico', 'Harpo']);
  });

  test('sort tells apart integers too long for a double', () => {
    const table = Table.from([{ id: 2n ** 60n + 1n }, { id: 2n ** 60n }]);
    expect(table.sort('id').column('id')).toEqual([2n ** 60n, 2n ** 60n + 1n]);
  });

  test('pivot has years in order and other labels as they appear; no rows is a count of 0 but no sum', () => {
    const table = new Table(
      ['host', 'year', 'n'],
      [
        ['b', '2025', '1'],
        ['a', '2024', '2'],
        ['a', '2024', '3'],
      ],
    );
    expect(table.pivot('host', 'year').toJsonLines()).toBe(
      '{"host":"b","2024":0,"2025":1}\n{"host":"a","2024":2,"2025":0}\n',
    );
    expect(table.pivot('host', 'year', { sum: 'n' }).rows).toEqual([
      ['b', null, 1],
      ['a', 5, null],
    ]);
    expect(() => table.pivot('host', 'year', { sum: 'n', max: 'n' })).toThrow(/one figure/);
  });
});

describe('output', () => {
  test('text is aligned by display width, numbers to the right', () => {
    expect(inspect(staff).split('\n')).toEqual([
      'Name   Dept       Pay',
      '-----  -----  -------',
      'Zoë    Sales  1,000.5',
      'chico  東京        90',
      'Harpo  Sales',
    ]);
  });

  test('text that is cut says what is left out', () => {
    const table = Table.from([{ note: 'a long remark, too long', n: 123456789012, last: 'something' }, {}, {}]);
    expect(table.toText({ width: 30, maxRows: 1 }).split('\n')).toEqual([
      'note                         n',
      '----------------  ------------',
      'a long remark, …  123456789012',
      '… 2 more rows, 1 more column',
    ]);
  });

  test('text never overruns its width, and no control character gets through', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a東😀\u0301\x1b\n\t\u202e '), maxLength: 30 });
    const rows = fc.array(fc.tuple(cell, cell, cell));
    const check = (cells, width) => {
      const text = new Table(['a', 'b', 'c'], cells).toText({ width });
      expect(Math.max(...text.split('\n').map(displayWidth))).toBeLessThanOrEqual(width);
      expect(text).not.toMatch(/[\x1b\t\u202e]/);
    };
    fc.assert(fc.property(rows, fc.integer({ min: 1, max: 80 }), check), { numRuns: 40 });
    expect(cutToWidth('👩‍👩‍👧東京', 4)).toBe('👩‍👩‍👧…');
  });

  test('formulas are neutralised, in names too, and plain numbers are not', () => {
    const cells = ['=1+1', '+a', '-2+3', '@x', ' =y', '\tz', "'=q", '-5', '+1.5e3', '-4%', -7];
    const table = Table.from(cells.map((cell) => ({ '=n': cell })));
    expect(table.toCsv()).toBe(`'=n\n'=1+1\n'+a\n'-2+3\n'@x\n' =y\n"'\tz"\n''=q\n-5\n+1.5e3\n-4%\n-7\n`);
    expect(table.toTsv()).toBe(table.toCsv());
    expect(table.head(1).toCsv({ raw: true })).toBe('=n\n=1+1\n');
  });

  test("a database's cells are written exactly", () => {
    const table = Table.from([{ a: 2n ** 64n, b: Buffer.from([0, 255]), c: true, d: null, e: '\x9b' }]);
    expect(table.toCsv()).toBe('a,b,c,d,e\n18446744073709551616,0x00ff,true,,\x9b\n');
    expect(table.toJson()).toBe('[\n  {"a":18446744073709551616,"b":"0x00ff","c":true,"d":null,"e":"\\u009b"}\n]\n');
    expect(JSON.parse(JSON.stringify(table))[0]).toMatchObject({ a: '18446744073709551616', b: '0x00ff' });
  });

  test('Markdown keeps markup and line breaks inside their cell', () => {
    expect(Table.from([{ a_b: 'x|*y*\n<b>', n: 1 }]).toMarkdown()).toBe(
      '| a_b | n |\n| --- | ---: |\n| x\\|\\*y\\*<br>\\<b> | 1 |\n',
    );
  });

  test.each(TABLE_FORMATS)('%s is the same saved whole as streamed in batches', async (format) => {
    const file = join(scratch(), 'out');
    for (const table of [staff, staff.head(0)]) {
      await table.save(file, { format, title: 'Table' });
      let text = '';
      for await (const piece of formatBatches(table.columns, [[], ...table.rows.map((row) => [row])], { format }))
        text += piece;
      expect(text).toBe(readFileSync(file, 'utf8'));
    }
  });

  test('save takes the format from the extension', async () => {
    const folder = scratch();
    await staff.save(join(folder, 'a.MD'));
    expect(readFileSync(join(folder, 'a.MD'), 'utf8')).toBe(staff.toMarkdown());
    expect((await failure(staff.save(join(folder, 'a.xls')))).message).toMatch(/Cannot tell the format/);
  });
});
