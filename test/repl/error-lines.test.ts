// Every failure leads to the user's own line.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { legwork, scratch } from '../support/run.ts';
import { openRepl, piped, socketServer } from './support.ts';

function folderWith(files) {
  const cwd = scratch();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

test.each([
  ['job.ts', 'null.x'],
  ['job.ts', "throw 'text'"],
  ['job.ts', 'const x = = 1'],
  ['job.ts', "await fs.promises.readFile('absent')"],
  ['job.ts', "void fs.promises.readFile('absent')"],
  ['job.ts', "const later = get('http://ADDRESS/', { timeout: 50, retries: 0 })"],
  ['job.ts', "for await (const line of fs.createReadStream('absent')) {}"],
  ['job.ts', "import './absent.js'"],
  ['job.ts', "import x from 'absent-package'; x"],
  ['job.ts', "import { absent } from 'legwork'; absent"],
  ['my job (2).js', 'setTimeout(() => null.x)'],
  ['my job (2).cjs', 'null.x'],
  ['job.cjs', 'const x = = 1'],
])('%s: %s', async (name, code) => {
  const { address } = await socketServer(() => {});
  const cwd = folderWith({ [name]: `// A job.\nconst one = 1;\n${code.replace('ADDRESS', address)};\nvoid one;\n` });
  const { stderr } = await legwork(['run', name], { cwd });
  expect(stderr.split(': ')[1], stderr).toBe(`${name}:3`);
});

test('piped lines: within an entry, and in an earlier entry or a file', async () => {
  const cwd = folderWith({
    'util.ts': 'type T = 1;\nexport const broken = () => null.x;',
    'loaded.ts':
      "import os from 'node:os';\nfor (const n of [1]) await n;\nfunction f() {\n}\nnull.x;\nfunction g() {\n}",
  });
  const { stderr } = await piped(
    [
      'function late() {\n  return null.x\n}',
      'late()',
      "{\n  await sleep(1)\n  await fs.promises.readFile('absent')\n}",
      "if (true) {\n  throw 'text'\n}",
      "import { broken } from './util.ts'",
      'broken()',
      '.load loaded.ts',
      "const p = fs.promises.readFile('absent')",
      'sleep(200)',
    ],
    { cwd },
  );
  expect(stderr.match(/(?<=^legwork: ).*?(?=: )/gm)).toEqual([
    'line 4, from line 2',
    'line 7',
    'line 10',
    'line 13, from util.ts:2',
    'line 14, from loaded.ts:5',
    'in the background, from line 15',
  ]);
});

test('the prompt quotes the line, without its secrets, unless it is the one just typed', async () => {
  const repl = await openRepl();
  expect(await repl.enter('null.x')).toMatch(/^TypeError: [^\n]*$/);
  await repl.enter("function late() {\r  return null.x({ password: 'hunter2' })\r}");
  expect(await repl.enter('late()')).toMatch(/^TypeError: .*\n {2}at return null\.x\(\{ password: '\*+' \}\)$/);
  expect(await repl.enter('[1,\r2 +* 3]')).toMatch(/SyntaxError: .*\n {2}at 2 \+\* 3\]$/);
});
