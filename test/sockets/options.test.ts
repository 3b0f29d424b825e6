import { readFileSync } from 'node:fs';
import tls from 'node:tls';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect, listen } from '../../src/sockets/index.js';
import { ca, certPath, identity } from '../lab/certs.mjs';
import { freePorts } from '../lab/daemon.mjs';
import { peer } from '../support/peer.js';
import { failure } from '../support/run.js';

function stderrLines() {
  const lines = [];
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => lines.push(String(text).trim()) > 0);
  onTestFinished(() => spy.mockRestore());
  return lines;
}

describe.each(['listen', 'startTls'])('a server that begins TLS by %s', (how) => {
  /** What a client with the options `client` is told, and what `onError` hears. */
  async function visit(server, client) {
    const errors = [];
    const settings = { ...identity(), ...server };
    const onError = (error) => errors.push(`${error.code}: ${error.message}`);
    const listener = await listen({ tls: how === 'listen' ? settings : undefined, onError }, async (talk) => {
      if (how === 'startTls') await talk.startTls(settings);
      await talk.writeLine('members only');
    });
    onTestFinished(listener.close);
    const told = await connect(listener, { tls: { ca, ...client } })
      .then((talk) => talk.readLine())
      .catch(() => 'nothing');
    if (told === 'nothing') await vi.waitUntil(() => errors.length > 0);
    return { told, errors };
  }
  const served = { told: 'members only', errors: [] };
  const turnedAway = (why) => ({ told: 'nothing', errors: [expect.stringMatching(new RegExp(`^TLS: .*${why}`))] });

  test.each([
    ['a signed certificate', { ca, rejectUnauthorized: true }, identity('client'), served],
    ['a signed certificate, with ca as a path', { ca: certPath('ca') }, identity('client'), served],
    ['a certificate of another authority', { rejectUnauthorized: true }, identity('client'), turnedAway('not trusted')],
    ['an expired certificate', { ca }, identity('expired'), turnedAway('not trusted')],
    ['no certificate', { ca }, {}, turnedAway('no certificate')],
    ['no certificate in TLS 1.2', { ca }, { maxVersion: 'TLSv1.2' }, turnedAway('no certificate')],
    ['no certificate, where that is allowed', { ca, rejectUnauthorized: false }, {}, served],
  ])('with requestCert, meets %s', async (_, server, client, outcome) => {
    expect(await visit({ requestCert: true, ...server }, client)).toEqual(outcome);
  });

  test.each([
    ['minVersion', { minVersion: 'TLSv1.3' }, { maxVersion: 'TLSv1.2' }],
    ['ciphers', { ciphers: 'TLS_AES_128_GCM_SHA256' }, { ciphers: 'TLS_AES_256_GCM_SHA384' }],
    ['ALPNProtocols', { ALPNProtocols: ['pop3'] }, { ALPNProtocols: ['imap'] }],
  ])('obeys %s', async (_, server, client) => {
    expect(await visit(server, client)).toEqual(turnedAway(''));
    expect(await visit(server, server)).toEqual(served);
  });

  test('serves with a secureContext', async () => {
    const secureContext = tls.createSecureContext(identity());
    expect(await visit({ key: undefined, cert: undefined, secureContext }, {})).toEqual(served);
  });
});

test('a resumed session is judged as the first one was', async () => {
  const server = await listen({ tls: { ...identity(), ca, requestCert: true }, onError() {} }, (talk) =>
    talk.write('in'),
  );
  onTestFinished(server.close);
  const visit = (options) =>
    new Promise((resolve) => {
      const seen = { text: '', resumed: false, session: undefined };
      const socket = tls.connect({ port: server.port, host: '127.0.0.1', ca, maxVersion: 'TLSv1.2', ...options });
      socket.on('secureConnect', () => Object.assign(seen, { resumed: socket.isSessionReused() }));
      socket.on('session', (session) => Object.assign(seen, { session }));
      socket.on('data', (text) => Object.assign(seen, { text: String(text) }));
      socket.on('error', () => {}).on('close', () => resolve(seen));
    });
  const [member, stranger] = [await visit(identity('client')), await visit({})];
  expect(await visit({ session: member.session })).toMatchObject({ resumed: true, text: 'in' });
  expect(await visit({ session: stranger.session })).toMatchObject({ text: '' });
});

test('handshakeTimeout bounds a silent client', async () => {
  const errors = [];
  const server = await listen(
    { tls: { ...identity(), handshakeTimeout: 30 }, onError: (error) => errors.push(error) },
    () => {},
  );
  onTestFinished(server.close);
  await failure((await connect(server)).readLine());
  expect(errors).toMatchObject([{ code: 'TIMEOUT', message: expect.stringContaining('0.03 s') }]);
});

test.each([
  ['no certificate', {}],
  ['a key that is none', { ...identity(), key: 'nonsense' }],
  ['a check that cannot be made', { secureContext: tls.createSecureContext(identity()), requestCert: true }],
])('listen with %s fails at once', async (_, options) => {
  expect((await failure(listen({ tls: options }, () => {}))).code).toBe('CONFIG');
});

test('TLS options that could have no effect are warned of', async () => {
  const warnings = stderrLines();
  const server = await listen({ tls: { ...identity(), rejectUnauthorized: true, servername: 'a' } }, () => {});
  onTestFinished(server.close);
  const secureContext = tls.createSecureContext({ ca });
  await (await connect(server, { tls: { secureContext, minVersion: 'TLSv1.3', requestCert: true } })).close();
  expect(warnings).toEqual([
    expect.stringContaining(`listen's tls has no option "servername"`),
    expect.stringContaining('every one is served'),
    expect.stringContaining(`connect's tls has no option "requestCert"`),
    expect.stringContaining('ignores minVersion'),
  ]);
});

test('each call warns once of an option that it does not know, under its own name', async () => {
  const warnings = stderrLines();
  const typo = { timeuot: 1 };
  const server = await listen({ ...typo, onError() {} }, async (talk) => {
    await talk.write(`a\nb\nc\nd\nX${'.\r\n'.repeat(3)}`);
    for await (const line of talk) if (line === 'STLS') break;
    await talk.writeLine('go');
    await talk.startTls(identity());
  });
  onTestFinished(server.close);
  const talk = await connect(server, typo);
  await talk.write('a', typo);
  await talk.writeLine('a', typo);
  await talk.writeBlock('a', typo);
  await talk.ask('a', undefined, { ...typo, secret: true });
  await talk.readLine(typo);
  await talk.readLine(typo);
  await talk.read(2, typo);
  await talk.expect('X', typo);
  await talk.readBlock(typo);
  await talk.streamBlock(typo).next();
  await talk.scanBlock(() => {}, typo);
  await talk.ask('STLS');
  await talk.startTls({ ca, timeout: 5000, ...typo });
  const methods = 'write writeLine writeBlock ask readLine read expect readBlock streamBlock scanBlock startTls'.split(
    ' ',
  );
  expect(warnings).toEqual(
    ['listen', 'connect', ...methods.map((name) => `talk.${name}`)].map(
      (call) => `warning: ${call} has no option "timeuot", so it is ignored; the nearest is "timeout"`,
    ),
  );
});

test.each([
  ['connect', async () => connect({ port: (await freePorts(1))[0] })],
  ['listen', async () => listen({ port: (await peer(() => {})).port }, () => {})],
  ['readLine', (talk) => talk.readLine()],
  ['read', (talk) => talk.read(1)],
  ['expect', (talk) => talk.expect('never')],
  ['ask', (talk) => talk.ask('anyone?')],
  ['readBlock', (talk) => talk.readBlock()],
  ['streamBlock', (talk) => talk.streamBlock().next()],
  ['scanBlock', (talk) => talk.scanBlock(() => {})],
  ['the lines', (talk) => talk[Symbol.asyncIterator]().next()],
  ['write', (talk) => talk.write(Buffer.alloc(64 << 20))],
  ['startTls', (talk) => talk.startTls()],
])("a failure of %s shows the caller's line", async (_, call) => {
  const talk = await connect({ port: (await peer((socket) => socket.pause())).port, timeout: 200 });
  const { stack } = await failure(call(talk));
  const lines = [...stack.matchAll(/options\.test\.ts:(\d+)/g)].map(([, line]) => Number(line));
  const source = readFileSync(new URL(import.meta.url), 'utf8').split('\n');
  expect(lines.map((line) => source[line - 1])).toContainEqual(expect.stringContaining(`['${_}',`));
});

test('a lenient block ends after a bare LF, and keeps a dot that was not doubled', async () => {
  const talk = await connect({ port: (await peer((socket) => socket.write('a\r\n.b\r\n..c\n.\r\nnext\r\n'))).port });
  expect(String(await talk.readBlock({ lenient: true }))).toBe('a\r\n.b\r\n.c\n');
  expect(await talk.readLine()).toBe('next');
});

test.each([
  ['Enter PIN: ', '4711', '> ********'],
  ['Token for rufus: ', '4711', '> ********'],
  ['Shipping address: ', 'Elm St', '> Elm St'],
  ['ready\r\n', 'X-Api-Key: 4711', '> X-Api-Key: ********'],
  ['ready\r\n', 'Subject: 4711', '> Subject: 4711'],
])('after %j, %j is traced as %j', async (prompt, line, shown) => {
  const traced = [];
  const { port } = await peer((socket) => socket.write(prompt));
  const talk = await connect({ port, trace: (text) => traced.push(text) });
  await talk.expect(prompt);
  await talk.writeLine(line);
  expect(traced.at(-1)).toBe(shown);
});

test('unusable options for startTls close the dialogue', async () => {
  const talk = await connect({ port: (await peer(() => {})).port });
  expect((await failure(talk.startTls({ ca: 'no\ncertificate' }))).code).toBe('TLS');
  expect(talk.closed).toBe(true);
});
