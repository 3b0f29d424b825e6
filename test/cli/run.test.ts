import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freePorts } from '../lab/daemon.mjs';
import { LEGWORK, legwork, run, scratch } from '../support/run.ts';

function folderWith(files) {
  const cwd = scratch();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text, { mode: 0o755 });
  return cwd;
}

test('a script has the scope, its arguments, TypeScript and legwork without an install', async () => {
  const cwd = folderWith({
    'job.ts': `import { Table as T, TableRecord } from 'legwork';
      import { twice } from './util.js';
      const rows: TableRecord[] = [{ n: twice(2) }];
      await using top = { [Symbol.asyncDispose]: async () => console.log('last') };
      function inner() {
        using a = { [Symbol.dispose]: () => console.log('a') }, b = { [Symbol.dispose]: () => console.log('b') }
        return T === Table
      }
      console.log(inner(), T.from(rows).column('n'), process.argv.slice(2));
      process.exitCode = 3;`,
    'util.ts': 'export const twice = (n: number): number => n * 2;',
  });
  expect(await legwork(['run', 'job.ts', '--help', '-e', '--', 'x'], { cwd })).toMatchObject({
    stdout: "b\na\ntrue [ 4 ] [ '--help', '-e', '--', 'x' ]\nlast\n",
    stderr: '',
    status: 3,
  });
});

test.each(['-S legwork run', 'legwork'])('#!/usr/bin/env %s works', async (command) => {
  const cwd = folderWith({ job: `#!/usr/bin/env ${command}\nconsole.log(RC_OK as number, process.argv[2])` });
  symlinkSync(LEGWORK, join(cwd, 'legwork'));
  const { stdout } = await run('./job', ['-v'], { cwd, env: { PATH: `${cwd}:${process.env.PATH}` } });
  expect(stdout).toBe('200 -v\n');
});

const TYPES = 'interface A {\n  a: 1;\n}\n';

test.each([
  ['a throw', `${TYPES}throw new RangeError('no')`, 1, /^job.ts:4: RangeError: no$/],
  [
    'a refusal',
    `${TYPES}async function main() {\n  await connect(process.argv[2]);\n}\nmain();`,
    69,
    /^job.ts:5: CONNECT: /,
  ],
  ['a call with no await', `${TYPES}connect(process.argv[2]).then(console.log)`, 69, /^job.ts:4: CONNECT: /],
  [
    'a namespace',
    `namespace T { export type A = 1 }\nlet a\nnamespace N {\n  const b = 1\n}`,
    1,
    /^job.ts:3: .*namespace/,
  ],
  ['a late throw', `${TYPES}setInterval(() => null.x)`, 1, /^job.ts:4: TypeError/],
  ['bad syntax', `${TYPES}let b: = 1`, 1, /^job.ts:4: SyntaxError/],
  ['bad syntax in an import', "import './broken.ts'", 1, /^broken.ts:2: SyntaxError/],
  ['an endless wait', 'await new Promise(() => {})', 13, /^job.ts:1: .*nothing will settle$/],
])('%s is one line that points into the script', async (_, source, status, line) => {
  const cwd = folderWith({ 'job.ts': source, 'broken.ts': '\nlet = = 1' });
  const result = await legwork(['run', 'job.ts', `127.0.0.1:${await freePorts(1)}`], { cwd });
  expect({ status: result.status, message: result.stderr.replace('legwork: ', '').trimEnd() }).toEqual({
    status: status,
    message: expect.stringMatching(line),
  });
});

test('-e runs code in the same way', async () => {
  const code = 'const n: number = await Promise.resolve(RC_OK); console.log(n, process.argv[2]);\nnope()';
  expect(await legwork(['-e', code, 'x'])).toMatchObject({
    stdout: '200 x\n',
    stderr: 'legwork: -e:2: ReferenceError: nope is not defined\n',
    status: 1,
  });
});

test('a service in a script takes the signals', async () => {
  const job = legwork([
    '-e',
    "runService({ every: 1e6, run: () => console.log('up'), onStop: () => console.log('down') })",
  ]);
  job.child.stdout.once('data', () => job.child.kill('SIGTERM'));
  expect(await job).toMatchObject({ stdout: 'up\ndown\n', status: 0 });
});

test('a missing script and a mistyped command are explained', async () => {
  expect(await legwork(['run', 'absent.ts'])).toMatchObject({
    status: 65,
    stderr: expect.stringContaining('Cannot read absent.ts'),
  });
  expect(await legwork(['tlak'])).toMatchObject({ status: 64, stderr: expect.stringContaining('Did you mean talk?') });
  expect((await legwork(['--help'])).stdout).toMatch(/Examples:\n {2}legwork --demo/);
});
