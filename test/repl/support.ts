import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { LEGWORK, legwork, scratch } from '../support/run.ts';
import { inTerminal } from '../support/terminal.ts';

/** Pipes lines into the REPL. */
export const piped = (lines, { args = [], ...options } = {}) =>
  legwork(args, { input: `${lines.join('\n')}\n`, ...options });

async function listening(server) {
  const sockets = new Set();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  const address = `127.0.0.1:${server.address().port}`;
  const holds = (count) => vi.waitFor(() => expect(sockets.size).toBe(count), { timeout: 30_000, interval: 10 });
  return { address, url: `http://${address}`, holds };
}

export const webServer = (handler) => listening(http.createServer(handler));
export const socketServer = (handler, options = {}) => listening(net.createServer(options, handler));

/** The REPL in a pseudo-terminal, at its first prompt, with a history file of its own. */
export async function openRepl({ args = [], env = {}, state = scratch(), ...options } = {}) {
  const terminal = inTerminal([LEGWORK, ...args], { env: { XDG_STATE_HOME: state, ...env }, ...options });
  const prompts = () => terminal.screen().match(/^legwork>/gm)?.length ?? 0;
  await terminal.shows(/legwork> ?$/);
  return {
    ...terminal,
    state,
    historyFile: join(state, 'legwork', 'history'),
    /** Types a line, waits for the next prompt, and returns what was printed between the two. */
    async enter(line) {
      const before = prompts();
      terminal.type(`${line}\r`);
      await vi.waitFor(
        () => expect(prompts() > before && /legwork> ?$/.test(terminal.screen()), terminal.screen()).toBe(true),
        {
          timeout: 30_000,
          interval: 10,
        },
      );
      return terminal
        .screen()
        .split(/^legwork>/m)
        .at(-2)
        .split('\n')
        .slice(1)
        .join('\n')
        .trimEnd();
    },
  };
}
