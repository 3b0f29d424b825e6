import fs from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { ca } from '../lab/certs.mjs';
import { ROOT, run, scratch } from '../support/run.js';
import { PASSWORD, startServers } from './manual/servers.js';

const JOB = join(ROOT, 'test/kit/bundled-job.mjs');
const CANVAS = '@napi-rs/canvas';

const EXPECTED = {
  https: 'Item,Price\nSoup,4.50\nDuck,12.00\n',
  lookup: [
    ['Sales', 2],
    ['Management', 1],
  ],
  selectors: 'Rooms',
  oldPage: 'http://old.example/?%C4%C1',
  pop3: 3,
  imap: 1,
  message: 'Lunch',
  fetchMail: 3,
  table: [['да', '4']],
  workbook: [
    ['2024-01', 2500],
    ['2024-02', 2500],
  ],
  width: 2,
  png: expect.stringMatching(/^[\da-f]{64}$/),
  annotation: true,
  report: ['<p dir="auto">R&amp;D is <strong>up</strong></p>', '%PDF'],
  svg: true,
};

async function resultsOf(script) {
  const cwd = scratch();
  const settings = JSON.stringify({ ports: await startServers(), password: PASSWORD, ca });
  const env = { NODE_PATH: '', XDG_STATE_HOME: cwd };
  const { status, stdout, stderr } = await run(process.execPath, [script, settings], { cwd, env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

let unbundled;

// Many build scripts add this line to every ES module bundle.
const REQUIRE_BANNER = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

test.each([
  ['an ES module', 'job.mjs', { format: 'esm' }],
  ['an ES module with a require of its own', 'job.mjs', { format: 'esm', banner: { js: REQUIRE_BANNER } }],
  ['minified CommonJS', 'job.cjs', { format: 'cjs', minify: true }],
])(
  'a script bundled as %s works with only the canvas installed, and draws the same pixels',
  async (_, name, options) => {
    const away = scratch();
    fs.mkdirSync(join(away, 'node_modules/@napi-rs'), { recursive: true });
    fs.symlinkSync(join(ROOT, 'node_modules', CANVAS), join(away, 'node_modules', CANVAS));
    const outfile = join(away, name);
    await build({ entryPoints: [JOB], outfile, bundle: true, platform: 'node', external: [CANVAS], ...options });

    unbundled ??= await resultsOf(JOB);
    expect(unbundled).toEqual(EXPECTED);
    expect(await resultsOf(outfile)).toEqual(unbundled);
  },
);

test('outside a bundle, importing the library defines no global require', async () => {
  const code = "import 'legwork'; console.log(typeof require);";
  const { stdout } = await run(process.execPath, ['--input-type=module', '-e', code], { cwd: ROOT });
  expect(stdout).toBe('undefined\n');
});
