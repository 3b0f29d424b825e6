import tls from 'node:tls';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect, listen } from '../../src/sockets/index.js';
import { ca, identity } from '../lab/certs.mjs';
import { freePorts } from '../lab/daemon.mjs';
import { peer } from '../support/peer.js';
import { failure } from '../support/run.js';

async function serving(options, handler) {
  const server = await listen({ onError: () => {}, ...options }, handler);
  onTestFinished(server.close);
  return server;
}

async function shout(talk) {
  for await (const line of talk) await talk.writeLine(line.toUpperCase());
}

describe('failures are distinct and name the peer', () => {
  const fails = async (options, code) => {
    const error = await failure(connect({ host: '127.0.0.1', ...options }));
    expect([error.name, error.code]).toEqual(['LegworkError', code]);
    expect(error.message).toContain(`${options.host ?? '127.0.0.1'}:${options.port}`);
  };
  const notFound = (_host, _options, done) => done(Object.assign(new Error('none'), { code: 'ENOTFOUND' }));

  test('an unknown name', () => fails({ host: 'nowhere.invalid', port: 110, lookup: notFound }, 'DNS'));
  test('a slow resolver', () =>
    fails({ host: 'slow.invalid', port: 110, lookup: () => {}, connectTimeout: 20 }, 'TIMEOUT'));
  test('an abort', () =>
    fails({ host: 'slow.invalid', port: 110, lookup: () => {}, signal: AbortSignal.timeout(20) }, 'ABORTED'));
  test('a refusal', async () => fails({ port: (await freePorts(1))[0] }, 'CONNECT'));
  test('a silent handshake', async () =>
    fails({ port: (await peer(() => {})).port, tls: true, connectTimeout: 100 }, 'TIMEOUT'));
  test('plain text for TLS', async () =>
    fails({ port: (await peer((s) => s.write('+OK hello\r\n'))).port, tls: true }, 'TLS'));
  test('a hang-up in the handshake', async () => fails({ port: (await peer((s) => s.end())).port, tls: true }, 'TLS'));
  test.each([
    ['localhost', true],
    ['expired', { ca }],
    ['wrong-name', { ca }],
  ])('the %s certificate', async (name, trust) => {
    await fails({ port: (await serving({ tls: identity(name) }, shout)).port, tls: trust }, 'TLS');
  });
});

test.each([
  [{ port: 0 }],
  [{ port: '25' }],
  [{ port: 25, timeout: 0 }],
  [{ port: 25, host: '' }],
  [{ port: 25, encoding: 'utf16le' }],
  ['no-port'],
])('%j is bad input', async (target) => expect((await failure(connect(target))).code).toBe('BAD_INPUT'));

describe('STARTTLS', () => {
  test('names the server in SNI', async () => {
    let asked;
    const SNICallback = (name, done) => {
      asked = name;
      done(null, tls.createSecureContext(identity()));
    };
    const { port } = await serving({}, async (talk) => {
      await talk.readLine();
      await talk.writeLine('go');
      await talk.startTls({ ...identity('wrong-name'), SNICallback });
      await shout(talk);
    });
    const talk = await connect({ host: 'localhost', port });
    await talk.ask('STARTTLS');
    await talk.startTls({ ca });
    expect([await talk.ask('safe'), talk.encrypted, asked]).toEqual(['SAFE', true, 'localhost']);
  });

  test('refuses bytes from before the handshake', async () => {
    const talk = await connect(await peer((socket) => socket.write('go\r\n+OK forged\r\n')));
    await talk.readLine();
    expect((await failure(talk.startTls({ ca }))).code).toBe('TLS');
    expect((await failure(talk.readLine())).code).toBe('TLS');
  });
});

describe('listen', () => {
  test('serves on loopback, and answers a client that has finished sending', async () => {
    const server = await serving({}, shout);
    const talk = await connect(`${server.host}:${server.port}`);
    await talk.write('a\nb');
    await talk.end();
    expect([server.host, await talk.readLine(), await talk.readLine()]).toEqual(['127.0.0.1', 'A', 'B']);
  });

  test('speaks IPv6 and TLS', async () => {
    const { port } = await serving({ host: '::1', tls: identity() }, shout);
    const talk = await connect(`[::1]:${port}`, { tls: { ca } });
    expect([await talk.ask('six', /S(.)X/), talk.peer]).toMatchObject([{ groups: ['I'] }, `[::1]:${port}`]);
  });

  test('localhost is either loopback address', async () => {
    const { port } = await serving({ host: '::1' }, shout);
    expect(await (await connect({ port })).ask('six')).toBe('SIX');
  });

  test('a failing handler ends only its own dialogue, and close ends the rest', async () => {
    const errors = [];
    const server = await serving({ onError: (error) => errors.push(error.message) }, async (talk) => {
      for await (const line of talk) await talk.writeLine(JSON.parse(line));
    });
    const [good, bad] = [await connect(server), await connect(server)];
    expect((await failure(bad.ask('{'))).code).toBe('CLOSED');
    expect([await good.ask('"fine"'), errors.length]).toEqual(['fine', 1]);
    await server.close();
    expect((await failure(good.readLine())).code).toBe('CLOSED');
  });

  test('a port in use is named', async () => {
    const { port } = await serving({}, shout);
    expect((await failure(listen({ port }, shout))).message).toContain(`Cannot listen on 127.0.0.1:${port}`);
  });
});
