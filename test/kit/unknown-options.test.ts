import { expect, test } from 'vitest';
import { runBlock } from './manual/run-block.js';

test('every exported call that takes options warns once of an unknown one, under its own name', async () => {
  // It runs as the manual's examples do, where it can reach only the test's own servers and files.
  const code = `import '${new URL('misspelt-options.mjs', import.meta.url)}';`;
  const { fault, stdout } = await runBlock({ language: 'js', code });
  expect(fault).toBeUndefined();

  const warnings = Object.entries(JSON.parse(stdout.split('\n').at(-1)));
  const isRight = ([call, lines]) => {
    const name = call.replace('.constructor', '').split('.').at(-1);
    return lines.length === 1 && new RegExp(String.raw`\b${name}(\(\))? has no option`).test(lines[0]);
  };
  expect(warnings.length).toBeGreaterThan(80);
  expect(Object.fromEntries(warnings.filter((each) => !isRight(each)))).toEqual({});
});
