import { describe, expect, test } from 'vitest';
import { peer } from '../support/peer.js';
import { BLOCKS, blocksIn, NOT_RUN, RUNNABLE } from './manual/blocks.js';
import { runBlock } from './manual/run-block.js';

test.each(RUNNABLE.filter(({ needsDatabase }) => !needsDatabase))('the example at $place runs', async (block) => {
  expect((await runBlock(block)).fault).toBeUndefined();
});

test('the examples are found, and each reason to leave one out is still needed', () => {
  const parts = BLOCKS.flatMap((block) => block.parts);
  expect(RUNNABLE.length).toBeGreaterThan(30);
  expect(NOT_RUN.filter(({ match }) => !parts.some((part) => match.test(part)))).toEqual([]);
});

describe('the runner', () => {
  const runFenced = (language, code) => runBlock(blocksIn('page.md', `\`\`\`${language}\n${code}\n\`\`\`\n`)[0]);
  const script = (code) => `import { get, runService, sleep } from 'legwork';\n${code}`;

  test.each([
    ['a throw', 'ts', script("await sleep(1); throw new Error('late');"), /Error: late/],
    ['an unknown option', 'ts', script('await sleep(1, { singal: 1 });'), /has no option "singal"/],
    [
      'a failed round',
      'ts',
      script("runService({ every: 60_000, run() { throw new Error('in a round'); } });"),
      /in a round/,
    ],
    ['a failure in a pipeline', 'sh', 'legwork tally Nothing staff.csv | cat\nlegwork --version', /status 65/],
    ['a program that might use the network', 'sh', 'curl --version', /curl: command not found/],
    ['a failure at the prompt', 'console', 'legwork> nothing()', /nothing is not defined/],
  ])('finds %s', async (_, language, code, fault) => {
    expect((await runFenced(language, code)).fault).toMatch(fault);
  });

  test('reaches its own servers by any name, and no other socket', async () => {
    let connections = 0;
    const other = await peer(() => connections++);
    const code = `console.log(await get('https://new.example/')); await get('http://127.0.0.1:${other.port}/');`;
    expect({ ...(await runFenced('ts', script(code))), connections }).toEqual({
      stdout: expect.stringContaining('Firefly'),
      fault: expect.stringContaining(`no server for port ${other.port}`),
      connections: 0,
    });
  });
});
