// legwork service, against a stand-in for systemctl that records its calls.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LegworkError } from '../../src/core/index.js';
import { serviceDefinition } from '../../src/service/index.js';
import { legwork, scratch } from '../support/run.js';

const SYSTEMCTL = `#!/bin/sh
case "$*" in
  *" show "*) printf '%b' "$PROPERTIES"; exit ;;
esac
echo "$*" | sed 's/--no-ask-password //' >> "$(dirname "$0")/calls"
case "$*" in *" $FAIL "*) echo "$COMPLAINT" >&2; exit 1 ;; esac
`;

function machine() {
  const folder = scratch();
  writeFileSync(join(folder, 'systemctl'), SYSTEMCTL, { mode: 0o755 });
  writeFileSync(join(folder, 'calls'), '');
  const base = { PATH: `${folder}:${process.env.PATH}`, XDG_CONFIG_HOME: folder, FAIL: 'nothing', PROPERTIES: '' };
  return {
    folder,
    unit: join(folder, 'systemd/user/job.service'),
    calls: () => readFileSync(join(folder, 'calls'), 'utf8').split('\n').filter(Boolean),
    service: (args, env = {}) => legwork(['service', ...args], { env: { ...base, ...env } }),
  };
}

test('installs what --print shows, replaces only when asked, and removes', async () => {
  const { service, unit, calls } = machine();
  const command = ['--', 'sh', '-c', 'echo "$1" 100%', '--system'];
  const printed = await service(['install', 'job', '--print', ...command]);
  expect(printed.stdout).toMatch(/^ExecStart=\/.*\/sh -c "echo \\"\$\$1\\" 100%%" --system$/m);
  expect([existsSync(unit), calls()]).toEqual([false, []]);
  expect((await service(['install', 'job', ...command])).status).toBe(0);
  expect(readFileSync(unit, 'utf8')).toBe(printed.stdout);
  expect((await service(['install', 'job', '--', 'true'])).stderr).toMatch('--replace');
  expect((await service(['remove', 'job'])).status).toBe(0);
  expect(existsSync(unit)).toBe(false);
  expect(calls()).toEqual(
    ['daemon-reload', 'enable job.service', 'disable --now job.service', 'daemon-reload'].map(
      (call) => `--user ${call}`,
    ),
  );
});

test("never replaces, removes or hides another's unit", async () => {
  const { service, unit, folder, calls } = machine();
  mkdirSync(join(unit, '..'), { recursive: true });
  writeFileSync(unit, '[Service]\n');
  const results = await Promise.all([
    service(['install', 'job', '--replace', '--', 'true']),
    service(['remove', 'job']),
    service(['install', 'cron', '--', 'true'], { PROPERTIES: `FragmentPath=${join(folder, 'calls')}` }),
  ]);
  expect(results.map(({ status }) => status)).toEqual([78, 78, 78]);
  expect([readFileSync(unit, 'utf8'), calls()]).toEqual(['[Service]\n', []]);
});

test('an install that systemd refuses leaves nothing behind', async () => {
  const { service, folder } = machine();
  const args = ['install', 'job', '--system', '--unit-folder', folder, '--', 'true'];
  const { status, stderr } = await service(args, { FAIL: 'enable', COMPLAINT: 'Access denied' });
  expect([status, existsSync(join(folder, 'job.service'))]).toEqual([77, false]);
  expect(stderr).toMatch(/Access denied.*as root/);
});

test('start, pause, continue and stop reach systemd', async () => {
  const { service, calls } = machine();
  const PROPERTIES = 'ActiveState=active\\nStatusText=running';
  for (const action of ['start', 'pause', 'continue', 'stop'])
    await service([action, 'job', '--system'], { PROPERTIES });
  const signal = (name) => `kill --kill-who=main --signal=${name}`;
  expect(calls()).toEqual(['start', signal('SIGTSTP'), signal('SIGCONT'), 'stop'].map((call) => `${call} job.service`));
});

test.each([
  [
    'status',
    'ActiveState=active\\nStatusText=paused\\nMainPID=42\\nUnitFileState=enabled',
    0,
    'job: paused (pid 42, enabled)',
  ],
  [
    'status',
    'ActiveState=failed\\nResult=exit-code\\nExecMainStatus=77',
    3,
    'stopped (not enabled, failed: exit status 77)',
  ],
  ['start', 'LoadState=not-found', 78, 'no user service "job"'],
  ['pause', 'ActiveState=active\\nStatusText=', 78, 'Cannot pause'],
])('%s with %s', async (action, PROPERTIES, expected, text) => {
  const { status, stdout, stderr } = await machine().service([action, 'job'], { PROPERTIES });
  expect(stdout + stderr).toMatch(text);
  expect(status).toBe(expected);
});

test('WinSW gets a Windows command line in which nothing is expanded', () => {
  const text = serviceDefinition('job', ['C:\\node.exe', 'a b\\', 'say \\"hi"', '%PATH%', '', 'c\\d<'], {
    manager: 'winsw',
  });
  expect(/<arguments>(.*)</.exec(text)[1].replaceAll('&quot;', '"')).toBe(
    String.raw`"a b\\" "say \\\"hi\"" %LEGWORK_PERCENT%PATH%LEGWORK_PERCENT% "" c\d&lt;`,
  );
  expect(text).toMatch('<env name="LEGWORK_PERCENT" value="%"/>');
});

test.each([
  ['../job', ['true'], {}],
  ['*', ['true'], {}],
  ['job', [], {}],
  ['job', 'true', {}],
  ['job', ['true', 'a\0b'], {}],
  ['job', ['true'], { description: 'two\nlines' }],
  ['job', ['true'], { env: { 'A B': '' } }],
  ['job', ['true'], { runAs: 'rufus' }],
  ['job', ['true', '\x01'], { manager: 'launchd' }],
])('refuses %j %j %j', (name, command, options) => {
  expect(() => serviceDefinition(name, command, options)).toThrow(LegworkError);
});
