import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readRecords, readTable } from '../../src/tables/index.js';
import { failure, scratch } from '../support/run.js';
import { inPieces, read, tallied } from './support.js';

const CLEAN = 'Name,Ext,Pay\nZoë,0042,12.5\nChico,7,\nHarpo,19,3\n';
const GRID = [
  ['Name', 'Ext', 'Pay'],
  ['Zoë', '0042', '12.5'],
  ['Chico', '7', ''],
  ['Harpo', '19', '3'],
];
const utf16 = (text) => Buffer.from(text, 'utf16le');
const grid = async (content, options = {}) => (await read(content, options)).grid;

describe('a file as people save it gives the clean result, silently', () => {
  test.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['UTF-16 with no mark', utf16(CLEAN)],
    ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
    ["Excel's Unicode Text", utf16(`\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`)],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['line ends converted twice', CLEAN.replaceAll('\n', '\r\r\n')],
    ['mixed line ends and no last one', CLEAN.replace('\n', '\r\n').trimEnd()],
    ['Ctrl-Z', `${CLEAN}\x1a`],
    ['semicolons', CLEAN.replaceAll(',', ';')],
    ['bars', CLEAN.replaceAll(',', '|')],
    ['a sep= line', `sep=:\r\n${CLEAN.replaceAll(',', ':')}`],
    ['a title', `Staff\n${CLEAN}`],
    ['a title with commas, set apart', `Staff, in March\n\n${CLEAN}`],
    ['a title with commas above semicolons', `Staff, March\n\n${CLEAN.replaceAll(',', ';')}`],
    ['a title from a spreadsheet', `Staff,,\n,,\n${CLEAN}`],
    ['export details', `Staff\nExported:,2024-01-02\nBy:,payroll\n\n${CLEAN}`],
    ['comments', `# Exported today\n# Source: a, b\n${CLEAN}`],
    ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ['empty rows', `\n${CLEAN.replaceAll('\n', '\n \n')},,\n,,\n`],
    ['a short row', CLEAN.replace('7,', '7')],
    ['a separator at the end of each line', CLEAN.replaceAll('\n', ',\n')],
    ['spaces around cells', CLEAN.replaceAll(',', ' , ')],
    ['quotes around everything', [...GRID, ['', '', '']].map((row) => `"${row.join('", "')}"\n`).join('')],
  ])('%s', async (_, content) => {
    for (const source of [content, inPieces(content, 1)]) {
      expect(await read(source)).toMatchObject({ grid: GRID, warnings: [] });
    }
  });
});

describe('code pages', () => {
  const cyrillic = Buffer.from('city,n\nOslo,1\n\xcc\xee\xf1\xea\xe2\xe0,2\n', 'latin1');

  test('Western text is read as windows-1252, with a warning', async () => {
    const result = await read(Buffer.from('item,price\ncaf\xe9 \x93x\x94,\x805\n', 'latin1'));
    expect(result.grid[1]).toEqual(['café “x”', '€5']);
    expect(result.warnings).toEqual([expect.stringMatching(/line 2: .*windows-1252.*--encoding/)]);
  });

  test('other text is refused until its code page is named', async () => {
    expect((await failure(read(cyrillic))).message).toMatch(/line 3: character 1 .*--encoding/);
    expect((await grid(cyrillic, { encoding: 'windows-1251' }))[2]).toEqual(['Москва', '2']);
    const japanese = inPieces(Buffer.from('city name,count\n\x93\x8c\x8b\x9e,1\n', 'latin1'), 1);
    expect((await grid(japanese, { encoding: 'cp932' }))[1]).toEqual(['東京', '1']);
  });

  test('an odd line does not stop a log', async () => {
    expect(await grid(cyrillic, { match: /,(?<n>\d)/ })).toEqual([['n'], ['1'], ['2']]);
  });
});

describe('headers', () => {
  test.each([
    ['Perl,45\nTcl,10\n', ['column1', 'column2']],
    ['Perl,45\n', ['column1', 'column2']],
    ['"Perl","45"\n"Tcl","10"\n', ['column1', 'column2']],
    ['2024-01-02,up\n2024-01-03,down\n', ['column1', 'column2']],
    ['10.0.0.1\n10.0.0.2\n', ['column1']],
    ['a;1,5\nb;2,5\n', ['column1', 'column2']],
    ['a,1,2,3\nb,4,5,6\n', ['column1', 'column2', 'column3', 'column4']],
    ['Busy hosts\n\nhost\nmx1\nmx2\n\n', ['host']],
    ['Region,2023,2024\nNorth,1,2\n', ['Region', '2023', '2024']],
    ['Host,1,2,3\na,5,9,4\n', ['Host', '1', '2', '3']],
    ['Region,2024-01,2024-02\nNorth,1,2\n', ['Region', '2024-01', '2024-02']],
    ['name,2024,__proto__\nx,1,y\n', ['name', '2024', '__proto__']],
    [',count\na,1\n', ['column1', 'count']],
    ['#,Name\n1,a\n', ['#', 'Name']],
    ['# host,count\na,1\n', ['# host', 'count']],
    ['[id],name\n1,a\n', ['[id]', 'name']],
    ['a,a,a 2\nx,y,z\n', ['a', 'a 3', 'a 2']],
    ['price\n1,5\n2,25\n', ['price']],
    ['Staff\nName,Dept\nZoë,Sales\n', ['Name', 'Dept']],
    ['Staff,\n,\nName,Dept\nZoë,Sales\n', ['Name', 'Dept']],
    ['Details,,Values\nName,Dept,Pay\nZoë,Sales,3\n', ['Name', 'Dept', 'Pay']],
    ['Exported:,today\nBy:,payroll\n\nName,Pay\nZoë,3\n', ['Name', 'Pay']],
    ['name,tags\na,x;y;z\nb,x;y;w\n', ['name', 'tags']],
  ])('%j has the columns %j', async (text, columns) => {
    expect((await read(text)).table.columns).toEqual(columns);
  });

  test.each([
    ['name,n\na,\n\nb,1\nc,2\n', 3],
    ['a,\nb,1\nc,2\n', 2],
    ['name,dept,n\nalone\nb,x,1\nc,y,2\n', 3],
    ['name,n\nalone\nb,n/a\nc,2\nd,3\n', 4],
    ['name,n\n\nb,n/a\nc,2\nd,3\n', 3],
    ['Name\nZoë\nFirefly, Rufus\nChico\nHarpo\n', 4],
  ])('no row of %j passes for a title', async (text, rows) => {
    expect((await read(text)).table.length).toBe(rows);
  });

  test('a year above years is in doubt until a flag settles it', async () => {
    const text = 'Firefly,2001\nChico,1999\n';
    expect((await failure(read(text))).message).toMatch(/line 1: "2001" in column 2 .*--header or --no-header/);
    expect(await grid(text, { header: false })).toHaveLength(3);
    expect((await grid(text, { header: true }))[0]).toEqual(['Firefly', '2001']);
  });

  test('a name that was taken for data is not missed in silence', async () => {
    const { table } = await read('size,10,20\na,5,7\n');
    expect(() => table.column('size')).toThrow(/"column3"; if its first row names them, give --header/);
  });

  test('a guess is owned up to', async () => {
    expect((await read('Zoë,Sales\nChico,Sales\n')).warnings).toEqual([expect.stringMatching(/"Sales" in column 2/)]);
    expect((await read('Perl,2000\nTcl,45\n')).warnings).toEqual([
      expect.stringMatching(/"2000" in column 2.*--no-header/),
    ]);
    expect((await read('Name\nFirefly, Rufus\nMarx, Chico\n')).warnings).toEqual([
      expect.stringMatching(/line 1: "Name" is taken for a title/),
    ]);
  });

  test.each([
    ['Host,Time,Size\n,ms,kB\na,1,2\n', 'line 2: "ms" in column 2', {}, ['Host', 'Time ms', 'Size kB']],
    ['Host,Time,Size\n,,-\na,1,2\n', 'line 2: "-" in column 3', {}, ['Host', 'Time', 'Size -']],
    ['Host,Sales,Sales\n,2023,2024\na,1,2\n', 'line 2: "2024" in column 3', {}, ['Host', 'Sales 2023', 'Sales 2024']],
    ['Host,Sales,\n,Q1,Q2\na,1,2\n', 'line 2: "Q1" in column 2', {}, ['Host', 'Sales Q1', 'Sales Q2']],
    ['Load\n\nHost,Time,Hits\n,(s),\na,1,2\n', '--skip 2 --header-rows 2', { skip: 2 }, ['Host', 'Time (s)', 'Hits']],
  ])(
    'the second header row of %j is pointed out, and joins the first when told to',
    async (text, said, more, names) => {
      expect((await read(text)).warnings).toEqual([expect.stringContaining(said)]);
      expect(await read(text, { headerRows: 2, ...more })).toMatchObject({
        grid: [names, ['a', '1', '2']],
        warnings: [],
      });
    },
  );

  test.each([
    ['k,n\na,soon\nb,1\nc,2\n', { headerRows: 1 }],
    ['k,n\na,n/a\nb,1\nc,2\n', {}],
    ['k,n\na,soon\nb,1\nc,2\nd,soon\ne,3\n', {}],
    ['k,n,m\na,soon,3\nb,1,4\nc,2,5\n', {}],
    ['k,n,m\na,2000,2010\nb,1,4\nc,2,5\n', {}],
  ])('the first row of %j is data, with no warning', async (text, options) => {
    const { table, warnings } = await read(text, options);
    expect({ firstCell: table.rows[0][0], warnings }).toEqual({ firstCell: 'a', warnings: [] });
  });

  test('skip and skipLast leave out what they are told to', async () => {
    const text = `x,y,z\n${CLEAN}Total,,15.5\n`;
    expect((await read(text, { skip: 1 })).warnings).toEqual([expect.stringMatching(/line 6: .*--skip-last 1/)]);
    expect(await read(inPieces(text, 3), { skip: 1, skipLast: 1 })).toMatchObject({ grid: GRID, warnings: [] });
  });
});

describe('rows', () => {
  test('a long row names its line and column, unless its cells are to be kept', async () => {
    const text = 'name,n\n"two\nlines",1\nFirefly, Rufus,2\n';
    expect((await failure(read(text))).message).toMatch(/line 4: column 3 holds "2".*--ragged/);
    expect(await grid(text, { ragged: true })).toEqual([
      ['name', 'n', 'column3'],
      ['two\nlines', '1', ''],
      ['Firefly', 'Rufus', '2'],
    ]);
  });

  test('a long row is refused where there is no header too', async () => {
    expect((await failure(read('a,5\nb,1,234\nc,7\n'))).message).toMatch(/line 2: column 3 holds "234"/);
  });

  test('a quote inside a cell is text', async () => {
    expect((await grid('a\tb\n5" disk\t"Weird Al" Y\n'))[1]).toEqual(['5" disk', '"Weird Al" Y']);
  });

  test.each(['a,b\nx,"1\ny,2\n', 'a,b\nx,"1\n"y",2\n'])('an open quote in %j swallows no rows', async (text) => {
    expect((await failure(read(text))).message).toMatch(/line 2: the quote that opens column 2 .*--no-quotes/);
    expect((await grid(text, { quotes: false }))[1]).toEqual(['x', '"1']);
  });

  test('a cell may span many blocks', async () => {
    const long = 'line "x"\r\n'.repeat(30_000);
    const quoted = `"${long.replaceAll('"', '""')}"`;
    expect((await grid(`a,b\n${quoted},${quoted}\n`))[1]).toEqual([long, long]);
  });

  test('only an apostrophe that guards a formula is taken off', async () => {
    const text = "a\n'=1+1\n''@x\n'tis\n'-5\n";
    expect((await grid(text)).flat()).toEqual(['a', '=1+1', "'@x", "'tis", "'-5"]);
    expect((await grid(text, { raw: true }))[1]).toEqual(["'=1+1"]);
  });

  test('an empty file has no columns', async () => expect(await grid('')).toEqual([[]]));
});

describe('other formats', () => {
  const expected = [
    ['name', '2024', 'more'],
    ['a', 1, null],
    ['b', null, '{"x":[1]}'],
  ];
  const [a, b] = ['{"name":"a","2024":1}', '{"name":"b","more":{"x":[1]}}'];

  test.each([
    ['an array', `[\n${a},\n${b}\n]`],
    ['lines', `${a}\r\n\r\n${b}`],
    ["jq's output", `${a.replace(',', ',\n')}\n${b}`],
    ['a wrapper', `{"total":2,"tags":["x"],"data":[${a},${b}]}`],
    ['arrays', '[["name","2024","more"],["a",1],["b",null,{"x":[1]}]]'],
    ['lines of arrays', '["name","2024","more"]\n["a",1]\n["b",null,{"x":[1]}]\n'],
    ['UTF-16', utf16(`\ufeff[${a},${b}]`)],
  ])('JSON as %s', async (_, text) => expect(await grid(inPieces(text, 5))).toEqual(expected));

  test.each([
    [`${a}\n{"name":oops}\n`, /line 2: .*not JSON/],
    [`[${a},\n{"name":"b"`, /line 2: .*never closed/],
    [`[${a},\n${a}`, /never closed/],
    [`[${a}]\nDone.`, /line 2: "D" stands outside/],
  ])('broken JSON %j names its line', async (text, message) => {
    expect((await failure(read(text))).message).toMatch(message);
  });

  test.each(['     12 a, b\n      3 404\n      1 \n', '12 a, b\n3 404\n1\n'])('uniq -c: %j', async (text) => {
    expect(await grid(text, text.startsWith(' ') ? {} : { format: 'uniq' })).toEqual([
      ['item', 'count'],
      ['a, b', 12],
      ['404', 3],
      ['', 1],
    ]);
  });

  test('addresses that begin with a number are not uniq -c', async () => {
    expect((await grid('1 Main St,5\n22 High St,6\n'))[1]).toEqual(['1 Main St', '5']);
  });

  test('a log gives a column for each group, and counts the other lines', async () => {
    const result = await read('a=1 b=2\nnoise\na=3\n', { match: /a=(?<a>\d)(?: b=(?<b>\d))?/g });
    expect(result.grid).toEqual([
      ['a', 'b'],
      ['1', '2'],
      ['3', ''],
    ]);
    expect(result.warnings).toEqual(['1 line did not match, of 3 in the input; the first is line 2']);
  });
});

test.each([
  [gzipSync(CLEAN).subarray(0, -9), {}, /Cannot unpack .* check that it is whole/],
  ['BZh91AY&SY', {}, /compressed.*unpack it/],
  ['PK\x03\x04 and so on', {}, /damaged workbook/],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), {}, /old .xls workbook.*save it as .xlsx/],
  ['<!DOCTYPE html><p>', {}, /web page.*legwork table/],
  [CLEAN, { encoding: 'klingon' }, /no encoding "klingon"/],
  [CLEAN, { separator: '::' }, /one character/],
  [CLEAN, { format: 'xml' }, /no input format "xml"/],
  [CLEAN, { match: '(' }, /Cannot use the pattern/],
  [CLEAN, { match: 'x' }, /no groups/],
])('what cannot be read is explained: %#', async (content, options, message) => {
  expect(await failure(read(content, options))).toMatchObject({
    code: 'BAD_INPUT',
    message: expect.stringMatching(message),
  });
});

test('files are read by path or URL, whole or a record at a time', async () => {
  const file = join(scratch(), 'staff.csv');
  expect((await failure(readTable(file))).message).toBe(`Cannot read ${file}: no such file or directory`);
  writeFileSync(file, CLEAN);
  const records = [];
  for await (const record of readRecords(file)) records.push(record);
  expect(records[1]).toEqual({ Name: 'Chico', Ext: '7', Pay: '' });
  expect((await readTable(pathToFileURL(file))).records()).toEqual(records);
});

test.each([
  ['a,b\n1,2', /Buffer.from/],
  ['https://rufus:secret@127.0.0.1/a.csv', /^A table is not read from the web; [a-z ]+$/],
  [42, /from a path, from bytes or from a stream/],
])('%j is no source', async (source, message) => expect((await failure(readTable(source))).message).toMatch(message));

test('a signal ends the wait on a silent stream, and closes it', async () => {
  const stream = new PassThrough();
  expect((await failure(readTable(stream, { signal: AbortSignal.timeout(20) }))).code).toBe('ABORTED');
  expect(stream.destroyed).toBe(true);
});

test('a table too large to hold is refused', async () => {
  expect((await failure(read(CLEAN, { maxCells: 8 }))).code).toBe('LIMIT');
});

test('gzip is undone, of several members too, however the bytes arrive', async () => {
  const [start, end] = [CLEAN.slice(0, 20), CLEAN.slice(20)];
  expect(await grid(inPieces(Buffer.concat([gzipSync(start), gzipSync(end)]), 1))).toEqual(GRID);
});

test('a stream is closed when its reader stops early, gzipped or not', async () => {
  for (const pack of [Buffer.from, gzipSync]) {
    const stream = new PassThrough();
    stream.write(pack(`k,n\n${'a,1\n'.repeat(50_000)}`));
    for await (const _ of readRecords(stream)) break;
    await expect.poll(() => stream.destroyed).toBe(true);
  }
});

describe('a header among the rows', () => {
  test.each([
    ['joined files', 'k,n\na,1\nk,n\nb,2\nk,n\n'],
    ['joined files with marks and quotes', '\ufeff"k","n"\na,1\n\ufeff"k","n"\nb,2\n'],
  ])('of %s is left out, with one warning', async (_, text) => {
    const { grid, warnings } = await read(text);
    expect(grid.join(' ')).toBe('k,n a,1 b,2');
    expect(warnings).toEqual([expect.stringMatching(/line 3: the header is repeated/)]);
  });

  test.each(['n,k', 'K,N'])('written as %s is pointed out', async (header) => {
    expect((await read(`k,n\na,1\nb,2\n${header}\n`)).warnings).toEqual([
      expect.stringMatching(/line 4: .* another header/),
    ]);
  });

  test("a survey's second row is pointed out", async () => {
    const { warnings } = await read('ID,Smoke?,Pets,\n,Response,Cats,Dogs\n101,Yes,Cats,\n102,No,,Dogs\n');
    expect(warnings).toEqual([expect.stringMatching(/line 2: "Response" .*--header-rows 2/)]);
  });
});

describe('a file of one column', () => {
  test.each([
    ['name\nO&#039;Connor\nD&#039;Arcy\nSmith\n', ['O&#039;Connor', 'D&#039;Arcy', 'Smith']],
    ['notes\na;b;c\nx;y;z\n', ['a;b;c', 'x;y;z']],
    ['Tags\na|b\nx|y|z\nq\n', ['a|b', 'x|y|z', 'q']],
    ['answer\nyes\n\n\nno\n\n', ['yes', '', '', 'no']],
    ['answer\n\nyes\nno\n', ['', 'yes', 'no']],
    ['answer\r\r\nyes\r\r\nno\r\r\n', ['yes', 'no']],
  ])('%j holds %j', async (text, cells) => {
    const { table, warnings } = await read(text);
    expect({ cells: table.rows.flat(), warnings }).toEqual({ cells, warnings: [] });
  });

  test('is known by the name that a tally asks for', async () => {
    expect((await tallied('Name\nFirefly, Rufus\nMarx, Chico\n', 'name')).rows).toHaveLength(2);
  });
});
