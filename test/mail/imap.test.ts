import { createInterface } from 'node:readline';
import { inspect } from 'node:util';
import { expect, test, vi } from 'vitest';
import { mailcheck, watchMail } from '../../src/mail/index.js';
import { peer } from '../support/peer.js';
import { failure } from '../support/run.js';

/** An old IMAP server: `replies` holds, by command, the lines to send, with `$` for the tag. */
async function imapServer(capabilities, replies) {
  const log = [];
  const answers = {
    CAPABILITY: `* CAPABILITY IMAP4rev1 ${capabilities}\r\n$ OK`,
    STATUS: '* STATUS INBOX (MESSAGES 2 UNSEEN 1)\r\n$ OK',
    EXAMINE: '* 2 EXISTS\r\n* OK [UIDVALIDITY 1]\r\n$ OK [READ-ONLY]',
    FETCH: '* 1 FETCH (UID 1 RFC822.SIZE 100)\r\n* 2 FETCH (UID 2 RFC822.SIZE 23)\r\n$ OK',
  };
  const { port } = await peer((socket) => {
    socket.write('* OK ready\r\n');
    createInterface(socket)
      .on('error', () => {})
      .on('line', (line) => {
        const [tag, verb] = line.split(' ');
        log.push(verb);
        const own = replies[verb];
        if (own === null) socket.end();
        else socket.write(`${(own ?? answers[verb] ?? '$ OK').replace('$', tag)} done\r\n`);
      });
  });
  return { log, url: `imap://pat@127.0.0.1:${port}` };
}

async function check(capabilities, replies, options = {}) {
  const { log, url } = await imapServer(capabilities, replies);
  return { log, result: mailcheck(url, { password: 'hunter2', ...options }) };
}

test('sizes are added up where STATUS has none', async () => {
  expect(await (await check('', {})).result).toMatchObject({ total: 2, new: 1, bytes: 123 });
});

test.each([
  ['SASL-IR AUTH=XOAUTH2', 'ya29.token', 'AUTHENTICATE'],
  ['SASL-IR AUTH=XOAUTH2', '', 'LOGIN'],
  ['SASL-IR', 'ya29.token', 'LOGIN'],
])('offering %s, with the token %j, a server gets %s', async (capabilities, token, verb) => {
  const { log, result } = await check(capabilities, {}, { token });
  expect((await result).total).toBe(2);
  expect(log.filter((sent) => sent === 'LOGIN' || sent === 'AUTHENTICATE')).toEqual([verb]);
});

test('a watch outlasts a passing refusal', async () => {
  const refusals = ['$ NO [ALERT] Too many simultaneous connections.'];
  const { url } = await imapServer('', {
    get LOGIN() {
      return refusals.pop();
    },
    UID: '* SEARCH 2\r\n* 2 FETCH (UID 2 BODY[HEADER] {13}\r\nSubject: hi\r\n)\r\n$ OK',
  });
  const seen = [];
  const onMessage = ({ subject }) => seen.push(subject);
  const service = watchMail(url, {
    password: 'x',
    tls: 'off',
    every: 10,
    processSignals: false,
    onMessage,
    onWarning: (line) => seen.push(line),
  });
  await vi.waitUntil(() => seen.length > 1, 20_000);
  await service.stop();
  expect(seen).toEqual([expect.stringContaining('Too many'), 'hi']);
});

test('a refused STARTTLS never falls back to plain text', async () => {
  const { log, result } = await check('STARTTLS', { STARTTLS: '$ NO' });
  expect((await failure(result)).code).toBe('TLS');
  expect(log).not.toContain('LOGIN');
});

test.each([
  [{ LOGIN: '$ NO bad password hunter2' }, 'AUTH'],
  [{ LOGIN: '$ NO [UNAVAILABLE] later' }, 'TEMPORARY'],
  [{ LOGIN: `$ NO what is ${btoa('hunter2')}` }, 'AUTH'],
  [{ LOGIN: '$ NO [ALERT] Too many simultaneous connections. (Failure)' }, 'TEMPORARY'],
  [{ LOGIN: '$ NO [OVERQUOTA] Account exceeded command or bandwidth limits.' }, 'TEMPORARY'],
  [{ LOGIN: '$ NO Temporary problem with hunter2' }, 'TEMPORARY'],
  [{ LOGIN: '$ NO [SERVERBUG] backend fault' }, 'TEMPORARY'],
  [{ LOGIN: '* BYE Server busy' }, 'TEMPORARY'],
  [{ LOGIN: '$ NO [AUTHENTICATIONFAILED] Try again later' }, 'AUTH'],
  [{ LOGIN: '$ NO Too many failed attempts, try again later' }, 'AUTH'],
  [{ NAMESPACE: '$ BAD User is authenticated but not connected.' }, 'TEMPORARY'],
  [{ STATUS: '$ NO [INUSE] Mailbox in use' }, 'TEMPORARY'],
  [{ STATUS: '$ NO Server Unavailable. 15' }, 'TEMPORARY'],
  [{ EXAMINE: '$ NO [UNAVAILABLE] Backend down' }, 'TEMPORARY'],
  [{ LOGIN: null }, 'CLOSED'],
  [{ STATUS: null }, 'CLOSED'],
  [{ STATUS: '* STATUS INBOX (MESSAGES many UNSEEN 1)\r\n$ OK' }, 'PROTOCOL'],
  [{ STATUS: '$ NO' }, 'REFUSED'],
  [{ STATUS: '* OK thinking' }, 'TIMEOUT'],
])('%j is %s', async (replies, code) => {
  const error = await failure((await check(replies.NAMESPACE ? 'NAMESPACE' : '', replies, { timeout: 1500 })).result);
  expect(error.code).toBe(code);
  expect(inspect(error)).not.toMatch(/hunter2|aHVudGVy/);
});
