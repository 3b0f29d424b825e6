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
    env: base,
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
  expect({ installed: existsSync(unit), calls: calls() }).toEqual({ installed: false, calls: [] });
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
  expect({ unit: readFileSync(unit, 'utf8'), calls: calls() }).toEqual({ unit: '[Service]\n', calls: [] });
});

test('an install that systemd refuses leaves nothing behind', async () => {
  const { service, folder } = machine();
  const args = ['install', 'job', '--system', '--unit-folder', folder, '--', 'true'];
  const { status, stderr } = await service(args, { FAIL: 'enable', COMPLAINT: 'Access denied' });
  expect({ status, installed: existsSync(join(folder, 'job.service')) }).toEqual({ status: 77, installed: false });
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

const startedAgo = (seconds) =>
  `ExecMainStartTimestampMonotonic=${process.hrtime.bigint() / 1000n - BigInt(seconds * 1e6)}`;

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
  [
    'status',
    'ActiveState=activating\\nSubState=auto-restart\\nResult=signal',
    3,
    'job: crashing (not enabled, failed: signal, waiting',
  ],
  ['status', 'ActiveState=activating\\nSubState=auto-restart-queued', 3, 'job: crashing'],
  ['status', 'ActiveState=activating\\nSubState=start', 0, 'job: starting'],
  ['status', `ActiveState=active\\nNRestarts=7\\n${startedAgo(0)}`, 3, 'job: crashing (not enabled, 7 restarts)'],
  ['status', `ActiveState=active\\nNRestarts=7\\n${startedAgo(61)}`, 0, 'job: running (not enabled, 7 restarts)'],
  ['status', `ActiveState=active\\nNRestarts=1\\n${startedAgo(0)}`, 0, 'job: running (not enabled, 1 restart)'],
  ['reload', 'ActiveState=active\\nStatusText=', 78, 'no handler for SIGHUP'],
  ['reload', 'ActiveState=active\\nStatusText=running', 0, /^$/],
  ['reload', 'ActiveState=active\\nStatusText=\\nExecReload={ argv[]=/usr/sbin/nginx -s reload }', 0, /^$/],
  ['continue', 'ActiveState=activating\\nSubState=auto-restart', 78, 'waits to be restarted'],
  ['start', 'LoadState=not-found', 78, 'no user service "job"'],
  ['pause', 'ActiveState=active\\nStatusText=', 78, 'Cannot pause'],
])('%s with %s', async (action, PROPERTIES, expected, text) => {
  const { status, stdout, stderr } = await machine().service([action, 'job'], { PROPERTIES });
  expect(stdout + stderr).toMatch(text);
  expect(status).toBe(expected);
});

test('no flag is taken for an unknown option', async () => {
  const { service, folder } = machine();
  const common = ['job', '--user', '--timeout', '30'];
  const where = ['--unit-folder', folder];
  const install = ['install', ...common, ...where, '--replace', '--manager', 'systemd', '--description', 'A job'];
  install.push('--cwd', folder, '--env', 'A=b', '--stop-timeout', '5');
  for (const args of [
    [...install, '--print', '--', 'true'],
    [...install, '--', 'true'],
    ['start', ...common],
    ['status', ...common, '--json'],
    ['remove', ...common, ...where],
  ]) {
    const { status, stderr } = await service(args, { PROPERTIES: 'ActiveState=active' });
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringContaining('has no option') });
  }
});

test('each call warns once of an unknown option, and its failure shows the caller', async () => {
  const { folder, env } = machine();
  const code = `
    const calls = [
      () => installService('job', ['true'], { scop: 'user', unitFolder: '${folder}' }),
      () => removeService('absent', { scop: 'user' }),
      () => controlService('job', 'start', { scop: 'user' }),
      () => serviceStatus('job', { scop: 'user', signal: AbortSignal.abort() }),
    ];
    for (const call of [...calls, ...calls]) {
      await call().catch((error) => console.log(/-e:[3-6]:/.test(error.stack)));
    }
    serviceDefinition('job', ['true'], { scop: 'user' });
    await runService({ run() {}, evry: 5 }).stop();`;
  const { stdout, stderr } = await legwork(['-e', code], {
    env: { ...env, FAIL: 'enable', PROPERTIES: 'LoadState=not-found' },
  });
  expect(stdout).toBe('true\n'.repeat(8));
  expect(stderr.trimEnd().split('\n')).toEqual([
    ...['installService', 'removeService', 'controlService', 'serviceStatus', 'serviceDefinition'].map(
      (call) => `warning: ${call} has no option "scop", so it is ignored; the nearest is "scope"`,
    ),
    'warning: runService has no option "evry", so it is ignored; the nearest is "every"',
  ]);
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
