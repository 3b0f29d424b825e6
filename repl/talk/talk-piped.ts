import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf, formatSeconds, LegworkError, printable } from '../../src/core/index.js';
import type { Dialogue } from '../../src/sockets/index.js';

export interface TalkOptions {
  /** Milliseconds to wait for a reply that is due. Default 10,000. */
  timeout?: number | undefined;
  /** Milliseconds of silence that end the dialogue once every line has had a reply. Default 2,000. */
  wait?: number | undefined;
  /** Passes the server's bytes on unchanged, unless the output is a terminal. */
  raw?: boolean | undefined;
}

type Input = AsyncIterable<Buffer> | Iterable<string>;

export const TALK_TIMEOUT = 10_000;
const POLL = 20;
/** How long a server has to greet before the first line goes out; mail servers refuse a client that speaks first. */
const GREETING_TIME = 500;
const PROMPT_REPLY = 200;

/** Whatever the server sends, until it closes. A reset is an error. */
export async function* chunksFrom(dialogue: Dialogue): AsyncGenerator<Buffer, void> {
  for (;;) {
    try {
      yield await dialogue.read(undefined, { timeout: Infinity });
    } catch (error) {
      if (codeOf(error) === 'CLOSED' && !(error as Error).cause) return;
      throw error;
    }
  }
}

/** Turns chunks into text that is safe on a terminal. A character or a CRLF may be split between two of them. */
export function textDecoder(): (chunk?: Buffer) => string {
  const decoder = new TextDecoder();
  let held = '';
  return (chunk) => {
    const text = held + decoder.decode(chunk, { stream: Boolean(chunk) });
    held = chunk && text.endsWith('\r') ? '\r' : '';
    return printable(text.slice(0, text.length - held.length).replaceAll('\r\n', '\n'));
  };
}

/** The input's lines as their exact bytes, each ending in CRLF. */
async function* linesOf(input: Input): AsyncGenerator<Buffer, void> {
  const encoded = (line: string) => Buffer.from(`${line.replace(/\r$/, '')}\r\n`, 'latin1');
  let rest: string | undefined;
  for await (const chunk of input) {
    const text = Buffer.from(chunk).toString('latin1');
    const lines = (rest === undefined ? text.replace(/^\xef\xbb\xbf/, '') : text).split('\n');
    lines[0] = (rest ?? '') + lines[0];
    rest = lines.pop();
    yield* lines.map(encoded);
  }
  if (rest) yield encoded(rest);
}

/** Prints what the server says, and keeps count of it. */
class ReplyPrinter {
  /** Lines that the server has begun. A prompt counts as one. */
  replies = 0;
  /** Settles when the server has closed and all is printed. */
  readonly ended: Promise<void>;
  closed = false;
  /** When the first bytes came. */
  firstAt = Infinity;
  /** When the last bytes came; in the future while a slow reader holds up our output. */
  heardAt = 0;
  /** When the line that is still unfinished began. */
  partialSince: number | undefined;

  constructor(dialogue: Dialogue, raw: boolean) {
    this.ended = this.#listen(dialogue, raw).finally(() => {
      this.closed = true;
    });
    this.ended.catch(() => {});
  }

  async #listen(dialogue: Dialogue, raw: boolean): Promise<void> {
    const { stdout } = process;
    const decode = textDecoder();
    try {
      for await (const chunk of chunksFrom(dialogue)) {
        this.firstAt = Math.min(this.firstAt, performance.now());
        this.heardAt = Infinity;
        if (!stdout.write(raw ? chunk : decode(chunk))) await once(stdout, 'drain');
        this.heardAt = performance.now();
        const lineEnds = chunk.reduce((count, byte) => count + Number(byte === 0x0a), 0);
        const isWhole = chunk.at(-1) === 0x0a;
        this.replies += lineEnds + Number(!isWhole) - Number(this.partialSince !== undefined);
        if (lineEnds > 0 || this.partialSince === undefined) this.partialSince = isWhole ? undefined : this.heardAt;
      }
    } finally {
      if (!raw && this.partialSince !== undefined) stdout.write(`${decode()}\n`);
    }
  }

  /** Waits until the server has closed, or `isOver` holds for the milliseconds of silence since this call began. */
  async until(isOver: (silence: number, since: number) => boolean): Promise<void> {
    const since = performance.now();
    while (!this.closed && !isOver(performance.now() - Math.max(since, this.heardAt), since)) await delay(POLL);
  }
}

/** Sends the input, and returns the number of lines that call for a reply. */
async function send(dialogue: Dialogue, input: Input): Promise<number> {
  let sent = 0;
  for await (const line of linesOf(input)) {
    if (dialogue.closed && line.length === 2) continue;
    if (dialogue.closed)
      throw new LegworkError('CLOSED', `${dialogue.peer} closed the connection before line ${sent + 1}`);
    await dialogue.write(line);
    sent++;
  }
  return sent;
}

/**
 * Sends lines and prints the replies. Servers such as Dovecot drop pending work when the client half-closes, while
 * others answer only then; so the half-close comes after a silence, which is long while replies are still due.
 */
export async function talkPiped(dialogue: Dialogue, input: Input, options: TalkOptions = {}): Promise<void> {
  const { timeout = TALK_TIMEOUT, wait = Math.min(2000, timeout) } = options;
  const printer = new ReplyPrinter(dialogue, Boolean(options.raw) && !process.stdout.isTTY);
  const late = (what: string) => {
    return new LegworkError(
      'TIMEOUT',
      `Timed out after ${formatSeconds(timeout)} waiting for ${what} from ${dialogue.peer}`,
    );
  };
  const quietFor = (time: () => number) =>
    printer.until((silence, since) => {
      const { heardAt, partialSince = Infinity } = printer;
      const drips = heardAt !== Infinity && heardAt - Math.max(partialSince, since) > timeout;
      if (drips) throw late('the end of a line');
      return silence >= time();
    });
  try {
    await printer.until((silence) => printer.replies > 0 || silence >= GREETING_TIME);
    const early = printer.replies;
    const sentAt = performance.now();
    // Input that is still open must not outlast the server; input that is there must be seen to be unsent.
    const sent = await Promise.race([send(dialogue, input), printer.ended.then(() => delay(5 * POLL, 0))]);
    const replies = () => printer.replies - early;
    // A first line that does not follow ours promptly may be a late greeting, with every reply still to come.
    const due = () => sent + Number(sent > 0 && printer.firstAt - sentAt > PROMPT_REPLY);
    await quietFor(() => (printer.replies > 0 && replies() >= due() ? wait : timeout));
    const gaveUp = !printer.closed;
    await dialogue.end();
    await quietFor(() => wait);
    if (printer.closed) await printer.ended;
    if (gaveUp && (sent > 0 ? replies() : printer.replies) === 0) throw late('a reply');
  } finally {
    dialogue.destroy();
    await printer.ended.catch(() => {});
  }
}
