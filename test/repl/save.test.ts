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
  expect([unset.status, unset.stderr]).toEqual([
    78,
    expect.stringContaining('Set the environment variable LEGWORK_PASSWORD'),
  ]);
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
