import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readTable, Table } from '../../src/tables/index.js';
import { failure, scratch } from '../support/run.js';
import { gridOf, inPieces, read } from './support.js';

/** The least that makes a workbook, written with prefixes as some .NET programs do. */
function workbook(sheetData, options = {}) {
  const parts = {
    'xl/workbook.xml': '<x:workbook><x:sheets><x:sheet name="Data" r:id="a"/></x:sheets></x:workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/s.xml"/></Relationships>',
    'xl/s.xml': `<x:worksheet><x:sheetData>${sheetData}</x:sheetData></x:worksheet>`,
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), options),
  );
}
const inline = (text) =>
  `<x:c t="inlineStr"><x:is><x:r><x:t>${text}</x:t></x:r><x:rPh><x:t>guide</x:t></x:rPh></x:is></x:c>`;
const NAMES = `<x:row>${inline('a')}${inline('b')}</x:row>`;

async function savedAndRead(table) {
  const file = join(scratch(), 'table.xlsx');
  await table.save(file);
  return { bytes: readFileSync(file), grid: gridOf(await readTable(file)) };
}

test('what is saved is read again, from a file, a pipe or gzip', async () => {
  const table = new Table(
    ['2024', 'text', 'day', 'when', 'share', 'n', 'yes'],
    [
      ['0042', '=1+1', '2024-02-29', '2024-03-01T09:15:00.250Z', '45%', 0.1 + 0.2, true],
      ['2789', ' a\r\n\x01_x0041_<東😀> ', null, null, '7.5%', -1e21, false],
    ],
  );
  const { bytes, grid } = await savedAndRead(table);
  expect(grid).toEqual(gridOf(table));
  expect((await read(inPieces(bytes, 3))).grid).toEqual(grid);
  expect((await read(gzipSync(bytes))).grid).toEqual(grid);
});

test.each([
  [
    ['12.50', '3', 'NA'],
    [12.5, 3, 'NA'],
  ],
  [['$1,200.50'], [1200.5]],
  [
    ['1.1', '1.10'],
    ['1.1', '1.10'],
  ],
  [
    ['+4930123', '5'],
    ['+4930123', '5'],
  ],
  [['4111111111111111111'], ['4111111111111111111']],
  [
    [2n ** 60n, 7n],
    [String(2n ** 60n), 7],
  ],
  [
    ['1850-01-01', '2024-03-01T09:00+01:00'],
    ['1850-01-01', '2024-03-01T09:00+01:00'],
  ],
])('the column %o is stored as %o', async (cells, stored) => {
  const { grid } = await savedAndRead(Table.from(cells.map((x) => ({ x }))));
  expect(grid.slice(1).flat()).toEqual(stored);
});

test('what a workbook cannot hold is refused', async () => {
  expect((await failure(savedAndRead(new Table(['x'], [['x'.repeat(40_000)]])))).message).toMatch(
    /holds 32767 characters/,
  );
  expect((await failure(new Table(['x']).save(join(scratch(), 'a.xlsx'), { sheet: 'a/b' }))).message).toMatch(
    /cannot be called/,
  );
});

test('cells without addresses, and a row far below, are read', async () => {
  const bytes = workbook(`${NAMES}<x:row r="1048576"><x:c r="B1048576"><x:v>5</x:v></x:c></x:row>`);
  expect((await read(bytes)).grid).toEqual([
    ['a', 'b'],
    [null, 5],
  ]);
});

test('a workbook that says it unpacks beyond the limit is refused, and so is one that hides it', async () => {
  const bytes = workbook(NAMES + ' '.repeat(100_000));
  expect(await failure(read(bytes, { maxWorkbookBytes: 50_000 }))).toMatchObject({
    code: 'LIMIT',
    message: expect.stringMatching(/unpacks to more than 50.0 kB.*--max-workbook-bytes/),
  });
  const statedSize = bytes.lastIndexOf('PK\x01\x02') + 24;
  bytes.writeUInt32LE(300_000_000, statedSize);
  expect((await failure(read(bytes))).message).toMatch(/unpacks to more than 250.0 MB/);
  bytes.writeUInt32LE(1000, statedSize);
  expect((await failure(read(bytes))).message).toMatch(/damaged workbook.*too many bytes/);
});

test.each([
  [
    'a changed byte',
    Buffer.from(workbook(NAMES, { level: 0 }).toString('latin1').replace('>b<', '>c<'), 'latin1'),
    /checksum/,
  ],
  ['a cut file', workbook(NAMES).subarray(0, 300), /damaged workbook/],
  ['a lost string', workbook(`${NAMES}<x:row><x:c r="A2" t="s"><x:v>3</x:v></x:c></x:row>`), /value in A2 is lost/],
  ['endless nesting', workbook('<a>'.repeat(200)), /nested too deeply/],
  ['another archive', Buffer.from(zipSync({ 'a.csv': strToU8('a\n1\n') })), /ZIP archive, but no .xlsx workbook/],
])('%s is explained', async (_, bytes, message) => {
  expect(await failure(read(bytes))).toMatchObject({ code: 'BAD_INPUT', message: expect.stringMatching(message) });
});

test('a saved workbook has the default style that openpyxl looks for, once and in its place', async () => {
  const { bytes } = await savedAndRead(new Table(['a'], [[1]]));
  const styles = strFromU8(unzipSync(bytes)['xl/styles.xml']);
  expect(styles.match(/(?<=<)cell\w+/g)).toEqual(['cellStyleXfs', 'cellXfs', 'cellStyles', 'cellStyle']);
});
