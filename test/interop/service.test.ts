// Definitions as systemd's own tools and Python's parsers read them, and the messages that systemd would get.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { serviceDefinition } from '../../src/service/index.js';
import { legwork, ROOT, run, scratch } from '../support/run.js';

const AWKWARD = [
  'a b',
  '',
  ' ',
  '"q"',
  "it's",
  '%h',
  '100%',
  '$HOME',
  '$' + '{HOME}',
  '$$',
  ';',
  '\\',
  'a\\',
  '#',
  'é😀',
  'a\nb\tc',
  '<&>',
];

/** Verifies a unit, and gives the words of its ExecStart as systemd holds them. */
async function verified(unit, scope = 'system') {
  const folder = scratch();
  const file = join(folder, 'job.service');
  writeFileSync(file, unit);
  const verify = (env) =>
    run('systemd-analyze', [`--${scope}`, 'verify', file], { env: { XDG_RUNTIME_DIR: folder, ...env } });
  expect(await verify({})).toMatchObject({ status: 0, stdout: '', stderr: '' });
  const { stdout: dump } = await verify({ SYSTEMD_LOG_LEVEL: 'debug' });
  const [, line] = /-> ExecStart:\n\s*Command Line: (.*)/.exec(dump);
  const unescaped = (word) => word.slice(1, -1).replace(/\\(.)/g, (_, next) => ({ n: '\n', t: '\t' })[next] ?? next);
  const words = line.match(/"(?:[^"\\]|\\.)*"|[^ ]+/g).map((word) => (word.startsWith('"') ? unescaped(word) : word));
  // Variables are expanded only as the command starts, and `$$` then gives `$`. Any other `$` would be a fault.
  return { dump, words: words.map((word) => word.replace(/\$\$?/g, (found) => (found === '$$' ? '$' : '<expanded>'))) };
}

test.each(['user', 'system'])('a %s unit verifies, with its arguments unchanged', async (scope) => {
  const flags = [`--${scope}`, '--env', 'NOTE=a "b" 5% $c', '--description', '100% sure', '--cwd', '/tmp/a b%'];
  const { stdout } = await legwork(['service', 'install', 'job', '--print', ...flags, '--', '/bin/echo', ...AWKWARD]);
  const { words, dump } = await verified(stdout, scope);
  expect(words).toEqual(['/bin/echo', ...AWKWARD]);
  for (const line of ['Environment: NOTE=a "b" 5% $c', 'Description: 100% sure', 'WorkingDirectory: /tmp/a b%']) {
    expect(dump).toContain(line);
  }
});

test('any arguments reach a real process, even through a program with an awkward name', async () => {
  const program = join(scratch(), `my $job's "100%"`);
  writeFileSync(program, `#!/bin/sh\nprintf '%s\\0' "$@"\n`, { mode: 0o755 });
  const args = fc.sample(fc.string({ unit: fc.constantFrom(...' \t\n"\'\\%$;{}#aé-'), maxLength: 8 }), 300);
  const [first, ...rest] = (await verified(serviceDefinition('job', [program, ...args], { scope: 'system' }))).words;
  expect((await run(first, rest)).stdout.split('\0').slice(0, -1)).toEqual(args);
});

test('the launchd plist and the WinSW definition parse', async () => {
  const parsed = async (manager, code) => {
    const { stdout: input } = await legwork([
      'service',
      'install',
      'job',
      '--print',
      '--manager',
      manager,
      '--',
      'prog',
      ...AWKWARD,
    ]);
    const imports = 'import sys, json, plistlib, xml.etree.ElementTree as tree';
    return JSON.parse((await run('python3', ['-c', `${imports}; print(json.dumps(${code}))`], { input })).stdout);
  };
  expect(await parsed('launchd', 'plistlib.loads(sys.stdin.buffer.read())')).toMatchObject({
    Label: 'job',
    ProgramArguments: ['prog', ...AWKWARD],
    KeepAlive: { SuccessfulExit: false },
  });
  expect(await parsed('winsw', '{e.tag: e.text for e in tree.parse(sys.stdin.buffer).getroot()}')).toMatchObject({
    id: 'job',
    executable: 'prog',
    arguments: expect.stringContaining('"a\nb\tc" <&>'),
  });
});

test('a service reports its state and asks for time, through systemd-notify', async () => {
  const socket = join(scratch(), 'notify');
  const listener = `import socket, sys
s = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM); s.bind(sys.argv[1]); print('ready', flush=True)
while True: print(s.recv(999).decode(), flush=True)`;
  const { stdout } = run('python3', ['-c', listener, socket]).child;
  let heard = '';
  await once(
    stdout.on('data', (chunk) => {
      heard += chunk;
    }),
    'data',
  );
  const hears = (text) => vi.waitFor(() => expect(heard).toContain(text), { timeout: 30_000 });
  const code = `import { runService } from 'legwork/service'; runService({ run() {}, onStop: (job) => job.extendStop(200_000) })`;
  const service = run(process.execPath, ['--input-type=module', '-e', code], {
    cwd: ROOT,
    env: { NOTIFY_SOCKET: socket },
  });
  await hears('STATUS=running');
  service.child.kill('SIGTSTP');
  await hears('STATUS=paused');
  service.child.kill('SIGTERM');
  await hears('EXTEND_TIMEOUT_USEC=205000000');
  expect((await service).status).toBe(0);
});
