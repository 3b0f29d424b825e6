import { codeOf, LegworkError, plural, type Warn, warn } from '../../core/index.js';
import type { Account, MailOptions } from '../accounts/account.js';
import { isBreak, mayBeFromPipelining, type Pop3Channel } from '../pop3/channel.js';
import { type Inventory, type ListedMessage, NO_UID, readInventory } from '../pop3/inventory.js';
import { openChannel, reopenChannel } from '../pop3/open.js';
import { quit } from '../pop3/quit.js';
import { Collector, type LocalStore } from './collector.js';
import { Detours } from './detour.js';
import { topContradicts } from './retrieve.js';

/** Sessions in a row may break without bringing a message until their costs add up to `most`. */
const BREAKS = { most: 20, skipAheadFrom: 9, cost: 1, slowCost: 4 };
/** TOP checks this many of the newest messages that seem old. Each costs a round trip where commands go one at a time. */
const SPOT_CHECKS = { together: 64, oneAtATime: 8 };

interface TransferOptions extends MailOptions {
  delete?: boolean | undefined;
  onProgress?: ((bytes: number, total: number) => void) | undefined;
}

/** One fetch, over as many sessions as it takes: list, collect, delete what is proved to be on disk, and quit. */
export class Transfer {
  readonly #account: Account;
  readonly #store: LocalStore;
  readonly #options: TransferOptions;
  readonly #onWarning: Warn;
  readonly #collector: Collector;
  readonly #detours: Detours;
  /** Messages that earlier runs broke at, which are asked for last. */
  #postponed: ListedMessage[] = [];
  /** What the server held when it was first asked, or when it was last found changed. */
  #messages: ListedMessage[] | undefined;
  #isListedWhole = true;
  /** The numbers of the messages that had come when a session broke, and the cost of the breaks since the last new one. */
  readonly #reached = new Set<number>();
  #breakCost = 0;
  #hasGivenUp = false;
  #breaksAtTop = 0;
  readonly #brokeAtDele = new Set<ListedMessage>();

  constructor(account: Account, store: LocalStore, options: TransferOptions) {
    this.#account = account;
    this.#store = store;
    this.#options = options;
    this.#onWarning = options.onWarning ?? warn;
    this.#collector = new Collector(store, options.onProgress);
    this.#detours = new Detours(store.ledger);
  }

  async run(): Promise<{ total: number; fetched: number; bytes: number; deleted: number }> {
    let channel = await openChannel(this.#account, this.#options);
    if (this.#detours.forbidsPipelining) channel.mayPipeline = false;
    let deleted: number | undefined;
    try {
      if (!this.#options.delete && channel.capabilities.get('EXPIRE')?.[0] === '0') {
        this.#onWarning(
          `${this.#account.name} advertises EXPIRE 0: the server may delete mail once it is fetched, even without --delete`,
        );
      }
      while (deleted === undefined) {
        try {
          deleted = await this.#workThrough(channel);
        } catch (error) {
          channel = await this.#recover(channel, error);
        }
      }
      this.#warnOfSurvivors();
      // Where nothing is deleted, the work is done, and a careless goodbye does not spoil it.
      await quit(channel, deleted > 0).catch(async (error: unknown) => {
        this.#store.copies.doubtDeletions();
        await this.#store.ledger.save();
        if (deleted || codeOf(error) === 'ABORTED') throw error;
      });
    } finally {
      channel.talk.destroy();
    }
    this.#excuseMailSentOnce();
    const [first] = this.#collector.leftBehind.values();
    if (first) throw this.#withOutcome(first, this.#collector.leftBehind.size, deleted);
    return { total: this.#messages?.length ?? 0, ...this.#collector.delivered, deleted };
  }

  #withOutcome(error: LegworkError, left: number, deleted: number): LegworkError {
    const outcome = `${plural(left, 'message')} stayed behind, ${this.#collector.delivered.fetched} fetched, ${deleted || 'none'} deleted`;
    return new LegworkError(error.code, `${error.message} (${outcome})`, { cause: error });
  }

  /** Mail that came once, and that the server would not send again to prove it, is on disk and so is no failure. */
  #excuseMailSentOnce(): void {
    const { leftBehind } = this.#collector;
    const sentOnce = [...leftBehind.keys()].filter((message) => this.#collector.cameOnlyOnce(message));
    if (sentOnce.length === 0) return;
    for (const message of sentOnce) leftBehind.delete(message);
    this.#onWarning(
      `${this.#account.name} would not send ${plural(sentOnce.length, 'message')} a second time, to be checked; such mail is delivered as it came, and is not deleted`,
    );
  }

  #warnOfSurvivors(): void {
    const { survivors } = this.#store.copies;
    if (survivors === 0) return;
    const what = `${plural(survivors, 'message')} that it was told to delete`;
    this.#onWarning(`${this.#account.name} still held ${what}; such mail is not delivered again`);
  }

  /** Does all that is left but QUIT, and returns how many messages it has marked for deletion. */
  async #workThrough(channel: Pop3Channel): Promise<number> {
    const { copies, ledger, lock } = this.#store;
    const inventory = await readInventory(channel, ['LIST', 'UIDL']);
    if (!this.#carryOver(inventory)) await this.#plan(channel, inventory);
    const provedEarlier = this.#options.delete ? [...this.#collector.proofs.keys()] : [];
    await this.#collector.collect(channel, inventory.count);
    this.#collector.want(await this.#mayHaveMoved(provedEarlier, channel, inventory.count));
    await this.#collector.collect(channel, inventory.count);
    await this.#collectPostponed(channel, inventory.count);

    this.#holdBackCutMail(channel);
    const { proofs, leftBehind } = this.#collector;
    const doomed = this.#options.delete ? [...proofs.keys()].filter((message) => !leftBehind.has(message)) : [];
    // Noted before QUIT, whose reply may be lost or untrue.
    for (const message of doomed) copies.setStatus(message, 'deleted');
    if (this.#isListedWhole) copies.forgetOthers(this.#messages ?? []);
    ledger.setMissedSizes([...this.#collector.missedSizes]);
    this.#detours.noteFinished();
    await lock.check();
    await ledger.save();
    // Some servers delete at QUIT whatever was retrieved, whether it arrived or not, unless RSET takes that back.
    if (leftBehind.size > 0) await channel.pipeline(['RSET'], () => {});
    doomed.sort((a, b) => a.number - b.number);
    return this.#delete(channel, doomed);
  }

  /** A break would undo the session's deletions, so where there are any to make, such mail waits for the next run. */
  async #collectPostponed(channel: Pop3Channel, count: number): Promise<void> {
    const { proofs, leftBehind } = this.#collector;
    const postponed = this.#postponed.splice(0);
    if (this.#options.delete && proofs.size > 0) {
      for (const message of postponed) {
        const text = `${channel.talk.peer} broke off at message ${message.number} before, so it waits for the next run`;
        leftBehind.set(message, new LegworkError('TEMPORARY', text));
      }
      return;
    }
    this.#collector.want(postponed);
    await this.#collector.collect(channel, count);
  }

  /** Whether the work of earlier sessions can go on: it can if each message has kept its number and size. */
  #carryOver(inventory: Inventory): boolean {
    if (!this.#messages) return false;
    const listedNow = new Map(inventory.messages.map((message) => [message.number, message]));
    const keysNow = new Set(inventory.messages.map(({ key }) => key));
    for (const message of this.#messages) {
      const now = listedNow.get(message.number);
      if (!now || now.listed !== message.listed || (now.key !== message.key && keysNow.has(message.key))) return false;
      // Some servers make up new UIDs for each session.
      message.named &&= now.named && now.key === message.key;
    }
    return true;
  }

  /** Decides what to ask for, in a mailbox that is seen for the first time or has changed since the last session. */
  async #plan(channel: Pop3Channel, { messages, count, noUidl, flaw }: Inventory): Promise<void> {
    const { copies, ledger } = this.#store;
    // A server that had UIDL before most likely has a passing fault. Deleting goes by content, and so has no need of it.
    const hadUids = ledger.records.some(({ key, status }) => !key.startsWith(NO_UID) && status !== 'deleted');
    if (noUidl && hadUids && !this.#options.delete) throw noUidl;
    if (flaw) this.#onWarning(`${flaw}, so such mail is told apart by its content`);
    const isFirst = !this.#messages;
    this.#messages = messages;
    this.#isListedWhole = !flaw;
    if (isFirst) await copies.readOldCopies(messages, this.#onWarning);
    const old = new Set(copies.pairByListing(messages));
    this.#collector.reset();
    const wanted = messages.filter((message) => !old.has(message));
    this.#postponed = this.#detours.postponedAmong(wanted);
    this.#collector.want(wanted.filter((message) => !this.#postponed.includes(message)));

    // A server may give a UID to new mail. Where the size is the same too, only the mail itself can tell.
    const checkable = [...old].filter((message) => copies.fingerprintOf(message));
    if (await this.#failsSpotCheck(checkable, channel, count)) this.#collector.want(checkable);
  }

  /** Whether TOP shows one of the newest of these messages to be other than its copy. */
  #failsSpotCheck(messages: ListedMessage[], channel: Pop3Channel, count: number): Promise<boolean> {
    const newest = messages.slice(-(channel.pipelines ? SPOT_CHECKS.together : SPOT_CHECKS.oneAtATime));
    const claims = newest.map((message) => ({ message, fingerprint: this.#store.copies.fingerprintOf(message) ?? '' }));
    return topContradicts(channel, claims, count);
  }

  /**
   * Those of an earlier session's messages that may no longer be under their numbers, and so are read again before they
   * are deleted. Only a UID of its own vouches for a message, and not even that where a server numbers UIDs by position.
   */
  async #mayHaveMoved(messages: ListedMessage[], channel: Pop3Channel, count: number): Promise<ListedMessage[]> {
    const proved = messages.filter((message) => this.#collector.proofs.has(message));
    const named = proved.filter((message) => message.named);
    // A server that breaks at TOP time after time must still be emptied.
    if (this.#breaksAtTop < 2) {
      this.#breaksAtTop++;
      const haveMoved = await this.#failsSpotCheck(named, channel, count);
      this.#breaksAtTop--;
      if (haveMoved) for (const message of named) message.named = false;
    }
    return proved.filter((message) => !message.named);
  }

  /** Mail that comes far shorter than listed, time after time and from a server that does not guess, has lost its end. */
  #holdBackCutMail(channel: Pop3Channel): void {
    const { proofs, habit, leftBehind } = this.#collector;
    for (const [message, { fit }] of proofs) {
      if (!habit.suggestsCut(fit) || leftBehind.has(message)) continue;
      this.#store.copies.setStatus(message, 'short');
      const text = `${channel.talk.peer} sends less of message ${message.number} than the ${message.listed} bytes that it lists; what came was delivered, and the message stays on the server`;
      if (this.#options.delete) leftBehind.set(message, new LegworkError('PROTOCOL', text));
      else this.#onWarning(text);
    }
  }

  async #delete(channel: Pop3Channel, doomed: ListedMessage[]): Promise<number> {
    const { leftBehind } = this.#collector;
    let answered = 0;
    const commands = doomed.map(({ number }) => `DELE ${number}`);
    try {
      const refusals = await channel.pipeline(commands, (index) => {
        answered = index + 1;
      });
      for (const [index, refusal] of refusals) leftBehind.set(doomed[index] as ListedMessage, refusal);
      return doomed.length - refusals.size;
    } catch (error) {
      const culprit = doomed[answered];
      if (culprit && isBreak(error) && !channel.wasPipelining) {
        if (this.#brokeAtDele.has(culprit)) leftBehind.set(culprit, error);
        this.#brokeAtDele.add(culprit);
      }
      throw error;
    }
  }

  /** Opens the next session after `error` ended one, or throws if that would be of no use. */
  async #recover(channel: Pop3Channel, error: unknown): Promise<Pop3Channel> {
    channel.talk.destroy();
    if (!mayBeFromPipelining(error) || !(channel.wasPipelining || (isBreak(error) && this.#messages))) throw error;
    const { queue, proofs, leftBehind } = this.#collector;
    const reachedBefore = this.#reached.size;
    for (const { number } of proofs.keys()) this.#reached.add(number);
    if (this.#reached.size > reachedBefore) this.#breakCost = 0;
    this.#breakCost += error.code === 'TIMEOUT' || error.code === 'LIMIT' ? BREAKS.slowCost : BREAKS.cost;
    const failure = this.#messages ? this.#withOutcome(error, this.#countLeft(), 0) : error;

    if (this.#breakCost >= BREAKS.most) {
      // One more session may still delete what has come.
      if (this.#hasGivenUp || !this.#options.delete || proofs.size === 0) throw failure;
      this.#hasGivenUp = true;
      for (const message of queue.takeAll()) leftBehind.set(message, error);
    } else if (this.#breakCost >= BREAKS.skipAheadFrom) queue.skipAhead();
    const onTurnedAway = () => this.#detours.noteTurnedAway(this.#collector.brokeAt);
    return reopenChannel(channel, error, this.#account, { ...this.#options, onTurnedAway }).catch((cause: unknown) =>
      Promise.reject(cause === error ? failure : cause),
    );
  }

  #countLeft(): number {
    const messages = this.#messages ?? [];
    return this.#options.delete
      ? messages.length
      : messages.filter((message) => !this.#store.copies.isPaired(message)).length;
  }
}
