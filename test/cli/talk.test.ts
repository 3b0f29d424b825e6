import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../src/sockets/index.ts';
import { certPath, identity } from '../lab/certs.mjs';
import { socketServer } from '../repl/support.ts';
import { LEGWORK, legwork } from '../support/run.ts';
import { inTerminal } from '../support/terminal.ts';

async function talkTo(handler, input, ...flags) {
  const { address } = await socketServer(handler, { allowHalfOpen: true });
  return legwork(['talk', address, '--wait', '0.2', ...flags], { input });
}

test('a server that drops its work on a half-close gives every reply, however slow', async () => {
  const result = await talkTo((socket) => {
    socket.on('end', () => socket.destroy()).write('hello\r\n');
    createInterface(socket).on('line', (line) => setTimeout(() => socket.write(`got ${line}\r\n`), Number(line)));
  }, '1\r\n700');
  expect(result).toMatchObject({ stdout: 'hello\ngot 1\ngot 700\n', status: 0 });
});

test('a late greeting is not taken for the reply', async () => {
  const result = await talkTo((socket) => {
    socket.on('end', () => socket.destroy());
    socket.once('data', () => {
      setTimeout(() => socket.write('hello\r\n'), 400);
      setTimeout(() => socket.end('got it\r\n'), 1100);
    });
  }, 'a\n');
  expect(result).toMatchObject({ stdout: 'hello\ngot it\n', status: 0 });
});

test('a server that answers only at the end of the input is told of it', async () => {
  const count = (socket) => socket.resume().on('end', () => socket.end(`${socket.bytesRead} bytes`));
  expect(await talkTo(count, 'é\n', '--timeout', '0.2', '--wait', '20')).toMatchObject({
    stdout: '4 bytes\n',
    status: 0,
  });
});

test('text is made safe, across packets, and --raw is exact', async () => {
  const bytes = Buffer.from('é\x1b[2J\r\nlogin: ');
  const drip = async (socket) => {
    for (const byte of bytes)
      await new Promise((resolve) => socket.write(Buffer.of(byte), () => setTimeout(resolve, 3)));
    socket.end();
  };
  // The input stays open: the server's leaving must end the command.
  expect((await talkTo(drip, null)).stdout).toBe('é\\x1b[2J\nlogin: \n');
  expect((await talkTo(drip, null, '--raw')).bytes).toEqual(bytes);
});

function dripForEver(socket) {
  const timer = setInterval(() => socket.write('x'), 5);
  socket.on('close', () => clearInterval(timer));
}

test.each([
  ['silent', (socket) => socket.resume(), 75],
  ['dripping', dripForEver, 75],
  ['resetting', (socket) => socket.on('data', () => socket.resetAndDestroy()).write('hi\n'), 69],
  ['leaving early', (socket) => socket.end(), 69],
])('a %s server is an error and no hang', async (_, handler, status) => {
  const result = await talkTo(handler, 'a\n', '--timeout', '0.5');
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(/^legwork: .*127\.0\.0\.1.*\n$/) });
});

test('TLS is verified, and a terminal gets a dialogue', async () => {
  const server = await listen({ tls: identity(), onError: () => {} }, async (talk) => {
    await talk.write('name? ');
    await talk.writeLine(`hello ${await talk.readLine()}`);
    await talk.read();
  });
  onTestFinished(server.close);
  const address = `localhost:${server.port}`;
  expect(await legwork(['talk', address, '--tls'])).toMatchObject({
    status: 69,
    stderr: expect.stringContaining('not trusted'),
  });
  const terminal = inTerminal([LEGWORK, 'talk', address, '--ca', certPath('ca')]);
  await terminal.shows(/name\? ?$/);
  terminal.type('rufus\r');
  await terminal.shows(/name\? rufus\nhello rufus/);
  terminal.type('\x04');
  expect(await terminal.exited).toBe(0);
});
