// ASP.NET WebForms, as its controls write it. The people are made up.
import { describe, expect, test } from 'vitest';
import { browse, lookup, parsePage } from '../../src/scrape/index.js';
import { lookUp, serve } from './site.js';

const NAMES = ['Ada', 'Bo', 'Cleo', 'Dex', 'Eli', 'Fay'].map((given) => `${given} Firefly`);
const grid = (names, pager = '') =>
  `<table><tr><th>Name<th>Ext${names.map((name) => `<tr><td>${name}<td>330${NAMES.indexOf(name)}`).join('')}${pager}</table>`;
const post = (target, argument = '') => `javascript:__doPostBack(&#39;${target}&#39;,&#39;${argument}&#39;)`;
const withOptions = (target, action = '', submits = true) =>
  `javascript:WebForm_DoPostBackWithOptions(new WebForm_PostBackOptions(&quot;${target}&quot;, &quot;&quot;, true, &quot;&quot;, &quot;${action}&quot;, false, ${submits}))`;
const webForm = (body, state = 'start') =>
  `<form method=post><input type=hidden name=__EVENTTARGET><input type=hidden name=__EVENTARGUMENT><input type=hidden name=__VIEWSTATE value="${state}">${body}</form>`;
const BOX = '<label>Surname <input name="ctl00$sn"></label>';

describe('pagers', () => {
  const numbers = (page, link) =>
    [1, 2, 3].map((n) => (n === page ? `<span>${n}</span>` : `<a href="${link(n)}">${n}</a>`));
  const onward = (html) => (page) => (page < 3 ? html(page + 1) : '');

  test.each([
    ['a GridView', (page) => `<table><tr><td>${numbers(page, (n) => post('grid', `Page$${n}`)).join('<td>')}</table>`],
    ['a DataGrid', (page) => numbers(page, (n) => post(`dg$ctl14$ctl0${n}`)).join('&nbsp;')],
    ['"Next"', onward((n) => `<a href="${post(`list$next${n}`)}">Next</a>`)],
    [
      'dots after the last number',
      onward((n) => `<span>${n - 1}</span> <a href="${post('grid', `Page$${n}`)}">...</a>`),
    ],
    [
      'dots of a DataGrid',
      onward(
        (n) => `<a href="${post('dg$ctl00')}">...</a> <span>${n - 1}</span> <a href="${post(`dg$ctl0${n}`)}">...</a>`,
      ),
    ],
    ['a link with options', onward((n) => `<a href="${withOptions(`pager$n${n}`)}">&gt;</a>`)],
    ['a handler', onward((n) => `<a href=# onclick="${post('grid', `Page$${n}`)};return false">Next</a>`)],
    ['a script button', onward((n) => `<input type=button value=Next onclick="${post('grid', `Page$${n}`)}">`)],
    ['percent signs', onward((n) => `<a href="javascript:__doPostBack(%27grid%27,%27Page$${n}%27)">Next</a>`)],
    [
      'a link beside boxes to tick',
      onward((n) => `<input type=checkbox name=c><a href="${post('grid', `Page$${n}`)}">Next</a>`),
    ],
  ])('%s', async (_, pager) => {
    const route = ({ method, body }) => {
      if (method === 'GET') return webForm(`${BOX}<input type=submit name=go value=Search>`);
      const sent = new URLSearchParams(body);
      const page = sent.has('go') ? 1 : Number((sent.get('__EVENTARGUMENT') || sent.get('__EVENTTARGET')).at(-1));
      if (sent.get('__VIEWSTATE') !== (page === 1 ? 'start' : `page ${page - 1}`)) return { status: 500 };
      const rows = grid(NAMES.slice(page * 2 - 2, page * 2), `<tr><td colspan=2>${pager(page)}`);
      return webForm(`${BOX}<input type=submit name=go value=Search>${rows}`, `page ${page}`);
    };
    expect(await lookUp({ '/': route }, { Surname: 'Firefly' })).toMatchObject({ names: NAMES, warnings: [] });
  });

  test.each([
    [
      'numbers in rows of data',
      `<table><tr><th>Id<th>Name<tr><td>1<td>Ada<tr><td>7<td><a href="${post('g', 'Select$1')}">8</a></table>`,
      [],
    ],
    [
      'a step of a task',
      `<textarea name=t></textarea><a href="${post('wizard$StepNext')}">Next</a>`,
      [/step in a task/],
    ],
    [
      'an argument that a script works out',
      `<a href="javascript:__doPostBack('grid', 'Page$' + n)">Next</a>`,
      [/needs JavaScript/],
    ],
  ])('%s: nothing is posted', async (_, html, expected) => {
    const { url, requests } = await serve({ '/': webForm(html) });
    const warnings = [];
    for await (const _ of (await browse(url)).pages({ onWarning: (text) => warnings.push(text) }));
    expect({ requests: requests.length, warnings }).toEqual({
      requests: 1,
      warnings: expected.map((one) => expect.stringMatching(one)),
    });
  });
});

describe('links as buttons', () => {
  const search = `<a id=find href="${post('ctl00$find')}">Search</a>`;
  const remove = `<a href="${post('ctl00$remove')}">Delete all</a>`;
  async function sentBy(html, options = {}, values = { Surname: 'Firefly' }) {
    const { url, requests } = await serve({ '/': webForm(html), '/other': '' });
    await lookup(url, values, { onWarning: () => {}, ...options });
    const sent = new URLSearchParams(requests[1].body);
    return {
      path: requests[1].url,
      target: sent.get('__EVENTTARGET'),
      surname: sent.get('ctl00$sn'),
      site: sent.has('site'),
    };
  }
  const FOUND = { path: '/', target: 'ctl00$find', surname: 'Firefly', site: false };

  test.each([
    ['the link that says so', BOX + remove + search, {}],
    [
      'below a site search',
      `<input name=q><input type=submit name=site>${BOX}${search}<input type=submit name=news>`,
      {},
    ],
    ['an icon', `${BOX}<a href="${post('ctl00$find')}"><i class=lens></i></a>`, {}],
    ['by its text', BOX + remove + search.replace('Search', 'Fetch'), { button: 'Fetch' }],
    ['by its id', BOX + search, { button: 'find' }],
    ['by its index, after the real ones', `${BOX}<input type=submit name=site>${search}`, { button: 1 }],
    [
      'the one that Enter presses',
      `<div onkeypress="javascript:return WebForm_FireDefaultButton(event, 'find')">${BOX}<input type=submit name=site>${search}</div>`,
      {},
    ],
  ])('%s', async (_, html, options) => {
    expect(await sentBy(html, options)).toEqual(FOUND);
  });

  test('no other link is pressed unasked, and an event that is given stays', async () => {
    expect(await sentBy(BOX + remove)).toMatchObject({ target: '' });
    expect(await sentBy(BOX + search, {}, { Surname: 'x', __EVENTTARGET: 'mine' })).toMatchObject({ target: 'mine' });
  });

  test('a link or button may post to another page', async () => {
    const link = `<a href="${withOptions('ctl00$find', 'other')}">Search</a>`;
    expect(await sentBy(BOX + link)).toEqual({ ...FOUND, path: '/other' });
    const button = `<input type=submit name=site onclick="${withOptions('site', 'other', false)}">`;
    expect(await sentBy(BOX + button)).toEqual({ ...FOUND, path: '/other', target: '', site: true });
  });

  test('ASP.NET 1.1 sends colons', async () => {
    const script =
      '<script>function __doPostBack(eventTarget) { f.__EVENTTARGET.value = eventTarget.split("$").join(":"); }</script>';
    expect(await sentBy(BOX + search + script)).toMatchObject({ target: 'ctl00:find' });
  });

  test('forms() lists them, and follow presses them', async () => {
    const { url, requests } = await serve({ '/': webForm(search) });
    const page = await browse(url);
    expect(page.forms()[0].buttons).toMatchObject([{ type: 'postback', name: 'ctl00$find', label: 'Search' }]);
    await page.follow('Search');
    expect(requests[1].body).toBe('__EVENTTARGET=ctl00%24find&__EVENTARGUMENT=&__VIEWSTATE=start');
  });
});

test('an unclosed <button/> hides no later field', () => {
  const forms = parsePage(
    '<form><input name=q><button type=submit /></form><p>Staff<form><input name=surname></form>',
  ).forms();
  expect(forms.map(({ fields }) => fields.map(({ name }) => name))).toEqual([['q'], ['surname']]);
  expect(forms[0].buttons).toMatchObject([{ label: '' }]);
});
