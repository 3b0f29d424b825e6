// Logins that are written into URLs without escapes.
import dns from 'node:dns';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { parseUrl, withoutPassword } from '../../src/core/index.js';
import { get } from '../../src/http/index.js';
import { maskedUrl } from '../../src/http/message/masking.js';
import { browse, lookup } from '../../src/scrape/index.js';
import { failure, legwork, scratch } from '../support/run.js';
import { newAgent, serve } from './servers.js';

// A login that is taken for a host must not reach a resolver.
beforeEach(() => {
  const { lookup } = dns;
  vi.spyOn(dns, 'lookup').mockImplementation((name, ...rest) =>
    name === '127.0.0.1' ? lookup(name, ...rest) : setImmediate(rest.at(-1), new Error(`looked up ${name}`)),
  );
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** A server that answers with the login that it got, byte for byte. */
const serveLogin = () =>
  serve(({ headers }, response) => {
    const [, encoded = ''] = (headers['proxy-authorization'] ?? headers.authorization ?? '').split(' ');
    response.setHeader('content-type', 'text/plain; charset=latin1').end(Buffer.from(encoded, 'base64'));
  });
const withLogin = (url, login) => url.replace('//', () => `//${login}@`);

const READABLE = [
  ['CORP\\alice:hunter2', 'CORP\\alice:hunter2'],
  ['corp.example\\alice:hunter2', 'corp.example\\alice:hunter2'],
  ['CORP\\alice', 'CORP\\alice:'],
  ['CORP%5Calice:hunter2', 'CORP\\alice:hunter2'],
  ['CORP\\alice:1234', 'CORP\\alice:1234'],
  ['CORP\\alice:hunter2@home', 'CORP\\alice:hunter2@home'],
  ['alice:hunter2\\x', 'alice:hunter2\\x'],
  ['alice@corp.example:hunter2', 'alice@corp.example:hunter2'],
  ['alice:hunter2 100%', 'alice:hunter2 100%'],
  ['alice:hunter2%E9', 'alice:hunter2é'],
  ['alice:hunter2é', 'alice:hunter2Ã©'],
];
const UNCLEAR = [
  'alice:hunter2/x',
  'alice:x/hunter2',
  'alice:/hunter2',
  'alice:#hunter2',
  'alice:x?hunter2',
  'alice:12#hunter2',
  'alice:12?hunter2',
  'alice:12\\hunter2',
  'alice:x@y#hunter2',
  'alice:x@y\\hunter2',
  'CORP\\alice:12/hunter2',
  'alice@corp.example:x/hunter2',
];

test.each(READABLE)('%s is the login of a page, a redirect and a proxy, and is never shown', async (typed, meant) => {
  const server = await serveLogin();
  const url = withLogin(server.url, typed);
  const redirector = await serve((_, response) =>
    response.writeHead(302, { location: Buffer.from(url).toString('latin1') }).end(),
  );
  const shown = [];
  const agent = newAgent({ trace: (line) => shown.push(line) });
  const responses = {
    page: await agent.get(url),
    redirect: await agent.get(redirector.url),
    proxy: await agent.get(server.url, { proxy: url }),
  };
  for await (const result of agent.fetchAll([url])) {
    responses.list = result.response;
    shown.push(result.url);
  }
  for (const [use, response] of Object.entries(responses)) {
    expect(response.text(), use).toBe(meant);
    shown.push(inspect(response), response.url, JSON.stringify(response.redirects));
  }
  expect(shown.join('\n')).not.toMatch(/hunter2|:1234@/);
});

test.each(UNCLEAR)('%s is refused in a page or a redirect, and is read whole in a proxy', async (typed) => {
  const server = await serveLogin();
  const url = withLogin(server.url, typed);
  const redirector = await serve((_, response) => response.writeHead(302, { location: url }).end());
  const shown = [];
  const agent = newAgent({ trace: (line) => shown.push(line) });
  const page = await failure(agent.get(url));
  const redirect = await failure(agent.get(redirector.url));
  expect({ page: page.code, redirect: redirect.code }).toEqual({ page: 'BAD_INPUT', redirect: 'PROTOCOL' });
  expect(page.message).toContain('write / as %2F');
  for await (const result of agent.fetchAll([url])) shown.push(inspect(result));
  vi.stubEnv('http_proxy', url.replace('http://', ''));
  expect((await agent.get(server.url)).text()).toBe(typed);
  expect([inspect(page), inspect(redirect), ...shown].join('\n')).not.toContain('hunter2');
});

test.each([
  'http://localhost:8080/@scope/name',
  'http://localhost:8080/a@b?c=d@e#f@g',
  'http://localhost:8080?mail=a@b.example',
  'http://localhost:8080#/people/a@b.example',
  'http://[::1]:8080/a@b',
  'http://[::1]/a@b',
  'http://files.example\\logo@2x.png',
  'http://files.example\\@other.example',
  'http://intranet\\images\\logo@2x.png',
  'http://alice:pw@intranet/a@b',
  'http://alice:pw@intranet\\a',
  'mailto:a@b.example',
  'a\\b@c',
])('%s is read as a browser reads it', (url) => {
  expect(parseUrl(url, 'http://base.example/').href).toBe(new URL(url, 'http://base.example/').href);
  expect(withoutPassword(url)).toBe(url.replace(':pw', ''));
});

test.each([
  'alice:hunter2@host/path',
  'CORP\\alice:hunter2@host',
  ' http://alice:hunter2@host',
  'http:alice:hunter2@host',
  'http:/alice:hunter2@host',
  'http:\\\\CORP\\alice:hunter2@host',
  'ht\ttp://alice:hunter2@host',
  'htp://alice:x/hunter2@host',
  'http://alice:x@y z/hunter2@host',
])('the mistyped %j loses its password', (url) => {
  expect(`${maskedUrl(url)} ${withoutPassword(url)}`).not.toContain('hunter2');
});

test.each([
  new URL('http://CORP\\alice:hunter2@host/'),
  'http://host/?next=https://alice:hunter2@other/',
  `http://host/?next=${encodeURIComponent('https://CORP\\alice:hunter2@other/')}`,
])('a password further on in %s is masked', (url) => {
  expect(maskedUrl(url)).toMatch(/alice(:|%3A)\*\*\*(@|%40)/);
});

test('whatever a password holds, the URL reaches its host or is refused, and the password is not shown', () => {
  const password = fc.array(fc.constantFrom(...'\\/?#@:%[] =1x'), { maxLength: 5 }).map((marks) => marks.join(''));
  const holds = (user, marks) => {
    const url = `http://${user}:${marks}hunter2@host.example/path`;
    // These are well-formed URLs of another host, with an @ in the path or the query.
    fc.pre(!/^(\d+|.*@[^@]*)(\/|[?#].*[=/])/.test(marks));
    expect(parseUrl(url)?.host ?? 'host.example').toBe('host.example');
    expect(`${maskedUrl(url)} ${withoutPassword(url)}`).not.toContain('hunter2');
  };
  fc.assert(fc.property(fc.constantFrom('alice', 'CORP\\alice', 'a@b.example'), password, holds), { numRuns: 5000 });
});

test('a bad proxy is named without its login', async () => {
  const { url } = await serve();
  const error = await failure(get(url, { proxy: 'ftp://CORP\\alice:x/hunter2@127.0.0.1:1' }));
  expect(error.message).toBe('The proxy "ftp://127.0.0.1:1" is not an http, https, socks5 or socks5h URL');
});

test('a Windows login that `new URL` has already taken for a host is not sent there', async () => {
  const error = await failure(get(new URL('http://CORP\\alice:hunter2@127.0.0.1:1/')));
  expect({ code: error.code, lookUps: dns.lookup.mock.calls }).toEqual({ code: 'BAD_INPUT', lookUps: [] });
  expect(error.message).toMatch(/^"http:\/\/corp\/alice:\*\*\*@127.0.0.1:1\/" .*%5C/);
});

test('a list for mirror takes a Windows login, and neither a message nor a name shows it', async () => {
  const server = await serve(({ url, headers }, response) =>
    response.writeHead(url === '/' && headers.authorization ? 200 : 404).end(),
  );
  const url = withLogin(server.url, 'CORP\\alice:hunter2');
  const folder = scratch();
  writeFileSync(join(folder, 'list'), `${url}\n${url}/absent\n`);
  const { stdout, stderr } = await legwork([
    'mirror',
    '-i',
    join(folder, 'list'),
    '-d',
    join(folder, 'out'),
    '--trace',
  ]);
  expect(stdout).toBe('1 updated, 0 unchanged, 1 failed\n');
  expect(stderr + readdirSync(join(folder, 'out'))).not.toContain('hunter2');
});

test('a Windows login lasts through the links and queries of a page', async () => {
  const server = await serve(({ url }, response) =>
    url.startsWith('/plain')
      ? response.setHeader('content-type', 'text/plain').end('Rufus\n')
      : response.setHeader('content-type', 'text/html').end('<a href="/next">Next</a>'),
  );
  const url = withLogin(server.url, 'CORP\\alice:hunter2');
  await (await browse(url)).follow('Next');
  await (await browse(server.url)).open(`${url}/opened`);
  await lookup(`${url}/plain`, { name: 'Rufus' }, { grep: 'Rufus', onWarning() {} });
  const login = `Basic ${btoa('CORP\\alice:hunter2')}`;
  const logins = Object.fromEntries(server.seen.map(({ url, headers }) => [url, headers.authorization]));
  expect(logins).toMatchObject({ '/next': login, '/opened': login, '/plain?name=Rufus': login });
});
