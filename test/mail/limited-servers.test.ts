// Servers that give no second chance: they send a message only once, or limit logins.
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { fetchMail } from '../../src/mail/index.js';
import { STORES } from '../support/mailstore.js';
import { letter, PASSWORD, pop3Server } from '../support/pop3-server.js';
import { failure, scratch } from '../support/run.js';

beforeEach(() => void vi.stubEnv('XDG_STATE_HOME', scratch()));
const local = (messages) => messages.map(({ raw }) => raw.toString('latin1').replaceAll('\r\n', '\n'));
const five = (listed?) => [1, 2, 3, 4, 5].map((name) => ({ ...letter(name), listed }));
const askedFor = (line, session) => line.startsWith('RETR ') && session.messages[line.slice(5) - 1];

describe.each(Object.entries(STORES))('to a %s', (kind, read) => {
  async function setUp(settings) {
    const server = await pop3Server({ messages: five(), ...settings });
    const path = join(scratch(), 'mail');
    const warnings = [];
    const options = { password: PASSWORD, [kind]: path, timeout: 1500, onWarning: (line) => warnings.push(line) };
    return {
      server,
      warnings,
      all: local(server.messages),
      fetch: (more = {}) => fetchMail(server.url, { ...options, ...more }),
      onDisk: () => read(path).sort(),
      left: () => server.messages.map(({ uid }) => uid),
    };
  }

  /** Makes a server drop each message as it sends it. `bad` answers for the third in its place. */
  function forgetWhenSent(server, { bad = undefined, recounts = false } = {}) {
    server.on = (line, session) => {
      const message = askedFor(line, session);
      if (!message) return undefined;
      if (bad && message.uid === 'uid-3') return bad(session);
      if (!server.messages.includes(message)) return '-ERR gone\r\n';
      server.messages = server.messages.filter((other) => other !== message);
      if (recounts) session.deleted.add(message);
      return `+OK\r\n${message.raw}.\r\n`;
    };
  }

  describe.each([true, false])('a server that sends a message only once (delete: %s)', (deleting) => {
    test('and estimates sizes loses none', async () => {
      const { server, all, fetch, onDisk, warnings } = await setUp({ messages: five(999) });
      forgetWhenSent(server);
      expect(await fetch({ delete: deleting })).toMatchObject({ fetched: 5, deleted: 0 });
      expect({ onDisk: onDisk(), warnings }).toEqual({
        onDisk: all,
        warnings: [expect.stringContaining('5 messages a second time')],
      });
    });

    test.each([
      ['refuses one', undefined, () => '-ERR damaged\r\n'],
      ['estimates sizes and refuses one', 999, () => '-ERR damaged\r\n'],
      ['hangs up at one', undefined, ({ socket }) => socket.end() && ''],
    ])('and %s loses no other', async (_, listed, bad) => {
      const { server, all, fetch, onDisk } = await setUp({ messages: five(listed) });
      forgetWhenSent(server, { bad });
      expect((await failure(fetch({ delete: deleting }))).message).toContain('1 message stayed behind, 4 fetched');
      expect(onDisk()).toEqual(all.toSpliced(2, 1));
    });
  });

  test.each([1, 5])('STAT may leave out the %d that were sent', async (count) => {
    const { server, all, fetch, onDisk, warnings } = await setUp({ messages: five().slice(0, count) });
    forgetWhenSent(server, { recounts: true });
    await fetch();
    expect({ onDisk: onDisk(), warnings }).toEqual({ onDisk: all, warnings: [] });
  });

  test('one that estimates, and sends a message once in each session, is emptied by the second run', async () => {
    const { all, fetch, onDisk, left } = await setUp({
      messages: five(999),
      on(line, session) {
        session.sent ??= new Set();
        if (session.sent.has(line)) return '-ERR sent already\r\n';
        if (line.startsWith('RETR')) session.sent.add(line);
      },
    });
    for (const _ of [1, 2]) await fetch({ delete: true });
    expect({ onDisk: onDisk(), left: left() }).toEqual({ onDisk: all, left: [] });
  });

  test('mail from a group that was not believed still shows that the server counts exactly', async () => {
    const { fetch, left } = await setUp({
      messages: five().with(3, { ...letter(4), listed: 5000 }),
      on: (line, session) => (askedFor(line, session)?.uid === 'uid-2' ? '-ERR damaged\r\n' : undefined),
    });
    await failure(fetch({ delete: true }));
    expect(left()).toEqual(['uid-2', 'uid-4']);
  });

  /** Runs fetches against a server that allows each of them one login. */
  async function runWithOneLogin(server, runs, fetch) {
    const { on } = server;
    for (let run = 0; run < runs; run++) {
      server.logins.length = 0;
      server.on = (line, session) =>
        line.startsWith('PASS') && server.logins.length > 0 ? '-ERR login too soon\r\n' : on?.(line, session);
      await fetch().catch(() => {});
    }
  }

  test.each([[['PIPELINING']], [['PIPELINING', 'LOGIN-DELAY 900']]])(
    'false pipelining is remembered where logins are limited (%s)',
    async (capa) => {
      const { server, all, fetch, onDisk, left } = await setUp({
        capa,
        heard: (lines, socket) => (lines.length > 1 ? socket.end() && [] : lines),
      });
      await runWithOneLogin(server, 2, () => fetch({ delete: true }));
      expect({ onDisk: onDisk(), left: left() }).toEqual({ onDisk: all, left: [] });
    },
  );

  test.each([true, false])('so is a message that it hangs up at (delete: %s)', async (deleting) => {
    const { server, all, fetch, onDisk, left } = await setUp({
      on: (line, session) => void (askedFor(line, session)?.uid === 'uid-2' && session.socket.end()),
    });
    await runWithOneLogin(server, 3, () => fetch({ delete: deleting }));
    expect({ onDisk: onDisk(), left: left().length }).toEqual({ onDisk: all.toSpliced(1, 1), left: deleting ? 1 : 5 });
    server.on = undefined;
    await fetch({ delete: deleting });
    expect(onDisk()).toEqual(all);
  });

  test('a refused QUIT brings nothing twice, though each session has new UIDs', async () => {
    const { server, all, fetch, onDisk } = await setUp({
      on(line) {
        if (line.startsWith('PASS')) for (const message of server.messages) message.uid += '+';
        return line === 'QUIT' ? '-ERR cannot remove\r\n' : undefined;
      },
    });
    for (const _ of [1, 2, 3]) await failure(fetch({ delete: true }));
    expect(onDisk()).toEqual(all);
  });

  test('a message is not taken for an earlier one with the same headers, length and CRC', async () => {
    const [first, second] = ['plumless\r\n', 'buckeroo\r\n'].map((body) => letter('same', body));
    expect(crc32(first.raw)).toBe(crc32(second.raw));
    const { server, fetch, onDisk } = await setUp({ messages: [first] });
    await fetch({ delete: true });
    server.messages = [second];
    await fetch({ delete: true });
    expect(onDisk()).toEqual(local([second, first]));
  });

  test('a message that never stops seeming to end is given up', async () => {
    const { fetch, left } = await setUp({
      messages: [letter('endless')],
      on(line, { socket }) {
        if (!line.startsWith('RETR')) return undefined;
        const timer = setInterval(
          () => (socket.writable ? socket.write('.\r\n'.repeat(200)) : clearInterval(timer)),
          2,
        );
        return new Promise(() => socket.write('+OK\r\nSubject: endless\r\n\r\n'));
      },
    });
    expect({ code: (await failure(fetch({ delete: true }))).code, left: left() }).toEqual({
      code: 'PROTOCOL',
      left: ['uid-endless'],
    });
  });
});
