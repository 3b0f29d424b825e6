import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { getstore, mirror } from '../../src/http/index.js';
import { failure, LEGWORK, legwork, run, scratch } from '../support/run.js';
import { serve } from './servers.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const MODIFIED = 'Sun, 06 Nov 1994 08:49:37 GMT';

/** A file server whose one document, and whose manners, a test may change through `remote`. */
async function setUp(changes = {}) {
  const remote = { body: randomBytes(100_000), etag: '"1"', modified: MODIFIED, ...changes };
  const server = await serve(({ url, headers }, response) => {
    const { body, etag, modified, status, cutAt, stallAt, location, ignoresIfRange, shift = 0 } = remote;
    if (location && url === '/') return response.writeHead(302, { location }).end();
    if (etag) response.setHeader('etag', etag);
    if (modified) response.setHeader('last-modified', modified);
    const current = etag
      ? headers['if-none-match'] === etag
      : Date.parse(headers['if-modified-since']) >= Date.parse(modified);
    if (status || current) return response.writeHead(status ?? 304).end();
    const ranged = headers.range && (ignoresIfRange || headers['if-range'] === (etag ?? modified));
    const start = ranged ? Number(/\d+/.exec(headers.range)) + shift : 0;
    if (start >= body.length && ranged) return response.writeHead(416).end();
    if (ranged) response.setHeader('content-range', `bytes ${start}-${body.length - 1}/${body.length}`);
    response.writeHead(ranged ? 206 : 200, { 'content-length': body.length - start });
    if (!cutAt && !stallAt) return response.end(body.subarray(start));
    return response.write(body.subarray(start, start + (cutAt ?? stallAt)), () => cutAt && response.socket.end());
  });
  const folder = scratch();
  const file = join(folder, 'copy');
  const state = scratch();
  vi.stubEnv('XDG_STATE_HOME', state);
  const isCurrent = () =>
    expect({ files: readdirSync(folder), isCurrent: readFileSync(file).equals(remote.body) }).toEqual({
      files: ['copy'],
      isCurrent: true,
    });
  const update = (options = {}) => mirror(server.url, file, options);
  return { ...server, remote, folder, file, state, isCurrent, update };
}

describe.each([
  ['ETag', { modified: undefined }, { etag: '"2"' }],
  ['Last-Modified', { etag: undefined }, { modified: 'Mon, 07 Nov 1994 00:00:00 GMT' }],
])('by %s', (_, start, newer) => {
  test('a file is fetched only when it has changed', async () => {
    const { remote, update, isCurrent } = await setUp(start);
    expect([await update(), await update()]).toEqual([200, 304]);
    Object.assign(remote, newer, { body: Buffer.alloc(0) });
    expect([await update(), await update()]).toEqual([200, 304]);
    isCurrent();
  });

  test('a cut download resumes where it stopped', async () => {
    const { remote, update, isCurrent, seen } = await setUp({ ...start, cutAt: 30_000 });
    expect((await failure(update())).code).toBe('TRUNCATED');
    const onProgress = vi.fn();
    expect([await update({ retries: 2, retryDelay: 0, onProgress }), await update()]).toEqual([200, 304]);
    expect(seen.map(({ headers }) => headers.range)).toEqual([
      undefined,
      'bytes=30000-',
      'bytes=60000-',
      'bytes=90000-',
      undefined,
    ]);
    expect(seen[1].headers['if-range']).toBe(remote.etag ?? remote.modified);
    expect(onProgress).toHaveBeenLastCalledWith(100_000, 100_000);
    isCurrent();
  });

  test.each([
    ['obeys If-Range', { ...newer, body: randomBytes(100_000) }],
    ['ignores If-Range', { ...newer, body: randomBytes(100_000), ignoresIfRange: true }],
    ['has a longer file under the same validator', { body: randomBytes(120_000) }],
    ['has a shorter file under the same validator', { body: randomBytes(10) }],
    ['sends another range', { shift: -5 }],
    ['now redirects elsewhere', { body: randomBytes(100_000), location: '/other' }],
  ])('versions are not spliced when the server %s', async (_, change) => {
    const { remote, update, isCurrent } = await setUp({ ...start, cutAt: 30_000 });
    await failure(update());
    Object.assign(remote, change, { cutAt: undefined });
    expect(await update()).toBe(200);
    isCurrent();
  });
});

test.each([
  ['deleted', (file) => rmSync(file)],
  ['edited', (file) => writeFileSync(file, 'mine')],
  [
    'edited, with its size and time kept',
    (file) => {
      const { size, mtime } = statSync(file);
      writeFileSync(file, Buffer.alloc(size));
      utimesSync(file, mtime, mtime);
    },
  ],
])('a file that was %s is fetched again', async (_, change) => {
  const { file, update, isCurrent } = await setUp();
  await update();
  change(file);
  expect(await update()).toBe(200);
  isCurrent();
});

test('another URL, another end of a redirect, or an older version is not taken for the same file', async () => {
  const { url, file, remote, update } = await setUp({ etag: undefined, location: '/v1' });
  expect([await update(), await update()]).toEqual([200, 304]);
  remote.location = '/v2';
  expect([await update(), await mirror(`${url}/?other`, file), await update()]).toEqual([200, 200, 200]);
  remote.modified = 'Sat, 05 Nov 1994 00:00:00 GMT';
  expect([await update(), await update()]).toEqual([200, 304]);
});

test("the file takes the server's time, and keeps its permissions and links", async () => {
  const { url, file, folder, remote, update } = await setUp();
  await update();
  chmodSync(file, 0o440);
  symlinkSync('copy', join(folder, 'link'));
  expect(await mirror(url, join(folder, 'link'))).toBe(304);
  remote.etag = '"2"';
  expect(await mirror(url, join(folder, 'link'))).toBe(200);
  expect({ mode: statSync(file).mode & 0o777, modified: statSync(file).mtime.toUTCString() }).toEqual({
    mode: 0o440,
    modified: MODIFIED,
  });
  expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
});

test.each([404, 500, 204])('a %i leaves the file as it was', async (status) => {
  const { remote, update, isCurrent } = await setUp();
  await update();
  remote.status = status;
  expect(await update()).toBe(status);
  isCurrent();
});

test.each([
  ['a weak ETag', { etag: 'W/"1"' }],
  ['no validator', { etag: undefined, modified: undefined }],
  ['a date that is not yet past', { etag: undefined, modified: new Date(Date.now() + 600_000).toUTCString() }],
])('with %s, a cut download is thrown away', async (_, changes) => {
  const { folder, update } = await setUp({ ...changes, cutAt: 30_000 });
  expect({ code: (await failure(update())).code, files: readdirSync(folder) }).toEqual({
    code: 'TRUNCATED',
    files: [],
  });
});

test('after a kill the old file is whole, and the next run resumes', async () => {
  const { url, file, folder, seen, remote, update, isCurrent } = await setUp({ stallAt: 40_000 });
  writeFileSync(file, 'old');
  const running = legwork(['mirror', url, file]);
  const sizes = () => readdirSync(folder).map((name) => statSync(join(folder, name)).size);
  await vi.waitFor(() => expect(sizes()).toContain(40_000), { timeout: 30_000 });
  running.child.kill('SIGKILL');
  await running;
  expect(readFileSync(file, 'utf8')).toBe('old');
  remote.stallAt = undefined;
  expect({ status: await update(), range: seen[1].headers.range }).toEqual({ status: 200, range: 'bytes=40000-' });
  isCurrent();
});

test.each([['mirror'], ['get', '-o']])(
  '%s: a disk that takes no more leaves the old file whole',
  async (name, flag = undefined) => {
    const { url, file, folder } = await setUp();
    writeFileSync(file, 'old');
    const args = [process.execPath, LEGWORK, name, url, ...(flag ? [flag] : []), file];
    const { status, stderr } = await run('sh', ['-c', 'ulimit -f 40; exec "$@"', 'sh', ...args]);
    expect({ status, stderr }).toEqual({ status: 74, stderr: `legwork: Cannot write ${file}: file too large\n` });
    expect({ files: readdirSync(folder), content: readFileSync(file, 'utf8') }).toEqual({
      files: ['copy'],
      content: 'old',
    });
  },
);

test.each([
  ['mirror', mirror],
  ['getstore', getstore],
])('%s flushes before it replaces the file, unless the file is large', async (_, store) => {
  const { url, file, folder, remote } = await setUp();
  writeFileSync(file, 'old');
  const handle = await open(file);
  await handle.close();
  const broken = Object.assign(new Error('EIO: i/o error, fdatasync'), { syscall: 'fdatasync' });
  vi.spyOn(Object.getPrototypeOf(handle), 'datasync').mockRejectedValue(broken);
  expect((await failure(store(url, file))).message).toBe(`Cannot write ${file}: i/o error`);
  expect({ files: readdirSync(folder), content: readFileSync(file, 'utf8') }).toEqual({
    files: ['copy'],
    content: 'old',
  });
  remote.body = Buffer.alloc(64 * 2 ** 20 + 1);
  expect(await store(url, file)).toBe(200);
});

test('several mirrors of one file at once do not mix', async () => {
  const { remote, update, isCurrent } = await setUp({ cutAt: 30_000 });
  await failure(update());
  remote.cutAt = undefined;
  expect(await Promise.all([update(), update(), update()])).toContain(200);
  isCurrent();
});

test.each([
  ['{"version":2}', /a newer Legwork/],
  ['{"vers', /damaged/],
  ['{"version":1,"part":{"asked":"","answered":"","answeredPath":"","name":"../x"}}', /damaged/],
])('the record %s is reported and kept', async (content, warning) => {
  const { state, update, isCurrent } = await setUp();
  await update();
  const records = join(state, 'legwork/mirror');
  const record = join(records, readdirSync(records)[0]);
  writeFileSync(record, content);
  const onWarning = vi.fn();
  expect({ status: await update({ onWarning }), record: readFileSync(record, 'utf8') }).toEqual({
    status: 200,
    record: content,
  });
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(warning));
  isCurrent();
});

test('an empty record, as a power cut leaves, costs one download', async () => {
  const { state, update } = await setUp();
  await update();
  const records = join(state, 'legwork/mirror');
  writeFileSync(join(records, readdirSync(records)[0]), '');
  const onWarning = vi.fn();
  expect([await update({ onWarning }), await update({ onWarning })]).toEqual([200, 304]);
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/is empty/));
});

test('a folder, or a file in no folder, is refused before any request', async () => {
  const { url, folder, seen } = await setUp();
  for (const file of [folder, join(folder, 'no/file')]) expect((await failure(mirror(url, file))).code).toBe('FILE');
  expect(seen).toEqual([]);
});
