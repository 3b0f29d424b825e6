// Reports as their readers' programs see them: the PDF through poppler, and the HTML in Chromium.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { barChart } from '../../src/charts/index.js';
import { report } from '../../src/report/index.js';
import { Table } from '../../src/tables/index.js';
import { pagesOf } from '../report/pdf-text.js';
import { scratch } from '../support/run.js';

const numbered = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const LONG = new Table(
  ['Person', 'Office'],
  numbered(150, (row) => [`person${row}`, row]),
);
const WIDE = new Table(
  numbered(30, (column) => `heading${column}`),
  numbered(3, (row) => numbered(30, (column) => `r${row}c${column}`)),
);
const HOSTILE = ['<script>alert(1)</script>', '**not bold**', ') Tj (', 'Москва Ελλάδα Łódź'];
const CHART = barChart({ Perl: 45, Office: 10 }, { title: 'Which language?' });

async function saved(name, parts, options = {}) {
  const file = join(scratch(), name);
  const warnings = [];
  await report(parts, { ...options, onWarning: (text) => warnings.push(text) }).save(file);
  return { file, warnings };
}

/** The box of each word on each page, in points. */
function wordBoxes(file) {
  const pages = pagesOf(file, '-bbox').join('').split('<page ').slice(1);
  const word = /xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g;
  return pages.map((page) =>
    [...page.matchAll(word)].map(([, left, top, right, bottom, text]) => ({
      left: +left,
      top: +top,
      right: +right,
      bottom: +bottom,
      text,
    })),
  );
}

describe('a PDF', () => {
  test('has every row once and in order, with the headings and the number on each page', async () => {
    const pages = pagesOf((await saved('r.pdf', [LONG], { title: 'Staff' })).file, '-layout');
    expect(pages.length).toBeGreaterThan(2);
    for (const [at, page] of pages.entries()) {
      expect(page).toMatch(new RegExp(`Person +Office\\n.*Staff +Page ${at + 1} of ${pages.length}\\s*$`, 's'));
    }
    expect(pages.join('').match(/person\d+/g)).toEqual(LONG.column('Person'));
  });

  test('has the text of its cells, its Markdown and its charts as it was given', async () => {
    const cells = new Table(
      ['Cell'],
      HOSTILE.map((cell) => [cell]),
    );
    const { file, warnings } = await saved('r.pdf', ['The **fifth** office', CHART, cells]);
    const text = pagesOf(file).join('');
    const wanted = [...HOSTILE, 'The fifth office', 'Which language?', 'Office', '45'];
    expect({ missing: wanted.filter((each) => !text.includes(each)), warnings }).toEqual({ missing: [], warnings: [] });
  });

  test('loses nothing of a wide table or a long cell, and keeps all words apart and within the margins', async () => {
    const words = numbered(3000, (at) => `w${at}`);
    const cells = new Table(['Address', 'Note'], [['z'.repeat(500), words.join(' ')]]);
    const pages = wordBoxes((await saved('r.pdf', [WIDE, cells, `${'> '.repeat(40)}- deep`])).file);
    const texts = pages.flat().map(({ text }) => text);
    expect([...WIDE.columns, ...WIDE.rows.flat(), ...words, 'deep'].filter((text) => !texts.includes(text))).toEqual(
      [],
    );
    expect(texts.join('').match(/z/g)).toHaveLength(500);
    expect(pages.flat().filter(({ left, right, bottom }) => left < 47 || right > 548 || bottom > 820)).toEqual([]);
    const touch = (a, b) =>
      a !== b && a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 2 && b.top < a.bottom - 2;
    expect(pages.flatMap((boxes) => boxes.filter((box) => boxes.some((other) => touch(box, other))))).toEqual([]);
  });

  test('has the paper and the title that were asked for, and names the characters that no font has', async () => {
    const { file, warnings } = await saved('r.pdf', ['\u{10fff0}'], { title: 'Süd', paper: 'letter', landscape: true });
    expect(execFileSync('pdfinfo', [file], { encoding: 'utf8' })).toMatch(/Title: +Süd\n.*Page size: +792 x 612/s);
    expect(warnings).toEqual([expect.stringMatching(/^No font on this machine has \u{10fff0}, so the PDF/u)]);
  });
});

test('the HTML fits a phone and a desk, shows its charts, and neither runs nor loads anything', async () => {
  const cells = new Table(
    ['Cell'],
    [...HOSTILE, '<img src=x onerror=alert(1)>', 'z'.repeat(500)].map((cell) => [cell]),
  );
  const { file } = await saved('r.html', [`# ${'y'.repeat(200)}`, CHART, WIDE, cells]);
  const browser = await chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-gpu', '--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND'],
  });
  onTestFinished(() => browser.close());
  for (const [width, chartWidth] of [
    [360, 380],
    [1280, 800],
  ]) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const events = [];
    for (const name of ['dialog', 'console', 'pageerror']) page.on(name, () => events.push(name));
    page.on('request', (request) => request.url().startsWith('data:') || events.push(request.url()));
    await page.goto(`file://${file}`);
    const seen = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      charts: Array.from(document.images, (image) => image.naturalWidth),
      cell: document.querySelector('.table:last-child td').textContent,
    }));
    expect({ ...seen, events }).toEqual({ width, charts: [chartWidth], cell: HOSTILE[0], events: [`file://${file}`] });
  }
});
