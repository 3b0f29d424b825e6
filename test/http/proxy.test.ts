import http from 'node:http';
import net from 'node:net';
import { afterEach, expect, test, vi } from 'vitest';
import { bypasses } from '../../src/http/connections/proxy.js';
import { get } from '../../src/http/index.js';
import { ca, identity } from '../lab/certs.mjs';
import { failure } from '../support/run.js';
import { listening, replay, serve, serveRaw } from './servers.js';

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['*', 'http://a.example', true],
  ['example.com', 'http://www.example.com', true],
  ['other, .Example.com', 'http://example.com', true],
  ['*.example.com', 'http://www.example.com.', true],
  ['example.com', 'http://badexample.com', false],
  ['example.com:443', 'https://example.com', true],
  ['example.com:443', 'http://example.com', false],
  ['10.0.0.0/8', 'http://10.1.2.3', true],
  ['2.3,10.0.0.0/99', 'http://10.1.2.3', false],
  ['::1', 'http://[::1]:81', true],
  ['[::1]:80 fd00::/8', 'http://[::1]:81', false],
  [' , ', 'http://example.com', false],
])('no_proxy %j for %s: %s', (list, url, expected) => {
  expect(bypasses(list, new URL(url))).toBe(expected);
});

test('http goes to the proxy of the environment in absolute form, unless excused', async () => {
  const [origin, proxy] = [await serve(), await serve((_, response) => response.end('proxied'))];
  vi.stubEnv('http_proxy', `a:b@127.0.0.1:${proxy.port}`);
  expect(await get(`${origin.url}/p?q#f`)).toBe('proxied');
  expect(proxy.seen[0]).toMatchObject({
    url: `${origin.url}/p?q`,
    headers: { host: `127.0.0.1:${origin.port}`, 'proxy-authorization': 'Basic YTpi' },
  });
  expect(await get(origin.url, { proxy: false })).toBe('ok');
  vi.stubEnv('NO_PROXY', '127.0.0.1');
  expect(await get(origin.url)).toBe('ok');
});

test("https is tunnelled, and the server never sees the proxy's login", async () => {
  const origin = await serve(undefined, identity());
  const asked = [];
  const proxy = await listening(
    http.createServer().on('connect', ({ url, headers }, socket) => {
      asked.push([url, headers['proxy-authorization']]);
      socket.write('HTTP/1.0 200 Connected\n\n');
      socket.pipe(net.connect(origin.port, '127.0.0.1').on('error', () => {})).pipe(socket);
    }),
  );
  vi.stubEnv('HTTPS_PROXY', `http://a:b@127.0.0.1:${proxy.port}`);
  expect(await get(origin.url, { tls: { ca } })).toBe('ok');
  expect(asked).toEqual([[`127.0.0.1:${origin.port}`, 'Basic YTpi']]);
  expect(origin.seen[0].headers).not.toHaveProperty('proxy-authorization');
  expect((await failure(get(origin.url))).code).toBe('TLS');
});

test.each([
  ['made-up.invalid', `030f${Buffer.from('made-up.invalid').toString('hex')}`],
  ['[::1]', `04${'0'.repeat(31)}1`],
  ['127.0.0.1', '017f000001'],
])('socks5h hands %s to the proxy', async (host, address) => {
  const heard = [];
  const replies = ['\x05\x00', '\x05\x00\x00\x03\x02ab\x00\x00', 'HTTP/1.0 200 OK\n\nok'];
  const { port } = await serveRaw((socket, request) => {
    heard.push(Buffer.from(request, 'latin1').toString('hex'));
    socket[replies.length > 1 ? 'write' : 'end'](replies.shift(), 'latin1');
  });
  expect(await get(`http://${host}:258/`, { proxy: `socks5h://127.0.0.1:${port}` })).toBe('ok');
  expect(heard[1]).toBe(`050100${address}0102`);
});

test.each([
  ['http', 'HTTP/1.1 407 Who\r\n\r\n', 'AUTH'],
  ['http', 'HTTP/1.1 403 No\r\n\r\n', 'CONNECT'],
  ['http', 'HTTP/1.1 2', 'CLOSED'],
  ['http', undefined, 'TIMEOUT'],
  ['socks5', '\x05\xff', 'AUTH'],
  ['socks5', '\x05\x00\x05\x05', 'CONNECT'],
  ['socks5', 'HTTP/1.1 400 What\r\n\r\n', 'PROTOCOL'],
  ['socks5', '\x05', 'CLOSED'],
  ['socks5', undefined, 'TIMEOUT'],
])('a %s proxy that says %j is %s', async (scheme, reply, code) => {
  const server = await (reply ? replay(reply) : serveRaw(() => {}));
  const options = { proxy: `${scheme}://a:hunter2@127.0.0.1:${server.port}`, connectTimeout: reply ? 30_000 : 50 };
  const error = await failure(get(`https://127.0.0.1:${server.port}/`, options));
  expect({ code: error.code, showsPassword: error.message.includes('hunter2') }).toEqual({
    code,
    showsPassword: false,
  });
  await server.allClosed();
});
