import type { FetchRecord } from '../state/formats.js';
import type { ListMap } from '../state/list-map.js';

/** A record of a message that has been read. */
export type ProvedRecord = FetchRecord & { fingerprint: string };

/** The key and size by which format 1 knew a message. */
export type OldLabel = Pick<FetchRecord, 'key' | 'size'>;

/** What a destination holds of the mail that was delivered to it under format 1. */
export interface OldCopies {
  /** The tag of each copy, by its stored likeness. */
  tags: ListMap<string>;
  /** Whether something that was delivered under this label is still there, be it the right message or not. */
  includes(label: OldLabel): boolean;
}

/** Where messages go. They are first staged, out of any reader's sight, and then committed or discarded together. */
export interface Destination {
  /** The real path, by which the ledger knows it. */
  readonly path: string;
  /** How many CRLFs of the staged and delivered mail have become LF. */
  readonly shortenedLines: number;
  /** Whether it holds files that were named under format 1. */
  readonly hasOldNames?: boolean;
  /** What to wait for before staging more, where the disk has fallen behind. */
  readonly backlog?: Promise<unknown> | undefined;
  begin(): void;
  write(piece: Buffer): void;
  /** A message that never ends is not staged. */
  end(): void;
  /**
   * Delivers each staged message that has a record at its place in `records`, and discards the others. Once this
   * returns, they are on disk for good and in the stored ledger.
   */
  commit(records: readonly (ProvedRecord | undefined)[]): Promise<void>;
  discard(): Promise<void>;
  /** Whether the copy that a record tells of was still there when this run began, as far as can be told. */
  holds(record: ProvedRecord): boolean;
  /** How many copies of this very message, under this key, were there when this run began; 0 if that cannot be told. */
  countCopies(record: ProvedRecord): number;
  /** Reads the copies that format 1 made. `recorded` are its records, and `listed` what the server has now. */
  readOldCopies(recorded: readonly OldLabel[], listed: readonly OldLabel[]): Promise<OldCopies>;
  close(): Promise<void>;
}
