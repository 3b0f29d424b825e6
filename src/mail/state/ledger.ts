import type { AccountState, Fetched, PendingAppend } from './account-state.js';

/** A message on the server. */
export interface Wanted {
  number: number;
  key: string;
  /** Its size as part of its identity, which helps to tell a UID that was used again. */
  bytes: number;
  /** Its size by LIST. */
  listed: number;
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
    for (const messages of this.#delivered.values()) if (messages.has(key)) return true;
    return false;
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

  /** Notes that these messages are no longer found where they were put: they are not new, but may not be deleted. */
  doubt(destination: string, messages: readonly Wanted[]): void {
    const missing = messages.filter((message) => this.hasExactly(message, destination));
    this.record(
      destination,
      missing.map(({ key }) => [key, -1]),
    );
  }

  keys(): string[] {
    return [...this.#delivered.values()].flatMap((messages) => [...messages.keys()]);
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
  /** Squares the ledger with what is really there, before the server's `present` messages are fetched. */
  audit(present: readonly Wanted[]): Promise<void>;
  begin(message: Wanted): void;
  write(piece: Buffer): void;
  /** Gives false if that very message is already there. One that never ends is dropped, and spoils no earlier one. */
  end(message: Wanted): Promise<boolean>;
  commit(): Promise<void>;
  /** Drops what was not committed. */
  close(): Promise<void>;
}
