import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import { countOption, LegworkError } from '../../core/index.js';
import type { WaitOptions } from '../../sockets/index.js';
import { accountOf, type MailOptions } from '../accounts/account.js';
import { MailMessage } from '../messages/message.js';
import { type Pop3Channel, throwFirst } from './channel.js';
import { readListing } from './listing.js';
import { openChannel } from './open.js';
import { quit } from './quit.js';
import { type Capabilities, type Pop3Size, type Pop3Stat, type Pop3Uid, parseSize, parseUid } from './replies.js';

/** `messages` reads ahead by at most this many messages or bytes. */
const BATCH = { count: 200, bytes: 4 << 20 };

function messageNumber(number: number): number {
  if (Number.isSafeInteger(number) && number >= 1) return number;
  throw new LegworkError('BAD_INPUT', `A message number is a whole number from 1, not ${String(number)}`);
}

/**
 * A POP3 session, as `openPop3` returns it. Deletions take effect at `quit` and in no other way.
 * @example for await (const message of box.messages()) console.log((await message.parse()).subject);
 */
export class Pop3 implements AsyncDisposable {
  /** The mailbox's URL, without a password. */
  readonly mailbox: string;
  readonly #channel: Pop3Channel;
  readonly #deleted = new Set<number>();

  constructor(channel: Pop3Channel, mailbox: string) {
    this.#channel = channel;
    this.mailbox = mailbox;
  }

  /** What CAPA said, such as `EXPIRE` with `['30']`. Empty for a server without CAPA. */
  get capabilities(): Capabilities {
    return this.#channel.capabilities;
  }

  get encrypted(): boolean {
    return this.#channel.talk.encrypted;
  }

  #listing(wanted: ('LIST' | 'UIDL')[], options: WaitOptions) {
    return readListing(this.#channel, wanted, { ...options, deleted: this.#deleted.size });
  }

  #command(line: string, options: WaitOptions): Promise<string> {
    return this.#channel.alone(options, () => this.#channel.command(line));
  }

  #entry<T extends { number: number }>(
    verb: string,
    number: number,
    parse: (text: string) => T | undefined,
    options: WaitOptions,
  ) {
    const line = `${verb} ${messageNumber(number)}`;
    return this.#channel.alone(options, async () => {
      const text = await this.#channel.command(line);
      const entry = parse(text);
      if (entry?.number !== number) throw this.#channel.malformed(line, text);
      return entry;
    });
  }

  #block(line: string, options: WaitOptions): Promise<Buffer> {
    return this.#channel.alone(options, async () => {
      await this.#channel.command(line);
      return this.#channel.talk.readBlock(options);
    });
  }

  /** The number of messages and their size in all. */
  async stat(options: WaitOptions = {}): Promise<Pop3Stat> {
    return (await this.#listing([], options)).stat;
  }

  /** The size of every message, or of one. */
  list(number?: undefined, options?: WaitOptions): Promise<Pop3Size[]>;
  list(number: number, options?: WaitOptions): Promise<Pop3Size>;
  async list(number?: number, options: WaitOptions = {}): Promise<Pop3Size[] | Pop3Size> {
    if (number !== undefined) return this.#entry('LIST', number, parseSize, options);
    return (await this.#listing(['LIST'], options)).sizes;
  }

  /** The lasting name of every message, or of one. A server without UIDL gives `REFUSED`. */
  uidl(number?: undefined, options?: WaitOptions): Promise<Pop3Uid[]>;
  uidl(number: number, options?: WaitOptions): Promise<Pop3Uid>;
  async uidl(number?: number, options: WaitOptions = {}): Promise<Pop3Uid[] | Pop3Uid> {
    if (number !== undefined) return this.#entry('UIDL', number, parseUid, options);
    const { uids, noUidl } = await this.#listing(['UIDL'], options);
    if (noUidl) throw noUidl;
    return uids;
  }

  /** A message's headers and the first `lines` lines of its body. */
  async top(number: number, lines = 0, options: WaitOptions = {}): Promise<Buffer> {
    return this.#block(
      `TOP ${messageNumber(number)} ${Math.min(countOption('lines', lines, 0, 0), 2 ** 31 - 1)}`,
      options,
    );
  }

  /** A message's exact bytes, up to 256 MiB; `stream` has no limit. */
  async retrieve(number: number, options: WaitOptions = {}): Promise<Buffer> {
    return this.#block(`RETR ${messageNumber(number)}`, options);
  }

  /** A message's exact bytes as a stream. Leaving it half read ends the session, with nothing deleted. */
  stream(number: number, options: WaitOptions = {}): Readable {
    const left = new AbortController();
    const signal = AbortSignal.any([left.signal, options.signal ?? []].flat());
    const stream = Readable.from(this.#pieces(`RETR ${messageNumber(number)}`, { ...options, signal }), {
      objectMode: false,
    });
    // By itself, destroying it would wait for the next piece to arrive.
    const destroy = stream._destroy.bind(stream);
    stream._destroy = (error, done) => {
      left.abort();
      destroy(error, () => done(error));
    };
    return stream;
  }

  async *#pieces(line: string, options: WaitOptions): AsyncGenerator<Buffer> {
    this.#channel.enter(options);
    let failure: unknown = new LegworkError('ABORTED', `The stream of ${line} was left half read`);
    try {
      await this.#channel.command(line);
      yield* this.#channel.talk.streamBlock(options);
      failure = undefined;
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      this.#channel.leave(failure);
    }
  }

  /** Every message in order. They are read ahead in batches, so other commands may be given inside the loop. */
  async *messages(options: WaitOptions = {}): AsyncGenerator<MailMessage, void> {
    const { sizes, uids } = await this.#listing(['LIST', 'UIDL'], options);
    const uidOf = new Map(uids.map(({ number, uid }) => [number, uid]));
    let batch: number[] = [];
    let bytes = 0;
    for (const [index, size] of sizes.entries()) {
      batch.push(size.number);
      bytes += size.bytes;
      const next = sizes[index + 1];
      if (next && batch.length < BATCH.count && bytes + next.bytes <= BATCH.bytes) continue;
      const numbers = batch.filter((number) => !this.#deleted.has(number));
      const contents: Buffer[] = [];
      const refusals = await this.#channel.alone(options, () =>
        this.#channel.pipeline(
          numbers.map((number) => `RETR ${number}`),
          async (at) => {
            contents[at] = await this.#channel.talk.readBlock(options);
          },
        ),
      );
      for (const [at, number] of numbers.entries()) {
        const raw = contents[at];
        if (!raw) throw refusals.get(at);
        yield new MailMessage(raw, number, uidOf.get(number));
      }
      batch = [];
      bytes = 0;
    }
  }

  /** Marks one message or several, to be deleted at `quit`. */
  async delete(numbers: number | readonly number[], options: WaitOptions = {}): Promise<void> {
    const list = [numbers].flat().map(messageNumber);
    const commands = list.map((number) => `DELE ${number}`);
    const marked = (at: number) => this.#deleted.add(list[at] ?? 0);
    throwFirst(await this.#channel.alone(options, () => this.#channel.pipeline(commands, marked)));
  }

  /** Takes back every `delete` of this session. */
  async reset(options: WaitOptions = {}): Promise<void> {
    await this.#command('RSET', options);
    this.#deleted.clear();
  }

  /** Keeps an idle session alive. */
  async noop(options: WaitOptions = {}): Promise<void> {
    await this.#command('NOOP', options);
  }

  /** Commits the deletions and closes. It fails if the server does not confirm deletions. */
  quit(options: WaitOptions = {}): Promise<void> {
    return quit(this.#channel, this.#deleted.size > 0, options);
  }

  /** Closes without QUIT, so nothing is deleted. `await using` does this too. */
  async close(): Promise<void> {
    this.#channel.talk.destroy();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [inspect.custom](): string {
    return `Pop3 ${this.mailbox} (${this.#channel.talk.closed ? 'closed' : `open, ${this.#deleted.size} to delete`})`;
  }
}

/**
 * Logs in to a POP3 mailbox, over TLS wherever the server offers it.
 * @example const box = await openPop3('pop3s://rufus@mail.example', { password }); await box.stat(); await box.quit();
 */
export async function openPop3(mailbox: string, options: MailOptions = {}): Promise<Pop3> {
  const account = await accountOf(mailbox, options);
  return new Pop3(await openChannel(account, options), account.name);
}
