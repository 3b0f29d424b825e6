// The life cycle in real processes, driven by real signals.
import { expect, test, vi } from 'vitest';
import { ROOT, run } from '../support/run.js';
import { inTerminal } from '../support/terminal.js';

const script = (code) => ['--input-type=module', '-e', `import { runService } from 'legwork/service'; ${code}`];

function service(code) {
  const ended = run(process.execPath, script(code), { cwd: ROOT });
  let output = '';
  ended.child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  const after = async (pattern, signal) => {
    await vi.waitFor(() => expect(output).toMatch(pattern), { timeout: 30_000, interval: 10 });
    ended.child.kill(signal);
  };
  return { ended, after };
}

test('signals pause, reload, continue and stop it', async () => {
  const { ended, after } = service(
    `runService({ every: 10, run: () => console.log('run'), onState: console.log, onReload: () => console.log('reload') })`,
  );
  await after(/run\n/, 'SIGTSTP');
  await after(/paused/, 'SIGHUP');
  await after(/reload/, 'SIGCONT');
  await after(/reload\nrunning\nrun\n/, 'SIGTERM');
  const { status, stdout } = await ended;
  expect(
    stdout
      .replace(/(run\n)+/g, 'run\n')
      .trim()
      .split('\n')
      .join(' '),
  ).toBe('starting running run paused reload running run stopping stopped');
  expect(status).toBe(0);
});

test('one signal stops any number of services', async () => {
  const { ended, after } = service(
    `for (let n = 0; n < 20; n++) runService({ run: () => console.log('run'), onStop: () => console.log('stop') })`,
  );
  await after(/(run\n){20}/, 'SIGINT');
  expect(await ended).toMatchObject({ status: 0, stderr: '', stdout: 'run\n'.repeat(20) + 'stop\n'.repeat(20) });
});

const stubborn = (stopTimeout) =>
  `runService({ stopTimeout: ${stopTimeout}, onState: console.log, run: () => new Promise(() => setInterval(() => {}, 50)) })`;

test('a job that will not stop cannot keep the process alive', async () => {
  const { ended, after } = service(stubborn(100));
  await after(/running/, 'SIGTERM');
  expect(await ended).toMatchObject({
    status: 75,
    stderr: expect.stringMatching(/^The service failed: .*grace period.*\n$/),
  });
});

test('a second SIGINT does not wait', async () => {
  const { ended, after } = service(stubborn(600_000));
  await after(/running/, 'SIGINT');
  await after(/stopping/, 'SIGINT');
  expect((await ended).status).toBe(130);
});

test('a failure that nobody awaits is one line and an exit status', async () => {
  const { ended } = service(`runService({ run: ({ stop }) => stop(new Error('no more')) })`);
  expect(await ended).toMatchObject({ status: 1, stderr: 'The service failed: no more\n' });
});

test('with processSignals off, a signal has its usual effect', async () => {
  const { ended, after } = service(`runService({ processSignals: false, run: () => console.log('run') })`);
  await after(/run/, 'SIGTERM');
  expect((await ended).signal).toBe('SIGTERM');
});

test('on a terminal, Ctrl-C stops it in good order', async () => {
  const terminal = inTerminal(script('runService({ run() {}, onState: console.log })'), { cwd: ROOT });
  await terminal.shows(/running/);
  terminal.type('\x03');
  await terminal.shows(/stopped/);
  expect(await terminal.exited).toBe(0);
});
