import tls from 'node:tls';
import { identity } from '../lab/certs.mjs';
import { peer } from '../support/peer.js';
import { letter, pop3Server } from '../support/pop3-server.js';

function drip(socket, text) {
  const timer = setInterval(() => socket.write(text), 20);
  socket.on('close', () => clearInterval(timer));
}

function flood(socket, text) {
  const piece = Buffer.alloc(text.length << 14, text);
  const pump = () => {
    while (socket.writable && socket.write(piece));
  };
  socket.on('drain', pump);
  pump();
}

/** What a server does once it has begun a reply. */
const TURNS = {
  stall: () => {},
  drip: (socket) => drip(socket, 'x'),
  reset: (socket) => setTimeout(() => socket.resetAndDestroy(), 200),
  flood: (socket) => flood(socket, 'xxxx'),
};

const BEGINNINGS = {
  'http head': 'HTTP/1.1 200 OK\r\nX-Note: ',
  'http body': 'HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nTransfer-Encoding: chunked\r\n\r\nffffffffff\r\n<p>',
  pop3: '+OK ',
  imap: '* OK ',
  line: '220 ',
};

/** Starts a server with one fault, in the `stage` of a protocol. Returns `{ port, sockets }`. */
export function faultyServer(stage, fault) {
  if (stage === 'pop3 message') {
    const on = (line, { socket }) => {
      if (line !== 'RETR 1') return undefined;
      socket.write('+OK\r\nSubject: ', () => TURNS[fault](socket));
      return new Promise(() => {});
    };
    // With more messages, a fetch would go on to deliver the others.
    return pop3Server({ on, messages: [letter('one')] });
  }
  return peer((socket) => {
    if (fault === 'expired' || fault === 'wrong-name') {
      new tls.TLSSocket(socket, { isServer: true, ...identity(fault) }).on('error', () => {}).resume();
      return;
    }
    const begin = () => {
      if (fault === 'wrong protocol') socket.write('SSH-2.0-OpenSSH_9.2\r\n');
      else if (fault !== 'silence') socket.write(BEGINNINGS[stage], () => TURNS[fault](socket));
    };
    if (stage.startsWith('http')) socket.once('data', begin);
    else begin();
    socket.resume();
  });
}
