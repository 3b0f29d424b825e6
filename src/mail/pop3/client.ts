import { errorMonitor } from 'node:events';
import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import {
  countOption,
  LegworkError,
  type OptionNames,
  pickOptions,
  rememberCaller,
  warnOfUnknownOptions,
  withCallerStack,
} from '../../core/index.js';
import type { WaitOptions } from '../../sockets/index.js';
import { accountOf, MAIL_OPTIONS, type MailOptions } from '../accounts/account.js';
import { MailMessage } from '../messages/message.js';
import { batchesOf, readBatch } from './batches.js';
import type { Pop3Channel } from './channel.js';
import type { ListingCommand } from './listing.js';
import { MailboxSession } from './mailbox-session.js';
import { openChannel } from './open.js';
import { quit } from './quit.js';
import { type Capabilities, type Pop3Size, type Pop3Stat, type Pop3Uid, parseSize, parseUid } from './replies.js';

const WAIT_OPTIONS: OptionNames<WaitOptions> = { timeout: true, signal: true };

/** The options of the method `name`, without any that it does not know. */
function waitOptions(name: string, options: WaitOptions): WaitOptions {
  warnOfUnknownOptions(`box.${name}`, options, WAIT_OPTIONS);
  return pickOptions({ ...options }, WAIT_OPTIONS);
}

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
  readonly #session: MailboxSession;

  constructor(session: MailboxSession, mailbox: string) {
    this.#session = session;
    this.mailbox = mailbox;
  }

  get #channel(): Pop3Channel {
    return this.#session.channel;
  }

  /** What CAPA said, such as `EXPIRE` with `['30']`. Empty for a server without CAPA. */
  get capabilities(): Capabilities {
    return this.#channel.capabilities;
  }

  get encrypted(): boolean {
    return this.#channel.talk.encrypted;
  }

  #listing(wanted: ListingCommand[], options: WaitOptions) {
    return withCallerStack(this.#session.list(wanted, options));
  }

  #alone<T>(options: WaitOptions, work: () => Promise<T>): Promise<T> {
    return withCallerStack(this.#session.alone(options, work));
  }

  #command(line: string, options: WaitOptions): Promise<string> {
    return this.#alone(options, () => this.#channel.command(line));
  }

  #entry<T extends { number: number }>(
    verb: string,
    number: number,
    parse: (text: string) => T | undefined,
    options: WaitOptions,
  ) {
    const line = `${verb} ${messageNumber(number)}`;
    return this.#alone(options, async () => {
      const text = await this.#channel.command(line);
      const entry = parse(text);
      if (entry?.number !== number) throw this.#channel.malformed(line, text);
      return entry;
    });
  }

  #block(line: string, options: WaitOptions): Promise<Buffer> {
    return this.#alone(options, async () => {
      await this.#channel.command(line);
      return this.#channel.talk.readBlock(options);
    });
  }

  /** The number of messages and their size in all. */
  async stat(options: WaitOptions = {}): Promise<Pop3Stat> {
    return (await this.#listing([], waitOptions('stat', options))).stat;
  }

  /** The size of every message, or of one. */
  list(number?: undefined, options?: WaitOptions): Promise<Pop3Size[]>;
  list(number: number, options?: WaitOptions): Promise<Pop3Size>;
  async list(number?: number, options: WaitOptions = {}): Promise<Pop3Size[] | Pop3Size> {
    const wait = waitOptions('list', options);
    if (number !== undefined) return this.#entry('LIST', number, parseSize, wait);
    return (await this.#listing(['LIST'], wait)).sizes;
  }

  /** The lasting name of every message, or of one. A server without UIDL gives `REFUSED`. */
  uidl(number?: undefined, options?: WaitOptions): Promise<Pop3Uid[]>;
  uidl(number: number, options?: WaitOptions): Promise<Pop3Uid>;
  async uidl(number?: number, options: WaitOptions = {}): Promise<Pop3Uid[] | Pop3Uid> {
    const wait = waitOptions('uidl', options);
    // Twisted's server leaves the number out.
    const parse = (text: string) => parseUid(/^\S*[^\d\s]\S*$/.test(text) ? `${number} ${text}` : text);
    if (number !== undefined) return this.#entry('UIDL', number, parse, wait);
    const { uids, noUidl } = await this.#listing(['UIDL'], wait);
    if (noUidl) throw noUidl;
    return uids;
  }

  /** A message's headers and the first `lines` lines of its body. */
  async top(number: number, lines = 0, options: WaitOptions = {}): Promise<Buffer> {
    return this.#block(
      `TOP ${messageNumber(number)} ${Math.min(countOption('lines', lines, 0, 0), 2 ** 31 - 1)}`,
      waitOptions('top', options),
    );
  }

  /** A message's exact bytes, up to 256 MiB; `stream` has no limit. */
  async retrieve(number: number, options: WaitOptions = {}): Promise<Buffer> {
    return this.#block(`RETR ${messageNumber(number)}`, waitOptions('retrieve', options));
  }

  /** A message's exact bytes as a stream. Leaving it half read ends the session, with nothing deleted. */
  stream(number: number, options: WaitOptions = {}): Readable {
    const left = new AbortController();
    const signal = AbortSignal.any([left.signal, options.signal ?? []].flat());
    const stream = Readable.from(
      this.#pieces(`RETR ${messageNumber(number)}`, { ...waitOptions('stream', options), signal }),
      {
        objectMode: false,
      },
    );
    // By itself, destroying it would wait for the next piece to arrive.
    const destroy = stream._destroy.bind(stream);
    stream._destroy = (error, done) => {
      left.abort();
      destroy(error, () => done(error));
    };
    return stream.once(errorMonitor, rememberCaller());
  }

  async *#pieces(line: string, options: WaitOptions): AsyncGenerator<Buffer> {
    this.#session.enter(options);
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
    const wait = waitOptions('messages', options);
    const session = this.#session;
    const { sizes, uids } = await withCallerStack(session.listAll(wait));
    const uidOf = new Map(uids.map(({ number, uid }) => [number, uid]));
    for (const batch of batchesOf(sizes, () => session.channel.pipelines)) {
      const live = batch.filter(({ number }) => !session.deleted.has(number));
      const contents = await withCallerStack(session.withFallback(wait, (channel) => readBatch(channel, live)));
      for (const [number, raw] of contents) {
        if (raw instanceof Error) await withCallerStack(Promise.reject(raw));
        else yield new MailMessage(raw, number, uidOf.get(number));
      }
    }
  }

  /** Marks one message or several, to be deleted at `quit`. */
  async delete(numbers: number | readonly number[], options: WaitOptions = {}): Promise<void> {
    await withCallerStack(this.#session.delete([numbers].flat().map(messageNumber), waitOptions('delete', options)));
  }

  /** Takes back every `delete` of this session. */
  async reset(options: WaitOptions = {}): Promise<void> {
    await this.#command('RSET', waitOptions('reset', options));
    this.#session.deleted.clear();
  }

  /** Keeps an idle session alive. */
  async noop(options: WaitOptions = {}): Promise<void> {
    await this.#command('NOOP', waitOptions('noop', options));
  }

  /** Commits the deletions and closes. It fails if the server does not confirm deletions. */
  quit(options: WaitOptions = {}): Promise<void> {
    return withCallerStack(quit(this.#channel, this.#session.deleted.size > 0, waitOptions('quit', options)));
  }

  /** Closes without QUIT, so nothing is deleted. `await using` does this too. */
  async close(): Promise<void> {
    this.#session.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [inspect.custom](): string {
    return `Pop3 ${this.mailbox} (${this.#channel.talk.closed ? 'closed' : `open, ${this.#session.deleted.size} to delete`})`;
  }
}

/**
 * Logs in to a POP3 mailbox, over TLS wherever the server offers it.
 * @example const box = await openPop3('pop3s://rufus@mail.example', { password }); await box.stat(); await box.quit();
 */
export function openPop3(mailbox: string, options: MailOptions = {}): Promise<Pop3> {
  warnOfUnknownOptions('openPop3', options, MAIL_OPTIONS);
  const open = async () => {
    const account = await accountOf(mailbox, options);
    return new Pop3(new MailboxSession(await openChannel(account, options), account, options), account.name);
  };
  return withCallerStack(open());
}
