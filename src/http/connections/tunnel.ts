import { lookup } from 'node:dns/promises';
import { isIP, type Socket } from 'node:net';
import { LegworkError, networkError } from '../../core/index.js';
import { basicAuthorization, type Login, loginBytes } from '../message/login.js';
import { hostOf, peerOf, portOf } from '../message/url.js';
import { HeadReader } from './http1/head.js';
import { type ProxyServer, proxyName } from './proxy.js';

const SOCKS_REFUSALS = [
  'the proxy failed',
  'its rules forbid that',
  'the network is unreachable',
  'the host is unreachable',
  'the connection was refused',
  'the attempt timed out',
  'it cannot make connections',
  'it does not take that kind of address',
];

/** The next `count` bytes from the proxy, or all that it has sent. */
async function read(socket: Socket, proxy: string, count?: number): Promise<Buffer> {
  // Asking the socket for more than it holds would make it report itself readable without end.
  for (let held = Buffer.alloc(0); ; ) {
    held = Buffer.concat([held, socket.read() ?? Buffer.alloc(0)]);
    if (held.length >= (count ?? 1)) {
      if (count !== undefined && held.length > count) socket.unshift(held.subarray(count));
      return held.subarray(0, count);
    }
    if (socket.errored) throw networkError(socket.errored, proxy);
    if (socket.destroyed) throw new LegworkError('CLOSED', `${proxy} hung up; check its address and its kind`);
    await new Promise<void>((resolve) => {
      const wake = () => {
        socket.off('readable', wake).off('close', wake);
        resolve();
      };
      socket.on('readable', wake).on('close', wake);
    });
  }
}

function loginRefused(name: string, login: Login | undefined): LegworkError {
  const what = login ? `refused the login of ${login.username}` : 'wants a login';
  return new LegworkError('AUTH', `${name} ${what}; give user:password@ in the proxy's URL`);
}

/**
 * undici's ProxyAgent fails test/http/proxy.test.ts: it refuses an answer with bare LFs, tells a refused login from a
 * refused host only in the text of its error, and keeps the socket of a silent proxy after the request has timed out.
 * It also keeps its sockets to itself, so no reply that came through it could be mended.
 */
async function httpConnect(socket: Socket, name: string, login: Login | undefined, target: URL): Promise<void> {
  const peer = peerOf(target);
  const authorization = login ? `Proxy-Authorization: ${basicAuthorization(login)}\r\n` : '';
  socket.write(`CONNECT ${peer} HTTP/1.1\r\nHost: ${peer}\r\n${authorization}\r\n`);
  const reader = new HeadReader(name);
  let answer: ReturnType<HeadReader['read']>;
  while (!answer) answer = reader.read(await read(socket, name));
  const { status, message } = answer.head;
  if (status === 407 || status === 401) throw loginRefused(name, login);
  if (status >= 300)
    throw new LegworkError('CONNECT', `${name} would not connect to ${peer}: ${status} ${message.slice(0, 100)}`);
}

function withLength(bytes: Buffer): Buffer {
  if (bytes.length > 255) throw new LegworkError('BAD_INPUT', 'SOCKS5 takes no name or password over 255 bytes');
  return Buffer.concat([Buffer.of(bytes.length), bytes]);
}

function socksAddress(host: string): Buffer {
  if (isIP(host) === 4) return Buffer.of(1, ...host.split('.').map(Number));
  if (isIP(host) === 0) return Buffer.concat([Buffer.of(3), withLength(Buffer.from(host))]);
  // The URL parser writes any IPv6 address as hexadecimal groups with at most one gap.
  const halves = hostOf(new URL(`http://[${host}]`)).split('::');
  const [front = '', back = ''] = halves.map((half) =>
    half.replace(/[^:]+:?/g, (group) => group.replace(':', '').padStart(4, '0')),
  );
  return Buffer.from(`04${front}${back.padStart(32 - front.length, '0')}`, 'hex');
}

/**
 * RFC 1928, with the login of RFC 1929. As with curl, socks5 looks the name up here and socks5h at the proxy.
 * undici's Socks5ProxyAgent never looks it up here, warns that it is experimental, and fails test/http/proxy.test.ts:
 * replies cannot be mended, a proxy that hangs up is noticed only after 5 s, and a silent one keeps its socket.
 */
async function socksConnect(socket: Socket, name: string, { url, login }: ProxyServer, target: URL): Promise<void> {
  socket.write(login ? Buffer.of(5, 2, 0, 2) : Buffer.of(5, 1, 0));
  const [version, method] = await read(socket, name, 2);
  if (version !== 5) throw new LegworkError('PROTOCOL', `${name} does not speak SOCKS5; check its port and scheme`);
  if (method === 2 && login) {
    const { username, password } = loginBytes(login);
    socket.write(Buffer.concat([Buffer.of(1), withLength(username), withLength(password)]));
    if ((await read(socket, name, 2))[1] !== 0) throw loginRefused(name, login);
  } else if (method !== 0) throw loginRefused(name, login);

  let host = hostOf(target);
  if (url.protocol === 'socks5:') {
    const found = await lookup(host, { verbatim: false }).catch((error: unknown) =>
      Promise.reject(networkError(error, peerOf(target))),
    );
    host = found.address;
  }
  const port = portOf(target);
  socket.write(Buffer.concat([Buffer.of(5, 1, 0), socksAddress(host), Buffer.of(port >> 8, port & 0xff)]));
  const [, refusal = 0] = await read(socket, name, 2);
  if (refusal !== 0) {
    throw new LegworkError(
      'CONNECT',
      `${name} would not connect to ${peerOf(target)}: ${SOCKS_REFUSALS[refusal - 1] ?? `code ${refusal}`}`,
    );
  }
  // What is left is the proxy's own address, less the byte read here, and its port.
  const [, kind, first = 0] = await read(socket, name, 3);
  await read(socket, name, (kind === 1 ? 3 : kind === 4 ? 15 : first) + 2);
}

/** Asks the proxy at the other end of `socket` to join it to `target`. */
export function openTunnel(socket: Socket, proxy: ProxyServer, target: URL): Promise<void> {
  const name = proxyName(proxy);
  return proxy.url.protocol.startsWith('socks')
    ? socksConnect(socket, name, proxy, target)
    : httpConnect(socket, name, proxy.login, target);
}
