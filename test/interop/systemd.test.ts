// legwork service, under a running systemd.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startSystemd } from '../lab/systemd.mjs';
import { LEGWORK, legwork, run, scratch } from '../support/run.js';

let systemd;
beforeAll(async () => {
  systemd = await startSystemd();
});
afterAll(() => systemd?.stop());

const soon = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const service = (...args) => legwork(['service', ...args], { env: systemd.env });
const systemctl = (...args) => run('systemctl', ['--user', ...args], { env: systemd.env });
const statusOf = async (name) => JSON.parse((await service('status', name, '--json')).stdout);

/** Installs and starts a script, which can `note(text)`, and waits for its first note. `settings` override the unit's. */
async function started(name, code, { wrapper = [], settings = 'RestartSec=0.2' } = {}) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'job.js'), `const note = (text) => fs.appendFileSync('notes', text + '\\n'); ${code}`);
  mkdirSync(join(systemd.units, `${name}.service.d`));
  writeFileSync(join(systemd.units, `${name}.service.d/test.conf`), `[Service]\n${settings}\n`);
  const command = [...wrapper, process.execPath, LEGWORK, 'run', 'job.js'];
  expect(await service('install', name, '--cwd', cwd, '--', ...command)).toMatchObject({ status: 0 });
  expect(await service('start', name)).toMatchObject({ status: 0, stderr: '' });
  const notes = () => readFileSync(join(cwd, 'notes'), 'utf8');
  await soon(notes);
  return notes;
}

const PLAIN_JOB = `note('up'); setInterval(() => {}, 1000)`;
const LOOP_JOB = `runService({ run: () => note('run'), onReload: () => note('reload'), onStop: () => note('stop') })`;

test('a job on runService pauses, reloads, continues, stops and is removed', async () => {
  const notes = await started('loop', LOOP_JOB);
  await soon(async () => expect((await systemctl('show', 'loop')).stdout).toContain('StatusText=running'));
  const { pid } = await statusOf('loop');
  for (const [action, state] of [
    ['pause', 'paused'],
    ['reload', 'paused'],
    ['continue', 'running'],
  ]) {
    expect(await service(action, 'loop')).toMatchObject({ status: 0, stderr: '' });
    await soon(async () => expect(await statusOf('loop')).toMatchObject({ state, pid, enabled: true }));
  }
  await service('stop', 'loop');
  expect(notes()).toBe('run\nreload\nstop\n');
  expect(await service('status', 'loop')).toMatchObject({ status: 3, stdout: 'loop: stopped (enabled)\n' });
  expect(await service('remove', 'loop')).toMatchObject({ status: 0 });
  expect(existsSync(join(systemd.units, 'loop.service'))).toBe(false);
});

test.each([
  ['plain', PLAIN_JOB, {}],
  ['wrapped', LOOP_JOB, { wrapper: ['sh', '-c', '"$@"; exit', 'sh'] }],
  ['released', PLAIN_JOB, { settings: 'ExecReload=\nExecReload=/bin/sh -c "kill -HUP $$MAINPID"' }],
])('reload and pause leave the %s job, which has no handler, running', async (name, code, options) => {
  await started(name, code, options);
  const before = await statusOf(name);
  expect(await service('reload', name)).toMatchObject({ status: 78, stderr: expect.stringContaining('no handler') });
  expect(await service('pause', name)).toMatchObject({ status: 78 });
  expect(await statusOf(name)).toMatchObject({ state: 'running', pid: before.pid, restarts: 0 });
});

test("systemctl's own reload spares a job with no handler, and one that dies of SIGHUP comes back", async () => {
  const notes = await started('direct', PLAIN_JOB);
  const { pid } = await statusOf('direct');
  expect((await systemctl('reload', 'direct')).status).toBe(1);
  expect(await statusOf('direct')).toMatchObject({ state: 'running', pid });
  process.kill(pid, 'SIGHUP');
  await soon(() => expect(notes()).toBe('up\nup\n'));
});

test('a job with a handler of its own is reloaded', async () => {
  const notes = await started('own', `process.on('SIGHUP', () => note('reload')); ${PLAIN_JOB}`);
  expect(await service('reload', 'own')).toMatchObject({ status: 0, stderr: '' });
  await soon(() => expect(notes()).toBe('up\nreload\n'));
});

test('status fails while a job waits to be restarted', async () => {
  await started('down', `note('up'); process.exit(1)`, { settings: 'RestartSec=600' });
  const stdout = 'down: crashing (enabled, failed: exit status 1, waiting to be restarted)\n';
  await soon(async () => expect(await service('status', 'down')).toMatchObject({ status: 3, stdout }));
});

test('status fails between two crashes too, until the job is started afresh', async () => {
  const upForTheThirdTime = `fs.readFileSync('notes', 'utf8').split('up').length > 3`;
  const notes = await started('flaky', `${PLAIN_JOB}; if (!(${upForTheThirdTime})) process.exit(1)`);
  await soon(() => expect(notes()).toBe('up\n'.repeat(3)));
  const stdout = expect.stringMatching(/^flaky: crashing \(pid \d+, enabled, 2 restarts\)/);
  expect(await service('status', 'flaky')).toMatchObject({ status: 3, stdout });
  await service('stop', 'flaky');
  await service('start', 'flaky');
  expect(await service('status', 'flaky')).toMatchObject({ status: 0 });
});
