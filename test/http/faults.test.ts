import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import http2 from 'node:http2';
import net from 'node:net';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { ambient } from '../../src/core/index.js';
import { get, getstore, mirror } from '../../src/http/index.js';
import { ca, certPath, identity } from '../lab/certs.mjs';
import { freePorts } from '../lab/daemon.mjs';
import { failure, ROOT, run, scratch } from '../support/run.js';
import { flood, listening, newAgent, replay, serve, serveRaw } from './servers.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const OK = 'HTTP/1.1 200 OK\r\n';
const silent = () => serveRaw(() => {});
const endless = (head, piece, pause = 0) => serveRaw((socket) => socket.write(head) && flood(socket, piece, pause));
const secure = async (started) => ({ ...(await started), url: (await started).url.replace('http:', 'https:') });

const FAULTS = [
  ['silence', 'TIMEOUT', silent],
  ['a stalled handshake', 'TIMEOUT', () => secure(silent())],
  ['a stalled body', 'TIMEOUT', () => serveRaw((socket) => socket.write(`${OK}Content-Length: 9\r\n\r\nab`))],
  ['a dripping head', 'TIMEOUT', () => endless(OK, 'a', 10)],
  ['a dripping body', 'TIMEOUT', () => endless(`${OK}\r\n`, 'a', 10)],
  ['a hang-up', 'CLOSED', () => replay('')],
  ['half a head', 'CLOSED', () => replay(`${OK}Conte`)],
  ['a short body', 'TRUNCATED', () => replay(`${OK}Content-Length: 9\r\n\r\nab`)],
  ['a short body from HTTP/1.0', 'TRUNCATED', () => replay('HTTP/1.0 200 OK\nContent-Length: 9\n\nab')],
  ['no last chunk', 'TRUNCATED', () => replay(`${OK}Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n`)],
  [
    'no last chunk before a close',
    'TRUNCATED',
    () => replay(`${OK}Connection: close\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n`),
  ],
  [
    'a reset in a body that ends at close',
    'TRUNCATED',
    () => serveRaw((socket) => socket.write(`${OK}\r\nab`, () => setTimeout(() => socket.resetAndDestroy(), 50))),
  ],
  ['a bad chunk', 'PROTOCOL', () => replay(`${OK}Transfer-Encoding: chunked\r\n\r\nzz\r\n`)],
  ['a chunk longer than its size', 'PROTOCOL', () => replay(`${OK}Transfer-Encoding: chunked\n\n1\nab\n0\n\n`)],
  ['an endless chunk line', 'LIMIT', () => endless(`${OK}Transfer-Encoding: chunked\r\n\r\n`, '0'.repeat(50_000))],
  ['two lengths', 'PROTOCOL', () => replay(`${OK}Content-Length: 1\r\nContent-Length: 2\r\n\r\nab`)],
  ['a mail server', 'PROTOCOL', () => listening(net.createServer((socket) => socket.resume().write('+OK ready')))],
  ['endless headers', 'LIMIT', () => endless(OK, 'A: b\r\n'.repeat(9000))],
  ['an endless header', 'LIMIT', () => endless(OK, 'a'.repeat(50_000))],
  ['endless interim replies', 'LIMIT', () => endless('', 'HTTP/1.1 100 Continue\r\n\r\n'.repeat(2000))],
  ['no TLS', 'TLS', () => secure(serve())],
  ['an expired certificate', 'TLS', () => serve(undefined, identity('expired'))],
  ["another's certificate", 'TLS', () => serve(undefined, identity('wrong-name'))],
];

describe.each([
  ['get', (url, _, options) => get(url, options)],
  ['getstore', getstore],
  ['mirror', mirror],
])('%s', (_, call) => {
  test.each(FAULTS)('%s is %s, and leaves nothing behind', async (_, code, start) => {
    const server = await start();
    const folder = scratch();
    const file = join(folder, 'file');
    writeFileSync(file, 'old');
    const error = await failure(call(server.url, file, { timeout: code === 'TIMEOUT' ? 80 : 30_000, tls: { ca } }));
    expect({ name: error.name, code: error.code }, error.message).toEqual({ name: 'LegworkError', code });
    expect({ files: readdirSync(folder), content: readFileSync(file, 'utf8') }).toEqual({
      files: ['file'],
      content: 'old',
    });
    await server.allClosed();
  });
});

test.each([
  ['CRLF', '4;x=y\r\na\n\r\n\r\n3\r\n1 \n\r\n0\r\nAb: c\r\n\r\n'],
  ['bare LF', '4;x=y\na\n\r\n\n3\n1 \n\n0\nAb: c\n\n'],
  ['padding', '4  \r\na\n\r\n\r\n3\t\r\n1 \n\r\n0 \r\n\r\n'],
])('chunk lines with %s are read, whole and a byte at a time', async (_, chunks) => {
  for (const bytewise of [false, true]) {
    const { url } = await replay(`${OK}Transfer-Encoding: chunked\n\n${chunks}`, bytewise);
    expect(await get(url)).toBe('a\n\r\n1 \n');
  }
});

test('an endless body stops at the default cap, and a stated one at once', async () => {
  for (const server of [
    await endless(`${OK}\r\n`, Buffer.alloc(2 ** 20)),
    await endless(`${OK}Content-Length: 99999999999\r\n\r\n`, 'a', 50),
  ]) {
    expect((await failure(get(server.url))).message).toMatch(/is over 67.1 MB/);
    await server.allClosed();
  }
});

test('a closed port is CONNECT and an unknown name DNS', async () => {
  const [port] = await freePorts(1);
  expect((await failure(get(`http://127.0.0.1:${port}`))).code).toBe('CONNECT');
  const dns = (await import('node:dns')).default;
  vi.spyOn(dns, 'lookup').mockImplementation((_, __, done) =>
    setImmediate(done, Object.assign(new Error('no'), { code: 'ENOTFOUND' })),
  );
  expect((await failure(get('http://made-up.invalid'))).code).toBe('DNS');
});

describe('timeouts', () => {
  test('each names the option to raise', async () => {
    const server = await silent();
    expect((await failure(get(server.url, { idleTimeout: 30 }))).message).toMatch(/silent for 0.03 s.*idleTimeout/);
    expect((await failure(get((await secure(server)).url, { connectTimeout: 30 }))).message).toMatch(/connectTimeout/);
  });

  test.each([
    ['http', {}, 60_000],
    ['https', {}, 30_000],
    ['http', { timeout: 900_000 }, 900_000],
    ['https', { timeout: 900_000 }, 900_000],
    ['http', { idleTimeout: 900_000 }, 900_000],
    ['https', { connectTimeout: 900_000 }, 900_000],
  ])('%s with %o waits %i ms', async (scheme, options, limit) => {
    let asked;
    const { port } = await serveRaw(() => asked());
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const failed = vi.fn();
    get(`${scheme}://127.0.0.1:${port}`, options).catch((error) => failed(error.code));
    await new Promise((resolve) => {
      asked = resolve;
    });
    await vi.advanceTimersByTimeAsync(limit - 10);
    expect(failed).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(20);
    expect(failed).toHaveBeenCalledWith('TIMEOUT');
  });

  test.each(['onRequest', 'onResponse', 'onChunk'])(
    'a %s that never returns does not outlast the call',
    async (name) => {
      const { url } = await serve();
      expect((await failure(get(url, { timeout: 80, [name]: () => new Promise(() => {}) }))).code).toBe('TIMEOUT');
    },
  );
});

describe('cancelling', () => {
  test.each(['http', 'https'])("the host's signal ends a waiting %s request and frees its socket", async (scheme) => {
    const controller = new AbortController();
    const server = await serveRaw(() => controller.abort());
    Object.assign(ambient, { signal: controller.signal, open: new Set() });
    onTestFinished(() => void Object.assign(ambient, { signal: undefined, open: undefined }));
    const pending = failure(get(`${scheme}://127.0.0.1:${server.port}`, { retries: 3 }));
    expect(ambient.open.size).toBe(1);
    expect((await pending).code).toBe('ABORTED');
    await server.allClosed();
    expect(server.connections()).toBe(1);
  });

  test("a request obeys its agent's signal as well as its own", async () => {
    const controller = new AbortController();
    const { url } = await serveRaw(() => controller.abort());
    const agent = newAgent({ signal: controller.signal });
    expect((await failure(agent.get(url, { signal: new AbortController().signal }))).code).toBe('ABORTED');
  });

  test('a signal that is already aborted sends nothing, and close ends what is under way', async () => {
    const agent = newAgent();
    const server = await serveRaw(() => agent.close());
    expect((await failure(agent.get(server.url, { signal: AbortSignal.abort() }))).code).toBe('ABORTED');
    expect({ code: (await failure(agent.get(server.url))).code, connections: server.connections() }).toEqual({
      code: 'ABORTED',
      connections: 1,
    });
    await server.allClosed();
  });
});

test.each([false, true])('an answer that comes before the upload is read is not lost (TLS: %s)', async (secured) => {
  // In a process of its own, the server can hang up while the client is busy writing.
  const script = `
    const refuse = (socket) => socket.on('error', () => {}).once('data', () => {
      socket.write('HTTP/1.1 413 Too Much\\r\\nContent-Length: 2\\r\\n\\r\\nno', () => socket.destroy());
    });
    const server = require('${secured ? 'tls' : 'net'}').createServer(${JSON.stringify(identity())}, refuse);
    server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;
  const [port] = await once(run(process.execPath, ['-e', script]).child.stdout, 'data');
  async function* body() {
    for (;;) yield Buffer.alloc(1000);
  }
  const url = `${secured ? 'https' : 'http'}://127.0.0.1:${Number(port)}`;
  for (let round = 0; round < 5; round++)
    expect((await newAgent({ tls: { ca } }).post(url, { body })).text()).toBe('no');
});

test('HTTP/2 carries bodies, and a graceful GOAWAY does not fail the request under way', async () => {
  const server = http2.createSecureServer(identity(), (request, response) => {
    if (request.url === '/last') request.stream.session.close();
    request.pipe(response);
  });
  const { url, connections } = await listening(server, 'https');
  const agent = newAgent({ http2: true, tls: { ca } });
  const long = 'x'.repeat(3_000_000);
  for (const [path, body] of [
    ['/', ''],
    ['/last', 'a'],
    ['/', long],
  ]) {
    expect((await agent.post(url + path, { body })).text() === body).toBe(true);
  }
  expect(connections()).toBe(2);
  expect((await failure(agent.get(url, { headers: { te: 'gzip' } }))).code).toBe('BAD_INPUT');
});

describe('TLS', () => {
  test('a connection made without checks is not used by a request that checks', async () => {
    const { url } = await serve(undefined, identity());
    const agent = newAgent();
    expect((await agent.get(url, { tls: { rejectUnauthorized: false } })).text()).toBe('ok');
    expect((await failure(agent.get(url))).message).toMatch(/not trusted/);
    expect((await agent.get(url, { tls: { ca: certPath('ca') }, headers: { host: 'other.example' } })).text()).toBe(
      'ok',
    );
    expect((await failure(agent.get(url, { tls: { ca: certPath('key') } }))).code).toBe('BAD_INPUT');
  });

  test.each([
    ['its stream is reset', (stream) => stream.destroy(new Error('cut'))],
    ['its stream is cancelled', (stream) => stream.close(http2.constants.NGHTTP2_CANCEL)],
    ['its session ends', (stream) => stream.session.destroy()],
    ['its socket ends', (_, socket) => socket.end()],
  ])('an HTTP/2 body is TRUNCATED when %s', async (_, cut) => {
    let socket;
    const server = http2.createSecureServer(identity()).on('secureConnection', (made) => {
      socket = made;
    });
    server.on('stream', (stream) => {
      stream.on('error', () => {}).respond({ ':status': 200 }, { waitForTrailers: true });
      stream.write('ab', () => setTimeout(cut, 50, stream, socket));
    });
    const { url, allClosed } = await listening(server, 'https');
    expect((await failure(get(url, { http2: true, tls: { ca } }))).code).toBe('TRUNCATED');
    await allClosed();
  });
});

test('a script ends by itself, loads undici only when it asks, and stays flat over many requests', async () => {
  const { url } = await serveRaw((socket) =>
    socket.write(`${OK}Keep-Alive: timeout=600\r\nContent-Length: 2\r\n\r\nok`),
  );
  const script = `
    import { createRequire } from 'node:module';
    import { UserAgent, getprint } from 'legwork/http';
    const early = Object.keys(createRequire(import.meta.url).cache).filter((file) => file.includes('node_modules'));
    const agent = new UserAgent({ signal: new AbortController().signal });
    const heapAfter = async (count) => {
      for await (const { response } of agent.fetchAll(Array(count).fill('${url}'), { concurrency: 16 })) response.assertOk();
      gc();
      return process.memoryUsage().heapUsed;
    };
    const growth = -(await heapAfter(2000)) + (await heapAfter(8000));
    console.log(early.length, growth < 1e6 || growth, await getprint('${url}'));`;
  const result = await run(process.execPath, ['--expose-gc', '--input-type=module', '-e', script], { cwd: ROOT });
  expect({ stdout: result.stdout, stderr: result.stderr, status: result.status }).toEqual({
    stdout: 'ok0 true 200\n',
    stderr: '',
    status: 0,
  });
});
