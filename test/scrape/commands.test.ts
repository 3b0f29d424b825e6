import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startPracticeSite } from '../../src/demo/site.js';
import { LEGWORK, legwork, ROOT, scratch } from '../support/run.js';
import { inTerminal } from '../support/terminal.js';
import { serve } from './site.js';

let site;
beforeAll(async () => {
  site = await startPracticeSite();
});
afterAll(() => site.close());

const RUFUS = 'Name,Department,Extension,Mail\n"Firefly, Rufus T.",Management,2789,rufus.firefly@freedonia.example\n';

test('lookup prints CSV to a pipe, and exits 1 on no results', async () => {
  expect(await legwork(['lookup', `${site.url}/staff`, 'name=Rufus'])).toMatchObject({
    status: 0,
    stdout: RUFUS,
    stderr: '',
  });
  expect(await legwork(['lookup', `${site.url}/staff`, 'name=Zeppo', '--format', 'json'])).toMatchObject({
    status: 1,
    stdout: '[]\n',
  });
});

test('lookup reads a whole directory of cards, and explains itself on stderr', async () => {
  const args = ['lookup', `${site.url}/people`, '--letters', '--details', '--delay', '0', '--format', 'json'];
  const { status, stdout, stderr } = await legwork([...args, '--explain']);
  const staff = JSON.parse(stdout);
  expect({ status, count: staff.length }).toEqual({ status: 0, count: 23 });
  expect(staff[10]).toMatchObject({
    Name: 'Rufus T. Firefly',
    Title: 'President',
    Department: 'Management',
    Room: 'M789',
  });
  expect(staff.filter(({ Phone, Email }) => /\d{4}$/.test(Phone) && /^\w+\.\w+@/.test(Email))).toHaveLength(23);
  expect(stderr).toMatch(/letter F:\n {2}Took 7 names.*The page of Rufus T. Firefly gave Phone, Email, Room/s);
  expect(stderr).not.toContain('warning');
});

test('lookup --people reads a saved page with no fields', async () => {
  const input = await (await fetch(`${site.url}/staff?name=Rufus`)).text();
  expect(await legwork(['lookup', '-', '--people'], { input })).toMatchObject({
    stdout:
      'Name,Title,Department,Phone,Email,Room,Link\n"Firefly, Rufus T.",,Management,2789,rufus.firefly@freedonia.example,,\n',
    stderr: '',
  });
});

test('the demo shows real addresses', async () => {
  const { stdout } = await legwork(['demo', '--out', scratch()]);
  expect(stdout).toMatch(/Firefly, Rufus T\. +Management +2789 +rufus\.firefly@freedonia\.example\n/);
});

test('lookup in an old directory', async () => {
  const { stdout } = await legwork(['lookup', `${site.url}/phone?`, 'Rufus', '--grep', '\\d{4}']);
  expect(stdout).toBe('line\n"Firefly, Rufus T.      2789"\n');
});

test('lookup behind a login', async () => {
  const args = ['lookup', `${site.url}/private`, 'name=Rufus'];
  expect(await legwork(args)).toMatchObject({ status: 77, stdout: '' });
  const { stdout, stderr } = await legwork([...args, '--login', 'rufus', '--trace'], {
    env: { LEGWORK_PASSWORD: 'swordfish' },
  });
  expect(stdout).toBe(RUFUS);
  expect(stderr).not.toContain('swordfish');
});

test('lookup from a saved page, with a repeated field, a file and cards', async () => {
  const { url, requests } = await serve({ '/up': '<li><b>Stored</b>' });
  const file = join(scratch(), 'a.txt');
  writeFileSync(file, 'words');
  const input =
    '<form action=up method=post enctype=multipart/form-data><input name=t><input name=t><input type=file name=f>';
  const args = [
    'lookup',
    '-',
    't=@a',
    't=b=c',
    '--file',
    `f=${file}`,
    '--url',
    url,
    '--each',
    'li',
    '--pick',
    'state=b',
  ];
  expect((await legwork(args, { input })).stdout).toBe('state\nStored\n');
  expect(requests[0].body).toMatch(/\r\n@a\r\n.*\r\nb=c\r\n.*\r\nwords\r\n/s);
});

test('table, links, forms and text read a URL, a file or stdin', async () => {
  const url = `${site.url}/staff?name=Rufus`;
  const input = await (await fetch(url)).text();
  const file = join(scratch(), 'saved.html');
  writeFileSync(file, input);
  expect((await legwork(['table', file, '--table', '1'])).stdout).toBe(RUFUS.replace(/rufus\.\S+/, 'Email'));
  expect((await legwork(['table', '--list'], { input })).stdout).toContain(
    '1,Staff,1,"Name, Department, Extension, Mail"',
  );
  expect((await legwork(['links', url])).stdout).toContain(`text,url\nHome,${site.url}/\n`);
  expect((await legwork(['forms', '-', '--url', url], { input })).stdout).toContain(
    `0,GET,${url},name,text,Name,Rufus,,\n`,
  );
  expect((await legwork(['text', file, '--grep', '\\d{4}'])).stdout).toBe(
    'Firefly, Rufus T.\tManagement\t2789\tEmail\n',
  );
});

test.each([
  [['lookup', 'SITE/staff', 'nmae=x'], 65, /no field "nmae"; its fields are name, department/],
  [['lookup', 'SITE/staff', 'name=Rufus', 'Firefly'], 64, /FIELD=VALUE/],
  [['lookup', 'SITE/staff', '--people', '--table', '1'], 64, /only one of/],
  [['text', 'SITE/gone'], 69, /404/],
  [['table', 'intranet.example/staff'], 65, /no file intranet.example\/staff; a web address starts with http/],
  [['table', '/dev/zero'], 65, /more than 64,000,000 bytes/],
])('%j fails in one line', async (args, status, message) => {
  const result = await legwork(args.map((arg) => arg.replace('SITE', site.url)));
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr.trim().split('\n')).toHaveLength(1);
});

test("a page's control characters do not reach a terminal", async () => {
  const { url } = await serve({ '/': '<p>before\x1b]0;owned\x07after' });
  const terminal = inTerminal([LEGWORK, 'text', url]);
  await terminal.shows(/before\\x1b\]0;owned\\x07after/);
});

test('the example runs', async () => {
  const { stdout, status } = await legwork([
    'run',
    join(ROOT, 'examples/staff-lookup.ts'),
    `${site.url}/staff`,
    'Firefly',
  ]);
  expect(stdout).toMatch(/Firefly, Rufus T\. +2789 +rufus.firefly@freedonia.example.*Engineering +3/s);
  expect(status).toBe(0);
});

test('the example of a whole directory runs', { timeout: 30_000 }, async () => {
  const args = ['run', join(ROOT, 'examples/whole-directory.ts'), `${site.url}/people`, join(scratch(), 'staff.csv')];
  expect(await legwork(args)).toMatchObject({ stdout: 'Saved 23 people, of whom 23 have an address.\n', stderr: '' });
});
