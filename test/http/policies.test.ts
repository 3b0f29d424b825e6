import { createHash } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { CookieJar, get } from '../../src/http/index.js';
import { parseChallenges } from '../../src/http/message/challenge.js';
import { bestDigest, digestAuthorization } from '../../src/http/policies/digest.js';
import { failure, scratch } from '../support/run.js';
import { newAgent, serve } from './servers.js';

afterEach(() => vi.useRealTimers());

/** Answers /STATUS?LOCATION with that redirect. */
function redirector({ url }, response) {
  const [, status, location] = /^\/(3\d\d)\?(.*)/.exec(url) ?? [];
  response.writeHead(Number(status ?? 200), location ? { location: unescape(location) } : {}).end();
}

describe('redirects', () => {
  test.each([
    [301, 'POST', 'GET'],
    [302, 'POST', 'GET'],
    [303, 'POST', 'GET'],
    [303, 'PUT', 'GET'],
    [301, 'PUT', 'PUT'],
    [307, 'POST', 'POST'],
    [308, 'POST', 'POST'],
  ])('%i turns %s into %s', async (status, method, expected) => {
    const { url, seen } = await serve(redirector);
    const response = await newAgent().request({ method, url: `${url}/${status}?end`, json: 1 });
    const body = expected === 'GET' ? ['', undefined] : ['1', 'application/json'];
    const [text, type] = body;
    expect({ method: seen[1].method, text: seen[1].text, type: seen[1].headers['content-type'] }).toEqual({
      method: expected,
      text,
      type,
    });
    expect(response.redirects).toEqual([{ url: `${url}/${status}?end`, status, location: `${url}/end` }]);
  });

  test.each([
    ['caf%C3%A9', '/caf%C3%A9'],
    ['caf%E9', '/caf%E9'],
    ['voil%C3%A0', '/voil%C3%A0'],
    ['../a/b%20c', '/a/b%20c'],
  ])('the raw bytes %s lead to %s', async (location, path) => {
    const { url } = await serve(redirector);
    expect((await newAgent().get(`${url}/302?${location}#top`)).url).toBe(`${url}${path}#top`);
  });

  test('the limit, and none at all', async () => {
    const { url } = await serve(redirector);
    const twice = `${url}/302?/301?/`;
    expect((await newAgent({ maxRedirects: 2 }).get(twice)).status).toBe(200);
    expect((await failure(newAgent({ maxRedirects: 1 }).get(twice))).code).toBe('TOO_MANY_REDIRECTS');
    expect((await newAgent({ maxRedirects: 0 }).get(twice)).status).toBe(302);
    expect((await newAgent().get(`${url}/302?`)).status).toBe(302);
  });

  test.each(['file:///etc/hosts', 'ftp://127.0.0.1/', 'http://['])('%s is not followed', async (location) => {
    const { url } = await serve(redirector);
    expect((await failure(get(`${url}/302?${location}`))).code).toBe('PROTOCOL');
  });

  test('credentials stay with their origin', async () => {
    const [home, away] = [await serve(redirector), await serve(redirector)];
    const agent = newAgent({ auth: 'a:b', headers: { Cookie: 'c=1', 'X-Auth-Token': 't', 'X-Plain': 'p' } });
    await agent.get(`${home.url}/302?/302?${away.url}/302?${home.url}/back`);
    await agent.get(away.url, { credentialOrigin: home.url });
    const sent = ({ headers }) =>
      [headers.authorization, headers.cookie, headers['x-auth-token'], headers['x-plain']].join();
    expect(home.seen.map(sent)).toEqual(['Basic YTpi,c=1,t,p', 'Basic YTpi,c=1,t,p', ',,,p']);
    expect(away.seen.map(sent)).toEqual([',,,p', ',,,p']);
  });

  test('a stream is not sent empty after a 307, and a function is opened again', async () => {
    const { url, seen } = await serve(redirector);
    expect((await failure(newAgent().post(`${url}/307?/`, { body: Readable.from('abc') }))).code).toBe('BAD_INPUT');
    await newAgent().post(`${url}/307?/`, { body: () => Readable.from('abc') });
    expect(seen.map((request) => request.text)).toEqual(['abc', 'abc', 'abc']);
  });
});

describe('cookies', () => {
  const site = 'https://www.example.com/a/b';

  test('are taken and sent at every hop, and a file follows the jar', async () => {
    const { url } = await serve(({ url, headers }, response) => {
      const step = Number(url.slice(1));
      if (step < 2) response.writeHead(302, { location: `/${step + 1}`, 'set-cookie': `c${step}=v; HttpOnly` });
      response.end(headers.cookie);
    });
    const cookies = join(scratch(), 'cookies.txt');
    expect(await get(url, { cookies })).toBe('c0=v; c1=v');
    expect(await get(`${url}/2`, { cookies, headers: { cookie: 'own=1' } })).toBe('own=1; c0=v; c1=v');
    expect(await get(url, { cookies: false })).toBe('');
    expect(readFileSync(cookies, 'utf8')).toContain('#HttpOnly_127.0.0.1\tFALSE\t/\tFALSE\t0\tc0\tv\n');
    expect(statSync(cookies).mode & 0o777).toBe(0o600);
  });

  test("follow a browser's rules, also after saving and loading", async () => {
    const jar = new CookieJar();
    const taken = ['host=1', 'wide=1; Domain=example.com; Path=/', 'safe=1; Secure', 'gone=1', 'gone=; Max-Age=0'];
    const refused = ['x=1; Domain=com', 'x=1; Domain=other.example', `x=${'1'.repeat(5000)}`];
    expect([...taken, ...refused].filter((cookie) => jar.set(cookie, site))).toEqual(taken);
    const file = join(scratch(), 'cookies.txt');
    await jar.save(file);
    for (const each of [jar, await CookieJar.load(file)]) {
      const asked = [site, 'http://www.example.com/a', 'https://deep.www.example.com/a', 'https://example.org/'];
      expect(asked.map((url) => each.header(url))).toEqual(['host=1; safe=1; wide=1', 'host=1; wide=1', 'wide=1', '']);
    }
  });

  test.each([
    ['a=1; Domain=intranet', 'http://intranet/', 'http://www.intranet/'],
    ['a=1; Domain=10.0.0.1', 'http://10.0.0.1/', 'http://10.0.0.2/'],
    ['a=1; Domain=co.uk', 'http://co.uk/', 'http://example.co.uk/'],
    ['a=1; Path=/My%20App', 'http://example.com/My App/page', 'http://example.com/My'],
    ['a=1', 'http://example.com/café/page', 'http://example.com/cafe/page'],
  ])('%s goes back to %s and not to %s', async (cookie, own, other) => {
    const jar = new CookieJar();
    jar.set(cookie, own);
    const file = join(scratch(), 'cookies.txt');
    await jar.save(file);
    for (const each of [jar, await CookieJar.load(file)])
      expect({ own: each.header(own), other: each.header(other) }).toEqual({ own: 'a=1', other: '' });
  });

  test('one that is set as text beyond Latin-1 is sent as UTF-8', async () => {
    const { url, seen } = await serve();
    const cookies = new CookieJar();
    cookies.set('a=€', url);
    await get(url, { cookies });
    expect(seen[0].headers.cookie).toBe('a=\xe2\x82\xac');
  });

  test('Max-Age runs from arrival, and a server cannot fill the jar', () => {
    vi.useFakeTimers();
    const jar = new CookieJar();
    jar.set('a=1; Max-Age=10', site);
    expect([6000, 6000].map((time) => vi.advanceTimersByTime(time) && jar.header(site))).toEqual(['a=1', '']);
    for (let count = 0; count < 300; count++) jar.set(`c${count}=1`, site);
    expect(jar.list().length).toBe(180);
  });

  test.each([
    ['UTF-16 and CRLF', Buffer.from('\ufeff# c\r\n.example.com\tTRUE\t/\tFALSE\t0\ta\tb c\r\n', 'utf16le')],
    ['spaces for tabs', '.example.com  TRUE /  FALSE 99999999999999999 a b c\nexample.com FALSE / FALSE 1 old x'],
  ])('a file with %s', async (_, content) => {
    const file = join(scratch(), 'cookies.txt');
    writeFileSync(file, content);
    expect((await CookieJar.load(file)).header(site)).toBe('a=b c');
  });

  test('a file that is no jar is reported and kept', async () => {
    const { url } = await serve((_, response) => response.setHeader('set-cookie', 'a=1').end());
    const cookies = join(scratch(), 'notes.txt');
    writeFileSync(cookies, '\nmy notes');
    expect((await failure(get(url, { cookies }))).message).toMatch(/notes.txt line 2 is not a cookie/);
    expect(readFileSync(cookies, 'utf8')).toBe('\nmy notes');
  });
});

describe('logins', () => {
  const guard = (challenge, accepts) =>
    serve((request, response) =>
      response
        .writeHead(accepts(request.headers.authorization ?? '', request) ? 200 : 401, { 'www-authenticate': challenge })
        .end(),
    );
  const md5 = (...parts) => createHash('md5').update(parts.join(':')).digest('hex');

  test('Basic and Bearer go out at once; the nearest source wins', async () => {
    const { url, port, seen } = await serve();
    const agent = newAgent({ auth: { token: 'abc' } });
    await agent.get(url);
    await agent.get(`http://zo%C3%AB:p%40ss%@127.0.0.1:${port}`);
    await agent.get(`http://a:b@127.0.0.1:${port}`, { auth: 'c:d:e' });
    const basic = (login) => `Basic ${Buffer.from(login).toString('base64')}`;
    expect(seen.map(({ headers }) => headers.authorization)).toEqual([
      'Bearer abc',
      basic('zoë:p@ss%'),
      basic('c:d:e'),
    ]);
  });

  test('Digest answers a challenge, counts its uses, and gives up on a wrong password', async () => {
    const { url, seen } = await guard(
      'Basic realm="r", Digest realm="a, \\"b\\"", nonce="n", qop="auth-int,auth"',
      (header, request) => {
        const field = (name) => new RegExp(`\\b${name}="?(\\w+)`).exec(header)?.[1];
        return (
          field('response') ===
          md5(md5('u', 'a, "b"', 'p'), 'n', field('nc'), field('cnonce'), 'auth', md5(request.method, request.url))
        );
      },
    );
    const agent = newAgent({ auth: { username: 'u', password: 'p', digest: true } });
    expect([(await agent.post(`${url}/?q`, { body: 'b' })).status, (await agent.get(url)).status]).toEqual([200, 200]);
    const sent = seen.map(({ headers, text }) => [/^Basic|nc=\d+/.exec(headers.authorization)?.[0], text]);
    expect(sent).toEqual([
      [undefined, 'b'],
      ['nc=00000001', 'b'],
      ['nc=00000002', ''],
    ]);
    expect({ status: (await newAgent({ auth: 'u:wrong' }).get(url)).status, requests: seen.length }).toEqual({
      status: 401,
      requests: 5,
    });
  });

  test('Digest gives the SHA-256 answer of RFC 7616, 3.9.1', () => {
    const offer = (algorithm) =>
      `Digest realm="http-auth@example.org", qop="auth", algorithm=${algorithm}, nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"`;
    const request = {
      method: 'GET',
      uri: '/dir/index.html',
      count: 1,
      cnonce: 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ',
    };
    const challenge = bestDigest(parseChallenges(`${offer('MD5')}, ${offer('SHA-256')}`));
    expect(digestAuthorization(challenge, { username: 'Mufasa', password: 'Circle of Life' }, request)).toContain(
      'response="753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"',
    );
  });

  test.each([
    ['machine 127.0.0.1 login a password b', 'Basic', 200],
    ['machine 127.0.0.1 password YTpi', 'Bearer', 200],
    ['machine other.example login a password b\ndefault login a password b', 'Basic', 401],
  ])('netrc: %j with %s gives %i', async (content, scheme, status) => {
    const { url } = await guard(`${scheme} realm="r"`, (header) => header === `${scheme} YTpi`);
    const netrc = join(scratch(), 'netrc');
    writeFileSync(netrc, content, { mode: 0o600 });
    expect((await newAgent({ netrc }).get(url)).status).toBe(status);
  });
});

describe('retries', () => {
  const flaky = (failures, fail) => {
    let count = 0;
    return serve((_, response) => (count++ < failures ? fail(response) : response.end('ok')));
  };
  const busy =
    (headers = {}) =>
    (response) =>
      response.writeHead(503, headers).end('busy');
  const cut = (response) => response.writeHead(200, { 'content-length': 9 }).write('par', () => response.destroy());
  const quick = { retries: 2, retryDelay: 1 };

  test.each([
    ['a 503', busy()],
    ['a hang-up', (response) => response.destroy()],
    ['a cut body', cut],
  ])('get past %s', async (_, fail) => {
    expect(await get((await flaky(2, fail)).url, quick)).toBe('ok');
  });

  test('back off, and return the last answer', async () => {
    const { url, seen } = await flaky(9, busy());
    const lines = [];
    const response = await newAgent({ retries: 3, retryDelay: 20, trace: (line) => lines.push(line) }).get(url);
    const pauses = lines.flatMap((line) => /retry .* in (.*) s/.exec(line)?.[1] ?? []);
    expect(pauses.map((pause) => Math.floor(Math.log2(pause / 0.02)))).toEqual([0, 1, 2]);
    expect({ text: response.text(), requests: seen.length }).toEqual({ text: 'busy', requests: 4 });
  });

  test.each(['1', 'Sun, 06 Nov 1994 08:49:38 GMT'])('wait for Retry-After: %s', async (value) => {
    const { url } = await flaky(1, busy({ 'retry-after': value, date: 'Sun, 06 Nov 1994 08:49:37 GMT' }));
    const started = performance.now();
    expect(await get(url, quick)).toBe('ok');
    expect(performance.now() - started).toBeGreaterThan(990);
  });

  test.each([
    ['a POST', { method: 'POST' }, busy()],
    ['a stream', { method: 'PUT', body: Readable.from('a') }, busy()],
    ['a 404', {}, (response) => response.writeHead(404).end()],
    ['a Retry-After beyond the timeout', { timeout: 30_000 }, busy({ 'retry-after': 60 })],
    ['a body that a callback has had part of', { onChunk() {} }, cut],
  ])('do not repeat %s', async (_, options, fail) => {
    const { url, seen } = await flaky(1, fail);
    await newAgent(quick)
      .request({ url, ...options })
      .catch(() => {});
    expect(seen.length).toBe(1);
  });

  test('a kept connection that the server drops is replaced for a GET, and not for a POST', async () => {
    const used = new WeakSet();
    const { url } = await serve((_, response) =>
      used.has(response.socket) ? response.destroy() : used.add(response.socket) && response.end('ok'),
    );
    const agent = newAgent();
    expect([(await agent.get(url)).text(), (await agent.get(url)).text()]).toEqual(['ok', 'ok']);
    expect((await failure(agent.post(url))).code).toBe('CLOSED');
  });
});
