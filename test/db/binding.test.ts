// What happens when the optional binding is missing, broken, or crashes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { legwork, scratch } from '../support/run.js';

function withBinding(code, flags = []) {
  const folder = scratch();
  if (code) {
    mkdirSync(join(folder, 'odbc'));
    writeFileSync(join(folder, 'odbc/index.js'), code);
  }
  return legwork(['sql', 'site', 'select 1', ...flags], { env: { NODE_PATH: folder, ODBCSYSINI: folder } });
}

test.each([
  ['is not installed', undefined],
  ['did not load (libodbc.so.2: no such file)', 'throw new Error("libodbc.so.2: no such file")'],
])('says what to install when odbc %s', async (problem, code) => {
  const { status, stderr } = await withBinding(code);
  expect(stderr).toContain(problem);
  expect(stderr).toMatch(/^legwork: .*unixodbc-dev.*npm install odbc.*\n$/);
  expect(status).toBe(78);
});

test('a crash in the driver is an error of ours', async () => {
  const { status, stderr } = await withBinding(
    'exports.connect = async () => ({ query: () => process.kill(process.pid, "SIGKILL") })',
  );
  expect({ status, stderr }).toEqual({
    status: 69,
    stderr: expect.stringContaining("the driver's process ended (SIGKILL)"),
  });
});

test('a driver that blocks for ever is left behind at the timeout', async () => {
  const block = 'exports.connect = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)';
  expect((await withBinding(block, ['--timeout', '0.2'])).status).toBe(75);
});

test.each([[['sql']], [['sql', 'site']], [['sql', 'site', '--tables', '--into', 't']]])(
  '%j is a usage error',
  async (args) => {
    expect((await legwork(args)).status).toBe(64);
  },
);
