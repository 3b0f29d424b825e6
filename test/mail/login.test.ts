import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { parseMailbox } from '../../src/mail/accounts/mailbox.js';
import { checkPlainLogin } from '../../src/mail/accounts/tls-rule.js';
import { mailcheck } from '../../src/mail/index.js';
import { ca, certPath } from '../lab/certs.mjs';
import { CUTS } from '../support/peer.js';
import { PASSWORD, pop3Server, TOKEN } from '../support/pop3-server.js';
import { failure } from '../support/run.js';

const check = (server, options = {}) => mailcheck(server.url, { password: PASSWORD, ca, ...options });
const verbs = (server) => server.log.map((line) => line.split(' ')[0]);
const answering = (start, reply) => (line) => (line.startsWith(start) ? `${reply}\r\n` : undefined);
const STAMPED = '+OK ready <1896.697170952@dbc.example>';

describe.each(Object.keys(CUTS))('sent %s', (cut) => {
  test.each([
    ['a server from 1999', { capa: null, uidl: false }, {}, 'PASS'],
    ['APOP', { capa: null, greeting: STAMPED }, {}, 'APOP pat'],
    ['a timestamp without APOP', { capa: null, greeting: STAMPED, on: answering('APOP', '-ERR no') }, {}, 'PASS'],
    ['PLAIN', { capa: ['USER', 'SASL LOGIN PLAIN'] }, {}, 'AUTH PLAIN '],
    [
      'PLAIN with no initial response',
      { capa: ['SASL PLAIN'], on: answering('AUTH PLAIN ', '-ERR Protocol error. 14') },
      {},
      'AHBhd',
    ],
    ['LOGIN', { capa: ['sasl login'] }, {}, 'AUTH LOGIN'],
    ['a chosen method', { capa: ['SASL PLAIN'] }, { auth: 'user' }, 'PASS'],
    ['XOAUTH2', { capa: ['SASL XOAUTH2'] }, { token: () => TOKEN }, 'AUTH XOAUTH2 '],
    ['STLS', { capa: ['STLS', 'USER'] }, { ca: certPath('ca'), tls: 'require' }, 'STLS'],
    ['pop3s', { implicitTls: true }, {}, 'PASS'],
    ['IPv6', { host: '::1' }, {}, 'PASS'],
  ])('%s', async (_, settings, options, line) => {
    const server = await pop3Server({ cut, ...settings });
    const lines = [];
    expect(await check(server, { ...options, trace: (text) => lines.push(text) })).toEqual({
      mailbox: server.url,
      total: 3,
      new: 3,
      bytes: 275,
    });
    expect(server.log.some((sent) => sent.startsWith(line))).toBe(true);
    expect(verbs(server).filter((verb) => verb === 'RETR' || verb === 'DELE')).toEqual([]);
    expect(lines.join('\n')).not.toMatch(/sw0rd|AHBhd|c3cwcmQ|dXNlcj1|[\da-f]{32}/);
  });
});

test('an AUTH line over 255 octets goes in two steps', async () => {
  for (const [length, inline] of [
    [156, true],
    [157, false],
  ]) {
    const token = 't'.repeat(length + 1);
    const server = await pop3Server({ token, capa: ['SASL XOAUTH2'] });
    await check(server, { token });
    const line = server.log.find((sent) => sent.startsWith('AUTH'));
    expect(line.length + 2).toBe(inline ? 255 : 14);
  }
});

test('a challenge to a bad token gets an empty answer', async () => {
  const server = await pop3Server({ capa: ['SASL XOAUTH2'] });
  expect((await failure(check(server, { token: 'stale' }))).code).toBe('AUTH');
  expect(server.log.at(-1)).toBe('');
});

describe('a token', () => {
  test.each([[['USER', 'SASL PLAIN']], [null]])('is not sent where CAPA is %j; the password is', async (capa) => {
    const server = await pop3Server({ capa });
    expect((await check(server, { token: TOKEN })).total).toBe(3);
    expect(await failure(check(server, { token: TOKEN, password: undefined }))).toMatchObject({
      code: 'CONFIG',
      message: expect.stringContaining('offers no OAuth'),
    });
    expect(server.log.filter((line) => line.includes('OAUTH'))).toEqual([]);
  });

  test.each(['', ' '])('that is %j stands for the password', async (token) => {
    const server = await pop3Server({ capa: ['USER', 'SASL XOAUTH2'] });
    expect((await check(server, { token: () => token })).total).toBe(3);
    expect(verbs(server)).not.toContain('AUTH');
  });

  test('that is accepted spares the password', async () => {
    const server = await pop3Server({ capa: ['USER', 'SASL XOAUTH2'] });
    const password = () => Promise.reject(new Error('asked'));
    expect((await check(server, { token: TOKEN, password })).total).toBe(3);
  });

  test('goes by OAUTHBEARER where only that is offered', async () => {
    const server = await pop3Server({ capa: ['SASL OAUTHBEARER'] });
    expect((await check(server, { token: TOKEN })).total).toBe(3);
    expect((await failure(check(server, { token: 'stale' }))).code).toBe('AUTH');
    expect(server.log.at(-1)).toBe('AQ==');
  });
});

test('a wrong password is tried once, and is in no error', async () => {
  const server = await pop3Server({ capa: ['USER', 'SASL PLAIN LOGIN'] });
  expect((await failure(check(server, { password: 'wrong' }))).code).toBe('AUTH');
  expect(server.logins).toHaveLength(1);
  const quoting = await pop3Server({ on: answering('PASS', `-ERR "${PASSWORD}" is wrong`) });
  expect(inspect(await failure(check(quoting)))).not.toContain(PASSWORD);
});

test.each([
  ['[IN-USE] busy', 'TEMPORARY'],
  ['[LOGIN-DELAY] wait', 'TEMPORARY'],
  ['[SYS/TEMP] later', 'TEMPORARY'],
  ['unable to lock maildrop', 'TEMPORARY'],
  ['[SYS/PERM] gone', 'REFUSED'],
  ['account locked', 'AUTH'],
  ['Temporary authentication failure', 'TEMPORARY'],
  ['too many attempts, try again later', 'AUTH'],
])('-ERR %s is %s', async (text, code) => {
  expect((await failure(check(await pop3Server({ on: answering('PASS', `-ERR ${text}`) })))).code).toBe(code);
});

describe('the TLS rule', () => {
  test.each([
    ['an untrusted certificate', { capa: ['STLS'] }, { ca: undefined }],
    ['an expired certificate', { capa: ['STLS'], cert: 'expired' }, {}],
    ['a refused STLS', { capa: ['STLS'], on: answering('STLS', '-ERR no') }, {}],
    ['bytes after STLS', { capa: ['STLS'], on: answering('STLS', '+OK\r\n+OK forged') }, {}],
    ['require without STLS', {}, { tls: 'require' }],
  ])('%s sends no login', async (_, settings, options) => {
    const server = await pop3Server(settings);
    expect((await failure(check(server, options))).code).toBe('TLS');
    expect(verbs(server).filter((verb) => verb !== 'CAPA' && verb !== 'STLS')).toEqual([]);
  });

  test('off does not upgrade', async () => {
    const server = await pop3Server({ capa: ['STLS'] });
    await check(server, { tls: 'off' });
    expect(server.log).not.toContain('STLS');
  });

  test('auto allows plain text to loopback addresses only', () => {
    const allows = (tls, address) => () => checkPlainLogin({ ...parseMailbox('pop3://localhost'), tls }, address);
    for (const address of ['127.0.0.1', '127.9.9.9', '::1', '::ffff:127.0.0.1'])
      expect(allows('auto', address)).not.toThrow();
    for (const address of ['192.0.2.1', '2001:db8::1', '127.example', undefined])
      expect(allows('auto', address)).toThrow('--tls off');
    expect(allows('off', '192.0.2.1')).not.toThrow();
  });
});

describe('mailbox URLs', () => {
  test.each([
    ['pop3://a@b.example@Mail.example', { user: 'a@b.example', host: 'mail.example', port: 110 }],
    ['pop3s://a%40b.example@h/', { user: 'a@b.example', port: 995, implicitTls: true }],
    ['pop3://a%zone@[::1]:99', { user: 'a%zone', host: '::1', port: 99 }],
    ['pop3://u:p@s/s:#@h:1', { user: 'u', password: 'p@s/s:#', name: 'pop3://u@h:1' }],
    ['imap://h', { user: undefined, folder: 'INBOX', port: 143 }],
    ['imap://u@h:1143/Lists/a@b%20c', { user: 'u', port: 1143, folder: 'Lists/a@b c' }],
  ])('%s', (url, parts) => expect(parseMailbox(url)).toMatchObject(parts));

  test.each([
    'pop://u:hunter2@h',
    'pop3://u:hunter2@',
    'pop3://u:hunter2@h:99999',
    'pop3:h',
    'pop3://h/folder',
    'pop3://u%0D%0ADELE:x@localhost',
  ])('%s is bad input, and shows no password', async (url) => {
    const error = await failure(mailcheck(url));
    expect(error.code).toBe('BAD_INPUT');
    expect(error.message).not.toContain('hunter2');
  });
});

test.each([
  'pop3://CORP/pat:hunter2@',
  'pat:hunter2@h',
  'pop3//pat:hunter2@h',
  ' "pop3://pat:hunter2@h"',
  'pop3://pat:12/hunter2@',
])('the mistyped %j shows no password', async (url) =>
  expect((await failure(mailcheck(url))).message).not.toContain('hunter2'),
);

test('a SASL answer is masked, whatever the challenge says', async () => {
  const server = await pop3Server({
    capa: ['SASL XOAUTH2'],
    on: (line) => (line === 'CAPA' ? undefined : line.startsWith('AUTH') ? '+ go ahead\r\n' : `-ERR ${line}?\r\n`),
  });
  const lines = [];
  const { message } = await failure(check(server, { token: 't'.repeat(300), trace: (line) => lines.push(line) }));
  expect(server.log.at(-1)).toMatch(/^dXNlcj/);
  expect(message + lines).not.toContain('dXNlcj');
});

test('a server that hangs up at CAPA is tried again without it', async () => {
  const server = await pop3Server({ on: (line, { socket }) => void (line === 'CAPA' && socket.end('-ERR what?\r\n')) });
  expect((await check(server)).total).toBe(3);
});

test('the wait for a password obeys the signal', async () => {
  const options = { password: () => new Promise(() => {}), signal: AbortSignal.timeout(10) };
  expect((await failure(check(await pop3Server(), options))).code).toBe('ABORTED');
});

test.each(['pop3', 'imap'])('a %s URL may hold a Windows login, whatever its password begins with', (scheme) => {
  expect(parseMailbox(`${scheme}://CORP\\pat:12/hunter2@mail.example`)).toMatchObject({
    name: `${scheme}://CORP\\pat@mail.example`,
    host: 'mail.example',
    user: 'CORP\\pat',
    password: '12/hunter2',
  });
});
