import type { Socket } from 'node:net';
import { inspect } from 'node:util';
import {
  ambient,
  clock,
  countOption,
  formatBytes,
  LegworkError,
  pickOptions,
  signalFor,
  timeoutOption,
  warnOfUnknownOptions,
  withCallerStack,
} from '../core/index.js';
import { BlockDecoder, encodeBlock } from './block.js';
import { clientHandshake, serverHandshake } from './establish.js';
import { type Match, Matcher, type Pattern, UnreadText } from './matcher.js';
import {
  BLOCK_OPTIONS,
  type BlockOptions,
  type Settings,
  WAIT_OPTIONS,
  type WaitOptions,
  WRITE_OPTIONS,
  type WriteOptions,
} from './options.js';
import { SocketDriver } from './socket-driver.js';
import { type DialogueTls, tlsOptionsFor } from './tls-options.js';

/**
 * A conversation over a socket, in lines, patterns, blocks or bytes. `connect` and `listen` make one.
 * @example await using talk = await connect({ host: 'mail.example', port: 25 }); await talk.readLine();
 */
export class Dialogue implements AsyncDisposable {
  readonly #driver: SocketDriver;
  readonly #settings: Settings;
  readonly #unread: UnreadText;
  /** The name that was dialled; absent on the side that accepted. */
  readonly #host: string | undefined;
  #crlfPeer: boolean | undefined;

  constructor(socket: Socket, peer: string, settings: Settings, host?: string) {
    this.#driver = new SocketDriver(socket, peer, settings, () => ambient.open?.delete(this));
    this.#settings = settings;
    this.#unread = new UnreadText(this.#driver.received, settings.encoding);
    this.#host = host;
    ambient.open?.add(this);
    this.#driver.transcript.remark(`connected to ${peer}${this.encrypted ? ' with TLS' : ''}`);
  }

  /** The other end, as `host:port`. */
  get peer(): string {
    return this.#driver.peer;
  }

  /** The IP address of the other end, while connected. */
  get remoteAddress(): string | undefined {
    return this.#driver.socket.remoteAddress;
  }

  get encrypted(): boolean {
    return 'encrypted' in this.#driver.socket;
  }

  /** No more bytes will arrive. Those that came can still be read. */
  get closed(): boolean {
    return this.#driver.ended;
  }

  /** Sends bytes or text as they are, and waits while the peer is slow to read. */
  async write(data: string | Uint8Array, options: WriteOptions = {}): Promise<void> {
    warnOfUnknownOptions('talk.write', options, WRITE_OPTIONS);
    await this.#send(this.#encode(data), options);
  }

  #send(bytes: Buffer, options: WriteOptions): Promise<void> {
    this.#driver.transcript.sent(bytes, options.secret);
    return this.#driver.write(bytes, options);
  }

  /** Sends one line. Text that holds a line break is refused, so that a value cannot become a second command. */
  async writeLine(line = '', options: WriteOptions = {}): Promise<void> {
    warnOfUnknownOptions('talk.writeLine', options, WRITE_OPTIONS);
    await this.#sendLine(line, options);
  }

  #sendLine(line: string, options: WriteOptions): Promise<void> {
    if (/[\r\n\0]/.test(line)) {
      throw new LegworkError(
        'BAD_INPUT',
        `A line for ${this.peer} holds a line break or NUL; send such text with write()`,
      );
    }
    return this.#send(this.#encode(line + this.#settings.newline), options);
  }

  /** Sends content as a dot-terminated block. A bare LF becomes CRLF, since a dot after it could end the block. */
  async writeBlock(content: string | Uint8Array, options: WriteOptions = {}): Promise<void> {
    warnOfUnknownOptions('talk.writeBlock', options, WRITE_OPTIONS);
    const bytes = Buffer.from(this.#encode(content).toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1');
    await this.#send(encodeBlock(bytes), options);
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
    return this.#heard(this.#driver.received.take(count));
  }

  #heard(bytes: Buffer): Buffer {
    if (bytes.length > 1 && bytes[bytes.length - 1] === 0x0a) this.#crlfPeer = bytes[bytes.length - 2] === 0x0d;
    this.#driver.transcript.heard(bytes);
    this.#driver.madeRoom();
    return bytes;
  }

  #checkLimit(size: number, limit: number, what: string, option: string): void {
    if (size <= limit) return;
    const message = `${this.peer} sent ${what} of more than ${formatBytes(limit)}; if that is right, raise ${option}`;
    const error = new LegworkError('LIMIT', message);
    this.#driver.destroy(error);
    throw error;
  }

  #takeLine(): string | undefined {
    const { received } = this.#driver;
    const length = received.lineLength();
    const end = length === undefined ? received.length : length - 1;
    const crlf = received.at(end - 1) === 0x0d;
    const content = crlf ? end - 1 : end;
    this.#checkLimit(content, this.#settings.maxLine, 'a line', 'maxLine');
    if (length === undefined) return undefined;
    return this.#take(length).toString(this.#settings.encoding, 0, content);
  }

  /** The next whole line, without its CRLF or LF. */
  readLine(options: WaitOptions = {}): Promise<string> {
    warnOfUnknownOptions('talk.readLine', options, WAIT_OPTIONS);
    return this.#driver.wait({ what: 'a line', take: () => this.#takeLine() }, options);
  }

  /** The next line if it is whole, else undefined. It never waits; `closed` tells when to stop trying. */
  tryReadLine(): string | undefined {
    this.#driver.checkIdle();
    const line = this.#takeLine();
    if (line === undefined) this.#driver.needMore();
    return line;
  }

  /** Whatever bytes have come, perhaps none. It never waits. */
  readAvailable(): Buffer {
    this.#driver.checkIdle();
    return Buffer.from(this.#take(this.#driver.received.length));
  }

  /** Exactly `count` bytes; without a count, whatever comes next. */
  async read(count?: number, options: WaitOptions = {}): Promise<Buffer> {
    warnOfUnknownOptions('talk.read', options, WAIT_OPTIONS);
    const least = countOption('count', count, 1, 0);
    if (least > this.#settings.maxBuffer) {
      throw new LegworkError('LIMIT', `Cannot read ${least} bytes at once; read in pieces, or raise maxBuffer`);
    }
    const { received } = this.#driver;
    const take = () => (received.length < least ? undefined : Buffer.from(this.#take(count ?? received.length)));
    return this.#driver.wait({ what: count === undefined ? 'data' : `${count} bytes`, take }, options);
  }

  /** Reads up to and including the earliest match; between equals, the first in the list wins. */
  async expect(patterns: Pattern | readonly Pattern[], options: WaitOptions = {}): Promise<Match> {
    warnOfUnknownOptions('talk.expect', options, WAIT_OPTIONS);
    const matcher = new Matcher(patterns);
    const driver = this.#driver;
    let fullSearchDue = true;
    let lastCost = 0;
    let timer: NodeJS.Timeout | undefined;
    const searchAgain = () => {
      timer = undefined;
      fullSearchDue = true;
      driver.poke();
    };
    const take = (last: boolean) => {
      const added = this.#unread.refresh();
      const full = driver.received.length > this.#settings.maxBuffer;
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
          driver.received.length,
          this.#settings.maxBuffer,
          `text without ${matcher.description}`,
          'maxBuffer',
        );
      return match;
    };
    return driver.wait({ what: matcher.description, take }, options).finally(() => clearTimeout(timer));
  }

  /** Sends a line, then returns the next line, or the match of `patterns` where they are given. */
  ask(line: string, patterns?: undefined, options?: WriteOptions): Promise<string>;
  ask(line: string, patterns: Pattern | readonly Pattern[], options?: WriteOptions): Promise<Match>;
  async ask(line = '', patterns?: Pattern | readonly Pattern[], options: WriteOptions = {}): Promise<string | Match> {
    warnOfUnknownOptions('talk.ask', options, WRITE_OPTIONS);
    this.#driver.checkIdle();
    const wait = pickOptions<WaitOptions>(options, WAIT_OPTIONS);
    const readReply = (): Promise<string | Match> =>
      patterns === undefined ? this.readLine(wait) : this.expect(patterns, wait);
    return withCallerStack(this.#sendLine(line, options).then(readReply));
  }

  /** The exact content of a dot-terminated block, with its line ends. The timeout is for each silence in it. */
  async readBlock(options: BlockOptions = {}): Promise<Buffer> {
    warnOfUnknownOptions('talk.readBlock', options, BLOCK_OPTIONS);
    const limit = countOption('maxBytes', options.maxBytes, this.#settings.maxBuffer);
    const decoder = new BlockDecoder(this.#crlfPeer, options.lenient);
    // Nothing is taken until the block is whole, so that a read that timed out can be tried again.
    const probe = new BlockDecoder(this.#crlfPeer, options.lenient);
    let used = 0;
    const take = () => {
      used += probe.decode(this.#driver.received.bytes.subarray(used), []);
      this.#checkLimit(used - 3, limit, 'a block', 'maxBytes');
      if (!probe.done) return undefined;
      const parts: Buffer[] = [];
      decoder.decode(this.#take(used), parts);
      return Buffer.concat(parts);
    };
    return this.#driver.wait({ what: 'the end of a block', take, flowing: !options.deadline }, options);
  }

  /** A step that takes what has come of one block. Its parts are true only until more bytes arrive. */
  #blockReader(options: BlockOptions): () => { parts: Buffer[]; done: boolean } {
    const limit = countOption('maxBytes', options.maxBytes, Infinity);
    const decoder = new BlockDecoder(this.#crlfPeer, options.lenient);
    let total = 0;
    return () => {
      const parts: Buffer[] = [];
      total += this.#take(decoder.decode(this.#driver.received.bytes, parts)).length;
      this.#checkLimit(total - 3, limit, 'a block', 'maxBytes');
      return { parts, done: decoder.done };
    };
  }

  /** The content of a dot-terminated block in pieces, as it arrives, in flat memory. */
  async *streamBlock(options: BlockOptions = {}): AsyncGenerator<Buffer, void> {
    warnOfUnknownOptions('talk.streamBlock', options, BLOCK_OPTIONS);
    const step = this.#blockReader(options);
    const take = () => {
      const { parts, done } = step();
      return done || parts.length > 0 ? { piece: Buffer.concat(parts), done } : undefined;
    };
    for (;;) {
      const { piece, done } = await this.#driver.wait({ what: 'the end of a block', take, flowing: true }, options);
      if (piece.length > 0) yield piece;
      if (done) return;
    }
  }

  /** The quickest way through a block: `use` gets each piece without a copy, and must be done with it on returning. */
  async scanBlock(use: (piece: Buffer) => void, options: BlockOptions = {}): Promise<void> {
    warnOfUnknownOptions('talk.scanBlock', options, BLOCK_OPTIONS);
    const step = this.#blockReader(options);
    const take = () => {
      const { parts, done } = step();
      for (const part of parts) use(part);
      return done || undefined;
    };
    await this.#driver.wait({ what: 'the end of a block', take, flowing: true }, options);
  }

  /** Each line until the peer closes, a last one without a line end included. A reset or a silence is an error. */
  async *[Symbol.asyncIterator](): AsyncGenerator<string, void> {
    const driver = this.#driver;
    const take = () => {
      const line = this.#takeLine();
      // A failure with no cause beneath it is our own close().
      const clean = driver.ended && (!driver.failure || (driver.failure.code === 'CLOSED' && !driver.failure.cause));
      if (line !== undefined || !clean) return line;
      return (
        driver.received.length > 0 &&
        !driver.failure &&
        this.#take(driver.received.length).toString(this.#settings.encoding)
      );
    };
    for (;;) {
      const line = await driver.wait({ what: 'a line', take }, {});
      if (line === false) return;
      yield line;
    }
  }

  /** Upgrades to TLS, once the peer has agreed. A server passes its `key` and `cert`. A failure closes the dialogue. */
  async startTls(options: DialogueTls & WaitOptions = {}): Promise<void> {
    if (this.encrypted) throw new LegworkError('BAD_INPUT', `The dialogue with ${this.peer} already uses TLS`);
    const { timeout, signal } = options;
    const prepareHandshake = () =>
      this.#host === undefined
        ? serverHandshake(this.peer, tlsOptionsFor('server', 'talk.startTls', options, WAIT_OPTIONS))
        : clientHandshake(this.#host, tlsOptionsFor('client', 'talk.startTls', options, WAIT_OPTIONS));
    const bounds = {
      peer: this.peer,
      timeout: timeoutOption('timeout', timeout, this.#settings.connectTimeout),
      since: clock(),
      signal: signalFor(signal ?? this.#settings.signal),
    };
    // Unusable options must close the dialogue too, or it could go on in clear.
    await this.#driver.upgrade((socket) => prepareHandshake()(socket, bounds));
    this.#driver.transcript.remark('TLS started');
  }

  /** Masks `secret` in every later trace and error of this dialogue. */
  hide(secret: string): void {
    this.#driver.transcript.hide(secret);
  }

  /** `text` without the secrets that this dialogue has sent, for quoting a reply in a message of your own. */
  mask(text: string): string {
    return this.#driver.transcript.mask(text);
  }

  /** Tells the peer that nothing more will be sent. Its replies can still be read. */
  end(): Promise<void> {
    return this.#driver.end();
  }

  /** Closes once pending writes have gone out. It never fails, and may be called again. */
  close(): Promise<void> {
    return this.#driver.close();
  }

  /** Closes at once, dropping pending writes. Later calls fail with `reason`. */
  destroy(reason?: LegworkError): void {
    this.#driver.destroy(reason);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [inspect.custom](): string {
    const state = this.closed ? 'closed' : this.encrypted ? 'open, TLS' : 'open';
    return `Dialogue with ${this.peer} (${state}, ${this.#driver.received.length} bytes unread)`;
  }
}
