import { createInterface } from 'node:readline';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { mailcheck } from '../../src/mail/index.js';
import { peer } from '../support/peer.js';
import { failure } from '../support/run.js';

/** An old IMAP server: `replies` holds, by command, the lines to send, with `$` for the tag. */
async function check(capabilities, replies, options = {}) {
  const log = [];
  const answers = {
    CAPABILITY: `* CAPABILITY IMAP4rev1 ${capabilities}\r\n$ OK`,
    STATUS: '* STATUS INBOX (MESSAGES 2 UNSEEN 1)\r\n$ OK',
    EXAMINE: '* 2 EXISTS\r\n* OK [UIDVALIDITY 1]\r\n$ OK [READ-ONLY]',
    FETCH: '* 1 FETCH (UID 1 RFC822.SIZE 100)\r\n* 2 FETCH (UID 2 RFC822.SIZE 23)\r\n$ OK',
    ...replies,
  };
  const { port } = await peer((socket) => {
    socket.write('* OK ready\r\n');
    createInterface(socket)
      .on('error', () => {})
      .on('line', (line) => {
        const [tag, verb] = line.split(' ');
        log.push(verb);
        if (answers[verb] === null) socket.end();
        else socket.write(`${(answers[verb] ?? '$ OK').replace('$', tag)} done\r\n`);
      });
  });
  return { log, result: mailcheck(`imap://pat@127.0.0.1:${port}`, { password: 'hunter2', ...options }) };
}

test('sizes are added up where STATUS has none', async () => {
  expect(await (await check('', {})).result).toMatchObject({ total: 2, new: 1, bytes: 123 });
});

test('a refused STARTTLS never falls back to plain text', async () => {
  const { log, result } = await check('STARTTLS', { STARTTLS: '$ NO' });
  expect([(await failure(result)).code, log.includes('LOGIN')]).toEqual(['TLS', false]);
});

test.each([
  [{ LOGIN: '$ NO bad password hunter2' }, 'AUTH'],
  [{ LOGIN: '$ NO [UNAVAILABLE] later' }, 'TEMPORARY'],
  [{ LOGIN: `$ NO what is ${btoa('hunter2')}` }, 'AUTH'],
  [{ LOGIN: null }, 'CLOSED'],
  [{ STATUS: null }, 'CLOSED'],
  [{ STATUS: '* STATUS INBOX (MESSAGES many UNSEEN 1)\r\n$ OK' }, 'PROTOCOL'],
  [{ STATUS: '$ NO' }, 'REFUSED'],
  [{ STATUS: '* OK thinking' }, 'TIMEOUT'],
])('%j is %s', async (replies, code) => {
  const error = await failure((await check('', replies, { timeout: 1500 })).result);
  expect([error.code, /hunter2|aHVudGVy/.test(inspect(error))]).toEqual([code, false]);
});
