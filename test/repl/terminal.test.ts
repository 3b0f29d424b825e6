import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/run.ts';
import { openRepl, socketServer, webServer } from './support.ts';

test('Ctrl-C cancels the call, frees its socket and keeps the variables', async () => {
  const stalled = await socketServer((socket) => socket.resume());
  const repl = await openRepl();
  await repl.enter(`const kept = 41, url = '${stalled.url}', address = '${stalled.address}'`);
  const cancel = async (line) => {
    const output = repl.enter(line);
    await stalled.holds(1);
    repl.type('\x03');
    expect(await output).toMatch(/^ABORTED: Cancelled[^\n]*$/);
    await stalled.holds(0);
  };
  await cancel('const page = await get(url)');
  await cancel('(await connect(address)).readLine()');
  await cancel('for (;;) await get(url).catch(() => {})');
  expect(await repl.enter('const later = get(url)')).toContain('later is a promise');
  await cancel('later');
  expect(await repl.enter('[kept + 1, _error.code]')).toBe("[ 42, 'ABORTED' ]");
});

test('Ctrl-C ends an endless loop or wait, and spares the work of earlier lines', async () => {
  const repl = await openRepl();
  await repl.enter('const echo = await listen({}, async (t) => { for await (const l of t) await t.writeLine(l) })');
  await repl.enter('const talk = await connect({ port: echo.port })');
  for (const [index, wait] of [
    'for (;;);',
    'await new Promise(() => {})',
    'talk.readLine()',
    'function f() { for (;;); } f()',
    'f()',
    'await sleep(1); while (talk.tryReadLine() === undefined);',
    'for (;;) await null',
  ].entries()) {
    const output = repl.enter(`console.log('go' + ${index}); ${wait}`);
    await repl.shows(`go${index}`);
    repl.type('\x03');
    expect(await output).toContain('ABORTED: Cancelled');
  }
  expect(await repl.enter("talk.ask('still here')")).toBe("'still here'");
});

test('late errors are told and survived, and leaving closes what is open', async () => {
  let goodbye = false;
  const server = await socketServer((socket) => socket.resume().on('end', () => (goodbye = true)));
  const repl = await openRepl();
  await repl.enter('void setTimeout(() => { Promise.reject(new Error("stray")); throw new Error("late") }, 50)');
  repl.type('1 +');
  await repl.shows(
    /background: Error: late\n {2}at void setT.*\nIn the background: Error: stray\n {2}at void setT.*\nlegwork> 1 \+/,
  );
  expect(await repl.enter(' 1')).toBe('2');
  await repl.enter(`const talk = await connect('${server.address}'); setInterval(() => {}, 1000); 0`);
  repl.type('.exit\r');
  expect(await repl.exited).toBe(0);
  expect(goodbye).toBe(true);
});

test('a paste runs in order, each line after the last has finished', async () => {
  const repl = await openRepl();
  const paste = [
    'const a: number = await sleep(100).then(() => 20)',
    'const twice = (n: number) => {',
    '\treturn n * 2',
    '}',
    'const b = [a]',
    '  .map(twice)',
    'b[0] + 2',
  ];
  repl.type(`${paste.join('\r')}\r`);
  await repl.shows(/\n42\nlegwork> ?$/);
  expect(repl.screen()).not.toContain('Error');
  expect(readFileSync(repl.historyFile, 'utf8')).toContain(paste.slice(0, -1).join('\n'));
  repl.type('sleep(50).then(() => "last" + "line")\r\x04');
  expect(await repl.exited).toBe(0);
  await repl.shows("'lastline'");
});

test('completion and the preview make no network call', async () => {
  const requests = [];
  const { url } = await webServer((request, response) => response.end(String(requests.push(request.url))));
  const repl = await openRepl();
  await repl.enter(`const url = '${url}', spy = { get page() { return get(url) }, plain: 5 }`);
  const clear = '\x05\x15';
  for (const [keys, shown] of [
    ['mirr\t', /legwork> mirror$/m],
    [`${clear}Table.fr\t`, /legwork> Table\.from$/m],
    [`${clear}.tra\t`, /legwork> \.trace$/],
    [`${clear}get(url).the\t`, /legwork> get\(url\)\.the$/],
    [`${clear}spy.page.the\t`, /legwork> spy\.page\.the$/],
    [`${clear}get(url)`, /legwork> get\(url\)$/],
    [`${clear}spy.plain * 3`, /legwork> spy\.plain \* 3\n15$/],
  ]) {
    repl.type(keys);
    await repl.shows(shown);
  }
  repl.type(clear);
  await repl.enter('.trace on');
  expect(await repl.enter("get(url + '/only')")).toMatch(/^> GET .*\/only[\s\S]*^< .*200[\s\S]*^'1'$/m);
  expect(requests).toEqual(['/only']);
});

test('history is private, masked, and there in the next session', async () => {
  const first = await openRepl();
  await first.enter("const box = 'pop3://rufus:hunter2@mail.example', p = 'swordfish'");
  await first.enter("void { password: p, headers: { Authorization: 'Bearer abc123def' } }");
  await first.enter("oops({ token: 'unclosed-token)");
  const asked = first.enter('const pw = secret()');
  await first.shows(/Password: ?$/);
  first.type('duck soup\r');
  await asked;
  expect(await first.enter('pw.length')).toBe('9');
  expect(await first.enter('pw')).toBe("'********'");
  const cancelled = first.enter("await secret('Again')");
  await first.shows(/Again: ?$/);
  first.type('\x03');
  expect(await cancelled).toContain('ABORTED');
  await first.enter('6 * 7');
  first.type('\x04');
  await first.exited;
  expect(first.raw()).not.toContain('duck soup');
  const history = readFileSync(first.historyFile, 'utf8');
  expect(history).not.toMatch(/hunter2|swordfish|abc123def|unclosed|duck/);
  expect(history).toContain("'pop3://rufus:********@mail.example'");
  expect(statSync(first.historyFile).mode & 0o777).toBe(0o600);

  const second = await openRepl({ state: first.state });
  expect(await second.enter('\x1b[A')).toBe('42');
});

test('a history file of another format is reported and kept', async () => {
  const state = scratch();
  mkdirSync(join(state, 'legwork'));
  writeFileSync(join(state, 'legwork', 'history'), '# legwork history, format 2\n');
  const repl = await openRepl({ state });
  await repl.shows(/warning: .* is damaged or from a newer/);
  expect(await repl.enter('1')).toBe('1');
  expect(readFileSync(repl.historyFile, 'utf8')).toBe('# legwork history, format 2\n');
});

test('.talk shows prompts, hides a password and comes back', async () => {
  const { address } = await socketServer((socket) => {
    const replies = ['Password: ', 'welcome\x1b[2J\r\n$ '];
    socket
      .on('data', () => (replies.length > 0 ? socket.write(replies.shift()) : socket.end('bye\r\n')))
      .write('login: ');
  });
  const repl = await openRepl();
  repl.type(`.talk ${address}\r`);
  for (const [prompt, answer] of [
    [/login: ?$/, 'rufus'],
    [/Password: ?$/, 'hunter2'],
    [/\$ ?$/, 'quit'],
  ]) {
    await repl.shows(prompt);
    repl.type(`${answer}\r`);
  }
  await repl.shows(/login: rufus\nPassword: ?\nwelcome\\x1b\[2J\n\$ quit\nbye\n.*closed the connection.\nlegwork> ?$/);
  repl.type(`.talk ${address}\r.exit\r1 + 1\r`);
  await repl.shows(/\n2\nlegwork> ?$/);
  expect(repl.raw()).not.toContain('hunter2');
  expect(readFileSync(repl.historyFile, 'utf8')).not.toContain('rufus');
});
