import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { expect, onTestFinished, vi } from 'vitest';

/** Runs Node.js in a real pseudo-terminal, and shows its screen as a person would see it. */
export function inTerminal(args, { node = process.execPath, env = {}, cwd = undefined, cols = 100, rows = 40 } = {}) {
  const display = new xterm.Terminal({ cols, rows, allowProposedApi: true });
  const child = pty.spawn(node, args, {
    name: 'xterm-256color',
    cols,
    rows,
    cwd,
    env: { ...process.env, ...env },
  });
  let raw = '';
  child.onData((data) => {
    raw += data;
    display.write(data);
  });
  const exited = new Promise((resolve) => child.onExit(({ exitCode }) => resolve(exitCode)));
  let running = true;
  exited.then(() => {
    running = false;
  });
  onTestFinished(() => void (running && child.kill('SIGKILL')));
  const screen = () => {
    const lines = display.buffer.active;
    return Array.from({ length: lines.length }, (_, y) => lines.getLine(y).translateToString(true))
      .join('\n')
      .trimEnd();
  };
  return {
    screen,
    exited,
    raw: () => raw,
    type: (keys) => child.write(keys),
    shows: (pattern) => vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 30_000, interval: 20 }),
  };
}
