import type { AccountState, Fetched, PendingAppend } from '../state.js';

/** A message on the server. `bytes` is its listed size, which helps to tell a UID that was used again. */
export interface Wanted {
  number: number;
  key: string;
  bytes: number;
}

/** Which messages of an account have been delivered, and where to. */
export class Ledger {
  pending: PendingAppend | undefined;
  readonly #state: AccountState;
  readonly #delivered: Map<string, Map<string, number>>;
  #changed = false;

  constructor(state: AccountState, { destinations, pending }: Fetched) {
    this.#state = state;
    this.#delivered = new Map(destinations.map(({ path, messages }) => [path, new Map(messages)]));
    this.pending = pending;
  }

  /** Whether the message was delivered anywhere: enough to pass over it. */
  has({ key }: Wanted): boolean {
    return [...this.#delivered.values()].some((messages) => messages.has(key));
  }

  /** Whether this very message went to this very place: what it takes to delete it. */
  hasExactly({ key, bytes }: Wanted, destination: string): boolean {
    return this.#delivered.get(destination)?.get(key) === bytes;
  }

  record(destination: string, messages: Iterable<[key: string, bytes: number]>): void {
    const known = this.#delivered.get(destination) ?? new Map<string, number>();
    this.#delivered.set(destination, known);
    for (const [key, bytes] of messages) {
      known.set(key, bytes);
      this.#changed = true;
    }
  }

  setPending(pending: PendingAppend | undefined): void {
    this.pending = pending;
    this.#changed = true;
  }

  /** Forgets every message but these, which the server still has. */
  keepOnly(present: readonly Wanted[]): void {
    const keys = new Set(present.map(({ key }) => key));
    for (const messages of this.#delivered.values()) {
      for (const key of messages.keys()) if (!keys.has(key)) this.#changed = messages.delete(key);
    }
  }

  async save(): Promise<void> {
    if (!this.#changed) return;
    const destinations = [...this.#delivered].flatMap(([path, known]) =>
      known.size > 0 ? { path, messages: [...known] } : [],
    );
    await this.#state.writeFetched({ destinations, pending: this.pending });
    this.#changed = false;
  }
}

/** Where messages go. Only what `commit` has returned from is on disk for good, and in the ledger. */
export interface Destination {
  /** The real path, by which the ledger knows it. */
  readonly path: string;
  /** Puts right what an interrupted run left behind, given what the server holds now. */
  recover?(present: readonly Wanted[]): Promise<void>;
  /** Takes one message. If `pieces` fails, the message is dropped and the earlier ones can still be committed. */
  add(message: Wanted, pieces: AsyncIterable<Buffer>): Promise<void>;
  commit(): Promise<void>;
  /** Drops what was not committed. */
  close(): Promise<void>;
}
