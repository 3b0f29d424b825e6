import { formatBytes, printable, printableLine } from '../../core/index.js';

/** Writes to stdout and waits for a slow reader. On a terminal, the control characters of a string are spelt out. */
export async function print(data: string | Uint8Array): Promise<void> {
  const { stdout } = process;
  if (stdout.write(stdout.isTTY && typeof data === 'string' ? printable(data) : data)) return;
  await new Promise((resolve) => stdout.once('drain', resolve));
}

export interface ProgressBar {
  /** Bytes so far, and in all where that is known. */
  update(done: number, total?: number): void;
  /** Erases the bar. A later `update` draws it again. */
  clear(): void;
}

/** A bar on stderr, drawn only on a terminal and only once the work has taken a noticeable time. */
export function progressBar(label: string): ProgressBar {
  const { stderr } = process;
  const started = Date.now();
  let due = started + 300;
  let shown = false;
  return {
    update(done, total) {
      const now = Date.now();
      if (now < due || !stderr.isTTY || process.env.TERM === 'dumb') return;
      due = now + 100;
      const share = total ? Math.min(1, done / total) : 0;
      const bar = `[${'#'.repeat(Math.round(share * 20)).padEnd(20, '-')}] ${Math.floor(share * 100)}%`;
      const amount = total ? `${bar} ${formatBytes(done)} of ${formatBytes(total)}` : formatBytes(done);
      const line = `${amount}, ${formatBytes((done * 1000) / (now - started))}/s  ${printableLine(label)}`;
      // Wrapping is off while the line is drawn, so that the terminal cuts it to its own width.
      stderr.write(`\r\x1b[K\x1b[?7l${line}\x1b[?7h`);
      shown = true;
    },
    clear() {
      if (shown) stderr.write('\r\x1b[K');
      shown = false;
    },
  };
}
