import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { peer } from '../support/peer.js';
import { legwork, mailcheckCommand, ROOT, run, scratch } from '../support/run.js';

/** A folder with these files, in which `legwork` is installed. Its name needs escaping in a URL and in a pattern. */
function project(files) {
  const folder = join(scratch(), 'my jobs (old)');
  const installed = join(folder, 'node_modules/legwork');
  fs.mkdirSync(installed, { recursive: true });
  for (const name of ['dist', 'package.json']) fs.cpSync(join(ROOT, name), join(installed, name), { recursive: true });
  for (const name of ['src', 'node_modules']) fs.symlinkSync(join(ROOT, name), join(installed, name));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(folder, name), text);
  return folder;
}

/** The source text at each TypeScript place that a stack names, from that column to the end of the line. */
function sourceAtFrames(stack) {
  return [...stack.matchAll(/ at (?:async )?(?:[^/]* \()?(\/.*\.ts):(\d+):(\d+)/g)].map(([, file, line, column]) =>
    fs
      .readFileSync(file, 'utf8')
      .split('\n')
      [line - 1].slice(column - 1),
  );
}

const BUILT_FRAME = /\/dist\/(src|repl)\/.*js:\d+/;
const RAISED = expect.stringMatching(/^new \w*Error\(/);
const badPort = `import { connect } from 'legwork';
async function myOwnStep() {
  await connect({ host: '127.0.0.1', port: -1 });
}`;

describe('a LegworkError names the TypeScript line that raised it', () => {
  test.each([[[]], [['--enable-source-maps']]])('in a program run by node %j', async (flags) => {
    const cwd = project({ 'job.mjs': `${badPort}\nawait myOwnStep();` });
    const { stderr } = await run(process.execPath, [...flags, 'job.mjs'], { cwd });
    expect(sourceAtFrames(stderr)[0]).toEqual(RAISED);
    expect(stderr).toMatch(/myOwnStep .*job\.mjs:3:/);
    expect(stderr).not.toMatch(BUILT_FRAME);
  });

  test('in legwork run', async () => {
    const code = `${badPort}\nawait myOwnStep().catch((error) => console.log(error.stack));\nawait myOwnStep();`;
    const cwd = project({ 'job.ts': code });
    const { stdout, stderr } = await legwork(['run', '--stack', 'job.ts'], { cwd });
    for (const stack of [stdout, stderr]) {
      expect(sourceAtFrames(stack)[0]).toEqual(RAISED);
      expect(stack).not.toMatch(BUILT_FRAME);
    }
  });

  test('and the line of the script, when a request times out', async () => {
    const { port } = await peer(() => {});
    const code = `import { get } from 'legwork';
      const fetchPrices = () => get('http://127.0.0.1:${port}/', { timeout: 200 });
      await fetchPrices().catch((error) => console.log(error.code, error.stack));`;
    const { stdout } = await run(process.execPath, ['job.mjs'], { cwd: project({ 'job.mjs': code }) });
    expect(stdout).toMatch(/^TIMEOUT .*\/src\/http\/\S+\.ts:\d+.*fetchPrices .*job\.mjs:2:/s);
    expect(stdout).not.toMatch(BUILT_FRAME);
  });
});

test('no map is read until a stack is, a stack can be assigned, and missing maps do no harm', async () => {
  const code = `import fs from 'node:fs';
    const { readFileSync } = fs;
    let mapsRead = 0;
    fs.readFileSync = (file, ...rest) => {
      if (!String(file).endsWith('.map')) return readFileSync(file, ...rest);
      mapsRead++;
      throw new Error('gone');
    };
    const error = await (await import('legwork')).connect({ host: '127.0.0.1', port: -1 }).catch((error) => error);
    const readBefore = mapsRead;
    const { stack } = error;
    error.stack = 'mine';
    console.log(JSON.stringify({ readBefore, triedAfter: mapsRead > 0, stack, assigned: error.stack }));`;
  const { stdout } = await run(process.execPath, ['job.mjs'], { cwd: project({ 'job.mjs': code }) });
  expect(JSON.parse(stdout)).toEqual({
    readBefore: 0,
    triedAfter: true,
    stack: expect.stringMatching(BUILT_FRAME),
    assigned: 'mine',
  });
});

describe.each([
  ['legwork tally', (options) => legwork(['tally', 'a', '--format', 'json'], { ...options, input: 'a,b\n1,2\n' })],
  ['legwork mail', (options) => legwork(['mail', '--help'], options)],
  ['mailcheck', (options) => mailcheckCommand(['--json', 'mbox'], options)],
])('a fault in %s', (_, command) => {
  function withFault(fault, LEGWORK_STACK) {
    const cwd = scratch();
    fs.writeFileSync(join(cwd, 'mbox'), '');
    fs.writeFileSync(join(cwd, 'fault.cjs'), `process.stdout.write = () => { ${fault} };`);
    return command({ cwd, env: { NODE_OPTIONS: '--require ./fault.cjs', LEGWORK_STACK } });
  }
  const fault = "throw new TypeError('made up', { cause: new RangeError('hunter2') })";

  test.each([fault, `process.nextTick(() => { ${fault} }); return true`])(
    'says how to see its stack: %s',
    async (code) => {
      expect(await withFault(code, '')).toMatchObject({
        status: 70,
        stderr: expect.stringMatching(/^\w+: .*made up \(a fault in Legwork itself; .* LEGWORK_STACK=1 .*\)\n$/),
      });
    },
  );

  test('shows the TypeScript lines when asked in that way', async () => {
    const { status, stderr } = await withFault(`Error.stackTraceLimit = 30; ${fault}`, '1');
    expect(status).toBe(70);
    expect(sourceAtFrames(stderr)).toContainEqual(expect.stringMatching(/write|parseAsync/));
    expect(stderr).toContain('caused by RangeError');
    expect(stderr).not.toMatch(BUILT_FRAME);
    expect(stderr).not.toContain('hunter2');
  });
});
