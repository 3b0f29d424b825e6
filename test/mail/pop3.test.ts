import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { mailcheck, openPop3 } from '../../src/mail/index.js';
import { CUTS } from '../support/peer.js';
import { letter, PASSWORD, pop3Server } from '../support/pop3-server.js';
import { failure } from '../support/run.js';

const open = (server, options = {}) => openPop3(server.url, { password: PASSWORD, ...options });
const AWKWARD = '.\r\n..\r\n.x\r\nends in a dot.\r\n\xff\x00\x80 bare\nLF\n.\r\nbare\rCR\r\n';

async function wholeSession(server) {
  const box = await open(server);
  const seen = {
    stat: await box.stat(),
    list: await box.list(),
    uidl: await box.uidl(),
    one: [await box.list(2), await box.uidl(2)],
  };
  const bytes = [await box.retrieve(1), Buffer.concat(await box.stream(1).toArray()), await box.top(2, 0)];
  await box.delete(1);
  await box.reset();
  await box.noop();
  await box.delete([2]);
  const after = await box.uidl();
  await box.quit();
  return { ...seen, bytes, after };
}

test.each(Object.keys(CUTS))('a whole session, sent %s', async (cut) => {
  const [a, b] = [letter('a', AWKWARD), letter('b')];
  const server = await pop3Server({ cut, messages: [a, b] });
  expect(await wholeSession(server)).toEqual({
    stat: { count: 2, bytes: a.raw.length + b.raw.length },
    list: [
      { number: 1, bytes: a.raw.length },
      { number: 2, bytes: b.raw.length },
    ],
    uidl: [
      { number: 1, uid: 'uid-a' },
      { number: 2, uid: 'uid-b' },
    ],
    one: [
      { number: 2, bytes: b.raw.length },
      { number: 2, uid: 'uid-b' },
    ],
    bytes: [a.raw, a.raw, letter('b', '').raw],
    after: [{ number: 1, uid: 'uid-a' }],
  });
  expect(server.messages).toEqual([a]);
});

test('a cut at every step is CLOSED, and deletes nothing before QUIT', async () => {
  const whole = await pop3Server();
  await wholeSession(whole);
  for (let dropAt = 0; dropAt <= whole.log.length; dropAt++) {
    const server = await pop3Server({ dropAt });
    // A cut at CAPA leads to a second connection, which is cut at USER.
    expect((await failure(wholeSession(server))).code, `reply ${dropAt}`).toBe('CLOSED');
    expect(server.messages).toHaveLength(dropAt === whole.log.length ? 2 : 3);
  }
});

test('a line of megabytes comes back whole', async () => {
  const message = letter('long', `${'x'.repeat(12 << 20)}\r\n`);
  const box = await open(await pop3Server({ messages: [message] }));
  expect((await box.retrieve(1)).equals(message.raw)).toBe(true);
});

describe('pipelining', () => {
  const most = async (settings, options) => {
    const server = await pop3Server(settings);
    const subjects = [];
    for await (const message of (await open(server, options)).messages())
      subjects.push((await message.parse()).subject);
    expect(subjects).toEqual(['one', 'two', 'three']);
    return Math.max(...server.packets.map((lines) => lines.length));
  };
  test('is used when offered', async () => expect(await most({})).toBe(3));
  test('is used when offered only after login', async () =>
    expect(await most({ capa: ['USER'], capaAfter: ['PIPELINING'] })).toBe(3));
  test('is not used otherwise', async () => expect(await most({ capa: ['USER'] })).toBe(1));
  test('can be turned off', async () => expect(await most({}, { pipelining: false })).toBe(1));

  test('every reply is read before a refusal is reported', async () => {
    const box = await open(await pop3Server());
    expect((await failure(box.delete([1, 9, 3]))).code).toBe('REFUSED');
    expect(await box.uidl()).toEqual([{ number: 2, uid: 'uid-two' }]);
  });

  const numbered = () => Array.from({ length: 9 }, (_, index) => letter(index, `${'x'.repeat(index % 6)}\r\n`));
  const several = (lines, verb) => lines.filter((line) => line.startsWith(verb)).length > 1;
  test.each([
    ['hangs up at once', (lines, socket) => (lines.length > 1 ? socket.end() && [] : lines)],
    ['drops a RETR', (lines) => (several(lines, 'RETR') ? lines.slice(1) : lines)],
    [
      'drops a RETR once mail is marked',
      (lines) => (lines[0] === 'RETR 7' && lines.length > 2 ? lines.slice(1) : lines),
    ],
    ['answers backwards', (lines) => (several(lines, 'RETR') ? [...lines.slice(0, -1).reverse(), 'STAT'] : lines)],
  ])('a script deletes what it read, though the server %s', async (_, heard) => {
    const server = await pop3Server({ messages: numbered(), heard });
    const box = await open(server, { timeout: 500, onWarning() {} });
    for await (const { raw, number } of box.messages())
      if (/Subject: [0178]/.test(String(raw))) await box.delete(number);
    await box.quit();
    expect(server.messages).toEqual(numbered().slice(2, 7));
  });

  test.each([
    ['is as it was', 'deleted', 1],
    ['has changed', 'CLOSED', 2],
  ])(
    'deletions that broke a session are sent again one by one only if the mailbox %s',
    async (state, outcome, left) => {
      const server = await pop3Server({
        heard(lines, socket) {
          if (!several(lines, 'DELE')) return lines;
          if (state === 'has changed') server.messages = server.messages.slice(1);
          return socket.end() && [];
        },
      });
      const box = await open(server, { onWarning() {} });
      const result = await box
        .delete([1, 2])
        .then(() => box.quit())
        .then(
          () => 'deleted',
          (error) => error.code,
        );
      expect({ result, left: server.messages.length }).toEqual({ result: outcome, left });
    },
  );

  test('commands may be given inside a loop over more messages than one batch', async () => {
    const server = await pop3Server({ messages: Array.from({ length: 450 }, (_, index) => letter(index)) });
    const box = await open(server);
    for await (const { number, uid } of box.messages()) if (uid !== 'uid-300') await box.delete(number);
    await box.quit();
    expect(server.messages).toEqual([letter(300)]);
  });
});

describe('nothing is deleted', () => {
  const marked = async (settings, options) => {
    const server = await pop3Server(settings);
    const box = await open(server, options);
    await box.delete(1);
    const kept = async () => {
      await vi.waitUntil(() => server.sockets.size === 0);
      expect(server.messages).toHaveLength(3);
      expect(server.log).not.toContain('QUIT');
    };
    return { box, kept };
  };

  test('by disposal', async () => {
    const { box, kept } = await marked();
    await box[Symbol.asyncDispose]();
    await kept();
  });

  test('by a quit after an abort', async () => {
    const controller = new AbortController();
    const { box, kept } = await marked({}, { signal: controller.signal });
    controller.abort();
    expect((await failure(box.quit())).code).toBe('ABORTED');
    await kept();
  });

  test('by a quit after a timeout', async () => {
    const { box, kept } = await marked({ on: (line) => (line === 'RETR 2' ? '+OK\r\nhalf' : undefined) });
    expect((await failure(box.retrieve(2, { timeout: 50 }))).code).toBe('TIMEOUT');
    expect((await failure(box.quit())).message).toContain('with nothing deleted');
    await kept();
  });

  test('by a stream that is left half read', async () => {
    const { box, kept } = await marked({ on: (line) => (line === 'RETR 2' ? '+OK\r\nhalf' : undefined) });
    for await (const _ of box.stream(2)) break;
    await kept();
  });
});

describe('malformed replies are protocol errors', () => {
  test.each([
    ['STAT', '+OK 3', (box) => box.stat()],
    ['STAT', '+OK three 12', (box) => box.stat()],
    ['STAT', '+OK 3 -12', (box) => box.stat()],
    ['STAT', '+OK 3 12e3', (box) => box.stat()],
    ['STAT', 'HTTP/1.1 400 Bad Request', (box) => box.stat()],
    ['STAT', '+ go on', (box) => box.stat()],
    ['LIST 1', '+OK 2 100', (box) => box.list(1)],
    ['LIST', '+OK\r\n1 9\r\n2 9\r\n3\r\n.', (box) => box.list()],
    ['LIST', '+OK\r\n1 9\r\n2 9\r\n4 9\r\n.', (box) => box.list()],
    ['UIDL', '+OK\r\n1 a\r\n2 b\r\n.', (box) => box.uidl()],
    ['UIDL', '+OK\r\n1 a\r\n2 b\r\n2 c\r\n.', (box) => box.uidl()],
    ['UIDL 1', '+OK 1', (box) => box.uidl(1)],
  ])('%s answered %j', async (command, reply, call) => {
    const box = await open(await pop3Server({ on: (line) => (line === command ? `${reply}\r\n` : undefined) }));
    expect((await failure(call(box))).code).toBe('PROTOCOL');
  });

  test('any reply to any step gives whole numbers or a LegworkError', async () => {
    const server = await pop3Server();
    const word = fc.constantFrom(
      '+OK',
      '-ERR',
      '+',
      ' ',
      '3',
      '1',
      '-1',
      '9'.repeat(14),
      'NaN',
      '\r\n',
      '.',
      '\xff',
      '[IN-USE]',
    );
    const steps = fc.constantFrom('CAPA', 'USER', 'PASS', 'STAT', 'UIDL', 'LAST', 'TOP', 'QUIT');
    await fc.assert(
      fc.asyncProperty(steps, fc.array(word), fc.boolean(), async (step, words, uidl) => {
        Object.assign(server, {
          uidl,
          on: (line) => (line.startsWith(step) ? `${words.join('')}\r\n.\r\n` : undefined),
        });
        const result = await mailcheck(server.url, {
          password: PASSWORD,
          list: true,
          timeout: 300,
          onWarning() {},
        }).catch((error) => error);
        if (result instanceof Error) expect(result.name).toBe('LegworkError');
        else
          expect([result.total, result.new, result.bytes].every((n) => Number.isSafeInteger(n) && n >= 0)).toBe(true);
      }),
      { numRuns: 200 },
    );
  });
});

test('bad arguments and overlapping calls leave the session usable, and it prints no secret', async () => {
  const box = await open(await pop3Server());
  for (const number of [0, 1.5, '1\r\nDELE 2', undefined])
    expect((await failure(box.retrieve(number))).code).toBe('BAD_INPUT');
  const first = box.stat();
  expect((await failure(box.stat())).message).toContain('did you forget an await?');
  expect((await first).count).toBe(3);
  expect(inspect(box, { depth: null, showHidden: true }) + JSON.stringify(box)).not.toContain(PASSWORD);
});
