import { randomBytes } from 'node:crypto';
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { get, head, mirror } from '../../src/http/index.js';
import { newAgent } from '../http/servers.js';
import { ca, certPath, identity } from '../lab/certs.mjs';
import { startHttpbin } from '../lab/httpbin.mjs';
import { startNginx } from '../lab/nginx.mjs';
import { startMicrosocks, startTinyproxy } from '../lab/proxies.mjs';
import { failure, legwork, run, scratch } from '../support/run.js';

const PAGE = '<title>Café</title>'.repeat(100);
const BIG = randomBytes(5_000_000);
const peers = {};

beforeAll(async () => {
  peers.nginx = await startNginx();
  peers.httpbin = await startHttpbin();
  peers.tinyproxy = await startTinyproxy();
  peers.microsocks = await startMicrosocks();
  publish('page.html', PAGE, 1e9);
  publish('big', BIG, 1e9);
});
afterAll(() => Promise.all(Object.values(peers).map((peer) => peer.stop())));

function publish(name, content, time) {
  writeFileSync(join(peers.nginx.root, name), content);
  utimesSync(join(peers.nginx.root, name), time, time);
}

describe.each([
  ['http', '1.1'],
  ['https', '1.1'],
  ['https', '2'],
])('nginx over %s with HTTP/%s', (scheme, version) => {
  const options = { tls: { ca }, http2: version === '2' };

  test('pages, gzip, HEAD and many large bodies at once', async () => {
    const site = peers.nginx[scheme];
    const agent = newAgent(options);
    const response = await agent.get(`${site}/gzip/page.html`);
    expect({
      httpVersion: response.httpVersion,
      coding: response.headers.get('content-encoding'),
      text: response.text(),
    }).toEqual({ httpVersion: version, coding: 'gzip', text: PAGE });
    expect(await head(`${site}/gzip/big`, options)).toMatchObject({ length: BIG.length, modified: new Date(1e12) });
    expect((await agent.post(`${site}/big`, { json: 1 })).status).toBe(405);
    const folder = scratch();
    const requests = [0, 1, 2, 3, 4, 5].map((index) => ({
      url: `${site}/big`,
      saveTo: index % 2 ? join(folder, `${index}`) : undefined,
    }));
    const whole = [];
    for await (const { index, response } of agent.fetchAll(requests)) {
      whole.push(BIG.equals(index % 2 ? readFileSync(requests[index].saveTo) : response.bytes()));
    }
    expect(whole).toEqual(Array(6).fill(true));
  });

  test.each([
    ['resumes', 206, false],
    ['starts again on a new version', 200, true],
  ])('an interrupted mirror %s', async (_, status, changed) => {
    let content = randomBytes(300_000);
    publish('file', content, 1e9);
    const [url, file] = [`${peers.nginx[scheme]}/slow/file`, join(scratch(), 'file')];
    const controller = new AbortController();
    const cut = { ...options, signal: controller.signal, onProgress: (bytes) => bytes > 100_000 && controller.abort() };
    expect((await failure(mirror(url, file, cut))).code).toBe('ABORTED');
    if (changed) {
      content = randomBytes(300_000);
      publish('file', content, 1e9 + 1);
    }
    const statuses = [];
    const watched = { ...options, onResponse: (response) => statuses.push(response.status) };
    expect({ first: await mirror(url, file, watched), second: await mirror(url, file, watched), statuses }).toEqual({
      first: 200,
      second: 304,
      statuses: [status, 304],
    });
    expect(readFileSync(file).equals(content)).toBe(true);
  });
});

test('nginx takes a client certificate', async () => {
  const { mutual } = peers.nginx;
  expect(await get(mutual, { tls: { ca, ...identity('client') } })).toBe('CN=client');
  expect((await failure(get(mutual, { tls: { ca } }))).status).toBe(400);
  const flags = ['--ca', certPath('ca'), '--cert', certPath('client'), '--key', certPath('key')];
  expect((await legwork(['get', mutual, ...flags])).stdout).toBe('CN=client');
});

describe('httpbin', () => {
  test.each(['gzip', 'deflate', 'brotli', 'redirect/3', 'absolute-redirect/2'])('/%s', async (path) => {
    expect(JSON.parse(await get(`${peers.httpbin.url}/${path}`)).headers['User-Agent']).toMatch(/^Legwork/);
  });

  test.each(['basic-auth/u/p', 'hidden-basic-auth/u/p', 'digest-auth/auth/u/p/MD5', 'digest-auth/auth/u/p/SHA-256'])(
    '/%s',
    async (path) => {
      const url = `${peers.httpbin.url}/${path}`;
      expect((await newAgent({ auth: 'u:p' }).get(url)).json()).toEqual({ authenticated: true, user: 'u' });
      expect((await newAgent({ auth: 'u:wrong' }).get(url)).ok).toBe(false);
    },
  );

  test('reads a multipart form that a 307 sent on', async () => {
    const multipart = { name: 'Zoë', notes: { data: 'a\r\nb', filename: 'é.txt' } };
    const response = await newAgent().post(`${peers.httpbin.url}/redirect-to?url=/post&status_code=307`, { multipart });
    expect(response.json()).toMatchObject({ form: { name: 'Zoë' }, files: { notes: 'a\r\nb' } });
  });

  test('curl and Legwork read the cookies.txt of the other', async () => {
    const { url } = peers.httpbin;
    const jar = join(scratch(), 'jar');
    await run('curl', ['-s', '-c', jar, `${url}/response-headers?Set-Cookie=curl=1;HttpOnly;Max-Age=999`]);
    const ours = await legwork(['get', '-b', jar, '-c', jar, `${url}/cookies/set?legwork=2`]);
    const theirs = await run('curl', ['-s', '-b', jar, `${url}/cookies`]);
    for (const { stdout } of [ours, theirs]) expect(JSON.parse(stdout).cookies).toEqual({ curl: '1', legwork: '2' });
  });
});

describe.each([
  ['tinyproxy', 'http'],
  ['microsocks', 'socks5'],
  ['microsocks', 'socks5h'],
])('%s as %s', (name, scheme) => {
  const through = (password) => ({ proxy: `${scheme}://rufus:${password}@${peers[name].address}`, tls: { ca } });

  test('carries http, https and HTTP/2', async () => {
    const agent = newAgent(through('secret'));
    const { http, https } = peers.nginx;
    const responses = [
      await agent.get(`${http}/big`),
      await agent.get(`${https}/big`),
      await agent.get(`${https}/big`, { http2: true }),
    ];
    expect(responses.map((response) => response.bytes().equals(BIG))).toEqual([true, true, true]);
    expect({ viaProxy: responses[0].headers.has('via'), httpVersion: responses[2].httpVersion }).toEqual({
      viaProxy: scheme === 'http',
      httpVersion: '2',
    });
  });

  test('refuses a wrong password', async () => {
    expect((await failure(get(peers.nginx.https, through('wrong')))).code).toBe('AUTH');
    expect((await legwork(['get', '-k', '-x', through('wrong').proxy, peers.nginx.https])).status).toBe(77);
  });
});
