import { readFileSync } from 'node:fs';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { describeMail, fetchMail, mailcheck, openPop3, reportMail, watchMail } from '../../src/mail/index.js';
import { peer } from '../support/peer.js';
import { PASSWORD, pop3Server } from '../support/pop3-server.js';
import { failure, legwork, mailcheckCommand, scratch } from '../support/run.js';

beforeEach(() => void vi.stubEnv('XDG_STATE_HOME', scratch()));

test('each call warns once of an option that it does not know, under its own name', async () => {
  const warnings = [];
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => warnings.push(String(text)) > 0);
  onTestFinished(() => spy.mockRestore());
  const { url } = await pop3Server();
  const typo = { timeuot: 1 };
  const options = { password: PASSWORD, ...typo };

  describeMail(await mailcheck(url, { ...options, list: true }), typo);
  await mailcheck(url, options);
  await reportMail(url, { ...options, brief: true });
  await fetchMail(url, { ...options, maildir: scratch() });
  await watchMail(url, { ...options, processSignals: false, onMessage() {} }).stop();
  const box = await openPop3(url, options);
  await box.stat(typo);
  await box.list(undefined, typo);
  await box.uidl(1, typo);
  await box.top(1, 0, typo);
  await box.retrieve(1, typo);
  await box.stream(1, typo).toArray();
  await box.messages(typo).next();
  await box.delete([1, 2], typo);
  await box.reset(typo);
  await box.noop(typo);
  await box.quit(typo);

  const methods = 'stat list uidl top retrieve stream messages delete reset noop quit'
    .split(' ')
    .map((name) => `box.${name}`);
  const calls = ['mailcheck', 'describeMail', 'reportMail', 'fetchMail', 'watchMail', 'openPop3', ...methods];
  expect(warnings.map((line) => /^warning: (\S+) has no option "timeuot"/.exec(line)?.[1] ?? line)).toEqual(calls);
});

test('the commands pass no unknown option', async () => {
  const { url } = await pop3Server();
  const env = { MAILCHECK_PASSWORD: PASSWORD };
  for (const args of [['-bc', '--list', '--mark'], ['--json']]) {
    expect(await mailcheckCommand([url, ...args], { env })).toMatchObject({ status: 0, stderr: '' });
  }
  const fetched = await legwork(['mail', 'fetch', url, '--maildir', scratch(), '--delete', '-q'], { env });
  expect(fetched).toMatchObject({ status: 0, stderr: '' });
});

const wait = { timeout: 100 };
const login = { password: 'wrong', onWarning() {}, ...wait };
test.each([
  ['mailcheck', ({ url }) => mailcheck(url, login)],
  ['IMAP', async () => mailcheck(`imap://pat@127.0.0.1:${(await peer(() => {})).port}`, login)],
  ['reportMail', ({ url }) => reportMail(url, login)],
  ['fetchMail', ({ url }) => fetchMail(url, { ...login, maildir: scratch() })],
  [
    'watchMail',
    ({ url }) => watchMail(url, { password: 'wrong', processSignals: false, onWarning() {}, onMessage() {} }).done,
  ],
  ['openPop3', ({ url }) => openPop3(url, login)],
  ['stat', ({ box }) => box.stat(wait)],
  ['list', ({ box }) => box.list(1, wait)],
  ['uidl', ({ box }) => box.uidl(undefined, wait)],
  ['top', ({ box }) => box.top(1, 0, wait)],
  ['retrieve', ({ box }) => box.retrieve(1, wait)],
  ['stream', ({ box }) => box.stream(1, wait).toArray()],
  ['messages', ({ box }) => box.messages(wait).next()],
  ['delete', ({ box }) => box.delete([1, 2], wait)],
  ['reset', ({ box }) => box.reset(wait)],
  ['noop', ({ box }) => box.noop(wait)],
  ['quit', ({ box }) => box.quit(wait)],
])("a failure of %s shows the caller's line", async (name, call) => {
  const server = await pop3Server({ capa: ['USER'], on: (line) => (/^(CAPA|USER|PASS)/.test(line) ? undefined : '') });
  const box = await openPop3(server.url, { password: PASSWORD });
  if (name === 'quit') server.on = () => '-ERR no\r\n';
  const { stack } = await failure(call({ url: server.url, box }));
  const source = readFileSync(new URL(import.meta.url), 'utf8').split('\n');
  const lines = [...stack.matchAll(/calls\.test\.ts:(\d+)/g)].map(([, line]) => source.slice(line - 2, line).join());
  expect(lines).toContainEqual(expect.stringContaining(`'${name}',`));
});
