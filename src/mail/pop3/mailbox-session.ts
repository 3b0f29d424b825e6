import { codeOf } from '../../core/index.js';
import type { WaitOptions } from '../../sockets/index.js';
import type { Account, MailOptions } from '../accounts/account.js';
import { isBreak, type Pop3Channel, throwFirst } from './channel.js';
import { type Listing, type ListingCommand, readListing } from './listing.js';
import { reopenChannel } from './open.js';
import type { Pop3Uid } from './replies.js';

/**
 * The session behind a `Pop3`. If the server breaks under pipelining, it logs in again, and goes on as if nothing had
 * happened. Since numbers hold for one login only, commands go out together only where UIDs can show that they still do.
 */
export class MailboxSession {
  channel: Pop3Channel;
  /** The numbers that are marked for deletion. */
  readonly deleted = new Set<number>();
  readonly #account: Account;
  readonly #options: MailOptions;
  /** Whether the caller may have learnt or used any number. */
  #hasUsedNumbers = false;
  /** What the numbers stand for, once that is known. */
  #uids: Pop3Uid[] | undefined;
  #closed = false;

  constructor(channel: Pop3Channel, account: Account, options: MailOptions) {
    this.channel = channel;
    this.#account = account;
    this.#options = options;
  }

  enter(wait: WaitOptions): void {
    this.#hasUsedNumbers = true;
    this.channel.enter(wait);
  }

  alone<T>(wait: WaitOptions, work: () => Promise<T>): Promise<T> {
    this.#hasUsedNumbers = true;
    return this.channel.alone(wait, work);
  }

  #read(wanted: ListingCommand[], together: boolean): Promise<Listing> {
    return readListing(this.channel, wanted, { deleted: this.deleted.size, together });
  }

  list(wanted: ListingCommand[], wait: WaitOptions): Promise<Listing> {
    this.#hasUsedNumbers ||= wanted.length > 0;
    return this.channel.alone(wait, () => this.#read(wanted, false));
  }

  /** Lists sizes and UIDs, and keeps the UIDs for `withFallback`. */
  async listAll(wait: WaitOptions): Promise<Listing> {
    const listing = await this.withFallback(wait, () => this.#read(['LIST', 'UIDL'], !this.#hasUsedNumbers));
    this.#hasUsedNumbers = true;
    this.#keepUids(listing);
    return listing;
  }

  #keepUids({ stat, uids }: Listing): void {
    if (this.#uids) return;
    // The UID of a message that is marked already is no longer listed.
    if (this.deleted.size === 0 && new Set(uids.map(({ uid }) => uid)).size === stat.count) this.#uids = uids;
    else this.channel.mayPipeline = false;
  }

  async delete(numbers: readonly number[], wait: WaitOptions): Promise<void> {
    if (numbers.length > 1 && this.channel.pipelines && !this.#uids) {
      await this.list(['UIDL'], wait).then(
        (listing) => this.#keepUids(listing),
        (error: unknown) => {
          if (codeOf(error) !== 'REFUSED') throw error;
          this.channel.mayPipeline = false;
        },
      );
    }
    this.#hasUsedNumbers = true;
    const marked: number[] = [];
    const refusals = await this.withFallback(wait, (channel) => {
      marked.length = 0;
      return channel.pipeline(
        numbers.map((number) => `DELE ${number}`),
        (index) => marked.push(numbers[index] as number),
      );
    });
    for (const number of marked) this.deleted.add(number);
    throwFirst(refusals);
  }

  /** Runs `work`, and once more in a new session if pipelining broke this one. */
  async withFallback<T>(wait: WaitOptions, work: (channel: Pop3Channel) => Promise<T>): Promise<T> {
    const { channel } = this;
    const wasOpen = !channel.talk.closed;
    try {
      return await channel.alone(wait, () => work(channel));
    } catch (error) {
      if (!wasOpen || this.#closed || !channel.wasPipelining || !isBreak(error)) throw error;
      const next = await reopenChannel(channel, error, this.#account, this.#options, wait.signal);
      const isAsBefore = await next.alone(wait, () => this.#restore(next)).catch(() => false);
      if (!isAsBefore || this.#closed) {
        next.talk.destroy();
        throw error;
      }
      this.channel = next;
      return next.alone(wait, () => work(next));
    }
  }

  /** Marks again what was marked, if every number still stands for the same message. */
  async #restore(next: Pop3Channel): Promise<boolean> {
    if (!this.#uids) return !this.#hasUsedNumbers;
    const { uids } = await readListing(next, ['UIDL'], { deleted: 0, together: false });
    if (!this.#uids.every(({ uid }, index) => uids[index]?.uid === uid)) return false;
    for (const number of this.deleted) await next.command(`DELE ${number}`);
    return true;
  }

  close(): void {
    this.#closed = true;
    this.channel.talk.destroy();
  }
}
