import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { mailcheck, openPop3, watchMail } from '../../src/mail/index.js';
import { AccountState } from '../../src/mail/state/account-state.js';
import { letter, PASSWORD, pop3Server } from '../support/pop3-server.js';
import { failure, scratch } from '../support/run.js';

beforeEach(() => void vi.stubEnv('XDG_STATE_HOME', scratch()));
const check = (server, options = {}) => mailcheck(server.url, { password: PASSWORD, ...options });
const stateOf = ({ port }) => new AccountState({ user: 'pat', host: '127.0.0.1', port });

describe('what is new', () => {
  test('goes by UID, not by number, and only mark records', async () => {
    const server = await pop3Server();
    expect((await check(server)).new).toBe(3);
    expect(readdirSync(process.env.XDG_STATE_HOME)).toEqual([]);
    expect((await check(server, { mark: true })).new).toBe(3);
    server.messages = [letter('four'), ...server.messages.slice(1)];
    expect(await check(server, { list: true })).toMatchObject({
      total: 3,
      new: 1,
      messages: [{ id: 'uid-four', from: 'Pat <pat@example.org>', subject: 'four', date: '2026-12-14T10:00:00.000Z' }],
    });
    expect((await mailcheck(server.url.replace('pat', 'Pat'), { password: PASSWORD })).new).toBe(3);
    expect(statSync(stateOf(server).path('seen.json')).mode & 0o777).toBe(0o600);
  });

  test('a second message under a known UID is new', async () => {
    const server = await pop3Server();
    await check(server, { mark: true });
    server.messages.push(letter('one', 'Another\r\n'));
    expect((await check(server)).new).toBe(1);
  });

  test('other mail under a known UID is new, but a size that is restated is not', async () => {
    const server = await pop3Server();
    await check(server, { mark: true });
    server.messages = [
      { ...letter('one'), listed: 4000 },
      { ...letter('a later one'), uid: 'uid-two' },
    ];
    expect(await check(server, { list: true })).toMatchObject({ new: 1, messages: [{ subject: 'a later one' }] });
  });

  test('without UIDL, LAST decides, or all is new', async () => {
    const server = await pop3Server({ capa: null, uidl: false, last: 2 });
    expect(await check(server, { list: true })).toMatchObject({ new: 1, messages: [{ subject: 'three' }] });
    server.last = undefined;
    expect((await check(server)).new).toBe(3);
  });

  test('state in format 1 opens', async () => {
    const server = await pop3Server();
    await stateOf(server).prepare();
    writeFileSync(stateOf(server).path('seen.json'), '{"version":1,"uids":["uid-one"]}');
    writeFileSync(
      stateOf(server).path('fetched.json'),
      '{"version":1,"destinations":[{"path":"/m","messages":[["uid-two",90]]}]}',
    );
    expect((await check(server)).new).toBe(1);
    expect(stateOf({ port: 995 }).path('seen.json')).toBe(
      join(process.env.XDG_STATE_HOME, 'legwork/mail/pat@127.0.0.1.seen.json'),
    );
  });

  test.each(['', '{"version":1,"ui', '{"version":1,"uids":[1]}', 'null', '{"version":2}'])(
    'the state %j is reported and kept',
    async (text) => {
      const server = await pop3Server();
      const path = stateOf(server).path('seen.json');
      await check(server, { mark: true });
      writeFileSync(path, text);
      expect(await failure(check(server, { mark: true }))).toMatchObject({
        code: 'CONFIG',
        message: expect.stringContaining(path),
      });
      expect(readFileSync(path, 'utf8')).toBe(text);
    },
  );
});

test.each([
  ['=?iso-8859-1?q?Gr=FC=DFe?=', 'Grüße'],
  ['=?windows-1252?q?=80_=93x=94?=', '€ “x”'],
  ['=?koi8-r?b?8NLJ18XU?=', 'Привет'],
  ['=?ISO-2022-JP?B?GyRCRnxLXBsoQg==?=', '日本'],
  ['raw caf\xe9 \x80', 'raw café €'],
  ['raw caf\xc3\xa9', 'raw café'],
  ['\xf0\xd2\xc9\r\nContent-Type: text/plain; charset=koi8-r', 'При'],
  ['folded\r\n over', 'folded over'],
])('the subject %j is listed as %s', async (subject, shown) => {
  const server = await pop3Server({ messages: [{ ...letter(subject), uid: 'x' }] });
  expect((await check(server, { list: true })).messages[0].subject).toBe(shown);
});

test('attachments stay in their folder and replace nothing', async () => {
  const names = ['../../escape.txt', 'C:\\\\x\\\\a.txt', 'a.txt', '..', '.bashrc', '-rf', `${'é'.repeat(300)}.pdf`];
  const parts = names.map(
    (name, index) =>
      `--b\r\nContent-Disposition: attachment; filename="${name}"\r\nContent-Type: a/b\r\n\r\n${index}\r\n`,
  );
  const raw = Buffer.from(`Content-Type: multipart/mixed; boundary=b\r\n\r\n${parts.join('')}--b--\r\n`);
  const box = await openPop3((await pop3Server({ messages: [{ uid: 'x', raw }] })).url, { password: PASSWORD });
  const folder = scratch();
  writeFileSync(join(folder, 'a.txt'), 'mine');
  const paths = await (await box.messages().next()).value.saveAttachments(folder);
  const saved = ['escape.txt', 'a-2.txt', 'a-3.txt', 'attachment', 'bashrc', 'rf', `${'é'.repeat(55)}.pdf`];
  expect(paths).toEqual(saved.map((name) => join(folder, name)));
  expect(paths.map((path) => Number(readFileSync(path)))).toEqual([0, 1, 2, 3, 4, 5, 6]);
  expect(readFileSync(join(folder, 'a.txt'), 'utf8')).toBe('mine');
});

describe('watching', () => {
  const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 5 });
  function watch(server, options = {}) {
    const seen = { subjects: [], warnings: [] };
    const service = watchMail(server.url, {
      password: PASSWORD,
      every: 10,
      processSignals: false,
      onMessage: ({ subject }) => seen.subjects.push(subject),
      onWarning: (line) => seen.warnings.push(line),
      ...options,
    });
    return { ...seen, service };
  }

  test.each([true, false])('reports each message once, through an outage (UIDL: %s)', async (uidl) => {
    const server = await pop3Server({ uidl, capa: uidl ? ['USER', 'UIDL'] : null });
    const { subjects, warnings, service } = watch(server);
    await until(() => server.logins.length > 2);
    server.dropAt = 0;
    await until(() => warnings.length > 1);
    Object.assign(server, { dropAt: undefined, messages: [...server.messages.slice(1), letter('four')], logins: [] });
    await until(() => server.logins.length > 2);
    await service.stop();
    expect(subjects).toEqual(['one', 'two', 'three', 'four']);
    expect(warnings[1]).toMatch(/closed the connection.*trying again in 0.02 s/);
  });

  test('reports other mail under a known UID, but not a size that is restated', async () => {
    const server = await pop3Server();
    const { subjects, service } = watch(server);
    await until(() => subjects.length === 3);
    const messages = [
      { ...letter('one'), listed: 4000 },
      { ...letter('a later one'), uid: 'uid-two' },
    ];
    Object.assign(server, { messages, logins: [] });
    await until(() => server.logins.length > 2);
    await service.stop();
    expect(subjects).toEqual(['one', 'two', 'three', 'a later one']);
  });

  test('learns that pipelining is false once, and not at each check', async () => {
    const server = await pop3Server({ heard: (lines, socket) => (lines.length > 1 ? socket.end() && [] : lines) });
    const { subjects, service } = watch(server);
    await until(() => server.logins.length > 4);
    await service.stop();
    expect(subjects).toEqual(['one', 'two', 'three']);
    expect(server.packets.filter((lines) => lines.length > 1)).toHaveLength(1);
  });

  test('waits out LOGIN-DELAY', async () => {
    const server = await pop3Server({ capa: ['USER', 'UIDL', 'LOGIN-DELAY 1'] });
    const { service } = watch(server);
    await until(() => server.logins.length > 1);
    await service.stop();
    expect(server.logins[1] - server.logins[0]).toBeGreaterThanOrEqual(995);
  });

  test('stops at a refused password', async () => {
    const server = await pop3Server();
    expect((await failure(watch(server, { password: 'wrong' }).service.done)).code).toBe('AUTH');
    expect(server.logins).toHaveLength(1);
  });

  test('marks nothing that was not reported', async () => {
    const server = await pop3Server();
    const { warnings, service } = watch(server, {
      mark: true,
      onMessage: () => Promise.reject(new Error('pager is down')),
    });
    await until(() => warnings.length > 0);
    await service.stop();
    expect(existsSync(stateOf(server).path('seen.json'))).toBe(false);
  });
});
