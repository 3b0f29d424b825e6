import { createHash } from 'node:crypto';
import tls from 'node:tls';
import { identity } from '../lab/certs.mjs';
import { CUTS, peer, sendCut } from './peer.js';

export const PASSWORD = 'sw0rd fish';
export const TOKEN = 'ya29.good';

/** A made-up message. */
export const letter = (name, body = 'Hello\r\n') => ({
  uid: `uid-${name}`,
  raw: Buffer.from(
    `From: Pat <pat@example.org>\r\nSubject: ${name}\r\nDate: Mon, 14 Dec 2026 10:00:00 +0000\r\n\r\n${body}`,
    'latin1',
  ),
});

const block = (text) => Buffer.from(`+OK\r\n${text.replace(/(^|\r\n)\./g, '$1..')}.\r\n`, 'latin1');
const lines = (list) => block(list.map((line) => `${line}\r\n`).join(''));

/**
 * A POP3 server written apart from the product. Its settings may be changed while it runs:
 * `messages` (each may have a `listed` size of its own), `greeting`, `capa` and `capaAfter` (null for no CAPA), `uidl`, `last`, `cut`, `cert`, `implicitTls`,
 * `dropAt` (hang up halfway through this reply), `on(line, session)` to answer in its place,
 * `twist(reply, line, session)` to change an answer, and `heard(lines, socket)` to choose which lines of a packet count.
 * It records each line in `log`, and the lines of each packet in `packets`.
 */
export async function pop3Server(settings = {}) {
  const server = {
    messages: [letter('one'), letter('two'), letter('three')],
    greeting: '+OK ready',
    capa: ['USER', 'TOP', 'UIDL', 'PIPELINING'],
    uidl: true,
    cut: 'whole',
    password: PASSWORD,
    log: [],
    packets: [],
    logins: [],
    ...settings,
  };
  const { port, sockets } = await peer((socket) => serve(server, socket), settings.host);
  const scheme = server.implicitTls ? 'pop3s' : 'pop3';
  return Object.assign(server, {
    port,
    sockets,
    url: `${scheme}://pat@${settings.host ? `[${settings.host}]` : '127.0.0.1'}:${port}`,
  });
}

function logIn(server, session, good) {
  server.logins.push(Date.now());
  session.messages = good ? [...server.messages] : undefined;
  return good ? `+OK Mailbox open, ${session.messages.length} messages\r\n` : '-ERR [AUTH] Authentication failed\r\n';
}

function sasl(server, session, mechanism, answers) {
  const texts = answers.map((answer) => Buffer.from(answer, 'base64').toString());
  const challenge = (text) => {
    session.next = (answer) => sasl(server, session, mechanism, [...answers, answer]);
    return `+ ${Buffer.from(text).toString('base64')}\r\n`;
  };
  if (texts.length < (mechanism === 'LOGIN' ? 2 : 1)) return challenge(mechanism === 'LOGIN' ? 'Next:' : '');
  if (!mechanism.includes('OAUTH')) return logIn(server, session, texts.join('\0').endsWith(`\0${server.password}`));
  const who = mechanism === 'XOAUTH2' ? 'user=pat' : `n,a=pat,\x01host=127.0.0.1\x01port=${server.port}`;
  if (texts[0] === `${who}\x01auth=Bearer ${server.token ?? TOKEN}\x01\x01`) return logIn(server, session, true);
  return texts.length === 1 ? challenge('{"status":"400"}') : logIn(server, session, false);
}

function answer(server, session, line) {
  const [verb, first, second] = line.split(' ');
  const { next } = session;
  session.next = undefined;
  if (next) return next(line);
  if (verb === 'CAPA') {
    const capa = (session.messages && server.capaAfter) || server.capa;
    return capa ? lines(capa) : '-ERR Unknown command\r\n';
  }
  if (verb === 'QUIT') {
    server.messages = server.messages.filter((message) => !session.deleted.has(message));
    return '+OK Bye\r\n';
  }
  if (verb === 'USER' || verb === 'NOOP') return '+OK\r\n';
  if (verb === 'PASS') return logIn(server, session, line.slice(5) === server.password);
  if (verb === 'AUTH') return sasl(server, session, first, second ? [second] : []);
  if (verb === 'APOP') {
    const digest = createHash('md5').update(/<.*>/.exec(server.greeting)[0] + server.password);
    return logIn(server, session, second === digest.digest('hex'));
  }
  return session.messages ? inMailbox(server, session, verb, first) : '-ERR Log in first\r\n';
}

function inMailbox(server, { messages, deleted }, verb, number) {
  const live = messages.filter((message) => !deleted.has(message));
  const entry = (message) =>
    `${messages.indexOf(message) + 1} ${verb === 'LIST' ? (message.listed ?? message.raw.length) : message.uid}`;
  if (verb === 'STAT') return `+OK ${live.length} ${live.reduce((sum, { raw }) => sum + raw.length, 0)}\r\n`;
  if (verb === 'RSET') return deleted.clear() ?? '+OK\r\n';
  if (verb === 'LAST' && server.last !== undefined) return `+OK ${server.last}\r\n`;
  if (!['LIST', 'RETR', 'TOP', 'DELE', server.uidl && 'UIDL'].includes(verb)) return '-ERR Unknown command\r\n';
  if (number === undefined) return lines(live.map(entry));
  const message = messages[number - 1];
  if (!live.includes(message)) return '-ERR No such message\r\n';
  if (verb === 'DELE') return deleted.add(message) && '+OK\r\n';
  if (verb === 'LIST' || verb === 'UIDL') return `+OK ${entry(message)}\r\n`;
  const text = message.raw.toString('latin1');
  return block(verb === 'TOP' ? text.replace(/(?<=\r\n\r\n).*/s, '') : text);
}

function serve(server, plain) {
  const session = { deleted: new Set(), socket: plain, replies: 0 };
  const size = CUTS[server.cut]();
  let pending = '';
  let turn;
  const reply = async (text) => {
    const data = typeof text === 'string' ? Buffer.from(text, 'latin1') : text;
    if (session.replies++ !== server.dropAt) return sendCut(session.socket, data, size);
    session.socket.end(data.subarray(0, data.length >> 1));
  };
  const handle = async (line) => {
    if (!session.socket.writable) return;
    const own = await server.on?.(line, session);
    if (line === 'STLS' && own === undefined) {
      plain.write('+OK\r\n');
      return upgrade();
    }
    const due = own ?? answer(server, session, line);
    await reply(server.twist?.(due.toString('latin1'), line, session) ?? due);
    if (line === 'QUIT') session.socket.end();
  };
  const onData = (chunk) => {
    const whole = (pending + chunk).split('\r\n');
    pending = whole.pop();
    server.log.push(...whole);
    server.packets.push(whole);
    for (const line of server.heard?.(whole, session.socket) ?? whole) turn = turn.then(() => handle(line));
  };
  function upgrade() {
    plain.off('data', onData);
    session.socket = new tls.TLSSocket(plain, { isServer: true, ...identity(server.cert) });
    session.socket.on('error', () => {}).on('data', onData);
  }
  if (server.implicitTls) upgrade();
  else plain.on('data', onData);
  turn = reply(`${server.greeting}\r\n`);
}
