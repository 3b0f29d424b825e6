// The servers behind the manual's example hosts. They last for one test.
import http from 'node:http';
import { createInterface } from 'node:readline';
import tls from 'node:tls';
import { identity } from '../../lab/certs.mjs';
import { peer } from '../../support/peer.js';
import { letter, pop3Server } from '../../support/pop3-server.js';
import { serveSite } from './site.js';

export const PASSWORD = 'swordfish';

const secured = (socket) => new tls.TLSSocket(socket, { isServer: true, ...identity() }).on('error', () => {});

/** Answers each line with what `answer` gives, if anything. It may return `{ reply, next }` to close or start TLS. */
function converse(socket, answer) {
  const lines = createInterface(socket).on('error', () => {});
  lines.on('line', (line) => {
    const { reply, next } = answer(line, socket instanceof tls.TLSSocket);
    if (reply) socket.write(`${reply}\r\n`);
    if (next === 'close') socket.end();
    if (next !== 'tls') return;
    lines.close();
    converse(secured(socket), answer);
  });
}

function serveSmtp(socket) {
  let inMessage = false;
  socket.write('220-mail.example ESMTP\r\n220 ready\r\n');
  converse(socket, (line, isSecure) => {
    const verb = line.split(' ')[0].toUpperCase();
    const wasInMessage = inMessage;
    inMessage = inMessage ? line !== '.' : verb === 'DATA';
    if (inMessage) return { reply: wasInMessage ? undefined : '354 go on' };
    if (verb === 'EHLO') return { reply: `250-mail.example\r\n${isSecure ? '' : '250-STARTTLS\r\n'}250 AUTH PLAIN` };
    if (verb === 'STARTTLS') return { reply: '220 go ahead', next: 'tls' };
    if (verb === 'QUIT') return { reply: '221 bye', next: 'close' };
    return { reply: verb === 'AUTH' ? '235 welcome' : '250 ok' };
  });
}

const IMAP_DATA = {
  STATUS: '* STATUS INBOX (MESSAGES 1 UNSEEN 1)\r\n',
  EXAMINE: '* 1 EXISTS\r\n* OK [UIDVALIDITY 1] valid\r\n',
  SEARCH: '* SEARCH 1\r\n',
  FETCH: '* 1 FETCH (UID 1 RFC822.SIZE 100 ENVELOPE (NIL "Hello" NIL NIL NIL NIL NIL NIL NIL NIL))\r\n',
};

function serveImap(socket) {
  socket.write('* OK ready\r\n');
  converse(socket, (line, isSecure) => {
    const [tag, verb] = line.replace(' UID ', ' ').split(' ');
    const data = verb === 'CAPABILITY' ? `* CAPABILITY IMAP4rev1${isSecure ? '' : ' STARTTLS'}\r\n` : IMAP_DATA[verb];
    return { reply: `${data ?? ''}${tag} OK done`, next: { STARTTLS: 'tls', LOGOUT: 'close' }[verb] };
  });
}

function mailbox() {
  const report = letter('Report for May', 'a,b\r\n1,2\r\n');
  report.raw = Buffer.concat([Buffer.from('Content-Disposition: attachment; filename=may.csv\r\n'), report.raw]);
  return { password: PASSWORD, messages: [letter('Lunch'), report, letter('Minutes')] };
}

/** Starts them all, and gives each one's port by the well-known port that it stands in for. */
export async function startServers() {
  const site = http.createServer(serveSite);
  const serveHttp = (socket) => site.emit('connection', socket);
  const withTls = (serve) => peer((socket) => serve(secured(socket)));
  const servers = {
    25: await peer(serveSmtp),
    80: await peer(serveHttp),
    110: await pop3Server({ ...mailbox(), capa: ['USER', 'TOP', 'UIDL', 'STLS'] }),
    143: await peer(serveImap),
    443: await withTls(serveHttp),
    465: await withTls(serveSmtp),
    587: await peer(serveSmtp),
    993: await withTls(serveImap),
    995: await pop3Server({ ...mailbox(), implicitTls: true }),
  };
  return Object.fromEntries(Object.entries(servers).map(([usual, { port }]) => [usual, port]));
}
