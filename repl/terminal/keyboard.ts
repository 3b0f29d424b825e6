import { closeSync, constants, openSync, readSync } from 'node:fs';
import { Readable } from 'node:stream';

/** Keys up to one that may start some work: Enter or Ctrl-D. */
const PIECE = /[^\r\n\x04]*(?:\r\n|[\r\n\x04]|$)/y;

/** More characters than this at once were pasted, not typed. */
const LONGEST_TYPED = 200;

/** The terminal's input as one reader sees it. */
class KeyStream extends Readable {
  readonly isTTY = true;

  override _read(): void {}

  get isRaw(): boolean {
    return process.stdin.isRaw;
  }

  setRawMode(raw: boolean): this {
    process.stdin.setRawMode(raw);
    return this;
  }
}

/** Whether the user's code or a password prompt is reading the terminal for itself. */
const isBorrowed = () => process.stdin.listenerCount('keypress') > 0;

/** What has been typed and not yet read, without waiting for it. */
function typedAhead(): string {
  let terminal: number | undefined;
  try {
    terminal = openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
    const bytes = Buffer.alloc(4096);
    return bytes.toString('utf8', 0, readSync(terminal, bytes));
  } catch {
    return '';
  } finally {
    if (terminal !== undefined) closeSync(terminal);
  }
}

/**
 * Stands between the terminal and node:repl, which would run the next line of a paste while this one still waits.
 * Keys are passed on a line at a time, and held while an entry runs, but for Ctrl-C.
 */
export class Keyboard {
  readonly keys: NodeJS.ReadableStream = new KeyStream();
  /** Typed or pasted, and not yet passed on. */
  pending = '';
  onInterrupt = () => {};
  #held = true;
  #isPasting = false;
  #borrower: KeyStream | undefined;

  constructor() {
    const { stdin } = process;
    stdin.on('data', (chunk: Buffer | string) => this.#receive(chunk));
    stdin.setEncoding('utf8');
    // A reader that closes leaves the terminal paused and out of raw mode, where Ctrl-C would not be heard.
    stdin.on('pause', () => setImmediate(() => isBorrowed() || this.#listen()));
  }

  #listen(): void {
    if (process.stdin.readable) process.stdin.setRawMode(true).resume();
  }

  #receive(chunk: Buffer | string): void {
    const text = String(chunk);
    this.#isPasting = text.length > LONGEST_TYPED;
    const isBusy = this.#held && !this.#borrower;
    if (isBusy && isBorrowed()) return;
    if (isBusy && text.includes('\x03')) {
      this.pending = text.slice(text.lastIndexOf('\x03') + 1);
      this.onInterrupt();
    } else this.pending += text;
    this.#pass();
  }

  #pass(): void {
    while (this.pending) {
      const reader = this.#borrower ?? (this.#held ? undefined : this.keys);
      if (!reader) return;
      PIECE.lastIndex = 0;
      let piece = PIECE.exec(this.pending)?.[0] ?? '';
      // A long paste comes in parts. The editor would complete at a tab that ends one, so it waits for the next.
      if (this.#isPasting) piece = piece.replace(/\t+$/, '');
      if (piece === '') return;
      this.pending = this.pending.slice(piece.length);
      reader.emit('data', piece);
    }
  }

  /** Hears Ctrl-C from inside an entry that gives the event loop no turn. */
  poll(): void {
    if (this.#held && !this.#borrower && !isBorrowed()) this.#receive(typedAhead());
  }

  hold(): void {
    this.#held = true;
    // A Ctrl-C that came in one packet with the line is meant for that line.
    const interrupt = this.pending.lastIndexOf('\x03');
    if (interrupt < 0) return;
    this.pending = this.pending.slice(interrupt + 1);
    setImmediate(() => this.onInterrupt());
  }

  release(): void {
    this.#held = false;
    this.#listen();
    this.#pass();
  }

  /** Keys for another line editor, until it closes. */
  lend(): NodeJS.ReadableStream {
    const borrower = new KeyStream();
    borrower.once('resume', () => {
      this.#borrower = borrower;
      this.#pass();
    });
    return borrower.once('pause', () => {
      this.#borrower = undefined;
      setImmediate(() => this.#listen());
    });
  }
}
