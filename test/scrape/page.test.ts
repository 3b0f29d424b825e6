import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { UserAgent } from '../../src/http/index.js';
import { browse, parsePage } from '../../src/scrape/index.js';
import { failure } from '../support/run.js';
import { serve } from './site.js';

describe('reading', () => {
  test('title, text and lines', () => {
    const page = parsePage(`<title> Staff &amp;\n rooms</title><style>p {}</style><svg><title>icon</title></svg>
      <h1>Staff</h1><p>One <b>bo</b>ld&nbsp;word<br>two<script>no</script><span hidden>no</span>
      <ul><li>a<li>b</ul><table><tr><td>Ada<td>3301<tr><td><p>Bo<td>3302</table><pre>Cy    3303\r\n\n  end</pre>`);
    expect(page.title).toBe('Staff & rooms');
    expect(page.text()).toBe('Staff\n\nOne bold word\ntwo\n\na\nb\n\nAda\t3301\nBo\t3302\n\nCy    3303\n\n  end');
    expect(page.lines(/\d{4}/g)).toEqual(['Ada\t3301', 'Bo\t3302', 'Cy    3303']);
    expect(page.lines('bold')).toEqual(['One bold word']);
  });

  test('plain text keeps its lines, whatever it is called', () => {
    const text = 'Firefly, Rufus T.   2789 <rufus@x.example>\r\nFirefly, Ada   3301\r\n';
    for (const contentType of [undefined, 'text/plain', 'text/html']) {
      expect(parsePage(text, { contentType }).lines()).toEqual(text.trim().split('\r\n'));
    }
    expect(parsePage('<b>x</b>', { contentType: 'text/plain' }).text()).toBe('<b>x</b>');
  });

  test('bytes are decoded', () => {
    expect(parsePage(Buffer.from('<meta charset=latin1><p>\x80 Zo\xeb', 'latin1')).text()).toBe('€ Zoë');
    expect(parsePage(Buffer.from('\ufeff<p>Zoë', 'utf16le')).text()).toBe('Zoë');
    expect(parsePage(Buffer.from([0xc6]), { encoding: 'windows-1251' }).text()).toBe('Ж');
  });

  test('links are absolute, by <base> and in the encoding of the page', () => {
    const html = `<meta charset=windows-1252><base target=x><base href="/docs/"><a name=top></a><a href=" a b.html ">A</a>
      <a href="?q=é#é" rel=next><img alt=Photo></a><a href="http://[">bad</a><iframe src=//other.example/f name=main></iframe>`;
    expect(parsePage(html, { url: 'https://u:p@site.example/x/y' }).links()).toEqual([
      { text: 'A', url: 'https://site.example/docs/a%20b.html', rel: '' },
      { text: 'Photo', url: 'https://site.example/docs/?q=%E9#%C3%A9', rel: 'next' },
      { text: 'bad', url: 'http://[', rel: '' },
      { text: 'main', url: 'https://other.example/f', rel: '' },
    ]);
    expect(parsePage('<a href=a.pdf>A</a><a href=b>B</a>').links(/pdf$/)).toEqual([
      { text: 'A', url: 'a.pdf', rel: '' },
    ]);
  });

  test('extract', () => {
    const page = parsePage(
      `<div class=person data-id=7><h3>Ada<br>Firefly</h3><a href=/ada>more</a></div>
       <div class=person><h3 hidden>old</h3><h3>Bo</h3></div><div class=person hidden><h3>Template</h3></div>`,
      { url: 'http://site.example/', onWarning: () => {} },
    );
    expect(page.extract({ each: '.person', fields: { name: 'h3', page: 'a@href', id: '@data-id' } }).records()).toEqual(
      [
        { name: 'Ada Firefly', page: 'http://site.example/ada', id: '7' },
        { name: 'Bo', page: '', id: '' },
      ],
    );
    expect(() => page.extract({ each: '.person' })).toThrow(/extract takes/);
  });

  test('a printed page shows no password', () => {
    const page = parsePage('<title>T</title><form><input type=password name=p value=hunter2>', {
      url: 'http://x.example/?p=hunter2',
    });
    expect(inspect([page, page.forms()[0].fields], { depth: 9 })).not.toContain('hunter2');
  });
});

describe('going on', () => {
  test('follow by text, pattern and rel, with cookies and Referer', async () => {
    const home = `<link rel=next href=/n><a href=/long>Next year</a><a href=/exact>Next</a><a href=/r.pdf>Report</a>
      <a href="javascript:go()">Go</a><a href="file:///etc/passwd">File</a>`;
    const pages = Object.fromEntries(
      ['/n', '/long', '/exact', '/r.pdf'].map((path) => [path, `<title>${path}</title>`]),
    );
    const { url, requests } = await serve({ '/': { headers: { 'set-cookie': 'id=1' }, body: home }, ...pages });
    const page = await browse(`${url}/?a=1#top`);
    const titles = [];
    for (const which of ['next', 'year', /\.pdf$/, 'rel=next', { rel: 'next' }, page.links()[0]]) {
      titles.push((await page.follow(which)).title);
    }
    expect(titles).toEqual(['/exact', '/long', '/r.pdf', '/n', '/n', '/long']);
    expect(requests.at(-1).headers).toMatchObject({ cookie: 'id=1', referer: `${url}/?a=1` });
    expect((await failure(page.follow('Prev'))).message).toMatch(/no link "Prev".*"Next year", "Next", "Report"/);
    expect((await failure(page.follow('Go'))).message).toMatch(/needs JavaScript/);
    expect((await failure(page.follow('File'))).message).toMatch(/only http and https/);
  });

  test('a login stays with its origin, and another origin learns only where the visitor came from', async () => {
    const other = await serve({ '/': 'there' });
    const site = await serve({ '/a': `<a href=/b>in</a><a href="${other.url}/">out</a>`, '/b': 'here' });
    const agent = new UserAgent({ headers: { 'x-api-key': 'k' } });
    const page = await browse(`${site.url.replace('//', '//u:p%40@')}/a?secret=1`, { agent });
    await page.follow('in');
    await page.follow('out');
    expect(site.requests[1].headers).toMatchObject({ authorization: `Basic ${btoa('u:p@')}`, 'x-api-key': 'k' });
    expect(other.requests[0].headers.referer).toBe(`${site.url}/`);
    expect(Object.keys(other.requests[0].headers).join()).not.toMatch(/authorization|x-api-key/);
  });

  test('an error status throws, unless any will do', async () => {
    const { url } = await serve({});
    expect(await failure(browse(url))).toMatchObject({ code: 'HTTP_STATUS', status: 404 });
    expect((await browse(url, { anyStatus: true })).response.status).toBe(404);
  });

  test('a soon refresh is followed; a timeout, a reload and a loop are not', async () => {
    const meta = (content) => `<meta http-equiv=REFRESH content="${content}"><title>stay</title>`;
    const { url } = await serve({
      '/a': meta("0; URL='b'"),
      '/b': { headers: { refresh: '0;/end' } },
      '/end': '<title>end</title>',
      '/timeout': meta('900; url=/end'),
      '/reload': meta('0'),
      '/junk': meta('soon; url=/end'),
      '/loop': ({ query }) => meta(`0;url=?n=${Number(query.get('n')) + 1}`),
      '/slow': meta('9;url=/end'),
    });
    expect((await browse(`${url}/a`)).url).toBe(`${url}/end`);
    for (const path of ['/timeout', '/reload', '/junk']) expect((await browse(url + path)).title).toBe('stay');
    expect((await browse(`${url}/a`, { refresh: false })).title).toBe('stay');
    expect((await failure(browse(`${url}/loop`))).code).toBe('TOO_MANY_REDIRECTS');
    expect((await failure(browse(`${url}/slow`, { signal: AbortSignal.timeout(100) }))).code).toBe('ABORTED');
  });
});

describe('pages', () => {
  async function titles(route, options = {}) {
    const { url } = await serve({
      '/': (request) => route(Number(request.query.get('p') ?? request.body.slice(2)), request),
    });
    const warnings = [];
    const seen = [];
    for await (const page of (await browse(url)).pages({
      delay: 0,
      onWarning: (text) => warnings.push(text),
      ...options,
    })) {
      seen.push(page.lines()[0]);
    }
    return { seen, warnings };
  }

  test.each([
    ['words', (p) => `<a href="?p=${p}">Next page &raquo;</a>`],
    ['a single arrow before a double one', (p) => `<a href="?p=9">»</a><a href="?p=${p}">›</a>`],
    ['an image', (p) => `<a href="?p=9">Next steps</a><a href="?p=${p}"><img alt=Next></a>`],
    [
      'a button',
      (p) => `<form method=post><input type=hidden name=p value=${p}><button>Back</button><button>Next</button></form>`,
    ],
  ])('next as %s', async (_, next) => {
    expect(
      await titles((p) => `<p>${p}</p>${p < 2 ? next(p + 1) : '<li class=disabled><a href=?p=9>Next</a>'}`),
    ).toEqual({ seen: ['0', '1', '2'], warnings: [] });
  });

  test('stop on a loop of addresses, or of texts under new addresses', async () => {
    expect(await titles((p) => `<p>${p}</p><a href="${p < 1 ? '?p=1' : '/'}">Next</a>`)).toEqual({
      seen: ['0', '1'],
      warnings: [],
    });
    expect(await titles((p) => `<p>${Math.min(p, 1)}</p><a href="?p=${p + 1}">Next</a>`)).toEqual({
      seen: ['0', '1'],
      warnings: [],
    });
  });

  test('say so when they stop early', async () => {
    expect(await titles((p) => `<p>${p}</p><a href="?p=${p + 1}">On</a>`, { maxPages: 2, next: 'On' })).toEqual({
      seen: ['0', '1'],
      warnings: [expect.stringMatching(/after 2 pages, and there are more/)],
    });
    expect((await titles(() => '<a href="javascript:post(2)">Next</a>')).warnings[0]).toMatch(/needs JavaScript/);
  });

  test('do not leave the host, or press the button of a task', async () => {
    expect((await titles(() => '<a href="http://localhost:1/">Next</a>')).warnings[0]).toMatch(/another host/);
    const task = (p) => `<p>${p}</p><form method=post><input type=radio name=p value=1 checked><button>Next</button>`;
    expect(await titles(task)).toEqual({ seen: ['0'], warnings: [] });
  });

  test('wait between requests', async () => {
    const times = [];
    await titles((p) => `<p>${times.push(performance.now())}</p><a href="?p=${p + 1}">Next</a>`, {
      maxPages: 2,
      delay: 150,
    });
    expect(times[1] - times[0]).toBeGreaterThan(140);
  });
});

describe('changes made through $', () => {
  test('are seen by each later reading', () => {
    const page = parsePage('<table><tr><th>Name<th>Ext<tr class=ad><td>Buy<td>now<tr><td>Ada<td>1</table>');
    const { $ } = page;
    expect(page.table()).toHaveLength(2);
    $('.ad').remove();
    expect(page.table().rows).toEqual([['Ada', '1']]);
    $('tbody').append('<tr class=new><td><a href="mailto:bo">Bo</a><td>2');
    expect(page.table('Ext').column('Name')).toEqual(['Ada', 'Bo']);
    expect(page.extract({ each: '.new', fields: { mail: 'a@href' } }).rows).toEqual([['mailto:bo']]);
  });

  test('reach a form that is misnested in a table', async () => {
    const { url, requests } = await serve({
      '/': '<table><form><tr><td><input name=a disabled><input name=b></form></table>',
    });
    const page = await browse(url);
    page.$('[name=a]').removeAttr('disabled').val('1');
    await page.submit({ b: '2' });
    expect(requests[1].url).toBe('/?a=1&b=2');
  });
});
