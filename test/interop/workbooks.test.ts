// Workbooks against Debian's openpyxl and XlsxWriter.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTable, Table, tallyFile } from '../../src/tables/index.js';
import { failure, run, scratch } from '../support/run.js';
import { gridOf } from '../tables/support.js';

async function python(code, file) {
  const imports = 'import datetime as dt, json, sys, openpyxl, xlsxwriter\nfile = sys.argv[1]\n';
  const { stdout, stderr, status } = await run('/usr/bin/python3', ['-c', imports + code.replace(/^ {4}/gm, ''), file]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

async function madeBy(code) {
  const file = join(scratch(), 'made.xlsx');
  await python(code, file);
  return file;
}

async function read(file, options = {}) {
  const warnings = [];
  const table = await readTable(file, { onWarning: (message) => warnings.push(message), ...options });
  return { grid: gridOf(table), warnings };
}

async function cellsSeen(table) {
  const file = join(scratch(), 'ours.xlsx');
  await table.save(file, { sheet: 'R&D' });
  const code = `
    sheet = openpyxl.load_workbook(file)['R&D']
    assert sheet.freeze_panes == 'A2' and sheet['A1'].font.b
    print(json.dumps([[cell.data_type, cell.value, cell.number_format] for cell in sheet[2]], default=str))`;
  return JSON.parse(await python(code, file));
}

test('openpyxl finds text, numbers and dates where we saved them', async () => {
  const row = { id: '0042', formula: '=1+1', n: 12.5, pay: '$1,200.50', share: '45%', day: '2024-02-29', yes: true };
  expect(await cellsSeen(Table.from([{ ...row, at: new Date('2024-03-01T09:15:30Z') }]))).toEqual([
    ['s', '0042', '@'],
    ['s', '=1+1', '@'],
    ['n', 12.5, 'General'],
    ['n', 1200.5, '"$"#,##0.00'],
    ['n', 0.45, '0%'],
    ['d', '2024-02-29 00:00:00', 'yyyy-mm-dd'],
    ['b', true, 'General'],
    ['d', '2024-03-01 09:15:30', 'yyyy-mm-dd hh:mm:ss "UTC"'],
  ]);
});

test("a tally's mean keeps every digit, and is shown rounded", async () => {
  const table = Table.from(['$10.50', '$10.00', '$11.50'].map((price) => ({ shop: 'a', price, talk: '9:00:00' })));
  expect(await cellsSeen(table.tally('shop', { sum: 'talk', mean: 'price' }))).toEqual([
    ['s', 'a', 'General'],
    ['d', '1 day, 3:00:00', '[h]:mm:ss'],
    ['n', 10.6666666666667, '"$"#,##0.00'],
  ]);
});

test.each([
  ['the usual dates', 'pass'],
  ['dates from 1904', 'book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904'],
  ['ISO dates', 'book.iso_dates = True'],
])("we read openpyxl's workbook with %s, below a title and right of a margin", async (_, setting) => {
  const file = await madeBy(`
    book = openpyxl.Workbook(); sheet = book.active
    ${setting}
    sheet['B1'] = 'Calls in March'; sheet.merge_cells('B1:E1'); sheet.append([])
    sheet.append([None, 'day', 'at', 'share', 'id', 'error'])
    sheet.append([None, dt.date(2024, 2, 29), dt.datetime(2024, 3, 1, 23, 59, 59), 0.075, 42, '#N/A'])
    sheet['D4'].number_format = '0.0%'; sheet['E4'].number_format = '0000'
    book.create_sheet('Empty'); book.save(file)`);
  expect(await read(file)).toEqual({
    grid: [
      ['day', 'at', 'share', 'id', 'error'],
      ['2024-02-29', '2024-03-01 23:59:59', '7.5%', '0042', '#N/A'],
    ],
    warnings: [],
  });
});

test("XlsxWriter's money, durations and solved formulas are tallied", async () => {
  const file = await madeBy(`
    book = xlsxwriter.Workbook(file); sheet = book.add_worksheet()
    day, money, span = (book.add_format({'num_format': code}) for code in (14, '[$€-407] #,##0.00;[Red]-#,##0.00', '[h]:mm'))
    sheet.write_row(0, 0, ['day', 'price', 'talk'])
    for row in range(1, 3001):
      sheet.write_datetime(row, 0, dt.date(2024, 1, 31), day)
      sheet.write_formula(row, 1, '=1/2', money, 0.5)
      sheet.write_datetime(row, 2, dt.timedelta(minutes=90), span)
    book.close()`);
  const table = await tallyFile(file, 'day', { per: 'month', sum: ['price', 'talk'] });
  expect(table.formatted().rows).toEqual([['2024-01', '€1,500.00', '4500:00:00']]);
});

test('sheets are chosen by name or position, and whatever is not read is named', async () => {
  const file = await madeBy(`
    book = openpyxl.Workbook(); book.active.append(['secret']); book.active.sheet_state = 'hidden'
    book.create_sheet('Cover').append(['Exported today'])
    first, second = book.create_sheet('Sales'), book.create_sheet('Costs')
    for row in (['k', 'n'], ['a', '=1+1'], [None, 2]): first.append(row)
    first.merge_cells('A2:A3'); second.append(['cost']); second.append([' some ']); book.active = 1; book.save(file)`);
  expect((await read(file)).warnings).toEqual([
    expect.stringMatching(/"Sales" is read, and not "Cover", "Costs".*--sheet/),
    expect.stringMatching(/formulas, as in B2, have no saved result/),
    expect.stringMatching(/merged cells, such as A2:A3/),
  ]);
  for (const sheet of ['costs', 4, '4'])
    expect(await read(file, { sheet })).toEqual({ grid: [['cost'], ['some']], warnings: [] });
  expect((await failure(read(file, { sheet: 'Pay' }))).message).toMatch(/no sheet "Pay".* "Sales", "Costs"/);
});
