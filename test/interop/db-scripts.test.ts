// Databases from a user's own script: where the binding is found, bundles, unknown options and stacks.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { beforeEach, expect, test } from 'vitest';
import * as library from '../../src/db/index.js';
import { useLabOdbc } from '../lab/odbc.mjs';
import { LEGWORK, ROOT, run, scratch } from '../support/run.js';

const BINDING = join(ROOT, 'test/lab/odbc/node_modules/odbc');
const MEMORY = 'Driver=SQLite3;Database=:memory:';

let folder;
beforeEach(() => {
  folder = scratch();
  useLabOdbc(folder);
});

function link(target, path) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  symlinkSync(target, join(folder, path));
  return join(folder, path);
}

/** Runs Node.js with no NODE_PATH, and with an npm whose global packages are in the test's folder. */
function node(args, env = {}) {
  return run(process.execPath, args, { env: { NODE_PATH: '', npm_config_prefix: join(folder, 'npm'), ...env } });
}

test('a global legwork that is a link to a clone finds a global odbc, without npm', async () => {
  link(BINDING, 'prefix/lib/node_modules/odbc');
  const command = link(LEGWORK, 'prefix/bin/legwork');
  const { stdout, stderr } = await node([command, 'sql', MEMORY, 'select 6 * 7 as answer'], { PATH: '' });
  expect({ stdout, stderr }).toEqual({ stdout: expect.stringMatching('42'), stderr: '' });
});

test('a global odbc is found under the prefix that npm was given', async () => {
  link(BINDING, 'npm/lib/node_modules/odbc');
  expect((await node([LEGWORK, 'sql', MEMORY, 'select 6 * 7 as answer'])).stdout).toMatch('42');
});

test.each([
  ['esm', 'job.mjs'],
  ['cjs', 'job.cjs'],
])('a script that is bundled as %s needs only odbc beside it', async (format, name) => {
  const contents = `import { openDatabase } from 'legwork';
    openDatabase('${MEMORY}').then((db) => db.query('select 6 * 7')).then(
      ({ rows }) => console.log(rows[0][0]), (error) => console.log(error.code, error.message));`;
  const outfile = join(folder, 'app', name);
  const options = { bundle: true, minify: true, keepNames: true, platform: 'node', logLevel: 'error' };
  await build({ ...options, stdin: { contents, resolveDir: ROOT }, format, outfile, external: ['@napi-rs/canvas'] });
  expect((await node([outfile])).stdout).toMatch(/^CONFIG .*npm install odbc.*beside a bundled script/);
  link(BINDING, 'app/node_modules/odbc');
  expect(await node([outfile])).toMatchObject({ stdout: '42\n', stderr: '' });
});

test('every call warns once of an option that it does not know, under its own name', async () => {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const db = await library.openDatabase(MEMORY, { onWarning, pasword: 'x' });
  const typo = { timout: 1 };
  for (const round of [1, 2]) {
    await db.insert('t', [{ round }], { create: true, ...typo });
    for (const call of ['query', 'execute']) await db[call]('select 1', [], typo);
    for await (const _ of db.rows('select 1', [], typo));
    for await (const _ of (await db.batches('select 1', [], typo)).batches);
    await db.transaction(() => {}, typo);
    for (const call of ['begin', 'commit', 'begin', 'rollback', 'tables']) await db[call](typo);
    await db.columns('t', typo);
  }
  await db.close();
  const options = { onWarning, scop: 'user' };
  await library.addDataSource('site', { Driver: 'SQLite3' }, options);
  await library.changeDataSource('site', { Timeout: 1 }, options);
  await library.readDataSource('site', options);
  await library.removeDataSource('site', options);

  const said = (call, given, nearest) => expect.stringMatching(`^${call} has no option "${given}".*"${nearest}"$`);
  const methods = 'insert query execute rows batches transaction begin commit rollback tables columns'.split(' ');
  expect(warnings).toEqual([
    said('openDatabase', 'pasword', 'password'),
    ...methods.map((call) => said(`db.${call}`, 'timout', 'timeout')),
    ...['add', 'change', 'read', 'remove'].map((verb) => said(`${verb}DataSource`, 'scop', 'scope')),
  ]);
});

test("every error has a frame of the script's own function", async () => {
  const late =
    'with recursive g(n) as (select 1 union all select n + 1 from g) select abs(-9223372036854773308 - n) from g';
  const calls = {
    open: "await openDatabase('absent')",
    query: "await db.query('selec')",
    timeout: `await db.execute('with recursive g(n) as (select 1 union all select n from g) select count(*) from g', [], { timeout: 100 })`,
    firstRow: "for await (const _ of db.rows('selec'));",
    lateRow: `for await (const _ of db.rows('${late}'));`,
    lateBatch: `for await (const _ of (await db.batches('${late}')).batches);`,
    insert: "await db.insert('absent', [{ a: 1 }])",
    columns: "await db.columns('absent')",
    commit: 'await db.commit()',
    ...Object.fromEntries(
      ['begin', 'rollback', 'tables'].map((call) => [call, `await db.close(); await db.${call}()`]),
    ),
    transaction: 'await db.transaction(() => {})',
  };
  const functions = Object.entries(calls).map(([name, code]) => `async function my_${name}() { ${code} }`);
  const script = join(folder, 'job.mjs');
  writeFileSync(
    script,
    `import { openDatabase } from '${join(ROOT, 'dist/src/db/index.js')}';
    const db = await openDatabase('${MEMORY}');
    for (const call of [${functions}]) {
      await call().catch((error) => error.stack.includes(call.name) && console.log(call.name.slice(3)));
    }`,
  );
  expect((await run(process.execPath, [script])).stdout.trim().split('\n')).toEqual(Object.keys(calls));
});
