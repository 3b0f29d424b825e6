import { clock, codeOf, LegworkError, type Lock } from '../../core/index.js';
import type { Destination } from '../delivery/destination.js';
import { isBreak, type Pop3Channel } from '../pop3/channel.js';
import type { ListedMessage } from '../pop3/inventory.js';
import { Refusal } from '../pop3/replies.js';
import { NO_SIZE } from '../state/formats.js';
import type { Ledger } from '../state/ledger.js';
import type { DeliveredCopies } from './copies.js';
import {
  type Doubts,
  doubtsOfGroup,
  doubtsOfIdentity,
  type EvidenceContext,
  soundStart,
  worthKeeping,
} from './evidence.js';
import { RetrievalQueue } from './queue.js';
import { type Reading, type Retrieval, retrCommands, retrieve } from './retrieve.js';
import { type SizeFit, SizeHabit } from './sizes.js';

/** How often a message is asked for alone before it is left behind. */
const TRIES = 3;

/** What is kept of a reading that was believed, and whose content is on disk. */
interface Proof {
  fit: SizeFit;
  /** It came twice when asked for alone, and TOP agreed. */
  confirmed: boolean;
}

/** What is to become of the staged readings. */
interface Verdict {
  /** How many of them, from the first, count as the messages that were asked for. By default, all. */
  believed?: number;
  confirmed?: boolean;
  /** Those of the others that are stored all the same. */
  kept?: readonly Reading[];
}

/** Where mail goes, and what keeps track of it. */
export interface LocalStore {
  ledger: Ledger;
  destination: Destination;
  copies: DeliveredCopies;
  lock: Lock;
}

/** Gets messages onto disk, over as many sessions as it takes, and knows what proof there is of each. */
export class Collector {
  readonly queue = new RetrievalQueue();
  readonly proofs = new Map<ListedMessage, Proof>();
  readonly leftBehind = new Map<ListedMessage, LegworkError>();
  readonly delivered = { fetched: 0, bytes: 0 };
  readonly habit: SizeHabit;
  /** The message that was being asked for, by itself, when a session last broke. */
  brokeAt: ListedMessage | undefined;
  readonly #store: LocalStore;
  readonly #onProgress: ((bytes: number, total: number) => void) | undefined;
  readonly #failures = new Map<ListedMessage, number>();
  /** Messages that may be taken for another, and so need confirming. */
  readonly #mistakable = new Set<ListedMessage>();
  /** Messages whose content turned out to be another's too. */
  readonly #twins = new Set<ListedMessage>();
  #progress = { done: 0, shown: 0, total: 0 };

  constructor(store: LocalStore, onProgress: ((bytes: number, total: number) => void) | undefined) {
    this.#store = store;
    this.#onProgress = onProgress;
    this.habit = new SizeHabit(store.ledger.sizeFits);
  }

  /** Begins anew, for a mailbox that is not as it was. */
  reset(): void {
    this.queue.takeAll();
    this.proofs.clear();
    this.leftBehind.clear();
  }

  /** Queues messages, and withdraws any proof of them. What the last run may have failed at is asked for alone. */
  want(messages: ListedMessage[]): void {
    const missedBefore = new Set(this.#store.ledger.missedSizes);
    for (const message of messages) {
      this.proofs.delete(message);
      this.#store.copies.unpair(message);
      if (missedBefore.has(message.listed ?? NO_SIZE)) this.#mistakable.add(message);
      this.#progress.total += message.listed ?? 0;
    }
    this.queue.addWithout(messages, this.#mistakable);
  }

  /** Collects all that is queued. If the session breaks, the queue is left ready for the next one. */
  async collect(channel: Pop3Channel, count: number): Promise<void> {
    const context = { channel, count, copies: this.#store.copies, habit: this.habit };
    do {
      for (let group = this.queue.take(); group; group = this.queue.take()) await this.#collectGroup(group, context);
    } while (this.#queueMistakable());
  }

  /** Whether a message is on disk as it came, though the server refuses to send it again to prove that. */
  cameOnlyOnce(message: ListedMessage): boolean {
    return this.leftBehind.get(message) instanceof Refusal && this.#store.copies.hasUnbelievedCopy(message);
  }

  /** The listed sizes of the messages that could not be got. */
  get missedSizes(): Set<number> {
    const missed = [...this.leftBehind.keys()].filter(
      (message) => !this.proofs.has(message) && !this.cameOnlyOnce(message),
    );
    return new Set(missed.map(({ listed = NO_SIZE }) => listed));
  }

  /** A reply may have been another message if one has the same content, or one that never came has the same size. */
  #queueMistakable(): boolean {
    const missedSizes = this.missedSizes;
    const lookalikes =
      missedSizes.size > 0 ? [...this.proofs.keys()].filter(({ listed = NO_SIZE }) => missedSizes.has(listed)) : [];
    const mistakable = [...new Set([...this.#twins, ...lookalikes])].filter(
      (message) => this.proofs.get(message)?.confirmed === false,
    );
    for (const message of mistakable) {
      this.#mistakable.add(message);
      this.proofs.delete(message);
      this.#store.copies.disbelieve(message);
    }
    this.queue.addFirst(mistakable.map((message) => [message]));
    return mistakable.length > 0;
  }

  async #collectGroup(group: ListedMessage[], context: EvidenceContext): Promise<void> {
    const { destination, copies } = this.#store;
    const started = clock();
    let received = 0;
    const onBytes = (bytes: number) => {
      received += bytes;
      this.#showProgress(received);
    };
    const options = { count: context.count, together: true, destination, withLikeness: copies.needsLikeness, onBytes };
    const retrieval = await retrieve(context.channel, group, options);
    if (retrieval.error) return this.#afterBreak(group, retrieval, context, soundStart(group, retrieval, context));

    const [only] = group.length === 1 ? retrieval.readings : [];
    const confirming =
      only !== undefined &&
      retrieval.refusals.size === 0 &&
      (this.#mistakable.has(only.message) || copies.hasTwin(only.message, only.fingerprint));
    let doubts: Doubts;
    try {
      doubts = await (confirming ? doubtsOfIdentity(only, context) : doubtsOfGroup(retrieval, context));
    } catch (error) {
      return this.#afterBreak(group, { ...retrieval, error }, context, []);
    }
    if (doubts.size === 0) {
      if (group.length > 1) this.queue.noteSpeed(received, clock() - started);
      await context.channel.sendAhead(retrCommands(this.queue.peek() ?? []));
      return this.#deliver(retrieval.readings, { confirmed: confirming });
    }
    await this.#deliver(retrieval.readings, { believed: 0, kept: worthKeeping(retrieval.readings, doubts) });
    for (const message of doubts.keys()) this.#mistakable.add(message);
    if (group.length > 1) this.queue.addWithout(group, new Set(doubts.keys()));
    else for (const [message, doubt] of doubts) this.#failedAlone(message, doubt);
  }

  #showProgress(staged: number): void {
    const progress = this.#progress;
    progress.shown = Math.max(progress.shown, progress.done + staged);
    this.#onProgress?.(progress.shown, Math.max(progress.shown, progress.total));
  }

  /** Delivers what the verdict allows of the staged messages, unless it has been delivered before, and drops the rest. */
  async #deliver(staged: readonly Reading[], verdict: Verdict): Promise<void> {
    const { ledger, destination, copies, lock } = this.#store;
    const { believed = staged.length, confirmed = false } = verdict;
    const readings = staged.slice(0, believed);
    const kept = new Set(verdict.kept);
    if (believed === 0 && kept.size === 0) return destination.discard();
    await lock.check();
    // Only a confirmed reading can have the content of another message.
    for (const { message, fingerprint } of confirmed ? readings : []) {
      for (const twin of copies.twinsOf(message, fingerprint)) this.#twins.add(twin);
    }
    const records = readings.map((reading) => copies.pairByContent(reading));
    for (const reading of staged.slice(believed))
      records.push(kept.has(reading) ? copies.keepUnpaired(reading) : undefined);
    const fresh = staged.filter((_, index) => records[index]);
    for (const { fit } of ledger.migrated ? new Set([...readings, ...fresh]) : fresh) this.habit.add(fit);
    for (const { message, fit } of readings) if (this.habit.suggestsCut(fit)) copies.setStatus(message, 'short');
    ledger.setSizeFits(this.habit.latestFits);
    await destination.commit(records);
    for (const { message, fit, bytes } of readings) {
      this.proofs.set(message, { fit, confirmed });
      this.#progress.done += bytes;
    }
    this.delivered.fetched += fresh.length;
    for (const { bytes } of fresh) this.delivered.bytes += bytes;
  }

  #failedAlone(message: ListedMessage, error: LegworkError): void {
    const isCostly = error.code === 'TIMEOUT' || error.code === 'LIMIT';
    const failures = (this.#failures.get(message) ?? 0) + (isCostly ? TRIES : 1);
    this.#failures.set(message, failures);
    if (failures < TRIES) this.queue.addFirst([[message]]);
    else this.leftBehind.set(message, error);
  }

  #brokeAlone(message: ListedMessage, cause: LegworkError): void {
    this.#failedAlone(
      message,
      new LegworkError(cause.code, `At message ${message.number}: ${cause.message}`, { cause }),
    );
  }

  /** Delivers the `sound` start of a group, queues the rest so that the culprit comes to be alone, and throws the break. */
  async #afterBreak(
    group: ListedMessage[],
    { readings, error }: Retrieval,
    { channel }: EvidenceContext,
    sound: Reading[],
  ): Promise<never> {
    channel.talk.destroy();
    if (!isBreak(error) && codeOf(error) !== 'ABORTED') throw error;
    const soundContents = new Set(sound.map(({ fingerprint }) => fingerprint));
    const kept = worthKeeping(readings, new Map()).filter(({ fingerprint }) => !soundContents.has(fingerprint));
    await this.#deliver(readings, { believed: sound.length, kept });
    if (!isBreak(error)) throw error;

    const rest = group.slice(sound.length);
    // A message that ends too soon shows only in the reply after it, so the last one read is suspect too.
    const at = readings.length;
    const suspects = group.slice(Math.max(0, at - 1), at + 1);
    if (!channel.wasPipelining) this.brokeAt = group[Math.min(at, group.length - 1)];
    if (group.length === 1) this.#brokeAlone(group[0] as ListedMessage, error);
    else if (channel.wasPipelining) this.queue.addFirst([rest]);
    else if (at < group.length) this.queue.addWithout(rest, new Set(suspects));
    else this.queue.addFirst([rest.slice(0, rest.length >> 1), rest.slice(rest.length >> 1)]);
    throw error;
  }
}
