// One test for each way in which a server is careless or wrong. hostile-server.test.ts mixes them at random.
import fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { fetchMail, mailcheck, openPop3 } from '../../src/mail/index.js';
import { STORES } from '../support/mailstore.js';
import { letter, PASSWORD, pop3Server } from '../support/pop3-server.js';
import { failure, scratch } from '../support/run.js';

beforeEach(() => void vi.stubEnv('XDG_STATE_HOME', scratch()));
const local = (messages) => messages.map(({ raw }) => raw.toString('latin1').replaceAll('\r\n', '\n'));
/** Messages of one size. */
const alike = (count) =>
  Array.from({ length: count }, (_, index) => letter(100 + index, `Body ${100 + index}\r\n${'text\r\n'.repeat(20)}`));
const isAbout = (line, session, uid, verb = 'RETR') =>
  line.startsWith(`${verb} `) && session.messages[line.split(' ')[1] - 1]?.uid === uid;
const cutShort = (reply) => `${reply.split('\r\n').slice(0, 8).join('\r\n')}\r\n.\r\n`;
const retrs = (server) => server.log.filter((line) => line.startsWith('RETR')).length;

describe.each(Object.entries(STORES))('to a %s', (kind, read) => {
  async function setUp(settings = {}) {
    const server = await pop3Server({ messages: alike(6), ...settings });
    const path = join(scratch(), 'mail');
    const warnings = [];
    const options = { password: PASSWORD, [kind]: path, timeout: 700, onWarning: (line) => warnings.push(line) };
    return {
      server,
      warnings,
      all: local(server.messages),
      fetch: (more = {}) => fetchMail(server.url, { ...options, ...more }),
      onDisk: () => read(path),
      left: () => server.messages.map(({ uid }) => uid),
      /** As a mail reader does, which moves everything elsewhere. */
      fileAway: () => fs.rmSync(path, { recursive: true }),
    };
  }
  const once = (twist) => {
    let used = false;
    return (reply, line) => {
      if (used || line !== 'RETR 3') return reply;
      used = true;
      return twist(reply);
    };
  };
  const listing = (sizeOf) => ({
    messages: alike(6).map((one, index) => ({ ...one, listed: sizeOf(one.raw, index) })),
  });
  const holding = (body) => ({ messages: alike(6).with(2, letter('odd', body)) });
  const unstuffed = (reply) => reply.replaceAll('\n..', '\n.');

  test.each(
    Object.entries({
      'hangs up at commands that come together': {
        heard: (lines, socket) => (lines.length > 1 ? socket.end() && [] : lines),
      },
      'hears only the first command of a packet': { heard: (lines) => lines.slice(0, 1) },
      'refuses all but the first command of a packet': { heard: (lines) => lines.map((line, at) => (at ? 'X' : line)) },
      'drops one command among many': {
        heard: (lines) => lines.filter((line) => lines.length < 3 || line !== 'RETR 2'),
      },
      'drops one command and doubles another': {
        heard: (lines) => (lines.length > 1 ? lines.map((line) => line.replace('RETR 4', 'RETR 5')) : lines),
      },
      'sends a reply twice': { twist: once((reply) => reply + reply) },
      'sends a stray +OK': { twist: once((reply) => `+OK\r\n${reply}`) },
      'sends a stray -ERR': { twist: once((reply) => `-ERR what?\r\n${reply}`) },
      'cuts a message short once': { twist: once(cutShort) },
      'estimates sizes, and cuts a message short once': { ...listing(() => 999), twist: once(cutShort) },
      'leaves out a final dot once': { twist: once((reply) => reply.slice(0, -3)) },
      'counts a line end as one byte': listing((raw) => String(raw).replaceAll('\r', '').length),
      'overstates sizes': listing((raw, index) => raw.length * (2 + index)),
      'understates sizes': listing((raw) => raw.length >> 1),
      'guesses sizes': listing((raw, index) => raw.length + [0, 300, -90, 0, 2000, -40][index]),
      'lists every size as 0': listing(() => 0),
      'refuses LIST': { on: (line) => (line === 'LIST' ? '-ERR no\r\n' : undefined) },
      'advertises UIDL and refuses it': { uidl: false },
      'lists no UID for a message': { twist: (reply) => reply.replace('3 uid-102', '3') },
      'leaves a message out of its listings': {
        twist: (reply, line) => (line.length === 4 ? reply.replace(/\n3 .*\r/, '') : reply),
      },
      'gives all mail one UID': { messages: alike(6).map((one) => ({ ...one, uid: 'same' })) },
      'holds one message several times': { messages: [1, 2, 3].map((uid) => ({ ...letter('twin'), uid })) },
      'holds one message several times, and has no UIDL': {
        messages: [letter('a'), letter('a')],
        uidl: false,
        capa: null,
      },
      'overflows the size in STAT': {
        twist: (reply, line) => (line === 'STAT' ? reply.replace(/\d+\r/, '-1294967296\r') : reply),
      },
      'adds an empty line after a message': {
        twist: (reply, line) => (line.startsWith('RETR') ? `${reply}\r\n` : reply),
      },
      'ends every line with LF': { twist: (reply) => reply.replaceAll('\r\n', '\n') },
      'ends a message with a bare LF': holding('last\n'),
      'sends a dot after a bare LF as it is': holding('one\n.\r\n+OK\r\nSubject: forged\r\n\r\ntwo\n.\nthree\r\n'),
      'doubles no dot': { ...holding('one\r\n.\r\n\r\n.two\xff\r\n.\r\n.\r\n'), twist: unstuffed },
      'hangs up after every third message': {
        on(line, session) {
          if (line.startsWith('RETR')) session.asked = (session.asked ?? 0) + 1;
          if (session.asked > 2) session.socket.end();
        },
      },
    }),
  )('a server that %s is emptied, and each message comes once', async (_, settings) => {
    const { all, fetch, onDisk, left } = await setUp(settings);
    expect(await fetch({ delete: true })).toMatchObject({ fetched: all.length, deleted: all.length });
    expect({ onDisk: onDisk().sort(), left: left() }).toEqual({ onDisk: all.sort(), left: [] });
  });

  test('a server that counts right is asked for each message once', async () => {
    const { server, fetch, warnings } = await setUp();
    await fetch();
    await fetch();
    expect({ retrs: retrs(server), logins: server.logins.length, warnings }).toEqual({
      retrs: 6,
      logins: 2,
      warnings: [],
    });
  });

  test.each(
    Object.entries({
      refuses: () => '-ERR damaged\r\n',
      'hangs up at': (session) => session.socket.end() && '',
      'hangs up in': (session) => session.socket.end('+OK\r\nFrom: ') && '',
      'falls silent at': () => '',
      'sends other mail for': () => `+OK\r\n${alike(6)[4].raw}.\r\n`,
    }),
  )('a message that the server %s blocks no other, and brings no filed mail back', async (_, answer) => {
    const { all, fetch, onDisk, left, fileAway } = await setUp({
      on: (line, session) => (isAbout(line, session, 'uid-101') ? answer(session) : undefined),
    });
    expect((await failure(fetch({ delete: true }))).message).toMatch(
      /(message|RETR) 2\b.*1 message stayed behind, 5 fetched, 5 deleted/,
    );
    expect({ onDisk: onDisk().sort(), left: left() }).toEqual({ onDisk: all.toSpliced(1, 1), left: ['uid-101'] });
    fileAway();
    await failure(fetch({ delete: true }));
    expect({ onDisk: onDisk(), left: left() }).toEqual({ onDisk: [], left: ['uid-101'] });
  });

  test('a long stretch of bad messages does not hide what lies behind it', async () => {
    const { all, fetch, onDisk } = await setUp({
      messages: alike(30),
      on: (line, { socket }) => void (/^RETR (\d|1[0-4])$/.test(line) && socket.end()),
    });
    await failure(fetch());
    expect(onDisk()).toEqual(expect.arrayContaining(all.slice(20)));
  });

  test('a server that hangs up at all mail is given up', async () => {
    const { server, fetch, left } = await setUp({
      messages: alike(200),
      on: (line, { socket }) => void (line.startsWith('RETR') && socket.end()),
    });
    expect(await failure(fetch({ delete: true }))).toMatchObject({
      code: 'CLOSED',
      message: expect.stringContaining('200 messages stayed'),
    });
    expect({ logins: server.logins.length, left: left().length }).toEqual({ logins: 20, left: 200 });
  });

  test('a refusal that changes places with a message costs neither', async () => {
    const { fetch, left } = await setUp({
      on: (line, session) => (isAbout(line, session, 'uid-101') ? '-ERR damaged\r\n' : undefined),
      heard: (lines) => (lines[1] === 'RETR 2' ? lines.with(1, 'RETR 3').with(2, 'RETR 2') : lines),
    });
    await failure(fetch({ delete: true }));
    expect(left()).toEqual(['uid-101']);
  });

  test('a message that always comes cut short stays on the server until it comes whole', async () => {
    const { server, all, fetch, onDisk, left } = await setUp({
      twist: (reply, line, session) => (isAbout(line, session, 'uid-102') ? cutShort(reply) : reply),
    });
    for (const _ of [1, 2]) expect((await failure(fetch({ delete: true }))).message).toContain('sends less of message');
    expect({ copies: onDisk().length, left: left() }).toEqual({ copies: 6, left: ['uid-102'] });
    server.twist = undefined;
    expect((await fetch()).fetched).toBe(1);
    expect(onDisk()).toEqual(expect.arrayContaining(all));
  });

  test.each(
    Object.entries({
      'refuses QUIT': (line) => (line === 'QUIT' ? '-ERR cannot remove\r\n' : undefined),
      'ignores QUIT': (line) => (line === 'QUIT' ? '+OK\r\n' : undefined),
      'hangs up at QUIT': (line, { socket }) => (line === 'QUIT' ? socket.end() && '' : undefined),
      'refuses DELE': (line) => (line.startsWith('DELE') ? '-ERR read-only\r\n' : undefined),
    }).flatMap(([name, on]) => [true, false].map((uidl) => [name, uidl, on])),
  )('a server that %s (UIDL: %s) brings nothing twice, filed or not', async (_, uidl, on) => {
    const { server, all, fetch, onDisk, fileAway, warnings, left } = await setUp({ on, uidl });
    const run = () => fetch({ delete: true }).catch(() => {});
    await run();
    await run();
    expect(onDisk()).toEqual(all);
    expect(warnings).toEqual([expect.stringContaining('still held 6 messages')]);
    fileAway();
    await run();
    server.on = undefined;
    await run();
    expect({ onDisk: onDisk(), left: left() }).toEqual({ onDisk: [], left: [] });
  });

  test('a server that has lost UIDL is still emptied, and brings nothing twice', async () => {
    const { server, fetch } = await setUp();
    await fetch();
    server.uidl = false;
    expect(await fetch({ delete: true })).toMatchObject({ fetched: 0, deleted: 6 });
  });

  test('sizes that come in answer to UIDL are not kept as UIDs', async () => {
    const listing = `+OK\r\n1 ${letter('a').raw.length}\r\n.\r\n`;
    const { server, fetch } = await setUp({
      messages: [letter('a')],
      uidl: false,
      on: (line) => (line === 'UIDL' ? listing : undefined),
    });
    await fetch();
    server.on = undefined;
    expect(await fetch()).toMatchObject({ total: 1, fetched: 0 });
  });

  test('a hang-up at one DELE keeps no other message on the server', async () => {
    const { all, fetch, onDisk, left } = await setUp({
      on: (line, session) => void (isAbout(line, session, 'uid-101', 'DELE') && session.socket.end()),
    });
    await failure(fetch({ delete: true }));
    expect({ onDisk: onDisk(), left: left() }).toEqual({ onDisk: all, left: ['uid-101'] });
  });

  describe.each([true, false])('with delete: %s', (deleting) => {
    test.each([
      ['another size', letter('a longer one')],
      ['the same size', alike(9)[8]],
      ['the same size and headers', letter(100, `Body 999\r\n${'text\r\n'.repeat(20)}`)],
    ])('new mail of %s under an old UID is fetched', async (_, later) => {
      const { server, all, fetch, onDisk } = await setUp({
        twist: (reply, line, session) =>
          line.startsWith('TOP') ? `+OK\r\n${session.messages[line.split(' ')[1] - 1].raw}.\r\n` : reply,
      });
      await fetch();
      server.messages[0] = { ...later, uid: 'uid-100' };
      await fetch({ delete: deleting });
      expect(onDisk()).toEqual([...all, ...local([later])]);
    });

    test.each([
      ['new UIDs', (one) => ({ ...one, uid: `new-${one.uid}` })],
      ['a Status header', (one) => ({ ...one, raw: Buffer.from(`Status: RO\r\n${one.raw}`) })],
      ['new estimates', (one) => ({ ...one, listed: 77 })],
    ])('old mail that has been given %s is not', async (_, change) => {
      const { server, fetch } = await setUp();
      await fetch();
      server.messages = server.messages.map(change);
      expect(await fetch({ delete: deleting })).toMatchObject({ fetched: 0, deleted: deleting ? 6 : 0 });
    });
  });

  test.each([true, false])('a mailbox that changes between two sessions loses nothing (UIDL: %s)', async (uidl) => {
    const arrival = alike(9)[8];
    const { server, all, fetch, onDisk, left } = await setUp({
      uidl,
      on(line, { socket }) {
        if (line !== 'DELE 1' || server.messages.includes(arrival) || server.logins.length > 1) return;
        server.messages = [arrival, ...server.messages.slice(1)];
        socket.end();
      },
    });
    await fetch({ delete: true });
    expect({ onDisk: onDisk(), left: left() }).toEqual({ onDisk: [...all, ...local([arrival])], left: [] });
  });

  test('nor does one whose UIDs are positions', async () => {
    const byPosition = (messages) => messages.map((one, uid) => ({ ...one, uid }));
    const { server, fetch, onDisk, left } = await setUp({
      messages: byPosition(alike(6)),
      on(line, { socket }) {
        if (line !== 'DELE 1' || server.logins.length > 1) return;
        server.messages = byPosition(alike(7).slice(1));
        socket.end();
      },
    });
    await fetch({ delete: true });
    expect({ onDisk: onDisk(), left: left() }).toEqual({ onDisk: local(alike(7)), left: [] });
  });

  test('a mailbox that is still locked for the session that broke is waited for', async () => {
    const busy = ['-ERR [IN-USE] locked\r\n'];
    const { server, fetch } = await setUp({
      heard: (lines, socket) => (lines.length > 1 ? socket.end() && [] : lines),
      on: (line) => (line.startsWith('PASS') && server.logins.length > 0 ? busy.pop() : undefined),
    });
    expect((await fetch()).fetched).toBe(6);
  });
});

test.each([
  ['hears only the first command of a packet', { heard: (lines) => lines.slice(0, 1) }],
  ['refuses all but the first', { heard: (lines) => lines.map((line, at) => (at ? 'X' : line)) }],
  ['lists no UID for a message', { twist: (reply) => reply.replace('3 uid-three', '3') }],
  ['overflows the size in STAT', { twist: (reply) => reply.replace('3 275', '3 -1294967296') }],
  ['ends headers with a bare LF', { twist: (reply) => reply.replace('\r\n\r\n.', '\r\n\n.') }],
])('a check counts and lists on a server that %s', async (_, settings) => {
  const { url } = await pop3Server(settings);
  const status = await mailcheck(url, { password: PASSWORD, list: true, timeout: 700, onWarning() {} });
  expect(status).toMatchObject({ total: 3, new: 3, bytes: 275 });
  expect(status.messages.map(({ subject }) => subject)).toEqual(['one', 'two', 'three']);
});

test('a UID is understood without its number', async () => {
  const { url } = await pop3Server({ on: (line) => (line === 'UIDL 2' ? '+OK 00001a14\r\n' : undefined) });
  expect(await (await openPop3(url, { password: PASSWORD })).uidl(2)).toEqual({ number: 2, uid: '00001a14' });
});
