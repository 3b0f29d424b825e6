// legwork sql with the real drivers, and scripts as whole processes.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { useLabOdbc } from '../lab/odbc.mjs';
import { startPostgres } from '../lab/postgres.mjs';
import { LEGWORK, legwork, ROOT, run, scratch } from '../support/run.js';

let site;
beforeEach(() => {
  const folder = scratch();
  useLabOdbc(folder);
  site = `Driver=SQLite3;Database=${join(folder, 'site.db')}`;
});

const ENDLESS = 'with recursive g(n) as (select 1 union all select n + 1 from g)';
const sql = (args, options = {}) => legwork(['sql', ...args], options);
const json = async (args, options = {}) => JSON.parse((await sql([...args, '--format', 'json'], options)).stdout);

test('loads a table from stdin, and prints one that legwork chart reads', async () => {
  const input = 'Name,Room,Votes\nZoë,0042,10\nPinky,7,9\nChicolini,7,\n';
  expect(await sql([site, '--into', 'staff'], { input })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '3 rows loaded\n',
  });
  expect(await json([site, 'select * from staff where Votes > ? order by Votes', '-p', '1'])).toEqual([
    { Name: 'Pinky', Room: '7', Votes: 9 },
    { Name: 'Zoë', Room: '0042', Votes: 10 },
  ]);
  expect(await json([site, '--tables'])).toEqual([{ name: 'staff', schema: null, type: 'TABLE' }]);
  const { stdout } = await sql([site], { input: 'select Name, Votes from staff;\n' });
  const chart = join(scratch(), 'votes.svg');
  expect((await legwork(['chart', '-o', chart], { input: stdout })).status).toBe(0);
  expect(readFileSync(chart, 'utf8')).toMatch('<svg');
  expect((await sql([site, 'delete from staff'])).stderr).toBe('3 rows changed\n');
  expect((await sql([site, 'select Name from staff'])).stdout.trim()).toBe('Name');
  expect((await sql([site, 'selec'])).status).toBe(65);
});

test('PostgreSQL, in the C locale, with a password from the environment', async () => {
  const server = await startPostgres();
  onTestFinished(() => server.stop());
  const source = server.connection().replace(/;PWD.*/, '');
  const env = { LEGWORK_DB_PASSWORD: server.password, LC_ALL: 'C' };
  const input = 'Wer;Preis;Tag\nZoë 😀;1.234,50;2024-02-29\nPinky;n/a;\n';
  await sql([source, '--into', 'größe', '--decimal', ',', '--gap', 'n/a', '--type', 'Tag=date'], { input, env });
  expect(await json([source, 'select "Wer", "Preis" * 2 as é, "Tag" + 1 as d from größe'], { env })).toEqual([
    { Wer: 'Zoë 😀', é: '2469.00', d: '2024-03-01' },
    { Wer: 'Pinky', é: null, d: null },
  ]);
  expect((await sql([source, '--tables'], { env: { LEGWORK_DB_PASSWORD: 'wrong' } })).status).toBe(77);
});

test('a silent server and a closed port end in their own errors', async () => {
  const server = net.createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const source = `Driver=PostgreSQL Unicode;Server=127.0.0.1;Port=${server.address().port};Database=x;UID=x;PWD=secret`;
  expect(await sql([source, '--tables', '--timeout', '0.3'])).toMatchObject({
    status: 75,
    stderr: expect.not.stringContaining('secret'),
  });
  await once(server.close(), 'close');
  expect((await sql([source, '--tables'])).status).toBe(69);
});

test('an endless result streams, and a closed pipe ends it quietly', async () => {
  const pipeline = `"${process.execPath}" "${LEGWORK}" sql "$0" "$1" | head -3`;
  const { stdout, stderr } = await run('sh', ['-c', pipeline, site, `${ENDLESS} select n from g`]);
  expect([stdout.split(/\s+/), stderr]).toEqual([['n', '1', '2', ''], '']);
});

test.each(['SIGINT', 'SIGKILL'])('%s during a statement leaves no process behind', async (signal) => {
  const command = sql([site, `${ENDLESS} select count(*) from g`, '--trace']);
  const { pid, stderr } = command.child;
  await new Promise((resolve) => stderr.on('data', (chunk) => String(chunk).includes('json_each') && resolve()));
  const host = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim();
  const isRunning = () =>
    run('grep', ['-q', 'State:.[RSD]', `/proc/${host}/status`]).then(({ status }) => status === 0);
  expect(await isRunning()).toBe(true);
  command.child.kill(signal);
  expect((await command).status).toBe(signal === 'SIGINT' ? 130 : null);
  await vi.waitFor(async () => expect(await isRunning()).toBe(false), { timeout: 30_000 });
});

test('a script that forgets to close still ends', async () => {
  const code = `import { openDatabase } from 'legwork/db';
    console.log((await (await openDatabase(process.argv[1])).query('select 7')).rows[0][0])`;
  expect(await run(process.execPath, ['--input-type=module', '-e', code, site], { cwd: ROOT })).toMatchObject({
    status: 0,
    stdout: '7\n',
  });
});
