import type { Socket } from 'node:net';
import { inspect } from 'node:util';
import { ambient, clock, countOption, formatBytes, LegworkError, signalFor, timeoutOption } from '../core/index.js';
import { BlockDecoder, encodeBlock } from './block.js';
import { secure } from './establish.js';
import { Link } from './link.js';
import { type Match, Matcher, type Pattern, UnreadText } from './matcher.js';
import type { DialogueTls, Settings, WaitOptions } from './options.js';

export interface WriteOptions extends WaitOptions {
  /** Keeps the text out of traces and errors. Known login commands and answers to password prompts need no flag. */
  secret?: boolean | undefined;
}

export interface BlockOptions extends WaitOptions {
  /** The most bytes of content. Default: the dialogue's `maxBuffer`, or no limit where it comes in pieces. */
  maxBytes?: number | undefined;
  /** `true` makes `timeout` a deadline for the whole of a `readBlock`, and not for each silence in it. */
  deadline?: boolean | undefined;
}

/**
 * A conversation over a socket, in lines, patterns, blocks or bytes. `connect` and `listen` make one.
 * @example await using talk = await connect({ host: 'mail.example', port: 25 }); await talk.readLine();
 */
export class Dialogue implements AsyncDisposable {
  readonly #link: Link;
  readonly #settings: Settings;
  readonly #unread: UnreadText;
  /** The name that was dialled; absent on the side that accepted. */
  readonly #host: string | undefined;
  #crlfPeer: boolean | undefined;

  constructor(socket: Socket, peer: string, settings: Settings, host?: string) {
    this.#link = new Link(socket, peer, settings, () => ambient.open?.delete(this));
    this.#settings = settings;
    this.#unread = new UnreadText(this.#link.inbox, settings.encoding);
    this.#host = host;
    ambient.open?.add(this);
    this.#link.transcript.remark(`connected to ${peer}${this.encrypted ? ' with TLS' : ''}`);
  }

  /** The other end, as `host:port`. */
  get peer(): string {
    return this.#link.peer;
  }

  /** The IP address of the other end, while connected. */
  get remoteAddress(): string | undefined {
    return this.#link.socket.remoteAddress;
  }

  get encrypted(): boolean {
    return 'encrypted' in this.#link.socket;
  }

  /** No more bytes will arrive. Those that came can still be read. */
  get closed(): boolean {
    return this.#link.ended;
  }

  /** Sends bytes or text as they are, and waits while the peer is slow to read. */
  async write(data: string | Uint8Array, options: WriteOptions = {}): Promise<void> {
    const bytes = this.#encode(data);
    this.#link.transcript.sent(bytes, options.secret);
    await this.#link.write(bytes, options);
  }

  /** Sends one line. Text that holds a line break is refused, so that a value cannot become a second command. */
  async writeLine(line = '', options: WriteOptions = {}): Promise<void> {
    if (/[\r\n\0]/.test(line)) {
      throw new LegworkError(
        'BAD_INPUT',
        `A line for ${this.peer} holds a line break or NUL; send such text with write()`,
      );
    }
    await this.write(line + this.#settings.newline, options);
  }

  /** Sends content as a dot-terminated block. A bare LF becomes CRLF, since a dot after it could end the block. */
  async writeBlock(content: string | Uint8Array, options: WriteOptions = {}): Promise<void> {
    const bytes = Buffer.from(this.#encode(content).toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1');
    await this.write(encodeBlock(bytes), options);
  }

  #encode(data: string | Uint8Array): Buffer {
    if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
    if (typeof data !== 'string')
      throw new LegworkError('BAD_INPUT', `write takes a string or bytes, not ${typeof data}`);
    // Node.js would keep the low byte, and so turn U+010A into a line feed.
    if (this.#settings.encoding === 'latin1' && /[^\0-\xff]/.test(data)) {
      throw new LegworkError('BAD_INPUT', `Text for ${this.peer} holds a character that latin1 lacks; use utf8`);
    }
    return Buffer.from(data, this.#settings.encoding);
  }

  #take(count: number): Buffer {
    return this.#heard(this.#link.inbox.take(count));
  }

  #heard(bytes: Buffer): Buffer {
    if (bytes.length > 1 && bytes[bytes.length - 1] === 0x0a) this.#crlfPeer = bytes[bytes.length - 2] === 0x0d;
    this.#link.transcript.heard(bytes);
    this.#link.madeRoom();
    return bytes;
  }

  #checkLimit(size: number, limit: number, what: string, option: string): void {
    if (size <= limit) return;
    const message = `${this.peer} sent ${what} of more than ${formatBytes(limit)}; if that is right, raise ${option}`;
    const error = new LegworkError('LIMIT', message);
    this.#link.destroy(error);
    throw error;
  }

  #takeLine(): string | undefined {
    const { inbox } = this.#link;
    const length = inbox.lineLength();
    const end = length === undefined ? inbox.length : length - 1;
    const crlf = inbox.at(end - 1) === 0x0d;
    const content = crlf ? end - 1 : end;
    this.#checkLimit(content, this.#settings.maxLine, 'a line', 'maxLine');
    if (length === undefined) return undefined;
    return this.#take(length).toString(this.#settings.encoding, 0, content);
  }

  /** The next whole line, without its CRLF or LF. */
  readLine(options: WaitOptions = {}): Promise<string> {
    return this.#link.wait({ what: 'a line', take: () => this.#takeLine() }, options);
  }

  /** The next line if it is whole, else undefined. It never waits; `closed` tells when to stop trying. */
  tryReadLine(): string | undefined {
    this.#link.checkIdle();
    const line = this.#takeLine();
    if (line === undefined) this.#link.needMore();
    return line;
  }

  /** Whatever bytes have come, perhaps none. It never waits. */
  readAvailable(): Buffer {
    this.#link.checkIdle();
    return Buffer.from(this.#take(this.#link.inbox.length));
  }

  /** Exactly `count` bytes; without a count, whatever comes next. */
  async read(count?: number, options: WaitOptions = {}): Promise<Buffer> {
    const least = countOption('count', count, 1, 0);
    if (least > this.#settings.maxBuffer) {
      throw new LegworkError('LIMIT', `Cannot read ${least} bytes at once; read in pieces, or raise maxBuffer`);
    }
    const { inbox } = this.#link;
    const take = () => (inbox.length < least ? undefined : Buffer.from(this.#take(count ?? inbox.length)));
    return this.#link.wait({ what: count === undefined ? 'data' : `${count} bytes`, take }, options);
  }

  /** Reads up to and including the earliest match; between equals, the first in the list wins. */
  async expect(patterns: Pattern | readonly Pattern[], options: WaitOptions = {}): Promise<Match> {
    const matcher = new Matcher(patterns);
    const link = this.#link;
    let fullSearchDue = true;
    let lastCost = 0;
    let timer: NodeJS.Timeout | undefined;
    const searchAgain = () => {
      timer = undefined;
      fullSearchDue = true;
      link.poke();
    };
    const take = (last: boolean) => {
      const added = this.#unread.refresh();
      const full = link.inbox.length > this.#settings.maxBuffer;
      if (!(fullSearchDue || last || full || matcher.spots(added))) {
        // A match too long for `spots` is left to full searches, spaced to take a tenth of the time at most.
        timer ??= setTimeout(searchAgain, 10 + 10 * lastCost);
        return undefined;
      }
      const started = clock();
      const match = matcher.search(this.#unread.text);
      lastCost = clock() - started;
      fullSearchDue = false;
      if (match) this.#heard(this.#unread.take(match.before.length + match.text.length));
      else
        this.#checkLimit(
          link.inbox.length,
          this.#settings.maxBuffer,
          `text without ${matcher.description}`,
          'maxBuffer',
        );
      return match;
    };
    return link.wait({ what: matcher.description, take }, options).finally(() => clearTimeout(timer));
  }

  /** Sends a line, then returns the next line, or the match of `patterns` where they are given. */
  ask(line: string, patterns?: undefined, options?: WriteOptions): Promise<string>;
  ask(line: string, patterns: Pattern | readonly Pattern[], options?: WriteOptions): Promise<Match>;
  async ask(line: string, patterns?: Pattern | readonly Pattern[], options?: WriteOptions): Promise<string | Match> {
    this.#link.checkIdle();
    await this.writeLine(line, options);
    return patterns === undefined ? this.readLine(options) : this.expect(patterns, options);
  }

  /** The exact content of a dot-terminated block, with its line ends. The timeout is for each silence in it. */
  async readBlock(options: BlockOptions = {}): Promise<Buffer> {
    const limit = countOption('maxBytes', options.maxBytes, this.#settings.maxBuffer);
    const decoder = new BlockDecoder(this.#crlfPeer);
    // Nothing is taken until the block is whole, so that a read that timed out can be tried again.
    const probe = new BlockDecoder(this.#crlfPeer);
    let used = 0;
    const take = () => {
      used += probe.decode(this.#link.inbox.bytes.subarray(used), []);
      this.#checkLimit(used - 3, limit, 'a block', 'maxBytes');
      if (!probe.done) return undefined;
      const parts: Buffer[] = [];
      decoder.decode(this.#take(used), parts);
      return Buffer.concat(parts);
    };
    return this.#link.wait({ what: 'the end of a block', take, flowing: !options.deadline }, options);
  }

  /** A step that takes what has come of one block. Its parts are true only until more bytes arrive. */
  #blockReader(options: BlockOptions): () => { parts: Buffer[]; done: boolean } {
    const limit = countOption('maxBytes', options.maxBytes, Infinity);
    const decoder = new BlockDecoder(this.#crlfPeer);
    let total = 0;
    return () => {
      const parts: Buffer[] = [];
      total += this.#take(decoder.decode(this.#link.inbox.bytes, parts)).length;
      this.#checkLimit(total - 3, limit, 'a block', 'maxBytes');
      return { parts, done: decoder.done };
    };
  }

  /** The content of a dot-terminated block in pieces, as it arrives, in flat memory. */
  async *streamBlock(options: BlockOptions = {}): AsyncGenerator<Buffer, void> {
    const step = this.#blockReader(options);
    const take = () => {
      const { parts, done } = step();
      return done || parts.length > 0 ? { piece: Buffer.concat(parts), done } : undefined;
    };
    for (;;) {
      const { piece, done } = await this.#link.wait({ what: 'the end of a block', take, flowing: true }, options);
      if (piece.length > 0) yield piece;
      if (done) return;
    }
  }

  /** The quickest way through a block: `use` gets each piece without a copy, and must be done with it on returning. */
  async scanBlock(use: (piece: Buffer) => void, options: BlockOptions = {}): Promise<void> {
    const step = this.#blockReader(options);
    const take = () => {
      const { parts, done } = step();
      for (const part of parts) use(part);
      return done || undefined;
    };
    await this.#link.wait({ what: 'the end of a block', take, flowing: true }, options);
  }

  /** Each line until the peer closes, a last one without a line end included. A reset or a silence is an error. */
  async *[Symbol.asyncIterator](): AsyncGenerator<string, void> {
    const link = this.#link;
    const take = () => {
      const line = this.#takeLine();
      // A failure with no cause beneath it is our own close().
      const clean = link.ended && (!link.failure || (link.failure.code === 'CLOSED' && !link.failure.cause));
      if (line !== undefined || !clean) return line;
      return link.inbox.length > 0 && !link.failure && this.#take(link.inbox.length).toString(this.#settings.encoding);
    };
    for (;;) {
      const line = await link.wait({ what: 'a line', take }, {});
      if (line === false) return;
      yield line;
    }
  }

  /** Upgrades to TLS, once the peer has agreed. A server passes its `key` and `cert`. A failure closes the dialogue. */
  async startTls(options: DialogueTls & WaitOptions = {}): Promise<void> {
    if (this.encrypted) throw new LegworkError('BAD_INPUT', `The dialogue with ${this.peer} already uses TLS`);
    const { timeout, signal, ...tls } = options;
    const attempt = {
      peer: this.peer,
      timeout: timeoutOption('timeout', timeout, this.#settings.connectTimeout),
      since: clock(),
      signal: signalFor(signal ?? this.#settings.signal),
    };
    await this.#link.upgrade((socket) => secure(socket, this.#host, tls, attempt));
    this.#link.transcript.remark('TLS started');
  }

  /** Masks `secret` in every later trace and error of this dialogue. */
  hide(secret: string): void {
    this.#link.transcript.hide(secret);
  }

  /** `text` without the secrets that this dialogue has sent, for quoting a reply in a message of your own. */
  mask(text: string): string {
    return this.#link.transcript.mask(text);
  }

  /** Tells the peer that nothing more will be sent. Its replies can still be read. */
  end(): Promise<void> {
    return this.#link.end();
  }

  /** Closes once pending writes have gone out. It never fails, and may be called again. */
  close(): Promise<void> {
    return this.#link.close();
  }

  /** Closes at once, dropping pending writes. Later calls fail with `reason`. */
  destroy(reason?: LegworkError): void {
    this.#link.destroy(reason);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [inspect.custom](): string {
    const state = this.closed ? 'closed' : this.encrypted ? 'open, TLS' : 'open';
    return `Dialogue with ${this.peer} (${state}, ${this.#link.inbox.length} bytes unread)`;
  }
}
