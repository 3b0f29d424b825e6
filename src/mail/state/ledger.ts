import type { AccountState } from './account-state.js';
import type { Detour, Fetched, FetchRecord, PendingAppend } from './formats.js';
import { ListMap } from './list-map.js';

/** Which messages of an account have been delivered, and where to. */
export class Ledger {
  /** Whether it was last written in format 1. */
  readonly migrated: boolean;
  readonly #state: AccountState;
  readonly #fetched: Fetched;
  readonly #byFingerprint = new ListMap<FetchRecord>();
  #changed = false;

  constructor(state: AccountState, { records, migrated = false, ...rest }: Fetched) {
    this.#state = state;
    this.#fetched = { ...rest, records: [] };
    this.migrated = migrated;
    this.add(records);
    this.#changed = migrated;
  }

  get records(): readonly FetchRecord[] {
    return this.#fetched.records;
  }

  get pending(): PendingAppend | undefined {
    return this.#fetched.pending;
  }

  get sizeFits(): string {
    return this.#fetched.sizeFits;
  }

  get missedSizes(): readonly number[] {
    return this.#fetched.missedSizes;
  }

  get detour(): Detour | undefined {
    return this.#fetched.detour;
  }

  withFingerprint(fingerprint: string): readonly FetchRecord[] {
    return this.#byFingerprint.at(fingerprint);
  }

  add(records: readonly FetchRecord[]): void {
    for (const record of records) {
      this.#fetched.records.push(record);
      if (record.fingerprint) this.#byFingerprint.add(record.fingerprint, record);
      this.#changed = true;
    }
  }

  #update<Target extends object>(target: Target, changes: Partial<Target>): void {
    this.#changed ||= (Object.keys(changes) as (keyof Target)[]).some((name) => target[name] !== changes[name]);
    Object.assign(target, changes);
  }

  amend(record: FetchRecord, changes: Partial<Pick<FetchRecord, 'key' | 'size' | 'status'>>): void {
    this.#update<FetchRecord>(record, changes);
  }

  setPending(pending: PendingAppend | undefined): void {
    this.#update(this.#fetched, { pending });
  }

  setSizeFits(sizeFits: string): void {
    this.#update(this.#fetched, { sizeFits });
  }

  setMissedSizes(missedSizes: number[]): void {
    if (missedSizes.join() !== this.missedSizes.join()) this.#update(this.#fetched, { missedSizes });
  }

  setDetour(detour: Detour | undefined): void {
    this.#update(this.#fetched, { detour });
  }

  keepOnly(isNeeded: (record: FetchRecord) => boolean): void {
    const needed = this.records.filter(isNeeded);
    if (needed.length === this.records.length) return;
    this.#fetched.records = [];
    this.#byFingerprint.clear();
    this.add(needed);
    this.#changed = true;
  }

  async save(): Promise<void> {
    if (!this.#changed) return;
    await this.#state.writeFetched(this.#fetched);
    this.#changed = false;
  }
}
