import { randomBytes } from 'node:crypto';
import { createReadStream, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { STATUS_CODES } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { inspect } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import * as legwork from '../../src/http/index.js';
import { failure, ROOT, scratch } from '../support/run.js';
import { newAgent, serve, serveRaw } from './servers.js';

describe('statuses', () => {
  test('every status that Node.js knows has a constant and a message', () => {
    const constants = Object.entries(legwork).flatMap(([name, value]) => (name.startsWith('RC_') ? [value] : []));
    for (const code of Object.keys(STATUS_CODES).map(Number)) {
      expect(constants).toContain(code);
      expect(legwork.statusMessage(code)).toMatch(/^[A-Z]/);
    }
    expect([legwork.RC_MOVED_TEMPORARILY, legwork.RC_REQUEST_ENTITY_TOO_LARGE]).toEqual([302, 413]);
    expect({ known: legwork.statusMessage(404), unknown: legwork.statusMessage(299) }).toEqual({
      known: 'Not Found',
      unknown: undefined,
    });
  });

  test.each([
    ['isInfo', [100, 199]],
    ['isSuccess', [200, 299]],
    ['isRedirect', [300, 399]],
    ['isClientError', [400, 499]],
    ['isServerError', [500, 599]],
    ['isError', [400, 499, 500, 599]],
  ])('%s', (name, expected) => {
    const edges = [99, 100, 199, 200, 299, 300, 399, 400, 499, 500, 599, 600];
    expect(edges.filter(Reflect.get(legwork, name))).toEqual(expected);
  });
});

describe('simple calls', () => {
  const site = ({ url }, response) => {
    if (url === '/gone') return response.writeHead(404).end('no such page');
    const dates = { 'last-modified': 'Sun Nov  6 08:49:37 1994', expires: '0' };
    return response
      .writeHead(200, { 'content-type': 'text/plain', 'content-length': 5, server: 'Old', ...dates })
      .end('café');
  };

  test('get gives text, and throws for a status that is not 2xx', async () => {
    const { url } = await serve(site);
    expect(await legwork.get(url)).toBe('café');
    const error = await failure(legwork.get(`${url}/gone`));
    expect({ code: error.code, status: error.status, text: error.response.text() }).toEqual({
      code: 'HTTP_STATUS',
      status: 404,
      text: 'no such page',
    });
  });

  test('head sums up the headers', async () => {
    const { url, seen } = await serve(site);
    const modified = new Date('1994-11-06T08:49:37Z');
    expect(await legwork.head(url)).toEqual({
      status: 200,
      contentType: 'text/plain',
      length: 5,
      modified,
      server: 'Old',
    });
    expect(seen[0].headers['accept-encoding']).toBe('identity');
    expect((await legwork.head(`${url}/gone`)).status).toBe(404);
  });

  test('getstore touches the file only for a 2xx', async () => {
    const { url } = await serve(site);
    const file = join(scratch(), 'page');
    expect({ found: await legwork.getstore(url, file), gone: await legwork.getstore(`${url}/gone`, file) }).toEqual({
      found: 200,
      gone: 404,
    });
    expect(readFileSync(file, 'utf8')).toBe('café');
    expect((await failure(legwork.getstore(url, join(file, 'below')))).code).toBe('FILE');
  });

  test('cookies last through one call and no longer', async () => {
    const { url } = await serve(({ url, headers }, response) =>
      url === '/in'
        ? response.writeHead(302, { 'set-cookie': 'a=1', location: '/' }).end()
        : response.end(headers.cookie ?? 'none'),
    );
    expect({ afterRedirect: await legwork.get(`${url}/in`), inNextCall: await legwork.get(url) }).toEqual({
      afterRedirect: 'a=1',
      inNextCall: 'none',
    });
  });
});

describe('requests', () => {
  test('every method goes out on one connection', async () => {
    const server = await serve();
    const agent = newAgent();
    for (const method of ['get', 'post', 'put', 'patch', 'delete']) await agent[method](server.url);
    await agent.request({ method: 'propfind', url: server.url });
    await agent.request({ url: server.url, json: 0 });
    expect(server.seen.map((request) => request.method).join(' ')).toBe('GET POST PUT PATCH DELETE PROPFIND POST');
    expect(server.connections()).toBe(1);
  });

  test("query is added to the URL's own, which stays as it is", async () => {
    const { url, seen } = await serve();
    await newAgent().get(`${url}/?old=%E9+x&flag#part`, { query: { a: [1, 2], b: 'é &', none: undefined } });
    await newAgent().get(`${url}/?`);
    expect(seen.map((request) => request.url)).toEqual(['/?old=%E9+x&flag&a=1&a=2&b=%C3%A9+%26', '/?']);
  });

  test.each([
    [{ form: { a: 'x y', b: [1, true] } }, 'a=x+y&b=1&b=true', 'application/x-www-form-urlencoded'],
    [{ body: new URLSearchParams('a=1') }, 'a=1', 'application/x-www-form-urlencoded'],
    [{ json: { é: null } }, '{"é":null}', 'application/json'],
    [{ json: null, headers: { 'Content-Type': 'application/x' } }, 'null', 'application/x'],
    [{ body: 'é' }, 'é', 'text/plain; charset=utf-8'],
    [{ body: Buffer.from('-abc').subarray(1) }, 'abc', undefined],
    [{ body: new Blob(['abc'], { type: 'a/b' }) }, 'abc', 'a/b'],
    [{ body: Readable.from(['a', Buffer.from('b')]) }, 'ab', undefined],
    [{ body: new Blob(['web']).stream() }, 'web', undefined],
    [{ body: 'x'.repeat(200_000) }, 'x'.repeat(200_000), 'text/plain; charset=utf-8'],
  ])('body %#', async (options, text, type) => {
    const { url, seen } = await serve();
    await newAgent().post(url, options);
    expect({ text: seen[0].text, type: seen[0].headers['content-type'] }).toEqual({ text, type });
  });

  test('a multipart form has a length, and another parser reads it back', async () => {
    const { url, seen } = await serve();
    const file = join(scratch(), 'photo.png');
    const bytes = randomBytes(100_000);
    writeFileSync(file, bytes);
    const notes = { data: 'text', filename: 'a"\r\nb.txt' };
    await newAgent().post(url, {
      multipart: { name: 'Zoë', photo: { file }, more: [notes, new File(['x'], 'x.bin')] },
    });
    const [{ body, headers }] = seen;
    expect(headers['content-length']).toBe(`${body.length}`);
    const form = await new Response(body, { headers: { 'content-type': headers['content-type'] } }).formData();
    expect({ name: form.get('name'), filename: form.get('photo').name, type: form.get('photo').type }).toEqual({
      name: 'Zoë',
      filename: 'photo.png',
      type: 'image/png',
    });
    expect(Buffer.from(await form.get('photo').arrayBuffer()).equals(bytes)).toBe(true);
    expect(form.getAll('more').map((part) => part.name)).toEqual([notes.filename, 'x.bin']);
  });

  test('encodeText applies to names and text, and not to data', async () => {
    const { url, seen } = await serve();
    const multipart = { é: 'ü', file: { data: 'é', filename: '' } };
    await newAgent().post(url, { multipart, encodeText: (text) => Buffer.from(text, 'latin1') });
    expect(seen[0].body.toString('latin1')).toMatch(/name="é"\r\n\r\nü\r\n.*filename="".*octet-stream\r\n\r\nÃ©\r\n/s);
  });

  test.each([
    { url: 'example.com' },
    { url: 'file:///etc/hosts' },
    { method: 'GET /x' },
    { headers: { a: 'x\r\nb: y' } },
    { headers: { 'a b': 'x' } },
    { headers: { 'content-length': 9 }, body: 'short' },
    { auth: { user: 'x' } },
    { auth: { token: 'a\nb' } },
    { form: { a: {} } },
    { form: {}, json: {} },
    { json: 1n },
    { body: { a: 1 } },
    { body: () => createReadStream('/no/such/file') },
    { multipart: { a: { file: '/no/such/file' } } },
    { timeout: -1 },
    { noProxy: ['localhost'] },
    { signal: new AbortController() },
    { blockSize: 0 },
    { proxy: 'ftp://127.0.0.1' },
    { encoding: 'klingon' },
  ])('%o is bad input', async (options) => {
    const { url, seen } = await serve();
    expect((await failure(newAgent().request({ url, ...options }))).code).toBe('BAD_INPUT');
    expect(seen).toEqual([]);
  });

  test("the User-Agent holds the package's major and minor version", async () => {
    const { url, seen } = await serve();
    await newAgent().get(url);
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(seen[0].headers['user-agent']).toBe(`Legwork/${version.split('.', 2).join('.')}`);
  });

  test('extend leaves its parent alone and shares its cookies', async () => {
    const { url, seen } = await serve((_, response) => response.setHeader('set-cookie', 'a=1').end());
    const parent = newAgent({ headers: { 'X-A': 'parent', 'X-B': 'b' } });
    const child = parent.extend({ headers: { 'x-a': 'child', 'x-b': null } });
    await child.get(url);
    await child.close();
    await parent.get(url);
    expect(seen.map(({ headers }) => [headers['x-a'], headers['x-b'], headers.cookie])).toEqual([
      ['child', undefined, undefined],
      ['parent', 'b', 'a=1'],
    ]);
  });
});

describe('bodies of responses', () => {
  const bytes = randomBytes(3_000_000);
  const whole = (_, response) => response.end(bytes);

  test('in memory, and to a file with progress', async () => {
    const { url } = await serve(whole);
    const saveTo = join(scratch(), 'file');
    const onProgress = vi.fn();
    const [kept, saved] = await Promise.all([newAgent().get(url), newAgent().get(url, { saveTo, onProgress })]);
    expect({ rightInMemory: kept.bytes().equals(bytes), rightInFile: readFileSync(saveTo).equals(bytes) }).toEqual({
      rightInMemory: true,
      rightInFile: true,
    });
    expect(onProgress.mock.calls.length).toBeGreaterThan(1);
    expect(onProgress).toHaveBeenLastCalledWith(bytes.length, bytes.length);
    expect(() => saved.text()).toThrow(/went to saveTo/);
  });

  test.each([4096, 700_001])('in blocks of %i, which the callback may keep', async (blockSize) => {
    const { url } = await serve(whole);
    const blocks = [];
    await newAgent({ maxBytes: 10 }).get(url, { blockSize, onChunk: (block) => blocks.push(block) });
    expect(new Set(blocks.slice(0, -1).map((block) => block.length))).toEqual(new Set([blockSize]));
    expect(Buffer.concat(blocks).equals(bytes)).toBe(true);
  });

  test('a slow callback holds the server back, and its time is not silence', async () => {
    let sent = 0;
    const { url } = await serve(async (_, response) => {
      for (; sent < 30; sent++) await new Promise((resolve) => response.write(bytes, resolve));
      response.end();
    });
    let received = 0;
    let sentMeanwhile;
    const onChunk = async (chunk) => {
      if (received === 0) sentMeanwhile = await delay(1200).then(() => sent);
      received += chunk.length;
    };
    await newAgent({ idleTimeout: 1000 }).get(url, { onChunk });
    expect(sentMeanwhile).toBeLessThan(15);
    expect(received).toBe(30 * bytes.length);
  });

  test('a whole body is not TRUNCATED because the server left while the reader was busy', async () => {
    const body = Buffer.alloc(256 * 1024);
    const { url } = await serveRaw((socket) => {
      socket.end(Buffer.concat([Buffer.from(`HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n`), body]));
    });
    expect((await newAgent().get(url, { onResponse: () => delay(100) })).bytes().length).toBe(body.length);
  });

  test.each(['onChunk', 'onProgress'])('an error from %s ends the transfer', async (name) => {
    const server = await serve((_, response) => response.write(bytes));
    const folder = scratch();
    const mine = new Error('mine');
    let calls = 0;
    const callback = () => {
      if (++calls > 1) throw mine;
    };
    expect(await failure(newAgent().get(server.url, { saveTo: join(folder, 'file'), [name]: callback }))).toBe(mine);
    await server.allClosed();
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('watching', () => {
  test('hooks see every hop, and may add headers', async () => {
    const { url, seen } = await serve(({ url }, response) =>
      response.writeHead(url === '/' ? 302 : 200, { location: '/end' }).end(),
    );
    const statuses = [];
    await newAgent({
      headers: { 'x-name': 'Zoë' },
      onRequest: async (request) => Object.assign(request.headers, { 'X-Path': new URL(request.url).pathname }),
      onResponse: (response) => statuses.push(response.status),
    }).get(url);
    expect(seen.map(({ headers }) => headers['x-path'])).toEqual(['/', '/end']);
    expect(Buffer.from(seen[1].headers['x-name'], 'latin1').toString()).toBe('Zoë');
    expect(statuses).toEqual([302, 200]);
  });

  test('no secret shows in a trace, an error or a printed object', async () => {
    const { port } = await serve((_, response) => response.writeHead(403, { 'set-cookie': 'id=hunter2' }).end());
    const lines = [];
    const agent = newAgent({ headers: { 'X-Api-Key': 'hunter2' }, trace: (line) => lines.push(line) });
    const url = `http://rufus:hunter2@127.0.0.1:${port}/?access_token=hunter2`;
    const response = await agent.post(url, { form: { password: 'hunter2' } });
    await agent.get(url);
    const errors = [url, 'rufus:hunter2@host', 'http://rufus:hunter2@/'].map((given) => failure(legwork.get(given)));
    const shown = inspect([lines, agent, agent.cookies, response, await Promise.all(errors)], { depth: 9 });
    expect(shown).not.toMatch(new RegExp(`hunter2|${btoa('rufus:hunter2').slice(0, -2)}`));
    expect(lines).toEqual(expect.arrayContaining(['> authorization: Basic ***', '< HTTP/1.1 403 Forbidden']));
  });
});

test('a part of a file is taken only when a range was asked for', async () => {
  const { url } = await serve((_, response) => response.writeHead(206, { 'content-range': 'bytes 0-3/9' }).end('part'));
  const file = join(scratch(), 'file');
  writeFileSync(file, 'old');
  expect({ code: (await failure(legwork.getstore(url, file))).code, content: readFileSync(file, 'utf8') }).toEqual({
    code: 'PROTOCOL',
    content: 'old',
  });
  expect(await legwork.get(url, { headers: { Range: 'bytes=0-3' } })).toBe('part');
});

test.each([
  ['HEAD', 200],
  ['GET', 304],
])('a %s with a %i may state a length over maxBytes, since no body follows', async (method, status) => {
  const { url } = await serve((_, response) => response.writeHead(status, { 'content-length': 5e9 }).end());
  const response = await newAgent().request({ method, url });
  expect({ status: response.status, text: response.text() }).toEqual({ status, text: '' });
});
