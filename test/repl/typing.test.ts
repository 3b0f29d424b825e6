// What is typed key by key, with time for a hint to show, is what runs. LEGWORK_TEST_NODE names another Node.js to try.
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openRepl } from './support.ts';

const KEYS = { left: '\x1b[D', right: '\x1b[C', up: '\x1b[A', home: '\x1b[H', end: '\x1b[F', backspace: '\x7f' };

async function openTypist(env = {}) {
  const repl = await openRepl({ node: process.env.LEGWORK_TEST_NODE, env });
  await repl.enter('0');
  const press = async (...keys) => {
    for (const key of keys) {
      repl.type(key);
      await delay(10);
    }
  };
  return { ...repl, press };
}

test.each([
  ['Enter', ['\r']],
  ['a line feed', ['\n']],
  ['End', [KEYS.end, '\r']],
  ['Home and End', [KEYS.home, KEYS.end, '\r']],
  ['Ctrl-A and Ctrl-E', ['\x01', '\x05', '\r']],
  ['Ctrl-F', ['\x06', '\r']],
  ['Alt-F', ['\x1bb', '\x1bf', '\x1bf', '\r']],
  ['a Right too many', [KEYS.left, KEYS.right, KEYS.right, KEYS.right, '\r']],
  ['Backspace', ['x', KEYS.backspace, '\r']],
  ['Ctrl-L', ['\x0c', '\r']],
])('%s leaves the hint out of the line', async (_, keys) => {
  const repl = await openTypist();
  await repl.press(...'const same = line => line');
  await repl.shows(/line => lineChart$/);
  await repl.press(...keys);
  await repl.shows(/line => line\nlegwork> ?$/);
  expect(await repl.enter('String(same)')).toBe("'line => line'");
});

test.each([
  ['with colours', {}],
  ['without colours', { NO_COLOR: '1' }],
])('each line of a function stays as typed, %s', async (_, env) => {
  const repl = await openTypist(env);
  await repl.press(...'function f(data) {\rreturn data\r}\r');
  await repl.shows(/\}\nlegwork> ?$/);
  await repl.press(...'.editor\rfunction g(data) {\rreturn data', KEYS.end, ...'\r}\r\x04');
  await repl.shows(/\}\n+legwork> ?$/);
  expect(await repl.enter('f(1) + g(2)')).toBe('3');
});

test('a line that is recalled or searched for runs as it was', async () => {
  const repl = await openTypist();
  expect(await repl.enter('typeof mirr')).toBe("'undefined'");
  for (const keys of [[KEYS.up], [KEYS.up, KEYS.right], ['\x12', ...'mirr'], ['\x12', ...'mirr', KEYS.end]]) {
    await repl.press(...keys);
    expect(await repl.enter('')).toBe("'undefined'");
  }
});

test('Tab, and Right while the hint shows, take it', async () => {
  const repl = await openTypist();
  for (const key of ['\t', KEYS.right]) {
    await repl.press(...'typeof mirr');
    await repl.shows(/typeof mirror\n'undefined'$/);
    await repl.press(key);
    expect(await repl.enter('')).toBe("'function'");
  }
});

test('a tab that ends one part of a long paste stays a tab', async () => {
  const repl = await openTypist();
  repl.type(`const rows = \`${'a\tb\r'.repeat(60)}mirr\t`);
  await repl.shows(/mirr(or)?$/);
  await repl.press('c`\r');
  await repl.shows(/legwork> ?$/);
  expect(await repl.enter('rows.slice(-6)')).toBe("'mirr\\tc'");
});
