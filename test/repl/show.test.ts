import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { scratch } from '../support/run.ts';
import { openRepl, piped, webServer } from './support.ts';

test('a response is its status, type, size and first lines, with no control characters', async () => {
  const { url } = await webServer((request, response) => {
    const isText = request.url === '/';
    response.setHeader('content-type', isText ? 'text/plain' : 'image/png');
    response.end(isText ? `\x1b]0;title\x07\n${'line\n'.repeat(300)}` : Buffer.alloc(10));
  });
  const { stdout } = await piped(['const agent = new UserAgent()', `agent.get('${url}/')`, `agent.get('${url}/x')`]);
  expect(stdout).toBe(
    `200 OK, text/plain, 1.5 kB\n\\x1b]0;title\\x07\n${'line\n'.repeat(9)}… 291 more lines\n200 OK, image/png, 10 B\n`,
  );
});

test('a page is its title, forms and tables', async () => {
  const html =
    '<title>Staff</title><form action=/find><input name=who><input type=password name=pw value=hunter2></form>' +
    '<table><tr><th>Name<th>Room<tr><td>Firefly<td>1</table><a href=/x>x</a>';
  const { stdout } = await piped([`parsePage('${html}', { url: 'http://intranet.example/' })`]);
  expect(stdout.split('\n')).toEqual([
    'Staff',
    'http://intranet.example/, 1 link',
    'form 0: GET http://intranet.example/find: who, pw',
    'table 0: 1 row: Name, Room',
    '',
  ]);
});

test('every line that --demo suggests works', async () => {
  const repl = await openRepl({ args: ['--demo'], cwd: scratch(), rows: 100 });
  const outputs = [];
  for (const [, line] of repl.screen().matchAll(/^ {2}(.+)$/gm)) outputs.push(await repl.enter(line));
  expect(outputs).toEqual([
    expect.stringMatching(/^You have 3 new messages in pop3:\/\/rufus@127\.0\.0\.1:\d+$/),
    expect.stringMatching(/^form 0: .*name/m),
    '',
    expect.stringMatching(/Department[\s\S]*Firefly/),
    expect.stringContaining('█'),
    expect.stringContaining('Run: legwork run first.ts'),
  ]);
  repl.type('\x04');
  expect(await repl.exited).toBe(0);
});

test('tables and long text are cut to the screen', async () => {
  const repl = await openRepl({ cols: 60, rows: 14 });
  await repl.enter('const row = (n) => ({ n, text: "x".repeat(200) })');
  const table = (await repl.enter('Table.from([...Array(50).keys()].map(row))')).split('\n');
  expect(table.slice(2, -1)).toEqual([...Array(8).keys()].map((n) => expect.stringMatching(`^ *${n}  x+…$`)));
  expect(table.at(-1)).toBe('… 42 more rows');
  expect(await repl.enter('"y".repeat(1000)')).toMatch(/^(y{60}\n){10}… 400 more characters/);
});

test.each([
  ['kitty', { KITTY_WINDOW_ID: '1' }, /\x1b_G[^;]*;([^\x1b]{1,4096})\x1b\\/g],
  ['iTerm2', { TERM_PROGRAM: 'iTerm.app' }, /\x1b\]1337;File=inline=1;size=\d+:([^\x07]+)\x07/g],
])('a chart is a picture in %s', async (_, env, sequence) => {
  const repl = await openRepl({ env: { ...env, TMUX: '', STY: '' } });
  await repl.enter('barChart({ a: 1, b: 2 }, { width: 500, height: 300 })');
  const data = [...repl.raw().matchAll(sequence)].map(([, piece]) => piece).join('');
  const { width, height } = PNG.sync.read(Buffer.from(data, 'base64'));
  expect(width / height).toBe(500 / 300);
});
