import type { ListedMessage } from '../pop3/inventory.js';
import type { Ledger } from '../state/ledger.js';

const WEEK = 7 * 24 * 3600 * 1000;

const labelOf = ({ listed, key }: ListedMessage) => `${listed} ${key}`;

/**
 * A server that limits logins lets a run have one session, or a few. So a run that is turned away after a break leaves word
 * of what broke, and the next one goes round it. Otherwise each would break at the same place, and no mail would come.
 */
export class Detours {
  readonly #ledger: Ledger;
  readonly #postponed: Set<string>;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
    if (ledger.detour && ledger.detour.until < Date.now()) ledger.setDetour(undefined);
    this.#postponed = new Set(ledger.detour?.postponed);
  }

  get forbidsPipelining(): boolean {
    return this.#ledger.detour !== undefined;
  }

  /** Those of `messages` that earlier runs broke at, the one that did so longest ago first. */
  postponedAmong(messages: readonly ListedMessage[]): ListedMessage[] {
    return [...this.#postponed].flatMap((label) => messages.filter((message) => labelOf(message) === label));
  }

  /** Leaves word for the next run. `culprit` is the message that the last session broke at, if that is known. */
  async noteTurnedAway(culprit: ListedMessage | undefined): Promise<void> {
    const latest = culprit ? [labelOf(culprit)] : [];
    const earlier = [...this.#postponed].filter((label) => !latest.includes(label));
    this.#ledger.setDetour({ until: Date.now() + WEEK, postponed: [...earlier, ...latest] });
    await this.#ledger.save();
  }

  /** A session has come to its end, so the next run tries every message again. */
  noteFinished(): void {
    const { detour } = this.#ledger;
    if (detour?.postponed.length) this.#ledger.setDetour({ ...detour, postponed: [] });
  }
}
