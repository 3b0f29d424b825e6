import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { LegworkError } from '../../src/core/index.js';
import { Table } from '../../src/tables/index.js';
import { columnOf, read, warningsOf } from './support.js';

const iso = (cells, options = {}) =>
  columnOf(cells)
    .dates('x', { onWarning() {}, ...options })
    .map((date) => date?.toISOString().replace(/(T00:00)?(:00)?(\.000)?Z/, '') ?? null);
const sorted = (cells, options = {}) => columnOf(cells).sort('x', options).column('x');

afterEach(() => vi.useRealTimers());

test.each([
  ...['2024-03-21', '2024/3/21', '2024.03.21', '20240321', '2024年3月21日', '2024-W12-4', '2024-Mar-21'],
  ...['3/21/2024', '03-21-24', '21/03/2024', '21.03.2024', '21. 3. 2024', '21.03.24', 'Thu 21/03/2024'],
  ...['March 21st, 2024', 'Mar. 21 2024', '21-Mar-24', '21MAR2024', 'Thursday, 21 March 2024', ' 2024-03-21 '],
  ...['21. März 2024', 'jeudi 21 mars 2024', '21 de marzo de 2024'],
])('%s is the day 2024-03-21', (cell) => expect(iso([cell])).toEqual(['2024-03-21']));

test.each([
  ...['2024-03-21T14:15:00Z', '2024-03-21 14:15', '2024-03-21T15:15:00.000+01:00', '2024-03-21 09:15:00-05'],
  ...['2024-03-21 14:15:00 UTC', '2024-03-21 14:15:00,000', '20240321T141500Z', '20240321141500'],
  ...['3/21/2024 2:15 PM', '3/21/2024, 2:15:00\u202fpm', 'March 21, 2024 at 2:15 p.m.', '21.03.2024 14:15:00'],
  ...['Thu, 21 Mar 2024 19:45:00 +0530', '21 Mar 24 09:15 EST', 'Thu, 21 Mar 2024 06:15:00 -0800 (PST)'],
  ...['21/Mar/2024:15:15:00 +0100', '[21/Mar/2024:14:15:00 +0000]', 'Thursday, 21-Mar-24 14:15:00 GMT'],
  ...['Thu Mar 21 14:15:00 2024', 'Thu Mar 21 15:15:00 CET 2024', 'Thu Mar 21 15:15:00 2024 +0100'],
  ...['Thu Mar 21 2024 15:15:00 GMT+0100 (Central European Standard Time)', '2024-03-21 15:15:00 +0100 CET'],
  ...['1711030500', 1711030500, 1711030500000, '1711030500.000', '1711030500000000', 1711030500000000000n],
])('%s is the moment 2024-03-21 14:15 UTC', (cell) => expect(iso([cell])).toEqual(['2024-03-21T14:15']));

test.each([
  ['2024-03', '2024-03-01', 'month'],
  ['03/2024', '2024-03-01', 'month'],
  ['March 2024', '2024-03-01', 'month'],
  ['Mar-24', '2024-03-01', 'month'],
  ['2025-W01', '2024-12-30', 'week'],
  ['2020-W53', '2020-12-28', 'week'],
  ['2024-Q2', '2024-04-01', 'quarter'],
  ['Q2 2024', '2024-04-01', 'quarter'],
  [1999, '1999-01-01', 'year'],
])('%s begins on %s, and is a %s', (cell, start, period) => {
  const time = Date.parse(start);
  expect(columnOf([cell, '']).timeline('x')).toEqual({ instants: [time, null], clockTimes: [time, null], period });
});

test.each([
  ...['2023-02-29', '2024-13-01', '31/31/2024', '2024-W53', '2024-03-01 25:00', '3/1/2024 13:00 PM', '1.2.10', '12:30'],
  ...['2024-03-01 09:00 IST', 'Mayor 2024', '10.0.0.1', '12', 'soon', 'Room 1 May 2024', '555-12-3456'],
])('%s is no date', (cell) => {
  expect(() => iso(['2024-01-01', cell])).toThrow(/^Row 2, column "x": .* is not a date.*--gap/);
});

test('midnight and noon are told apart', () => {
  expect(iso(['3/21/2024 12:05 AM', '3/21/2024 12:05 PM'])).toEqual(['2024-03-21T00:05', '2024-03-21T12:05']);
});

test('a short year that lands far in the future is owned up to', () => {
  vi.setSystemTime('2025-06-01');
  expect(iso(['6/19/50', '6/19/47'])).toEqual(['1950-06-19', '2047-06-19']);
  expect(warningsOf((options) => iso(['6/19/27', '6/19/47'], options))).toEqual([
    expect.stringMatching(/"6\/19\/47" is taken to be in the future/),
  ]);
});

describe('day and month', () => {
  test('one cell settles them for its column', () => {
    expect(iso(['01/02/2024', '13/02/2024'])).toEqual(['2024-02-01', '2024-02-13']);
    expect(iso(['01/02/2024', '02/13/2024'])).toEqual(['2024-01-02', '2024-02-13']);
  });

  test('where none does, the message names the flag, which the table remembers', async () => {
    const text = 'day,n\n01/01/2024,1\n01/02/2024,2\n';
    const { table } = await read(text);
    expect(() => table.dates('day')).toThrow(
      /line 3, .*"01\/02\/2024" could be 2024-02-01 or 2024-01-02; give --dates/,
    );
    expect((await read(text, { dates: 'dmy' })).table.dates('day')[1]).toEqual(new Date('2024-02-01'));
  });

  test('dots put the day first, with a warning', () => {
    expect(iso(['01.02.2024'])).toEqual(['2024-02-01']);
    expect(warningsOf((options) => iso(['01.02.2024'], options))).toEqual([expect.stringContaining('--dates')]);
  });

  test('a column that has both orders is refused', () => {
    expect(() => iso(['13/02/2024', '02/13/2024'])).toThrow(/Row 2.* the day first, as in "13\/02\/2024" in row 1/);
    expect(() => iso(['13/02/2024'], { dates: 'mdy' })).toThrow(/as --dates has it/);
  });
});

describe('zones', () => {
  test('a time with no zone is in the one that is given, on either side of a clock change', () => {
    const cells = ['2024-03-31 01:30', '2024-03-31 03:30', '2024-10-27 02:30', '2024-10-27 03:30'];
    expect(iso(cells, { timezone: 'Europe/Berlin' })).toEqual([
      '2024-03-31T00:30',
      '2024-03-31T01:30',
      '2024-10-27T00:30',
      '2024-10-27T02:30',
    ]);
  });

  test.each(['America/St_Johns', 'Australia/Lord_Howe', 'Europe/London'])(
    'clock times in %s agree with Intl',
    (zone) => {
      const { format } = new Intl.DateTimeFormat('sv', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
      const instants = Array.from({ length: 9000 }, (_, at) => Date.UTC(2024, 0) + at * 3_541_000);
      const { clockTimes } = columnOf(instants).timeline('x', { timezone: zone });
      expect(clockTimes).toEqual(instants.map((instant) => Date.parse(`${format(instant)}Z`)));
    },
  );

  test('one offset is kept, and several are reckoned in UTC with a warning', () => {
    const clock = (cells, options) => new Date(columnOf(cells).timeline('x', options).clockTimes[0]).getUTCHours();
    const cells = ['2024-03-01T23:30-05:00', '2024-03-01T23:30+01:00'];
    expect(clock(cells.slice(0, 1))).toBe(23);
    expect(clock(cells, { onWarning() {} })).toBe(4);
    expect(warningsOf((options) => clock(cells, options))).toEqual([expect.stringMatching(/in UTC.*--timezone/)]);
  });

  test('an unknown zone is refused', () => {
    expect(() => iso(['2024-01-01'], { timezone: 'Europe/Freedonia' })).toThrow(/no time zone "Europe\/Freedonia"/);
  });
});

describe('a log without years', () => {
  const log = ['Dec 31 23:59:00', 'Jan  1 00:01:00'];

  test('ends in the latest year that is not in the future, with a warning', () => {
    vi.setSystemTime('2025-06-01');
    expect(iso(log)).toEqual(['2024-12-31T23:59', '2025-01-01T00:01']);
    expect(iso(['May 30 10:00:00', 'Jun  5 10:00:00'])).toEqual(['2024-05-30T10:00', '2024-06-05T10:00']);
    expect(iso(['Feb 29 10:00:00'])).toEqual(['2024-02-29T10:00']);
    expect(warningsOf((options) => iso(log, options))).toEqual([expect.stringMatching(/end in 2025.*--year/)]);
  });

  test('ends in the year that is given', () => {
    expect(iso(log, { year: 2020 })).toEqual(['2019-12-31T23:59', '2020-01-01T00:01']);
    expect(() => iso(['Feb 29 10:00:00'], { year: 2023 })).toThrow(/29 February/);
  });
});

test('bare numbers are taken for dates only under a name that says so', () => {
  const table = Table.from([{ year: 2024, createdAt: 1711030500, bytes: 1711030500, units: 2024, on: '2024-Q1' }]);
  expect(table.columns.filter((name) => table.isDates(name))).toEqual(['year', 'createdAt', 'on']);
  expect(table.isDates('units', { bareNumbers: true })).toBe(true);
});

describe('sorting', () => {
  test.each([
    [['12/28/2023', '1/15/2024', '2/2/2024', '']],
    [['28.12.2023', '02.02.2024']],
    [['Jan', 'Feb', 'Mar', 'Apr', 'Sept']],
    [['Januar', 'März', 'Mai', 'Dezember']],
    [['Monday', 'Tuesday', 'Friday', 'Sunday']],
    [['Dec 2023', 'Apr 2024']],
    [['Q4 2023', 'Q1 2024']],
    [['Feb 9', 'Apr 1']],
    [['9:00 AM', '1:00 PM']],
    [['59:00', '1:00:00']],
    [['2024-03-01T12:00+05:00', '2024-03-01T09:00Z']],
    [['1.2.10', '1.10.11', '2.1.10']],
    [['April', 'Bob', 'Carol', 'Jan', 'Zed']],
  ])('%j is in order', (cells) => {
    expect(warningsOf((options) => expect(sorted(cells.toReversed(), options)).toEqual(cells))).toEqual([]);
  });

  test('a cell that is no date stands last, with a warning', () => {
    const cells = ['12/28/2023', '1/15/2024', 'soon'];
    const warnings = warningsOf((options) => expect(sorted(cells.toReversed(), options)).toEqual(cells));
    expect(warnings).toEqual([expect.stringContaining('"soon"')]);
  });

  test('a doubt about day and month is owned up to only where it changes the order', () => {
    expect(warningsOf((options) => sorted(['01/03/2024', '01/02/2024'], options))).toEqual([]);
    expect(warningsOf((options) => sorted(['01/03/2024', '02/01/2024'], options))).toEqual([
      expect.stringContaining('--dates'),
    ]);
    expect(sorted(['01/03/2024', '02/01/2024'], { dates: 'dmy' })).toEqual(['02/01/2024', '01/03/2024']);
  });
});

test.each(['en-US', 'en-GB', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'sv'])('dates as %s writes them', (locale) => {
  const days = fc.array(fc.integer({ min: 0, max: 25_000 }).map((day) => new Date(day * 86_400_000)));
  for (const dateStyle of ['medium', 'long']) {
    const { format } = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' });
    const dates = locale === 'en-US' ? 'mdy' : 'dmy';
    fc.assert(fc.property(days, (all) => void expect(columnOf(all.map(format)).dates('x', { dates })).toEqual(all)));
  }
});

test('any text gives a real date, a gap or a LegworkError', () => {
  const pieces = [
    '2024',
    '03',
    '1',
    '31',
    '99',
    '-',
    '/',
    '.',
    ':',
    ' ',
    'T',
    'Z',
    '+',
    'Mar',
    'W',
    'Q',
    'PM',
    '09:15',
  ];
  const check = (parts) => {
    try {
      return !Number.isNaN(Number(columnOf([parts.join('')]).dates('x', { onWarning() {} })[0]));
    } catch (error) {
      return error instanceof LegworkError;
    }
  };
  fc.assert(fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 9 }), check), { numRuns: 3000 });
});

test('an ISO time is the instant that Date makes of it, with or without an offset', () => {
  const dates = fc.date({ min: new Date('1000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const check = (date) => {
    const text = date.toISOString();
    expect(columnOf([text, text.replace('Z', '+00:00')]).dates('x')).toEqual([date, date]);
  };
  fc.assert(fc.property(dates, check), { numRuns: 500 });
});
