import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startPracticeSite } from '../../src/demo/site.js';
import { browse, lookup } from '../../src/scrape/index.js';
import { failure } from '../support/run.js';
import { serve } from './site.js';

describe('the practice site', () => {
  let site;
  beforeAll(async () => {
    site = await startPracticeSite();
  });
  afterAll(() => site.close());

  test('a name, an option by its text, links and paging', async () => {
    const staff = await lookup(`${site.url}/staff`, { name: 'Firefly' });
    expect(staff.tally('Department').rows[0]).toEqual(['Engineering', 3]);
    const support = await lookup(`${site.url}/staff`, { Department: 'support' }, { links: true });
    expect(support.rows[0]).toEqual([
      'Dapplemere, Zoë',
      'Support',
      '0042',
      'zoe.dapplemere@freedonia.example',
      'mailto:zoe.dapplemere@freedonia.example',
    ]);
    expect(await lookup(`${site.url}/staff`, { name: '' }, { delay: 0 })).toHaveLength(23);
    expect(await lookup(`${site.url}/staff`, { name: 'Zeppo' })).toHaveLength(0);
  });

  test('a login followed by a lookup', async () => {
    const url = `${site.url}/private`;
    expect(await failure(lookup(url, { name: 'Firefly' }))).toMatchObject({
      code: 'AUTH',
      message: expect.stringMatching(/login page/),
    });
    const inside = await (await browse(url)).submit({ user: 'rufus', password: 'swordfish' });
    expect(await lookup(url, { name: 'Firefly' }, { agent: inside.agent })).toHaveLength(7);
    expect(await lookup(inside, { name: 'Firefly' })).toHaveLength(7);
    expect(
      await lookup(url, { name: 'Firefly' }, { login: { username: 'rufus', password: 'swordfish' } }),
    ).toHaveLength(7);
    const refusal = await failure(
      lookup(url, { name: 'Firefly' }, { login: { username: 'rufus', password: 'haddock' } }),
    );
    expect(refusal).toMatchObject({ code: 'AUTH', message: expect.stringMatching(/^(?!.*haddock).*refused/) });
  });

  test.each([
    ['/phone?', 'Rufus Firefly'],
    ['/phone', 'Rufus'],
    ['/phone?name=%s&x=1', 'Rufus'],
    ['/phone?Rufus', {}],
    ['/phone', { name: 'Rufus' }],
  ])('plain lines from %s with %o', async (path, query) => {
    expect((await lookup(site.url + path, query, { grep: /\d{4}/ })).rows).toEqual([['Firefly, Rufus T.      2789']]);
  });

  test('named groups become columns, and no match is no rows', async () => {
    const grep = '(?<name>.*) {2}(?<extension>\\d{4})';
    expect((await lookup(`${site.url}/phone?`, 'zoë', { grep })).records()).toEqual([
      { name: 'Dapplemere, Zoë', extension: '0042' },
    ]);
    expect((await lookup(`${site.url}/phone?`, 'Zeppo', { grep })).toCsv()).toBe('name,extension\n');
    expect(await lookup(`${site.url}/phone?`, 'Zeppo')).toHaveLength(0);
  });
});

const FORM =
  '<form action=/find><input name=name><select name=d><option value="">Any<option value=3>Sales</select></form>';
const HOURS = '<table><tr><th>Day<th>Open<tr><td>Monday<td>9<tr><td>Tuesday<td>9<tr><td>Friday<td>10</table>';
const HEAD = '<table><tr><th>Name<th>Ext';
const FOUND = `${HEAD}<tr><td>Firefly, Ada<td>3301</table>`;
const LOGIN = '<form method=post action=/login><input name=name><input type=password name=pw></form>';
const ADA = [['Firefly, Ada', '3301']];

async function asking(formPage, answer, values = { name: 'Firefly' }, options = {}) {
  const { url } = await serve({ '/': formPage, '/find': answer });
  const warnings = [];
  const table = await lookup(url, values, { delay: 0, onWarning: (text) => warnings.push(text), ...options });
  return { rows: table.rows, warnings };
}

describe('picking the results', () => {
  test.each([
    ['beside a larger table', FORM, HOURS + FOUND],
    ['beside a login box', LOGIN + FORM, LOGIN + FORM + FOUND],
    ['beside a summary of the query', FORM, `<table><tr><td>Name<td>Firefly<tr><td>Unit<td>Any</table>${FOUND}`],
    ['under advice', FORM, `<p>No results in Rooms.</p>${FOUND}`],
    ['with no header', FORM + HOURS, `${HOURS}<table><tr><td>Firefly, Ada<td>3301</table>`],
    [
      'without sections and pagers',
      FORM,
      `${HEAD}<tr><th colspan=2>Sales<tr><td>Firefly, Ada<td>3301<tr><td colspan=2>Page 1</table>`,
    ],
    ['where the form page listed the same', FORM + FOUND, FORM + FOUND],
  ])('%s', async (_, formPage, answer) => {
    expect(await asking(formPage, answer)).toEqual({ rows: ADA, warnings: [] });
  });

  test('that do not show what was asked', async () => {
    expect(await asking(FORM + HOURS, HOURS + FOUND, { d: 'Sales' })).toEqual({ rows: ADA, warnings: [] });
    expect(await asking(FORM, `<p>If no results fit, ask us.</p>${FOUND}`, { name: 'Fyrefli' })).toEqual({
      rows: ADA,
      warnings: [expect.stringMatching(/a guess/)],
    });
    expect(await asking(FORM, `<p>1 match</p>${FOUND}`, { name: 'Fyrefli' })).toEqual({ rows: ADA, warnings: [] });
  });

  test.each([
    ['No matches for Firefly.'],
    ['Your search returned 0 results'],
    ['Sorry, nobody is called that'],
    ["We couldn't find anyone"],
    ['Keine Treffer'],
    [`${HEAD}</table>`],
    [`${HEAD}<tr><td colspan=2>-</table>`],
    [`${HEAD}<tr><td>No records found</table>`],
    ['<p>No results</p><table><tr><td>You asked for<td>Firefly</table>'],
  ])('none, said as %s, is no rows and not another table', async (notice) => {
    expect(await asking(FORM, `<div>${notice}</div>${HOURS}`)).toEqual({ rows: [], warnings: [] });
  });

  test('none, not said, is no rows and a warning', async () => {
    const joiners = `${HEAD}<tr><td>Firefly, Bo<td>1<tr><td>Gossamer, Hal<td>2</table>`;
    expect(await asking(FORM, `<p>Done.${HOURS}`)).toEqual({ rows: [], warnings: [expect.stringMatching(/--table/)] });
    expect(await asking(FORM + joiners, joiners)).toEqual({ rows: [], warnings: [expect.stringMatching(/--table/)] });
    expect(await asking(FORM, '<ul><li>Firefly, Ada 3301</ul>')).toEqual({
      rows: [],
      warnings: [expect.stringMatching(/passed over.*Firefly, Ada/), expect.stringMatching(/--grep/)],
    });
  });

  test('as lines printed straight into a body', async () => {
    const answer = '<html><h1>Phones</h1>\n<b>Firefly</b>, Ada   3301\nFirefly, Bo   3302\n</html>';
    expect(await asking(FORM, answer, undefined, { grep: /\d{4}/ })).toEqual({
      rows: [['Firefly, Ada   3301'], ['Firefly, Bo   3302']],
      warnings: [],
    });
  });

  test('by choice, cards or lines', async () => {
    expect(await asking(FORM, HOURS + FOUND, undefined, { table: ['Day'] })).toMatchObject({
      rows: { length: 3 },
      warnings: [],
    });
    expect(await asking(FORM, `<p>No matches${HOURS}`, undefined, { table: ['Ext'] })).toEqual({
      rows: [],
      warnings: [],
    });
    const cards = '<ul><li><b>Firefly, Ada</b> <i>3301</i></ul><p>© 1999';
    expect(await asking(FORM, cards, undefined, { extract: { each: 'li', fields: { a: 'b', b: 'i' } } })).toEqual({
      rows: ADA,
      warnings: [],
    });
    expect(await asking(`${FORM}<p>© 1999`, cards, undefined, { grep: /\d{4}/ })).toEqual({
      rows: [['Firefly, Ada 3301']],
      warnings: [],
    });
  });
});

describe('what stands in the way', () => {
  const SHELL = '<div id=app></div><script src=/app.js></script>';
  const SCRIPTED = '<form action=/find onsubmit="return go()"><input name=name></form><script>go</script>';

  test.each([
    ['a login first', LOGIN, '', 'AUTH', /login page/],
    ['a login beside a site search', `<form><input name=q></form>${LOGIN}`, '', 'AUTH', /login page/],
    [
      'a mistyped field beside a login box',
      FORM.replace('=name', '=sn') + LOGIN.replace('=name', '=u'),
      '',
      'BAD_INPUT',
      /with sn/,
    ],
    ['a login in place of results', FORM, LOGIN + HOURS, 'AUTH', /login page/],
    ['a shell first', SHELL, '', 'BAD_INPUT', /needs JavaScript/],
    ['a shell in place of results', FORM, SHELL, 'BAD_INPUT', /needs JavaScript/],
    [
      'a table for a script to fill',
      FORM,
      `<noscript>Turn on JavaScript</noscript>${HEAD}</table>`,
      'BAD_INPUT',
      /JavaScript/,
    ],
    ['a form for a script to send', SCRIPTED, SCRIPTED, 'BAD_INPUT', /needs JavaScript/],
    ['an error', FORM, { status: 500, body: FOUND }, 'HTTP_STATUS', /500/],
  ])('%s', async (_, formPage, answer, code, message) => {
    expect(await failure(asking(formPage, answer))).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('a session that ends between pages is an error, not a short table', async () => {
    const answer = ({ query }) => (query.has('p') ? LOGIN : `${FOUND}<a href=?p=2>Next</a>`);
    expect((await failure(asking(FORM, answer))).code).toBe('AUTH');
  });

  test('wrong options are refused before anything is sent', async () => {
    const { url, requests } = await serve({});
    for (const options of [{ grep: '(' }, { people: true, table: 0 }, { maxPages: 0 }, { delay: -1 }]) {
      expect((await failure(lookup(url, { name: 'x' }, options))).code).toBe('BAD_INPUT');
    }
    expect(requests).toEqual([]);
  });
});

test('paging ends where the rows repeat, and joins columns of links by name', async () => {
  const answer = ({ query }) => {
    const page = Number(query.get('p'));
    const rows = page === 0 ? FOUND : `${HEAD}<tr><td><a href="mailto:bo">Firefly, Bo</a><td>2</table>`;
    return `<p>Page ${page}</p>${rows}<a href="?p=${page + 1}">Next</a>`;
  };
  expect(await asking(FORM, answer, undefined, { links: true })).toEqual({
    rows: [
      ['Firefly, Ada', '', '3301'],
      ['Firefly, Bo', 'mailto:bo', '2'],
    ],
    warnings: [],
  });
});

describe('directories of many styles', () => {
  const BO = ['Firefly, Bo', '3302'];
  const BOTH = [...ADA, BO];
  const bare = (...rows) => `<table>${rows.map((row) => `<tr><td>${row.join('<td>')}`).join('')}</table>`;
  const headed = (...rows) => bare(...rows).replace('<table>', HEAD);
  const layout = (side, main) => `<table><tr><td>${side}<td>${main}</table>`;
  const card = ([name, ext]) => bare(['Name:', name], ['Ext:', ext]);
  const HELP = headed(['Helpdesk', '5000'], ['Security', '5001'], ['Nurse', '5002']);
  const RECENT = '<table><tr><th>Recent searches<th>When<tr><td>Firefly<td>today<tr><td>Smith<td>Monday</table>';

  test.each([
    ['headings in plain cells', bare(['Name', 'Ext'], ...BOTH)],
    [
      'headings below a title',
      bare(['Name', 'Ext'], ...BOTH).replace('<tr>', '<tr><th colspan=2>Results for Firefly<tr>'),
    ],
    ['the form in the same table', bare(['Name', '<input name=name>'], ['Name', 'Ext'], ...BOTH)],
    ['a table for each department', `<h3>Sales</h3>${FOUND}<h3>Support</h3>${headed(BO)}${HELP}`],
    ['a table for each row', headed() + bare(...ADA) + bare(BO)],
    ['a card for each person', BOTH.map(card).join('<hr>')],
    ['a count in the last row', headed(...BOTH, ['2 records found'])],
    ['a total in the last row', headed(...BOTH, ['Total:', '2'])],
    ['recent searches beside it', layout(RECENT, headed(...BOTH))],
    ['only links', headed() + bare(...BOTH.map((row) => row.map((cell) => `<a href=/p>${cell}</a>`)))],
  ])('%s', async (_, answer) => {
    const { url } = await serve({ '/': FORM, '/find': answer });
    const table = await lookup(url, { name: 'Firefly' }, { onWarning: (text) => expect.fail(text) });
    expect({ columns: table.columns, rows: table.rows }).toEqual({ columns: ['Name', 'Ext'], rows: BOTH });
  });

  test.each([
    ['nothing beside a sidebar', layout(HELP, ''), [/--table/]],
    ['an error beside a sidebar', `<p>Your session has expired.${HELP}`, [/says "Your session has expired/]],
    ['a count of something else', `<p>Searched 500 records.${HOURS}`, [/--table/]],
    ['the question said back', bare(['Acme', 'Search results for Firefly']), [/--table/]],
    ['a box that names the word', bare(['Firefly is unknown to us']), [/--grep/]],
    ['recent searches', `${RECENT}<p>No matches`, []],
    ['suggestions', `<p>No match for Firefly, did you mean these?${HELP}`, []],
    ['an apology', `<p>Firefly is not in the directory.${HELP}`, []],
    ['a notice across some columns', `${HEAD}<th>Room<tr><td colspan=2>No results for Firefly</table>`, []],
  ])('no rows from %s', async (_, answer, warnings) => {
    expect(await asking(FORM, answer)).toEqual({
      rows: [],
      warnings: warnings.map((warning) => expect.stringMatching(warning)),
    });
  });

  test.each([
    ['numbers', (rows) => headed(rows), '<b>1</b> | <a href="?page=2">2</a> <a href="?page=9">»</a>'],
    ['a marked number', (rows) => headed(rows), '<a class=current href="?page=1">1</a> <a href="?page=2">2</a>'],
    ['an arrow in a layout', (rows) => headed(rows), '<a href="?page=2">›</a>'],
    ['"Next", with no header', (rows) => bare(rows), '<a href="?page=2">Next</a>'],
  ])('paging by %s, beside a larger table of the same kind', async (_, table, pager) => {
    const side = table(['Helpdesk', '5000']).replace('</table>', '<tr><td>Nurse<td>5002</table>');
    const answer = ({ query }) => layout(side, query.get('page') === '2' ? table(BO) : table(ADA[0]) + pager);
    expect(await asking(FORM, answer)).toEqual({ rows: BOTH, warnings: [] });
  });

  test.each([
    [`1 <a href="javascript:__doPostBack('grid','Page$2')">2</a>`, /needs JavaScript/],
    ['<p>Too many matches; narrow your search.', /there may be more/],
  ])('results that are cut short by %s come with a warning', async (end, warning) => {
    expect(await asking(FORM, FOUND + end)).toEqual({ rows: ADA, warnings: [expect.stringMatching(warning)] });
  });

  test('one form around the page, with a site search above the fields', async () => {
    const form = '<form action=/find><input name=q><input type=submit name=site><input name=name><button name=staff>';
    expect(await asking(form, ({ query }) => (query.has('staff') ? FOUND : 'No results'))).toEqual({
      rows: ADA,
      warnings: [],
    });
  });

  test('results in a layout that do not show what was typed', async () => {
    const answer = layout(HELP, `<h2>Results</h2>${FOUND}`);
    expect(await asking(FORM, answer, { name: 'afire' })).toEqual({
      rows: ADA,
      warnings: [expect.stringMatching(/a guess/)],
    });
    const paged = ({ query }) => (query.has('p') ? headed(BO) : `<p>2 matches${FOUND}<a href=?p=2>Next</a>`);
    expect(await asking(FORM, paged, { name: 'afire' })).toEqual({ rows: BOTH, warnings: [] });
  });

  test('a form in a frame', async () => {
    const { url } = await serve({ '/': '<frameset><frame src=/gone><frame src=/form>', '/form': FORM, '/find': FOUND });
    expect((await lookup(url, { name: 'Firefly' })).rows).toEqual(ADA);
  });
});
