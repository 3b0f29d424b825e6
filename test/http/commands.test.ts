import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { certPath, identity } from '../lab/certs.mjs';
import { LEGWORK, legwork, scratch } from '../support/run.js';
import { inTerminal } from '../support/terminal.js';
import { flood, serve } from './servers.js';

const BYTES = randomBytes(300_000);

function site({ url }, response) {
  if (url === '/bytes') response.end(BYTES);
  else if (url === '/missing') response.writeHead(404).end('why');
  else if (url === '/endless') flood(response, Buffer.alloc(10_000), 10);
  else if (url === '/wild') response.end(Buffer.from('caf\xe9\x1b[2J', 'latin1'));
  else response.writeHead(200, { etag: '"1"', 'set-cookie': 'new=1' }).end(url);
}

test('get writes exact bytes, and -i puts the head first', async () => {
  const { url } = await serve(site);
  expect((await legwork(['get', `${url}/bytes`])).bytes.equals(BYTES)).toBe(true);
  expect((await legwork(['get', '-i', `${url}/a`])).stdout).toMatch(/^HTTP\/1.1 200 OK\nETag: "1"\n.*\n\n\/a$/s);
});

test('an error status is one line and exit 69', async () => {
  const { url } = await serve(site);
  const stderr = `legwork: ${url}/missing answered 404 Not Found; check the address\n`;
  expect(await legwork(['get', `${url}/missing`])).toMatchObject({ status: 69, stdout: '', stderr });
  expect(await legwork(['post', '--fail-with-body', `${url}/missing`])).toMatchObject({ status: 69, stdout: 'why' });
  expect(await legwork(['head', `${url}/missing`])).toMatchObject({
    status: 69,
    stdout: expect.stringMatching(/^HTTP\/1.1 404/),
  });
});

test("curl's flags", async () => {
  const { url, seen } = await serve(site, identity());
  const jar = join(scratch(), 'jar');
  const flags = [
    '-H',
    'X-A: 1',
    '-H',
    'Accept:',
    '-A',
    'Me',
    '-u',
    'a:b',
    '-b',
    'own=1',
    '-b',
    jar,
    '-c',
    jar,
    '-fsSL',
  ];
  expect((await legwork(['get', url, '-k', '--compressed', ...flags])).status).toBe(0);
  expect((await legwork(['head', url, '-s', '--cacert', certPath('ca'), '-b', jar])).status).toBe(0);
  expect(seen[0].headers).toMatchObject({
    'x-a': '1',
    'user-agent': 'Me',
    authorization: 'Basic YTpi',
    cookie: 'own=1',
  });
  expect({ accept: seen[0].headers.accept, cookie: seen[1].headers.cookie }).toEqual({
    accept: undefined,
    cookie: 'new=1',
  });
  expect((await legwork(['get', url])).status).toBe(69);
});

test('post sends forms, JSON, files and standard input', async () => {
  const { url, seen } = await serve();
  const file = join(scratch(), 'a.csv');
  writeFileSync(file, '1,2\n');
  await legwork(['post', url, 'a=b=c', 'a=@é']);
  await legwork(['post', url, '--json', '-', '-X', 'PUT'], { input: '\ufeff{"id":12345678901234567890}' });
  await legwork(['post', url, '-d', `@${file}`, '-H', 'Content-Type: text/csv']);
  await legwork(['post', url, 'a=1', '-F', `f=@${file};filename=b.csv`]);
  expect(seen.map(({ method, headers, text }) => [method, headers['content-type'].split(';')[0], text])).toEqual([
    ['POST', 'application/x-www-form-urlencoded', 'a=b%3Dc&a=%40%C3%A9'],
    ['PUT', 'application/json', '{"id":12345678901234567890}'],
    ['POST', 'text/csv', '1,2\n'],
    ['POST', 'multipart/form-data', expect.stringMatching(/name="a"\r\n\r\n1\r\n.*filename="b.csv".*1,2\n\r\n/s)],
  ]);
});

test.each([
  [['post', 'URL', 'word'], 64],
  [['get', 'URL', '-H', 'word'], 64],
  [['get', 'URL', '-c', '-'], 64],
  [['mirror', 'URL'], 64],
  [['post', 'URL', '--json', '{'], 65],
  [['get', 'URL', '-b', '/no/such/jar'], 65],
  [['get', 'URL', '-m', '0.1'], 75],
])('%j exits %i with one line', async (args, status) => {
  const { url } = await serve(() => {});
  const result = await legwork(args.map((word) => (word === 'URL' ? url : word)));
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^legwork: .*\n$/) });
});

test('a closed pipe ends quietly, and an interrupt leaves no file', async () => {
  const { url } = await serve(site);
  const piped = legwork(['get', `${url}/endless`]);
  piped.child.stdout.once('data', () => piped.child.stdout.destroy());
  expect(await piped).toMatchObject({ status: 0, stderr: '' });

  const folder = scratch();
  const saving = legwork(['get', `${url}/endless`, '-o', join(folder, 'file')]);
  await vi.waitFor(() => expect(readdirSync(folder)).toHaveLength(1), { timeout: 30_000 });
  saving.child.kill('SIGINT');
  expect({ status: (await saving).status, files: readdirSync(folder) }).toEqual({ status: 130, files: [] });
});

test('mirror -i sums up, and keeps every name inside the folder', async () => {
  const { url } = await serve((request, response) =>
    request.headers['if-none-match'] ? response.writeHead(304).end() : site(request, response),
  );
  const folder = join(scratch(), 'new');
  const lines = [
    '# list',
    `${url}/a`,
    `${url}/a`,
    '',
    `${url}/missing`,
    `${url}/..%2Fb`,
    `${url}/ sub/c d`,
    `${url}/x/a`,
    `${url}/e ../e`,
  ];
  const mirrorAll = () => legwork(['mirror', '-i', '-', '-d', folder], { input: lines.join('\r\n') });
  const first = await mirrorAll();
  expect({ stdout: first.stdout, status: first.status }).toEqual({
    stdout: '3 updated, 0 unchanged, 3 failed\n',
    status: 65,
  });
  expect(first.stderr).toMatch(/line 8: line 2 is stored as a already.*\n.*line 9: .*\n.*404 Not Found/);
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['.._b', 'a', 'sub', 'sub/c d']);
  expect(readFileSync(join(folder, 'a'), 'utf8')).toBe('/a');
  expect((await mirrorAll()).stdout).toBe('0 updated, 3 unchanged, 3 failed\n');
});

test('mirror -i says which URL failed, and goes on past a folder that cannot be made', async () => {
  const { url } = await serve((request, response) =>
    request.url.startsWith('/cut') ? response.destroy() : response.end(),
  );
  const folder = scratch();
  writeFileSync(join(folder, 'file'), '');
  const input = `${url}/a file/a\n${url}/cut?token=secret\n${url}/b\n`;
  const { stdout, stderr } = await legwork(['mirror', '-i', '-', '-d', folder], { input });
  expect(stdout).toBe('1 updated, 0 unchanged, 2 failed\n');
  expect(stderr).toContain(`legwork: ${url}/a: Cannot write ${join(folder, 'file/a')}`);
  expect(stderr).toContain(`legwork: ${url}/cut: 127.0.0.1`);
});

test('a terminal gets decoded, harmless text, and a bar for a long transfer', async () => {
  const { url } = await serve(site);
  await inTerminal([LEGWORK, 'get', `${url}/wild`]).shows(/^café\\x1b\[2J$/);

  let finish;
  const slow = await serve((_, response) => {
    response.writeHead(200, { 'content-length': 1_000_000 });
    let sent = 0;
    const timer = setInterval(() => sent < 900 && response.write(Buffer.alloc(1000)) | sent++, 30);
    finish = () => clearInterval(timer) ?? response.end(Buffer.alloc(1_000_000 - sent * 1000));
  });
  const terminal = inTerminal([LEGWORK, 'mirror', slow.url, 'file'], { cwd: scratch() });
  await terminal.shows(/\[[#-]{20}\] \d+% .* of 1.0 MB/);
  finish();
  await terminal.shows(/^file: updated$/);
});
