import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../support/run.js';

const read = (path) => fs.readFileSync(join(ROOT, path), 'utf8');
const quotedIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, text]) => text);

test('docs/contributing.md lists just the dependencies that are pinned, each with tests that exist', () => {
  const { dependencies } = JSON.parse(read('package.json'));
  const pinned = Object.keys(dependencies).filter((name) => /^\d+\.\d+\.\d+$/.test(dependencies[name]));
  const [, table] = /^\| pinned \|.*\n.*\n((?:\|.*\n)+)/m.exec(read('docs/contributing.md'));
  const rows = table.trim().split('\n');
  const listed = rows.map((row) => row.split('|').map(quotedIn)).map(([, [name], , guards]) => ({ name, guards }));

  expect(listed.map(({ name }) => name).sort()).toEqual(pinned.sort());
  const isGuarded = ({ guards }) => guards.length > 0 && guards.every((path) => fs.existsSync(join(ROOT, path)));
  expect(listed.filter((row) => !isGuarded(row))).toEqual([]);
});

test('the tests run against the pinned versions', async () => {
  const result = await run(process.execPath, [join(ROOT, 'test/kit/pinned-copies.mjs'), ROOT]);
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('parse5 is') });
});
