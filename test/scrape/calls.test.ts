// What every public call of src/scrape owes its caller: a word on unknown options, and the caller's place in a stack.
import { expect, test, vi } from 'vitest';
import { browse, lookup, parsePage } from '../../src/scrape/index.js';
import { failure } from '../support/run.js';
import { serve } from './site.js';

const PAGE = '<form><input name=name></form><table><tr><th>Name<th>Ext<tr><td>Ada<td>1</table><a href=/>Home</a>';
const CARDS = { each: 'td', fields: { text: '' } };

test.each([
  ['browse', 'timeout', (_, url, onWarning) => browse(url, { timeot: 1, onWarning })],
  ["browse's tls", 'ca', (_, url, onWarning) => browse(url, { tls: { cas: '' }, onWarning })],
  ['parsePage', 'url', (_, url, onWarning) => parsePage(PAGE, { url, urll: '', onWarning }).follow('Home')],
  ['lookup', 'people', (_, url, onWarning) => lookup(url, { name: 'Ada' }, { peple: true, links: true, onWarning })],
  ['lookup', 'letters', (page) => lookup(page, { name: 'Ada' }, { letter: true, maxPages: 2 })],
  ["lookup's tls", 'ca', (page) => lookup(page, { name: 'Ada' }, { tls: { cas: '' } })],
  ["lookup's login", 'username', (page) => lookup(page, {}, { login: { user: 'a', password: 'b' } })],
  ["lookup's table", 'columns', (page) => lookup(page, {}, { table: { column: ['Ext'] } })],
  ["lookup's extract", 'allRows', (page) => lookup(page, {}, { extract: { ...CARDS, allRow: true } })],
  ["lookup's next", 'text', (page) => lookup(page, {}, { next: { txt: 'On', url: 'none' } })],
  ['page.links', 'text', (page) => page.links({ txt: 'Home' })],
  ['page.tables', 'links', (page) => page.tables({ link: true })],
  ['page.table', 'columns', (page) => page.table({ column: ['Ext'] })],
  ['page.table', 'headerRows', (page) => page.table(['Ext'], { headerRow: 1 })],
  ['page.extract', 'fields', (page) => page.extract({ ...CARDS, field: {} })],
  ['page.follow', 'timeout', (page) => page.follow('Home', { timeot: 1 })],
  ['page.follow', 'text', (page) => page.follow({ txt: 'Home' })],
  ['page.open', 'timeout', (page) => page.open('/', { timeot: 1 })],
  ['page.submit', 'button', (page) => page.submit({ name: 'Ada' }, { buton: 0, form: 0 })],
  ['page.pages', 'maxPages', (page) => page.pages({ maxPage: 1, delay: 0 }).next()],
])('%s warns once, and names %s', async (call, nearest, act) => {
  const { url } = await serve({ '/': PAGE });
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const stderr = vi.spyOn(process.stderr, 'write');
  await act(await browse(url, { onWarning }), url, onWarning);
  const printed = stderr.mock.calls.length;
  stderr.mockRestore();
  const pattern = new RegExp(`^${call} has no option .* nearest is "${nearest}"`);
  expect({ warnings, printed }).toEqual({ warnings: [expect.stringMatching(pattern)], printed: 0 });
});

test.each([
  ['browse', (_, url) => browse(`${url}/gone`)],
  ['lookup', (_, url) => lookup(url, { name: 'Ada' })],
  ['lookup in a page', (page) => lookup(page, { name: 'Ada' })],
  ['follow', (page) => page.follow('Next')],
  ['open', (page) => page.open('/gone')],
  ['submit', (page) => page.submit()],
  ['pages', (_, __, pages) => pages.next()],
])("an error from %s shows the caller's function", async (_, act) => {
  const { url } = await serve({ '/': '<form action=/gone><input name=name></form><a href=/gone>Next</a>' });
  const page = await browse(url);
  const pages = page.pages({ delay: 0 });
  await pages.next();
  // It does not await, so V8 does not add it to the stack by itself.
  function nightlyJob() {
    return act(page, url, pages);
  }
  expect(await failure(nightlyJob())).toMatchObject({
    code: 'HTTP_STATUS',
    stack: expect.stringContaining('nightlyJob'),
  });
});
