// Directories of many pages: "next", A to Z indexes and personal pages. The people are made up.
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { lookup, parsePage } from '../../src/scrape/index.js';
import { failure } from '../support/run.js';
import { lookUp, serve } from './site.js';

const UNDER = { A: ['Helen Abbot', 'Martin Ash'], B: ['Laura Bell', 'Peter Brook'], C: ['Anna Cole', 'Simon Cross'] };
const EVERYONE = Object.values(UNDER).flat();
const slug = (name) => name.toLowerCase().replace(' ', '.');
const phoneOf = (name) => `555-014${EVERYONE.indexOf(name)}`;
const table = (names) =>
  `<table><tr><th>Name<th>Phone${names.map((name) => `<tr><td>${name}<td>${phoneOf(name)}`).join('')}</table>`;
const cards = (names, more = () => '') =>
  names
    .map(
      (name) =>
        `<div class=person><h3><a href="/people/${slug(name)}">${name}</a></h3><p>Engineer</p>${more(name)}</div>`,
    )
    .join('');
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('"next"', () => {
  const first = (href) =>
    `<title>Staff</title><h2>Present staff</h2>${table(UNDER.A)}<a rel=next href="${href}">Next</a>`;
  const reading = (href, second, options) => {
    const { pathname } = new URL(href, 'http://site.example');
    const routes = { [pathname]: second, '/': ({ url }) => (url === '/' ? first(href) : second) };
    return lookUp(routes, {}, options);
  };
  const FORMER = `<title>Staff</title><h2>Former staff</h2>${table(UNDER.B)}`;

  test.each([['/former-staff'], ['/?option=content&id=13'], ['/?page_id=13'], ['/?p=713']])(
    'to the article %s is not more results',
    async (href) => {
      expect(await reading(href, FORMER)).toMatchObject({ names: UNDER.A, warnings: matching(/another article/) });
    },
  );

  test('to an article without such rows needs no warning', async () => {
    expect(await reading('/history', '<title>Our history</title><p>It began in 1901.')).toMatchObject({
      names: UNDER.A,
      warnings: [],
    });
  });

  test.each([
    ['/?page=2', FORMER, {}],
    ['/page/2/', FORMER, {}],
    ['/?cursor=x7', FORMER, {}],
    ['/index2.html', FORMER, {}],
    ['/more', FORMER.replace('Former staff', 'Present staff (continued)'), {}],
    ['/former-staff', FORMER, { next: 'Next' }],
  ])('to %s is followed', async (href, second, options) => {
    expect(await reading(href, second, options)).toMatchObject({ names: [...UNDER.A, ...UNDER.B], warnings: [] });
  });

  test('joins people by column name, and takes once whoever stands on every page', async () => {
    const route = ({ query }) =>
      query.has('page')
        ? cards([UNDER.C[0], ...UNDER.B], (name) => (name === UNDER.C[0] ? '' : '<p>Fax: 555-0199'))
        : `${cards([UNDER.C[0], ...UNDER.A])}<a href=?page=2>Next</a>`;
    const { names, records } = await lookUp({ '/': route }, {}, { people: true });
    expect(names).toEqual([UNDER.C[0], ...UNDER.A, ...UNDER.B]);
    expect(records.map(({ Fax }) => Fax)).toEqual(['', '', '', '555-0199', '555-0199']);
  });

  test('finds the one person on a last page by the entries of the first', async () => {
    const route = ({ query }) =>
      query.has('page') ? cards(['Ysolde Zwirn']) : `${cards(EVERYONE)}<a href=?page=2>Next</a>`;
    const { names, records, warnings } = await lookUp({ '/': route });
    expect({ names, warnings }).toEqual({ names: [...EVERYONE, 'Ysolde Zwirn'], warnings: [] });
    expect(records.at(-1)).toMatchObject({
      Title: 'Engineer',
      Department: '',
      Link: expect.stringMatching(/^http.*zwirn$/),
    });
  });

  test('in a saved page with no address gets a warning', async () => {
    const warnings = [];
    await lookup(parsePage(first('?page=2')), {}, { onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual(matching(/--url/));
  });
});

describe('an A to Z index', () => {
  const link = (letter) => `<a href="/?l=${letter}">${letter}</a>`;
  const site = (index, { opening = 'A', body = (letter) => table(UNDER[letter] ?? []) } = {}) => ({
    '/': ({ query, body: sent }) => {
      const form = new URLSearchParams(sent);
      const letter = query.get('l') ?? form.get('l') ?? form.get('__EVENTARGUMENT') ?? opening;
      return index(letter) + (letter ? body(letter) : '');
    },
  });
  const links = () => [...'ABC'].map(link).join(' | ');
  const inForm = (item) => () =>
    `<form method=post><input type=hidden name=__VIEWSTATE>${[...'ABC'].map(item).join(' ')}</form>`;

  describe.each([
    ['links', site(links)],
    ['links over cards', site(links, { body: (letter) => cards(UNDER[letter]) })],
    ['a page with only the index', site(links, { opening: '' })],
    [
      'an unlinked letter in the middle',
      site((shown) => [...'ABC'].map((one) => (one === shown ? `<b>${one}</b>` : link(one))).join(''), {
        opening: 'B',
      }),
    ],
    ['empty letters', site(() => `${links()} D E ${link('F')}`)],
    ['ranges', site(() => '<a href=?l=A>A-A</a> <a href=?l=B>B – B</a> <a href=?l=C>C-Z</a>')],
    ['syllables', site(() => '<a href=?l=A>あ行</a><a href=?l=B>か行</a><a href=?l=C>さ行</a>')],
    ['postbacks', site(inForm((letter) => `<a href="javascript:__doPostBack('abc','${letter}')">${letter}</a>`))],
    ['buttons', site(inForm((letter) => `<input type=submit name=l value=${letter}>`))],
  ])('of %s', (_, routes) => {
    test('is read whole', async () => {
      expect(await lookUp(routes, {}, { letters: true })).toMatchObject({ names: EVERYONE, warnings: [] });
    });
    test('gets a warning if it is not', async () => {
      expect(await lookUp(routes)).toMatchObject({ paths: ['/'], warnings: matching(/A to Z index.*--letters/) });
    });
  });

  test("follows each letter's pages, but not on into the next letter", async () => {
    const route = ({ query }) => {
      const letter = query.get('l') ?? 'A';
      const next = query.has('page') ? `?l=${String.fromCharCode(letter.charCodeAt(0) + 1)}` : `?l=${letter}&page=2`;
      return `${links()}${table([UNDER[letter][Number(query.has('page'))]])}${next === '?l=D' ? '' : `<a href="${next}">Next</a>`}`;
    };
    const { names, paths } = await lookUp({ '/': route }, {}, { letters: true });
    expect({ names, repeated: paths.filter((path) => path === '/?l=B').length }).toEqual({
      names: EVERYONE,
      repeated: 1,
    });
  });

  test('finds people who stand alone under their letters', async () => {
    const body = (letter) => `<h1>Directory</h1>${cards(UNDER[letter].slice(0, 1))}`;
    const records = ['Helen Abbot', 'Laura Bell', 'Anna Cole'].map((Name) => ({
      Name,
      Title: 'Engineer',
      Department: '',
    }));
    expect(await lookUp(site(links, { body }), {}, { letters: true })).toMatchObject({ records, warnings: [] });
  });

  test('takes no side box for the people of an empty letter', async () => {
    const hours = '<table><tr><th>Day<th>Open<tr><td>Monday<td>9</table>';
    const body = (letter) => (letter === 'A' ? '' : table(UNDER[letter])) + hours;
    expect(await lookUp(site(links, { body }), {}, { letters: true })).toMatchObject({
      columns: ['Name', 'Phone'],
      names: [...UNDER.B, ...UNDER.C],
      warnings: matching(/letters A neither show/),
    });
  });

  test('a missing letter is a warning, and a failing one an error', async () => {
    const broken = (status) => ({
      '/': (request) => (request.query.get('l') === 'B' ? { status } : site(links)['/'](request)),
    });
    expect(await lookUp(broken(404), {}, { letters: true })).toMatchObject({
      names: [...UNDER.A, ...UNDER.C],
      warnings: matching(/letter B/),
    });
    expect(await failure(lookUp(broken(500), {}, { letters: true }))).toMatchObject({ code: 'HTTP_STATUS' });
  });

  test('letters that need a script or leave the host are named', async () => {
    const index = () => `${link('A')} <a href="javascript:show(2)">B</a> <a href="http://localhost:1/">C</a>`;
    expect((await lookUp(site(index), {}, { letters: true })).warnings).toEqual(
      matching(/letters B.*JavaScript/, /letters C.*another host/),
    );
  });

  test.each([
    ['jumps within the page', '<a href=#A>A</a> <a href=#B>B</a> <a href=/#C>C</a>'],
    ['sizes of type', '<a href=?s=1>A</a> <a href=?s=2>A</a> <a href=?s=3>A</a>'],
    ['languages', '<a href=/de>D</a> <a href=/fr>F</a> <a href=/it>I</a>'],
    ["the site's own index in the footer", `<footer>${links()}</footer>`],
  ])('%s are none', async (_, html) => {
    expect((await lookUp(html + table(EVERYONE))).warnings).toEqual([]);
    expect(await lookUp(html + table(EVERYONE), {}, { letters: true })).toMatchObject({
      paths: ['/'],
      warnings: matching(/no A to Z index/),
    });
  });

  test('needs no warning over a list of everyone, or beside the answer to a search', async () => {
    expect((await lookUp(links() + table([...EVERYONE, 'Nora Bird', 'Owen Carr']))).warnings).toEqual([]);
    const routes = { '/': '<form action=/find><input name=name></form>', '/find': links() + table(UNDER.A) };
    expect((await lookUp(routes, { name: 'Abbot' })).warnings).toEqual([]);
  });
});

describe('details', () => {
  const FOOTER = '<footer>Switchboard: 555-0100 <a href="mailto:info@works.example">info@works.example</a></footer>';
  const profile = (
    name,
    body = `<p>Phone: ${phoneOf(name)}<p><a href="mailto:${slug(name)}@works.example">Email</a>`,
  ) => `<title>${name}</title><main><h1>${name}</h1><p>Director</p>${body}</main>${FOOTER}`;
  const site = (directory = cards(EVERYONE), own = {}) => ({
    '/': directory,
    ...Object.fromEntries(EVERYONE.map((name) => [`/people/${slug(name)}`, own[name] ?? profile(name)])),
  });
  const detailed = (routes, options) => lookUp(routes, {}, { details: true, ...options });
  const [HELEN, MARTIN, LAURA] = EVERYONE;

  test('fill the empty fields, and no others', async () => {
    const filled = EVERYONE.map((Name) => ({
      Name,
      Title: 'Engineer',
      Phone: phoneOf(Name),
      Email: `${slug(Name)}@works.example`,
    }));
    expect(await detailed(site())).toMatchObject({ records: filled, warnings: [] });
  });

  test('a page that fails is a warning', async () => {
    const login = '<form><input name=user><input type=password name=pw></form>';
    const { records, warnings } = await detailed(
      site(undefined, { [HELEN]: { status: 500 }, [MARTIN]: login, [LAURA]: '<h1>Page moved</h1>' }),
    );
    expect(records.map(({ Phone }) => Phone)).toEqual(['', '', '', ...EVERYONE.slice(3).map(phoneOf)]);
    expect(warnings.sort()).toEqual(
      matching(/Helen Abbot.*500/, /Laura Bell.*does not show that name/, /Martin Ash.*login page/),
    );
  });

  test("never the switchboard, the site's address or a colleague's", async () => {
    const bare = Object.fromEntries(
      EVERYONE.map((name) => [name, profile(name, '<p>Phone: 555-0177<p>Email: desk@works.example')]),
    );
    const shared = await detailed(site(undefined, bare));
    expect(shared).toMatchObject({
      records: EVERYONE.map(() => ({ Phone: '', Email: '' })),
      warnings: matching(/desk@works/, /555-0177/),
    });

    const directory = cards(EVERYONE, (name) => (name === LAURA ? '<p>lb@works.example' : ''));
    const { records } = await detailed(
      site(directory, { [HELEN]: profile(HELEN, ''), [MARTIN]: profile(MARTIN, '<p>Email: lb@works.example') }),
    );
    expect(records.slice(0, 3)).toMatchObject([{ Phone: '', Email: '' }, { Email: '' }, { Email: 'lb@works.example' }]);
  });

  test('stay on the site, through redirects and refreshes too', async () => {
    const other = await serve({ '/': profile(HELEN) });
    const directory = cards(EVERYONE).replace(`/people/${slug(HELEN)}`, other.url);
    const away = {
      [MARTIN]: { status: 302, headers: { location: other.url } },
      [LAURA]: `<meta http-equiv=refresh content="0; url=${other.url}">`,
      [EVERYONE[3]]: { status: 301, headers: { location: '/moved' } },
    };
    const { records, warnings } = await detailed({ ...site(directory, away), '/moved': profile(EVERYONE[3]) });
    expect(other.requests).toEqual([]);
    expect(records.map(({ Phone }) => Phone)).toEqual(['', '', '', ...EVERYONE.slice(3).map(phoneOf)]);
    expect(warnings).toEqual(matching(/1 person.*another site/, /another site/, /another site/));
  });

  test('a few at a time, and a delay apart', async () => {
    const starts = [];
    let [open, most] = [0, 0];
    const slow = (name) => async () => {
      starts.push(performance.now());
      most = Math.max(most, ++open);
      await pause(300);
      open--;
      return profile(name);
    };
    await detailed(site(undefined, Object.fromEntries(EVERYONE.map((name) => [name, slow(name)]))), { delay: 40 });
    expect(most).toBeLessThanOrEqual(3);
    expect(starts.at(-1) - starts[0]).toBeGreaterThan(4 * 40);
  });

  test('stop when the site asks for fewer requests, or the caller cancels', async () => {
    const refusing = Object.fromEntries(EVERYONE.map((name) => [name, { status: 429 }]));
    const { names, warnings } = await detailed(site(undefined, refusing));
    expect({ names, last: warnings.at(-1) }).toEqual({
      names: EVERYONE,
      last: expect.stringMatching(/unread.*fewer requests/),
    });
    const controller = new AbortController();
    const cancel = () => {
      controller.abort();
      return '';
    };
    const cancelling = site(undefined, { [HELEN]: cancel });
    expect(await failure(detailed(cancelling, { signal: controller.signal }))).toMatchObject({ code: 'ABORTED' });
  });

  test('say so when there is nothing to open', async () => {
    expect((await detailed(table(EVERYONE))).warnings).toEqual(matching(/nobody .* has a Link/));
    const warnings = [];
    await lookup(parsePage(cards(EVERYONE)), {}, { details: true, onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual(matching(/--url/));
  });
});
