import { setTimeout as delay } from 'node:timers/promises';
import { inspect } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect } from '../../src/sockets/index.js';
import { CUTS, peer, sendCut } from '../support/peer.js';
import { failure } from '../support/run.js';

/** A dialogue and the bare socket at its other end. */
async function pair(options = {}) {
  let accept;
  const accepted = new Promise((resolve) => {
    accept = resolve;
  });
  const { host, port } = await peer(accept);
  const talk = await connect({ host, port, ...options });
  onTestFinished(() => talk.destroy());
  return { talk, socket: await accepted, name: `${host}:${port}` };
}

function drip(socket, text) {
  const timer = setInterval(() => socket.write(text), 5);
  onTestFinished(() => clearInterval(timer));
  return () => clearInterval(timer);
}

describe.each(Object.keys(CUTS))('sent %s', (cut) => {
  test('lines, prompts, counted bytes and blocks follow each other', async () => {
    const { talk, socket } = await pair();
    void sendCut(
      socket,
      'Grüße 😀\r\nLF only\n\r\nCafé login: 250 ok;\x00\x01\x02+OK\r\n..a.\r\n.\r\nlast',
      CUTS[cut](),
    ).then(() => socket.end());
    expect([await talk.readLine(), await talk.readLine(), await talk.readLine()]).toEqual(['Grüße 😀', 'LF only', '']);
    expect(await talk.expect(['assword:', 'é login: '])).toEqual({
      index: 1,
      before: 'Caf',
      text: 'é login: ',
      groups: [],
    });
    const { groups } = await talk.expect(/(?<code>\d+) (\w+);/);
    expect([groups[0], groups[1], groups.code]).toEqual(['250', 'ok', '250']);
    expect([...(await talk.read(3))]).toEqual([0, 1, 2]);
    expect(await talk.readLine()).toBe('+OK');
    expect(String(await talk.readBlock())).toBe('.a.\r\n');
    const rest = [];
    for await (const line of talk) rest.push(line);
    expect(rest).toEqual(['last']);
  });
});

describe('expect', () => {
  test('the earliest match wins, then the order of the list', async () => {
    const { talk, socket } = await pair();
    socket.write('one two three');
    expect(await talk.expect(['three', /t\w+/gy, 'two'])).toMatchObject({ index: 1, before: 'one ', text: 'two' });
    expect(await talk.expect('three')).toMatchObject({ before: ' ' });
  });

  test('finds a match far longer than a packet, and does not take a packet for the start', async () => {
    const { talk, socket } = await pair();
    void sendCut(socket, `BEGIN${'x'.repeat(50_000)}END`, () => 700);
    expect(await talk.expect([/^x/, /BEGIN(x+)END/])).toMatchObject({ index: 1, groups: ['x'.repeat(50_000)] });
  });

  test.each([[[]], [''], [7]])('refuses the pattern %j', async (pattern) => {
    expect((await failure((await pair()).talk.expect(pattern))).code).toBe('BAD_INPUT');
  });
});

describe('timeouts', () => {
  test.each(['readLine', 'expect', 'read'])('a drip cannot hold %s, and nothing is lost', async (method) => {
    const { talk, socket, name } = await pair();
    socket.write('start');
    await talk.expect('s');
    const stop = drip(socket, 'x');
    const wait = { readLine: [], expect: ['$ '], read: [1e6] }[method];
    const error = await failure(talk[method](...wait, { timeout: 100 }));
    expect(error).toMatchObject({
      code: 'TIMEOUT',
      message: expect.stringMatching(`waiting for .* from ${name}.*"tartx*"`),
    });
    stop();
    socket.write('end\n');
    expect(await talk.readLine()).toMatch(/^tartx*end$/);
  });

  test('a block that keeps flowing outlasts the timeout, unless it is a deadline', async () => {
    const { talk, socket } = await pair({ timeout: 500 });
    const stop = drip(socket, '..line\r\n');
    expect((await failure(talk.readBlock({ deadline: true, timeout: 50 }))).code).toBe('TIMEOUT');
    void delay(1100).then(() => stop() ?? socket.write('.\r\n'));
    expect(String(await talk.readBlock())).toMatch(/^(\.line\r\n)+$/);
  });

  test('a block that stalled can be read again, whole', async () => {
    const { talk, socket } = await pair();
    socket.write('..a\r\n.');
    expect((await failure(talk.readBlock({ timeout: 50 }))).code).toBe('TIMEOUT');
    socket.write('\r\n');
    expect(String(await talk.readBlock())).toBe('.a\r\n');
  });

  test('a signal ends one wait, or given at connect, the dialogue', async () => {
    const whole = new AbortController();
    const { talk, socket } = await pair({ signal: whole.signal });
    expect((await failure(talk.readLine({ signal: AbortSignal.timeout(10) }))).code).toBe('ABORTED');
    socket.write('still here\n');
    expect(await talk.readLine()).toBe('still here');
    const waiting = failure(talk.readLine());
    whole.abort();
    expect([(await waiting).code, talk.closed]).toEqual(['ABORTED', true]);
  });
});

test('reads that never wait never give half a line', async () => {
  const { talk, socket } = await pair();
  socket.write('>half');
  await talk.expect('>');
  expect(talk.tryReadLine()).toBeUndefined();
  socket.write(`${'x'.repeat(300_000)}\r\nrest`);
  expect(await vi.waitUntil(() => talk.tryReadLine(), { timeout: 20_000, interval: 1 })).toHaveLength(300_004);
  socket.end();
  await vi.waitUntil(() => talk.closed);
  expect([talk.tryReadLine(), String(talk.readAvailable()), talk.readAvailable().length]).toEqual([
    undefined,
    'rest',
    0,
  ]);
});

describe('backpressure', () => {
  test('a peer that is not read is held back, and loses nothing', async () => {
    const { talk, socket } = await pair();
    socket.end(Buffer.alloc(40 << 20));
    await delay(200);
    expect(Number(/(\d+) bytes unread/.exec(inspect(talk))[1])).toBeLessThan(1 << 20);
    expect(socket.writableLength).toBeGreaterThan(0);
    expect(await talk.read(40 << 20)).toHaveLength(40 << 20);
  });

  test('a write to a peer that does not read times out', async () => {
    const { talk } = await pair({ timeout: 200 });
    expect(await failure(talk.write(Buffer.alloc(64 << 20)))).toMatchObject({
      code: 'TIMEOUT',
      message: expect.stringContaining('stopped reading'),
    });
  });

  test('writes that were not awaited keep their order, and close sends them', async () => {
    const { talk, socket } = await pair();
    const received = socket.toArray();
    void talk.write('a'.repeat(300_000));
    void talk.writeLine('b');
    void talk.writeBlock('.c\nd');
    await talk.close();
    expect((await received).join('')).toBe(`${'a'.repeat(300_000)}b\r\n..c\r\nd\r\n.\r\n`);
  });
});

describe('endings', () => {
  test('a close in mid-line names the peer and shows the tail, which can still be read', async () => {
    const { talk, socket, name } = await pair();
    socket.end('whole\nhal\x1b[2J');
    expect(await talk.readLine()).toBe('whole');
    const error = await failure(talk.readLine());
    expect([error.code, error.message]).toEqual([
      'CLOSED',
      `${name} closed the connection (waiting for a line; what had come: "hal\\u001b[2J")`,
    ]);
    expect(String(talk.readAvailable())).toBe('hal\x1b[2J');
  });

  test('a reset is an error to a loop over lines, and to a write', async () => {
    const { talk, socket } = await pair();
    const next = failure(talk[Symbol.asyncIterator]().next());
    socket.resetAndDestroy();
    expect(await next).toMatchObject({ code: 'CLOSED', cause: { code: 'ECONNRESET' } });
    expect((await failure(talk.writeLine('x'))).code).toBe('CLOSED');
  });

  test('disposing closes, though the peer never does', async () => {
    const { talk, socket } = await pair();
    socket.allowHalfOpen = true;
    await talk[Symbol.asyncDispose]();
    expect([talk.closed, (await failure(talk.readLine())).code]).toEqual([true, 'CLOSED']);
  });
});

describe('guards', () => {
  test.each([
    ['maxLine', (talk) => talk.readLine()],
    ['maxBuffer', (talk) => talk.expect('never')],
    ['maxBytes', (talk) => talk.readBlock()],
  ])('a flood is refused, naming %s', async (option, read) => {
    const { talk, socket } = await pair({ maxLine: 1000, maxBuffer: 5000 });
    socket.write('x'.repeat(6000));
    expect(await failure(read(talk))).toMatchObject({ code: 'LIMIT', message: expect.stringContaining(option) });
  });

  test('overlapping reads ask for an await', async () => {
    const { talk, socket } = await pair();
    const first = talk.readLine();
    expect((await failure(talk.readLine())).message).toContain('did you forget an await?');
    socket.write('a\n');
    expect(await first).toBe('a');
  });

  test.each([['a\r\nDELE 1'], ['a\nb'], ['a\u010ab']])('%j cannot become two commands', async (line) => {
    const { talk } = await pair({ encoding: 'latin1' });
    expect((await failure(talk.writeLine(line))).code).toBe('BAD_INPUT');
  });

  test('traces and errors hold no secret, even where the peer quotes it', async () => {
    const lines = [];
    const { talk, socket } = await pair({ trace: (line) => lines.push(line) });
    socket.pipe(socket);
    const logins = [
      'PASS hunter 1',
      'AUTH PLAIN hunter2',
      'a1 LOGIN pat hunter3',
      'Authorization: Basic hunter4',
      'APOP pat hunter5',
    ];
    for (const line of [...logins, 'Password: ', 'hunter6', 'USER pat']) await talk.ask(line);
    await talk.writeLine('hunter7', { secret: true });
    socket.end();
    const { message } = await failure(talk.expect('never'));
    expect(lines.join('\n') + message + inspect(talk)).not.toContain('hunter');
    expect(lines).toEqual(
      expect.arrayContaining(['> PASS ********', '> AUTH PLAIN ********', '> USER pat', '< USER pat']),
    );
  });
});

test('a block is not cut at a dot between bare line feeds, after expect or from writeBlock', async () => {
  const { talk, socket } = await pair();
  socket.write('+OK\r\na\n.\nb\r\n.\r\n');
  await talk.expect(/OK\r\n/);
  expect(String(await talk.readBlock())).toBe('a\n.\nb\r\n');
  socket.pipe(socket);
  await talk.writeBlock(Buffer.from('a\n.\n.b\n'));
  expect(String(await talk.readBlock())).toBe('a\r\n.\r\n.b\r\n');
});

test('bytes that were read stay as they were when more arrive', async () => {
  const { talk, socket } = await pair();
  socket.pipe(socket);
  await talk.write('aabb');
  const kept = [await talk.read(2), talk.readAvailable()];
  await talk.write('cc\r\n.\r\n');
  for await (const piece of talk.streamBlock()) kept.push(piece);
  await talk.ask('xxxxxx');
  expect(kept.join('')).toBe('aabbcc\r\n');
});
