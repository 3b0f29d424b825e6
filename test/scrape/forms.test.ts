import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { browse, parsePage } from '../../src/scrape/index.js';
import { failure, scratch } from '../support/run.js';
import { serve } from './site.js';

async function sent(html, values = {}, options = {}) {
  const { url, requests } = await serve({ '/': html, '/to': 'ok' });
  await (await browse(url)).submit(values, options);
  return requests[1];
}

const FORM = `<form action=/to><input type=hidden name=token value=t>
  <label for=n>Family name: *</label><input id=n name=sn>
  <table><tr><td>Room:<td><input name=r></table>
  <label>Unit <select name=d><option value=1>Sales<option value=2>R &amp; D<option value=3 disabled>Gone</select></label>
  <input type=hidden name=all value=0><input type=checkbox name=all value=1> Everyone
  <input type=checkbox name="day[]" value=mo checked> Monday <input type=checkbox name="day[]" value=tu> Tuesday
  <label><input type=radio name=by value=n checked>Name</label><label><input type=radio name=by value=e id=ext>Extension</label>
  <input name=off disabled><input type=submit name=do value=Search><input type=submit name=do value=Export></form>`;
const USUAL = 'token=t&sn=&r=&d=1&all=0&day[]=mo&by=n&do=Search';

test.each([
  [{}, '', ''],
  [{ sn: 'a b', r: undefined }, 'sn=', 'sn=a+b'],
  [{ n: 7 }, 'sn=', 'sn=7'],
  [{ 'family name': 'x' }, 'sn=', 'sn=x'],
  [new Map([['Room', 'x']]), 'r=', 'r=x'],
  [{ Unit: 'r & d' }, 'd=1', 'd=2'],
  [{ d: 2 }, 'd=1', 'd=2'],
  [{ all: true }, 'all=0', 'all=0&all=1'],
  [{ Everyone: 'yes' }, 'all=0', 'all=0&all=1'],
  [{ all: '0' }, '', ''],
  [{ day: ['Tuesday'] }, 'day[]=mo', 'day[]=tu'],
  [{ 'day[]': [] }, '&day[]=mo', ''],
  [{ Tuesday: true }, 'day[]=mo', 'day[]=mo&day[]=tu'],
  [{ by: 'Extension' }, 'by=n', 'by=e'],
  [{ ext: true }, 'by=n', 'by=e'],
  [{ token: 'u' }, 'token=t', 'token=u'],
  [{ do: 'Export' }, 'Search', 'Export'],
])('filling in %o', async (values, usual, changed) => {
  expect(decodeURIComponent((await sent(FORM, values)).url)).toBe(`/to?${USUAL.replace(usual, changed)}`);
});

test.each([
  [
    { nmae: 'x' },
    {},
    /no field "nmae"; its fields are sn \("Family name: \*"\), r \("Room:"\), d \("Unit"\), all, day\[\], by, off, token/,
  ],
  [{ d: 'Gone' }, {}, /no option "Gone" to choose; its options are "1" \("Sales"\), "2" \("R & D"\)$/],
  [{ day: 'we' }, {}, /no option "we".*"mo" \("Monday"\), "tu"/],
  [{ d: [1, 2] }, {}, /only one option/],
  [{ by: ['n', 'e'] }, {}, /only one option/],
  [{ sn: ['a', 'b'] }, {}, /room for 1 of the 2/],
  [{ off: 'x' }, {}, /disabled/],
  [{ sn: { file: 'x' } }, {}, /takes text/],
  [{}, { button: 'Delete' }, /no button.*"Search" \(do=Search\), "Export"/],
  [{}, { button: 'do' }, /more than one button/],
  [{}, { form: 'other' }, /no form "other".*its forms are 0 with sn/],
  ['sn=x', {}, /must be an object/],
])('%o %o is refused', async (values, options, message) => {
  const error = await failure(parsePage(FORM, { url: 'http://127.0.0.1:1/' }).submit(values, options));
  expect(error).toMatchObject({ code: 'BAD_INPUT', message: expect.stringMatching(message) });
});

test('the form is found by its fields, or chosen', async () => {
  const html = `<form action=/to><input type=hidden name=name><input name=q></form>
    <form action=/to id=login><input name=name><input type=password name=pw></form>
    <div class=main><form action=/to name=staff><input name=name></form></div>`;
  expect((await sent(html, { name: 'x' })).url).toBe('/to?name=x');
  for (const form of [1, 'login', '#login', parsePage(html).forms()[1]]) {
    expect((await sent(html, { name: 'x' }, { form })).url).toBe('/to?name=x&pw=');
  }
  expect((await failure(sent(html, { room: 1 }))).message).toMatch(
    /no form with "room".*0 with q, name; 1 "login" with name, pw/,
  );
});

test('a field goes by its placeholder or its ARIA label too', async () => {
  const html = '<p id=l>Room</p><form action=/to><input name=a placeholder=Surname><input name=b aria-labelledby=l>';
  expect((await sent(html, { surname: 'x', room: 1 })).url).toBe('/to?a=x&b=1');
});

test('a page is not changed by a submission', async () => {
  const { url, requests } = await serve({ '/': FORM, '/to': 'ok' });
  const page = await browse(url);
  await page.submit({ sn: 'x', d: 2, all: true }, { button: 1 });
  await page.submit();
  expect(decodeURIComponent(requests[2].url)).toBe(`/to?${USUAL}`);
});

test('a file goes only when it is named as one', async () => {
  const file = join(scratch(), 'notes.txt');
  writeFileSync(file, 'private words');
  const html = `<form action=/to method=post enctype=multipart/form-data><input type=file name=f value="${file}"></form>`;
  expect((await sent(html)).body).toContain('filename=""\r\nContent-Type: application/octet-stream\r\n\r\n\r\n');
  expect((await failure(sent(html, { f: file }))).message).toMatch(/takes a file: name it as \{ file/);
  expect((await sent(html, { f: { file } })).body).toContain(
    '"notes.txt"\r\nContent-Type: text/plain\r\n\r\nprivate words',
  );
  expect((await sent(html, { f: new File(['x'], 'x.png') })).body).toContain('filename="x.png"');
  expect((await failure(sent(html, { f: { file: `${file}.gone` } }))).message).toMatch(/Cannot read/);
});

test('a form that cannot be sent says why', async () => {
  const why = async (html, url) => (await failure(parsePage(html, { url }).submit())).message;
  expect(await why('<form action=/to>')).toMatch(/url option/);
  expect(await why('<form action="javascript:go()">')).toMatch(/needs JavaScript/);
  expect(await why('<form action="mailto:a@x.example">')).toMatch(/only http and https/);
  expect(await why('<p>Words')).toMatch(/no form/);
});

test('forms() describes fields, options and buttons', () => {
  const [form] = parsePage(FORM, { url: 'http://site.example/' }).forms();
  expect(form).toMatchObject({ index: 0, method: 'GET', action: 'http://site.example/to' });
  expect(form.fields[3]).toMatchObject({ name: 'd', type: 'select', label: 'Unit', value: '1' });
  expect(form.fields[3].options[1]).toEqual({ value: '2', text: 'R & D', selected: false, disabled: false });
  expect(form.buttons.map(({ label }) => label)).toEqual(['Search', 'Export']);
});
