import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { legwork, mailcheckCommand, ROOT, run, scratch } from '../support/run.js';
import { PAGES } from './manual/blocks.js';

const inFolder = (folder, ending) =>
  fs.readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith(ending) ? join(folder, name) : []));
const read = (path) => fs.readFileSync(join(ROOT, path), 'utf8');

test("the docs' snippets and the examples pass a strict type check", async () => {
  const project = scratch();
  fs.mkdirSync(join(project, 'node_modules'));
  fs.symlinkSync(ROOT, join(project, 'node_modules/legwork'));
  for (const name of ['@types', 'msw'])
    fs.symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name));
  const snippets = PAGES.flatMap((page) =>
    [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], index) => [`${page}-${index + 1}`, code]),
  );
  for (const [name, code] of [...snippets, ...inFolder('examples', '.ts').map((path) => [path, read(path)])]) {
    fs.writeFileSync(join(project, `${name.replaceAll('/', '-')}.mts`), code);
  }
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'NodeNext',
    target: 'ESNext',
    types: ['node'],
  };
  fs.writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(snippets.length).toBeGreaterThan(15);
  expect(await run(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', project])).toMatchObject({
    stdout: '',
    status: 0,
  });
});

test('links in the docs lead somewhere, and the README leads to every page', () => {
  const targets = (page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) => join(dirname(page), path));
  expect(PAGES.flatMap(targets).filter((path) => !fs.existsSync(join(ROOT, path)))).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !targets('README.md').includes(page))).toEqual([]);
});

test.each([
  ...inFolder('src/cli/commands', '.ts').map((path) => /(\w+)\.ts$/.exec(path)[1]),
  'mail fetch',
  'service install',
  '',
  'mailcheck',
])('the help of %j has an example', async (name) => {
  const help =
    name === 'mailcheck' ? mailcheckCommand(['--help']) : legwork([...name.split(' ').filter(Boolean), '--help']);
  expect(await help).toMatchObject({ status: 0, stdout: expect.stringMatching(/\nExamples?:\n {2}\S/) });
});

test('the demo checks mail, looks up staff, and saves a chart and a report', async () => {
  const out = join(scratch(), 'new');
  const { status, stdout } = await legwork(['demo', '--out', out]);
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringMatching(/You have 3 new messages.*Firefly, Rufus T\. +Management +2789.*Engineering/s),
  });
  expect(fs.readFileSync(join(out, 'staff.png')).toString('latin1', 1, 4)).toBe('PNG');
  expect(fs.readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/<img .*<td>Firefly, Rufus T\.<\/td>/s);
  expect(fs.readFileSync(join(out, 'report.pdf')).toString('latin1', 0, 5)).toBe('%PDF-');
});
