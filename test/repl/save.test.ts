import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { legwork, scratch } from '../support/run.ts';
import { piped, webServer } from './support.ts';

test('the script does what the lines that succeeded did', async () => {
  const cwd = scratch();
  mkdirSync(join(cwd, 'jobs'));
  writeFileSync(join(cwd, 'unit.ts'), "export const unit: string = 'kg';");
  const lines = [
    'const log = []; const note = (value) => { log.push(value); return value }',
    'const n: number = await Promise.resolve(1)',
    'const read = () => n',
    'const n = await Promise.reject(new Error("left out"))',
    '_error.message',
    'const { n, m } = { n: 2, m: 3 }',
    '[n, m].forEach(note)',
    "sleep(50).then(() => note('self-awaited'))",
    'note(_ + read())',
    'function f() { return 1 }',
    'note(f()); function f() { return 2 }',
    'class K {}',
    'class K { v = 3 }',
    'undeclared = new K().v',
    'for (var i = 0; i < 2; i++) note(i + undeclared)',
    'const i = 9',
    "import { unit } from './unit.ts'",
    "import { unit } from './unit.ts'",
    "const barChart = barChart({ a: 1 }), exit = 'mine'",
    'note([unit, barChart.kind, exit, i])',
    'const server = await listen({}, () => {})',
    'help(get)',
    "fs.writeFileSync('log.json', JSON.stringify(log))",
    '.save jobs/job.ts',
  ];
  await piped(lines, { cwd });
  const log = () => JSON.parse(readFileSync(join(cwd, 'log.json'), 'utf8'));
  const expected = [2, 3, 'self-awaited', 'self-awaited2', 2, 3, 4, ['kg', 'bar', 'mine', 9]];
  expect(log()).toEqual(expected);
  writeFileSync(join(cwd, 'log.json'), '');
  expect(await legwork(['run', 'jobs/job.ts'], { cwd })).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(log()).toEqual(expected);
  expect((await piped(['.load jobs/job.ts', 'm'], { cwd })).stdout).toBe('3\n');
});

test('secrets are read from the environment', async () => {
  const cwd = scratch();
  const seen = [];
  const { address } = await webServer((request, response) => {
    const [scheme, value] = request.headers.authorization.split(' ');
    response.end(String(seen.push(scheme === 'Basic' ? atob(value) : value)));
  });
  const lines = [
    `get('http://rufus:p%40ss@${address}/')`,
    "const t = 'tok-123' // token: tok-123",
    `get('http://${address}/', { auth: { token: t } })`,
    `get('http://${address}/', { headers: { Authorization: 'Bearer ' + await secret('MY_KEY') } })`,
    '.save job.ts',
  ];
  const session = await piped(lines, { cwd, env: { MY_KEY: 'from-env' } });
  expect(session.stderr).toContain('LEGWORK_PASSWORD');
  expect(seen.splice(0)).toEqual(['rufus:p@ss', 'tok-123', 'from-env']);
  expect(readFileSync(join(cwd, 'job.ts'), 'utf8')).not.toMatch(/p%40ss|tok-123|from-env/);

  const unset = await legwork(['run', 'job.ts'], { cwd });
  expect(unset).toMatchObject({
    status: 78,
    stderr: expect.stringContaining('Set the environment variable LEGWORK_PASSWORD'),
  });
  await legwork(['run', 'job.ts'], { cwd, env: { LEGWORK_PASSWORD: 'n/w', LEGWORK_SECRET: 'b', MY_KEY: 'c' } });
  expect(seen).toEqual(['rufus:n/w', 'b', 'c']);
});

test('the script waits for the work that a variable held, unless it was still going on', async () => {
  const cwd = scratch();
  const work = "const work = sleep(300).then(() => console.log('done')), never = new Promise(() => {})";
  await piped(
    [work, 'while (util.inspect(work).includes("pending") && !process.env.RUN) await sleep(10)', '.save job.ts'],
    { cwd },
  );
  expect(await legwork(['run', 'job.ts'], { cwd, env: { RUN: '1' } })).toMatchObject({ status: 0, stdout: 'done\n' });
});

test('a script from --demo starts the practice servers itself', async () => {
  const cwd = scratch();
  await piped(['console.log((await mailcheck(mailbox)).total)', '.save job.js'], { cwd, args: ['--demo'] });
  expect(await legwork(['run', 'job.js'], { cwd })).toMatchObject({ status: 0, stdout: '3\n' });
});

/** Saves these lines, in which `fail()` rejects soon and `settle()` outwaits it, and runs the script. */
async function savedAndRun(lines) {
  const cwd = scratch();
  const helpers = "const fail = () => sleep(20).then(() => { throw new Error('no') }), settle = () => sleep(100)";
  const session = await piped([helpers, ...lines, '.save job.js'], { cwd });
  const { status, stdout, stderr } = await legwork(['run', 'job.js'], { cwd });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const warnings = session.stderr.match(/(?<=^warning: ).*/gm) ?? [];
  return { stdout, warnings, script: readFileSync(join(cwd, 'job.js'), 'utf8') };
}

test.each([
  ['declared', ['const p = fail()', 'settle()']],
  ['declared under a name of the library', ['const head = fail()', 'await head']],
  ['declared just before saving', ['const p = fail()']],
  ['begun just before saving', ['void fail()']],
  ['assigned', ['let p', 'p = fail(); 0', 'settle()']],
  ['assigned and awaited for the user', ['let p', 'p = fail()', 'p.catch(String)']],
  ['awaited by the next line', ['const p = fail()', 'await p']],
  ['looked at, and then awaited', ['const p = fail()', 'typeof p', 'p']],
  ['chained', ['const p = fail()', 'const q = p.then(String)', 'settle()']],
  ['in an array', ['const all = [sleep(1), fail()]', 'await Promise.all(all)']],
  ['pushed', ['const all = []', 'all.push(fail())', 'await Promise.all(all)']],
  ['in an object', ['const o = { a: { p: fail() } }', 'await o.a.p']],
  ['in the result', ['[1, 2].map(() => fail())', 'await Promise.all(_)']],
  ['passed on', ['void String(fail())', 'settle()']],
  ['made in a callback', ['[1].forEach(async () => { await fail() })', 'settle()']],
  ['made by a timer', ['void setTimeout(() => fail())', 'settle()']],
  ['an exception in a timer', ['void setTimeout(() => fail().missing())', 'settle()']],
])('a line is left out whose failure was %s', async (_, lines) => {
  const { script, warnings } = await savedAndRun(lines);
  expect(script).not.toContain('fail()');
  expect(warnings[0]).toMatch(/^left out, because it.*: line [234]$/);
});

test('what needs a line that is left out goes too, and nothing else', async () => {
  const { stdout, warnings } = await savedAndRun([
    'const dir = fail(), n = 1',
    'settle()',
    'const m = n + 1',
    'console.log(m)',
    'console.log([3].map((n) => n)[0]); for (const m of [4]) console.log(m)',
    'const title = () => dir.title',
    "const dir = await { title: 'Staff' }",
    'console.log(title())',
    'const half = 1, way = await fail()',
    'console.log(half)',
  ]);
  expect(stdout).toBe('3\n4\nStaff\n');
  expect(warnings).toEqual([
    'left out, because it failed in the background: line 2',
    'left out, because it needs n from a line that is left out: line 4',
    'left out, because it needs m from a line that is left out: line 5',
    'left out, because it needs half from a line that is left out: line 11',
  ]);
});

test('a rejection that a later line handles is kept, however late', async () => {
  const { stdout, warnings } = await savedAndRun([
    'const all = [sleep(1), fail()], one = { p: fail() }',
    'settle()',
    'console.log((await Promise.allSettled(all)).map(({ status }) => status).join())',
    "console.log(await one.p.catch(() => 'caught'))",
  ]);
  expect({ stdout, warnings }).toEqual({ stdout: 'fulfilled,rejected\ncaught\n', warnings: [] });
});

test('the line that opened a connection is not blamed for a later call on it', async () => {
  const { stdout, warnings } = await savedAndRun([
    'const server = await listen({}, async (client) => { await client.readLine() })',
    'const client = await connect({ port: server.port })',
    "void client.ask('bye')",
    "console.log('kept')",
  ]);
  expect({ stdout, warnings }).toEqual({
    stdout: 'kept\n',
    warnings: ['left out, because it failed in the background: line 4'],
  });
});

test('work that is still going on is kept, with a warning', async () => {
  const { warnings } = await savedAndRun(['const never = new Promise(() => {})']);
  expect(warnings).toEqual(['kept, though it is still running and may yet fail: line 2']);
});
