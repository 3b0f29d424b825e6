import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'cheerio';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { barChart } from '../../src/charts/index.js';
import { Report, report } from '../../src/report/index.js';
import { paginate } from '../../src/report/pdf/strips.js';
import { Table } from '../../src/tables/index.js';
import { failure, legwork, scratch } from '../support/run.js';

const CHART = barChart({ Perl: 45, Tcl: 10 }, { title: 'Votes & "voters"' });
const png = (options) => barChart({ a: 1 }, { width: 200, height: 100, ...options }).png();

async function page(parts, options = {}) {
  const warnings = [];
  const $ = load(await report(parts, { ...options, onWarning: (text) => warnings.push(text) }).html());
  const texts = (selector) =>
    $(selector)
      .toArray()
      .map((element) => $(element).text());
  return { $, texts, warnings };
}

describe('HTML', () => {
  test('holds its parts in order, and needs no other file', async () => {
    const parts = ['# One', false, CHART, null, Table.from([{ a: 1 }]), await png()];
    const { $, texts, warnings } = await page(parts, { title: 'R&D <week>', subtitle: 'May' });
    expect(
      $('main')
        .children()
        .toArray()
        .map(({ name }) => name),
    ).toEqual(['h1', 'figure', 'div', 'figure']);
    expect(texts('title, header > *')).toEqual(['R&D <week>', 'R&D <week>', 'May']);
    expect($('img').first().attr('alt')).toBe('Votes & "voters"');
    const addresses = $('[src], [srcset], [href]')
      .toArray()
      .map(({ attribs }) => attribs.src ?? attribs.srcset);
    expect(addresses.map((address) => address.split(';')[0])).toEqual([
      'data:image/svg+xml',
      'data:image/svg+xml',
      'data:image/png',
    ]);
    expect(warnings).toEqual([]);
  });

  test("a cell's text stays text, whatever it is", async () => {
    const piece = fc.constantFrom(
      '<script>',
      '</td>',
      '<img src=x onerror=a()>',
      '&amp;',
      '"',
      '**b**',
      '[a](http://a.example)',
      '<!--',
      '=1+1',
      '東',
    );
    const text = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(''));
    const check = async (name, cell) => {
      const { $, texts } = await page([new Table([name], [[cell]])], { title: cell });
      expect({ cells: texts('th, td'), markup: $('td *, th *, h1 *, script').length }).toEqual({
        cells: [name, cell],
        markup: 0,
      });
    };
    await fc.assert(fc.asyncProperty(text, text, check), { numRuns: 40 });
  });

  test('Markdown gets its styles, lists, quotes, code and tables', async () => {
    const markdown =
      '**b** *i* ~~s~~ `<c>` &copy; [l](https://a.example/?a=1&b=2) notes.md\n\n3. x\n   - y\n\n> q\n\n```\n a <b>\n```\n\n|h|n|\n|-|-:|\n|1<br>2|3|';
    const { $, texts, warnings } = await page([markdown]);
    expect(texts('strong, em, del, p code, a')).toEqual(['b', 'i', 's', '<c>', 'l']);
    expect(texts('ol[start=3] ul p, blockquote, pre, td[style]')).toEqual(['y', 'q', ' a <b>', '3']);
    expect({ link: $('a').attr('href'), cell: $('td').html(), warnings }).toEqual({
      link: 'https://a.example/?a=1&b=2',
      cell: '1<br>2',
      warnings: [],
    });
    expect(texts('main > p')[0]).toContain('©');
  });

  test('Markdown that is left out is named, and an escaped tag stays text', async () => {
    const table = '> | a | b |\n> |-|-|\n> | 1 \\| 2 | 3 |\n> | 4 | 5 | lost |';
    const { texts, warnings } = await page([
      `\\<br> &lt;br> [ok]\n\n${table}\n\n[Note]: urgent\n[ok]: https://a.example`,
    ]);
    expect(texts('main > p')).toEqual(['<br> <br> ok']);
    expect(warnings).toEqual([expect.stringMatching(/lost.*more cells/), expect.stringContaining('"urgent"')]);
  });

  test('Markdown brings in no markup, script or request, and says so', async () => {
    const markdown = '<script>a()</script> [x](javascript:a()) [y](../y.html)\n\n![logo](https://a.example/logo.png)';
    const { $, texts, warnings } = await page([markdown]);
    expect({ active: $('script, img').length, links: texts('a') }).toEqual({ active: 0, links: ['logo'] });
    expect(texts('p')[0]).toBe('<script>a()</script> [x](javascript:a()) y');
    expect(warnings).toEqual(
      [/^HTML/, /^The link to "..\/y.html"/, /is not fetched/].map((text) => expect.stringMatching(text)),
    );
  });

  test('a Markdown file is read as it was saved, with the pictures beside it', async () => {
    const folder = join(scratch(), 'notes');
    mkdirSync(folder);
    writeFileSync(join(folder, 'floor plan.png'), await png({ scale: 2 }));
    writeFileSync(join(folder, 'a.md'), '\ufeff# Süd\r\n\r\n![The plan](<floor plan.png>)', 'utf16le');
    const { $, texts } = await page([{ markdownFile: join(folder, 'a.md') }]);
    expect(texts('title, h1')).toEqual(['Süd', 'Süd']);
    expect($('img').attr()).toMatchObject({ alt: 'The plan', width: '200' });
  });

  test('means are rounded, other figures are not, and a table with no rows says so', async () => {
    const prices = new Table(
      ['shop', 'price'],
      [
        ['a', '$10'],
        ['a', '$10'],
        ['a', '$12'],
      ],
    );
    const saved = new Table(['mean of ms', 'latitude'], [['10.6666666666667', '47.6062095123']]);
    const { texts } = await page([prices.tally('shop', { mean: 'price' }), saved, prices.head(0)]);
    expect(texts('td, .empty')).toEqual(['a', '$10.67', '10.67', '47.6062095123', 'No rows.']);
  });
});

test('pages keep a heading with what follows, and repeat the headings of a table', () => {
  const strip = (name, more) => ({ name, height: 10, ...more });
  const heading = strip('head', { keepsWithNext: true });
  const strips = [strip('a'), strip('b'), heading, ...[1, 2, 3].map((row) => strip(row, { heading }))];
  const names = paginate(strips, 30).map((placed) => placed.map(({ strip }) => strip.name));
  expect(names).toEqual([
    ['a', 'b'],
    ['head', 1, 2],
    ['head', 3],
  ]);
});

describe('mistakes', () => {
  test.each([
    [() => report('# One'), /takes a list of parts/],
    [() => report([]), /at least one part/],
    [() => report(['a', undefined]), /^Part 2 of the report is undefined/],
    [() => report([Promise.resolve(1)]), /forget an await/],
    [() => report([[{ a: 1 }]]), /is a list; .*Table.from/],
    [() => report(['a'], 'Title'), /options must be an object/],
    [() => report(['a'], { title: 7 }), /title must be a string/],
    [() => report(['a'], { paper: 'a5' }), /"a4" or "letter", not "a5"/],
  ])('are refused at once: %#', (make, message) => {
    expect(make).toThrow(expect.objectContaining({ code: 'BAD_INPUT', message: expect.stringMatching(message) }));
  });

  test('leave an existing file as it was', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'old.pdf'), 'old');
    const long = new Table(['a', 'b'], Array(100_001).fill(['x', 'y']));
    for (const [part, name, message] of [
      ['![](none.png)', 'old.pdf', /Cannot read .*none\.png/],
      [Buffer.from('plain text'), 'old.pdf', /Part 1 of the report is not a picture/],
      [(await png()).subarray(0, 30), 'old.pdf', /damaged picture/],
      [long, 'old.pdf', /200002 cells/],
      ['a', 'old.docx', /\.html or \.pdf/],
    ]) {
      expect((await failure(report([part]).save(join(folder, name)))).message).toMatch(message);
    }
    expect({ files: readdirSync(folder), content: readFileSync(join(folder, 'old.pdf'), 'utf8') }).toEqual({
      files: ['old.pdf'],
      content: 'old',
    });
  });

  test('in the name of an option, or a file name as text, get one warning each', async () => {
    const warnings = [];
    const onWarning = (text) => warnings.push(text.replace(/, so it is ignored.*|;.*/, ''));
    report(['staff.png', { picture: 'a.png', alt: 'A' }, { markdownFile: 'a.md', base: '.' }], {
      titel: 'T',
      onWarning,
    });
    await new Report(['a'], { papr: 'a4', onWarning }).save(join(scratch(), 'a.html'), { fromat: 'pdf' });
    expect(warnings).toEqual([
      'report has no option "titel"',
      'Part 1 of the report, "staff.png", is shown as text',
      'A picture of a report has no option "alt"',
      'A Markdown file of a report has no option "base"',
      'new Report has no option "papr"',
      'report.save has no option "fromat"',
    ]);
  });
});

describe('legwork report', () => {
  test('takes Markdown, pictures, files of rows and stdin, and shows a total', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'notes.md'), '## Notes');
    writeFileSync(join(cwd, 'a.png'), await png());
    writeFileSync(join(cwd, 'b.csv'), 'Site;Sum\nNord;1\nSüd;2\nTotal;3\n');
    const args = ['report', '--title', 'Week', 'notes.md', 'a.png', 'b.csv', '-'];
    const { status, stdout, stderr } = await legwork(args, { cwd, input: 'Code,N\n0042,1\n' });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(/>Week<\/h1>.*>Notes<\/h2>.*image\/png.*>Süd<.*>Total<.*>0042</s);
    expect(await legwork(['report', 'b.csv', '-o', 'r.PDF'], { cwd })).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });
    expect(readFileSync(join(cwd, 'r.PDF')).toString('latin1', 0, 5)).toBe('%PDF-');
  });

  test.each([
    [['none.md', '-o', 'r.pdf'], 65, /Cannot read .*none\.md/],
    [['a.md', '-o', 'r.doc'], 64, /\.html or \.pdf/],
    [['old.pdf', '-o', 'r.pdf'], 64, /cannot be a part/],
  ])('%j says what is wrong, and writes nothing', async (args, status, message) => {
    const cwd = scratch();
    expect(await legwork(['report', ...args], { cwd })).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
    expect(readdirSync(cwd)).toEqual([]);
  });
});
