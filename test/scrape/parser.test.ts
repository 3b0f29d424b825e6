import { load } from 'cheerio';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LegworkError } from '../../src/core/index.js';
import { parseHtml } from '../../src/scrape/html/parse.js';
import { parsePage } from '../../src/scrape/index.js';
import { run } from '../support/run.js';
import { sloppyHtml } from './sloppy.js';

const numRuns = 1500;

const ours = (tree, node) =>
  /^#(text|comment)/.test(tree.name(node))
    ? `${tree.name(node)} ${tree.data(node)}`
    : [
        tree.name(node),
        Object.fromEntries(tree.attributes(node).map(({ name, value }) => [name, value])),
        ...tree.children(node).map((child) => ours(tree, child)),
      ];
const NAMES = { root: '#document', directive: '#doctype' };
const theirs = (node) =>
  /text|comment/.test(node.type)
    ? `#${node.type} ${node.data}`
    : [NAMES[node.type] ?? node.name, { ...node.attribs }, ...(node.children ?? []).map(theirs)];

describe('the short cuts', () => {
  test("give the very tree that cheerio's own parser gives, on sloppy HTML", () => {
    const property = fc.property(sloppyHtml, (html) => {
      const tree = parseHtml(html);
      expect(ours(tree, tree.root)).toEqual(theirs(load(html, { scriptingEnabled: false }).root()[0]));
    });
    fc.assert(property, { numRuns, examples: [['<template><col>a b c'], ['<frameset>a b c']] });
  });

  test('are taken for plain cells, also beyond the first 64 kB, and only for those', () => {
    const html = `<table>${'<tr><td><a href=/p>Zoë</a></td><td>&eacute;</td><td>late</td></tr>\n'.repeat(3000)}`;
    const tree = parseHtml(html);
    expect(tree.find(['a']).filter((link) => tree.first(link) < 0)).toHaveLength(3000);
    expect(parsePage(html).table().rows).toEqual(Array(3000).fill(['Zoë', 'é', 'late']));
  });

  test('$ holds the same page', () => {
    const property = fc.property(sloppyHtml, (html) => {
      const page = parsePage(html);
      const read = () => [page.text(), page.links(), page.forms(), page.tables().map(({ rows }) => rows)];
      const before = read();
      expect(page.$.html()).toBe(load(html, { scriptingEnabled: false }).html());
      // From now on, the page is read from what cheerio holds.
      expect(read()).toEqual(before);
    });
    fc.assert(property, { numRuns: numRuns / 5 });
  });
});

test('any page gives a value or a LegworkError', () => {
  const source = fc.oneof(sloppyHtml, fc.uint8Array(), fc.string({ unit: 'binary' }));
  const property = fc.property(source, (html) => {
    const page = parsePage(html, { url: 'http://127.0.0.1/' });
    const tables = page.tables({ links: true });
    for (const { rows, columns } of tables) {
      expect(rows.every((row) => row.length === columns.length && row.every((cell) => typeof cell === 'string'))).toBe(
        true,
      );
    }
    expect([page.title, page.text(), page.links(), page.forms()]).not.toContain(undefined);
    try {
      page.table();
    } catch (error) {
      expect(error).toBeInstanceOf(LegworkError);
    }
  });
  fc.assert(property, { numRuns: numRuns / 3 });
});

describe('limits', () => {
  const numbered = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('');

  // Each page is made in a process of its own, so a maker may use nothing from here but `numbered`.
  test.each([
    ['bytes', () => Buffer.alloc(64_000_001), /64,000,000 bytes/],
    ['tags', () => '<p><!ab>'.repeat(2_600_000), /5,000,000 opening tags/],
    ['nesting', () => '<div>'.repeat(100_000), /2,000 levels/],
    ['nested tables', () => '<table><tr><td>'.repeat(100_000), /2,000 levels/],
    ['deep and long', () => '<div>'.repeat(1900) + '</p>'.repeat(1e6), /around a great many/],
    ['attributes', () => `<p ${numbered(50_000, (at) => `a${at} `)}>`, /1,000 attributes/],
    ['attributes gathered on body', () => numbered(2000, (at) => `<body a${at}>`), /1,000 attributes/],
    ['colspan', () => '<table><tr><td colspan=999999999>x', /10,000 columns in one colspan/],
    ['rowspan', () => '<table><tr><td rowspan=999999999>x', /100,000 rows in one rowspan/],
    ['spanned cells', () => `<table><tr><td colspan=9999 rowspan=0>x${'<tr>'.repeat(5000)}`, /10,000,000 table cells/],
    [
      'ragged rows',
      () => `<table><tr>${'<td>x'.repeat(20_000)}${'<tr><td>y'.repeat(20_000)}`,
      /10,000,000 table cells/,
    ],
    ['nested text', () => `<table><tr><td>${'x y '.repeat(2500)}`.repeat(400), /characters/],
    ['repeated text', () => `<table><tr><td rowspan=0>${'x'.repeat(1e6)}${'<tr><td>y'.repeat(1000)}`, /characters/],
  ])('%s is refused under a capped heap', async (_, make, message) => {
    const script = `
      import { parsePage } from 'legwork/scrape';
      const numbered = ${numbered};
      try { parsePage((${make})()).tables(); } catch (error) { console.log(error.code, error.message); }`;
    const result = await run(process.execPath, ['--max-old-space-size=256', '--input-type=module', '-e', script]);
    expect(result.stdout).toMatch(/^LIMIT /);
    expect(result.stdout).toMatch(message);
  });

  test('leave room for a page that never closes its tags', () => {
    const page = parsePage(numbered(1500, (at) => `<font size=${at}>line ${at}<br>`));
    expect(page.lines()).toHaveLength(1500);
    expect(page.$('body').text()).toContain('line 1499');
  });

  test('long scripts, comments and attributes are read under a small heap', async () => {
    const script = `
      import { parsePage } from 'legwork/scrape';
      const long = 'abcd efgh'.repeat(400_000);
      const page = parsePage(\`<script>\${long}</script><!--\${long}--><img src="\${long}"><style>\${long}</style>done\`);
      console.log(page.text());`;
    const result = await run(process.execPath, ['--max-old-space-size=64', '--input-type=module', '-e', script]);
    expect(result).toMatchObject({ status: 0, stdout: 'done\n' });
  });
});

test('cheerio is loaded only for $ and selectors, and no parser on import', async () => {
  const script = `
    import { createRequire } from 'node:module';
    import { parsePage } from 'legwork/scrape';
    const { cache } = createRequire(process.cwd() + '/');
    const loaded = () => ['parse5', 'cheerio'].filter((name) => Object.keys(cache).some((file) => file.includes('/' + name + '/')));
    const seen = [loaded()];
    const page = parsePage('<form><input name=a></form><table><tr><th>A<tr><td><a href=/>1</a></table>');
    page.table(['A']), page.forms(), page.links(), page.text();
    seen.push(loaded());
    page.$;
    console.log(JSON.stringify([...seen, loaded()]));`;
  const { stdout } = await run(process.execPath, ['--input-type=module', '-e', script]);
  expect(JSON.parse(stdout)).toEqual([[], ['parse5'], ['parse5', 'cheerio']]);
});
