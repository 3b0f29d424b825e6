import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../src/index.ts';
import { legwork, scratch } from '../support/run.ts';
import { piped, socketServer, webServer } from './support.ts';

/** Runs `[line, output]` pairs in one session. */
async function expectDialogue(pairs, options = {}) {
  const { stdout, stderr, status } = await piped(
    pairs.map(([line]) => line),
    options,
  );
  expect(stderr).toBe('');
  expect(stdout.trimEnd().split('\n')).toEqual(pairs.flatMap(([, ...output]) => output));
  expect(status).toBe(0);
}

test('awaits with all current syntax, and awaits a promise by itself', () =>
  expectDialogue([
    ['const f = async (n = 5) => n'],
    ['let x'],
    ['x ||= await f()', '5'],
    ['await f(1_000)', '1000'],
    ['const { a, b: [c = 2, ...d] } = await f({ a: 1, b: [undefined, 3] }), e = 4'],
    ['[a, c, d, e]', '[ 1, 2, [ 3 ], 4 ]'],
    ['for await (const n of [f(1), f(2)]) console.log(n)', '1', '2'],
    ['for (var i of [await f(7)]) {}'],
    ['for (var j = 0, [k] = [3]; j < k; j++) await f()'],
    ['[i, j]', '[ 7, 3 ]'],
    ['class Box { static #made = 1; static { Box.n = Box.#made } }; await f(Box.n) // a comment', '1'],
    ['await f(early()); function early() { return 8 }'],
    ['early()', '8'],
    ['if (await f()) { function local() { return 9 } console.log(local()) }', '9'],
    ['f(20)', '20'],
    ['_ + 1', '21'],
    ['const pending = f(3)'],
    ['pending instanceof Promise', 'true'],
    ['{ a: await f() }', '{ a: 5 }'],
    ['({}).missing', 'undefined'],
    [
      "{ await using t = { [Symbol.asyncDispose]: async () => console.log('freed') }; console.log('used') }",
      'used',
      'freed',
    ],
    ["using last = { [Symbol.dispose]: () => console.log('on leaving') }"],
    ['1', '1', 'on leaving'],
  ]));

test('takes TypeScript and entries of several lines', () =>
  expectDialogue([
    ['interface Row {\n  n: number\n}'],
    ['type Unit =\n  | "s"\n  | "ms"'],
    ['export const twice = async <T,>(value: T): Promise<T[]> => {\n\n  return [value, value];\n}'],
    ['twice<number>(2)', '[ 2, 2 ]'],
    ['enum Colour { Red, Green }'],
    ['Colour.Green as number', '1'],
    ['[1, 2]\n  // doubled\n  .map((n: number) => n * 2)\n  .length', '2'],
    ["try { JSON.parse('{') }\ncatch { console.log('caught') }", 'caught'],
    ["if (false) console.log('a')\nelse console.log('b')", 'b'],
    ['`a\n.help`.length', '7'],
  ]));

test('a name can be declared again, also after a failure, and never harms the library', async () => {
  const { url } = await webServer((_, response) => response.end('fetched'));
  const { stdout, stderr } = await piped([
    'const page = await Promise.reject(new Error("first"))',
    'page',
    'const page = 1',
    'const read = () => page',
    'const page = await Promise.resolve(2)',
    'let page = JSON.parse("{")',
    'read()',
    'class page {}',
    'typeof page',
    `const URL = '${url}', Buffer = 1, setTimeout = 2`,
    'const get = await get(URL)',
    'get',
  ]);
  expect(stdout).toBe("2\n'function'\n'fetched'\n");
  expect(stderr).toMatch(
    /^legwork: line 1: Error: first\n.*line 2: ReferenceError: page is not defined\n.*line 6: Syn.*\n$/,
  );
});

test('imports resolve from the current folder, and legwork needs no install', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'sums.ts'), 'export default 1; export const add = (a: number, b: number) => a + b;');
  writeFileSync(join(cwd, 'data.cjs'), 'module.exports = 7');
  await expectDialogue(
    [
      ["import one, { add as plus, type Nothing } from './sums.ts'"],
      ['plus(one, 2)', '3'],
      ["import * as sums from './sums.js'"],
      ["(await import('./sums.ts')) === sums", 'true'],
      ["import {\n  Table as T,\n} from 'legwork/tables'"],
      ['T === Table', 'true'],
      ["require('./data.cjs')", '7'],
      ["path.basename('a/b')", "'b'"],
    ],
    { cwd },
  );
});

test('everything that the package exports is in scope and has help', async () => {
  const names = Object.keys(library);
  const { stdout, status } = await piped(names.map((name) => `void ${name}; help('${name}')`));
  expect(status).toBe(0);
  for (const name of names) expect(stdout).toMatch(new RegExp(`^(class |const )?${name}\\b`, 'm'));
});

test('a bare help or exit is the command, unless it is a variable', async () => {
  const { stdout } = await piped(['.help save', 'help', 'const help = 6 * 7', 'help', 'exit', '"too far"']);
  expect(stdout).toMatch(/^ {2}\.save FILE .*\nTopics[\s\S]*\n42\n$/);
});

test('help gives signature, summary and example, for values, methods and topics', async () => {
  const { stdout } = await piped(['help(mirror)', 'help(Table.from([]).tally)', '.help', '.help sockets', '.help zzz']);
  expect(stdout).toMatch(/^mirror\(url: .*\): Promise<number>\n {2}\w[\s\S]*?Example: .*mirror\(/);
  expect(stdout).toMatch(/^tally\(by: /m);
  for (const topic of ['http', 'mail', 'scrape', 'charts', 'report', 'db', 'service'])
    expect(stdout).toMatch(new RegExp(`^ {2}${topic} `, 'm'));
  expect(stdout).toMatch(/^ {2}connect +Opens a dialogue/m);
  expect(stdout).toContain('There is no help on zzz');
});

test('the helpers warn once of an option, and refuse one in place of their argument', async () => {
  const lines = [
    "void secret('KEY', { echo: true })",
    "help('exit', { all: true })",
    'void await startDemo({ port: 1 })',
  ];
  const { status, stderr } = await piped(
    [...lines, ...lines, "secret({ label: 'KEY' })", 'exit({ status: 1 })', 'exit(7, { force: true })'],
    { env: { KEY: 'value' } },
  );
  expect(stderr.trimEnd().split('\n')).toEqual([
    'warning: secret has no option "echo", so it is ignored',
    'warning: help has no option "all", so it is ignored',
    'warning: startDemo has no option "port", so it is ignored',
    expect.stringContaining('line 7: BAD_INPUT: secret takes its label as text'),
    expect.stringContaining('line 8: BAD_INPUT: exit takes a whole number'),
    'warning: exit has no option "force", so it is ignored',
  ]);
  expect(status).toBe(7);
});

test('a failed line is one line on stderr, the rest still run, and the first sets the status', async () => {
  const { url } = await webServer((_, response) => response.writeHead(404).end());
  const { stdout, stderr, status } = await piped([
    `get('${url}')`,
    '_error.status',
    'throw new Error("two\\nlines\\x1b[2J")',
    '[1,\n2 +* 3]',
    'new Promise(() => {})',
    '.nothing',
    'f(',
  ]);
  expect(stdout).toBe('404\n');
  expect(stderr.trimEnd().split('\n')).toEqual([
    expect.stringMatching(/^legwork: line 1: HTTP_STATUS: .* answered 404/),
    'legwork: line 3: Error: two lines\\x1b[2J',
    'legwork: line 5: SyntaxError: Unexpected token',
    'legwork: line 6: Error: This waits for a promise that nothing will settle',
    'legwork: line 7: BAD_INPUT: There is no command .nothing; .help lists them',
    'legwork: line 8: SyntaxError: Unexpected end of input',
  ]);
  expect(status).toBe(69);
});

test('a stray rejection fails a piped session, and an open connection does not hold it', async () => {
  const server = await socketServer(() => {});
  const { status, stderr } = await piped([`const talk = await connect('${server.address}')`, 'void Promise.reject(7)']);
  expect({ status, stderr }).toEqual({ status: 1, stderr: 'legwork: in the background, from line 2: Thrown: 7\n' });
});

test('piped lines run as they come, in any encoding that Windows saves', async () => {
  const session = legwork([], { input: null });
  session.child.stdin.write(Buffer.from("\ufeff'é' + 1\r\n", 'utf16le'));
  session.child.stdout.once('data', () => session.child.stdin.write(Buffer.from('.exit\r\n2\r\n', 'utf16le')));
  expect(await session).toMatchObject({ stdout: "'é1'\n", status: 0 });
});

test('.talk sends the lines up to .exit, and .trace masks the password', async () => {
  const { address } = await socketServer((socket) => {
    socket.on('data', (line) => (/QUIT/.test(line) ? socket.end('+OK bye\r\n') : undefined)).write('+OK hello\r\n');
  });
  const { stdout, stderr } = await piped(['.trace on', `.talk ${address}`, 'PASS hunter2', 'QUIT', '.exit', '1 + 1']);
  expect(stdout).toBe('+OK hello\n+OK bye\n2\n');
  expect(stderr).toContain('> PASS ********\n');
});

test('input in a legacy code page is refused, not misread', async () => {
  const { stdout, stderr, status } = await legwork([], { input: Buffer.from("'Zoë'\n", 'latin1') });
  expect({ status, stdout, stderr }).toEqual({
    status: 65,
    stdout: '',
    stderr: expect.stringContaining('save it as UTF-8'),
  });
});

test('an entry of 20,000 lines is read in one pass', () =>
  expectDialogue([[`const long = [\n${'  { n: 1 },\n'.repeat(20_000)}]`], ['long.length', '20000']]));
