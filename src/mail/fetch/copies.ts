import { plural, type Warn } from '../../core/index.js';
import type { Destination, OldCopies, ProvedRecord } from '../delivery/destination.js';
import { type ListedMessage, NO_UID } from '../pop3/inventory.js';
import { type FetchRecord, NO_SIZE } from '../state/formats.js';
import type { Ledger } from '../state/ledger.js';
import { ListMap } from '../state/list-map.js';
import type { Reading } from './retrieve.js';

const labelOf = ({ key, listed }: ListedMessage) => ({ key, size: listed ?? NO_SIZE });
const isProved = (record: FetchRecord): record is ProvedRecord => record.fingerprint !== undefined;

/**
 * Pairs the messages on the server with the copies that were delivered. A copy answers for one message only, so two
 * messages that are alike need two copies. To delete a message it takes a copy of its very content, in this destination.
 */
export class DeliveredCopies {
  /** Messages that are still on the server, though an earlier run told it to delete them. */
  survivors = 0;
  readonly #ledger: Ledger;
  readonly #destination: Destination;
  readonly #deleting: boolean;
  readonly #recordOf = new Map<ListedMessage, FetchRecord>();
  readonly #messageOf = new Map<FetchRecord, ListedMessage>();
  /** Records that this run had matched to content, and may match again. */
  readonly #unpaired = new Set<FetchRecord>();
  /** The copies made of readings that were not believed, by the message that was asked for. */
  readonly #unbelieved = new Map<ListedMessage, FetchRecord>();
  /** The fingerprints of such readings. */
  readonly #kept = new Set<string>();
  #oldCopies: OldCopies | undefined;
  /** Records from format 1 of a server without UIDL, by the hash that named the message. */
  readonly #oldHashes = new ListMap<FetchRecord>();

  constructor(ledger: Ledger, destination: Destination, deleting: boolean) {
    this.#ledger = ledger;
    this.#destination = destination;
    this.#deleting = deleting;
    for (const record of ledger.records) {
      if (record.path !== destination.path || record.status) continue;
      const isGone = isProved(record) ? !destination.holds(record) : record.size === NO_SIZE;
      if (isGone) ledger.amend(record, { status: 'filed' });
    }
  }

  /** Whether there is mail from format 1 to compare messages with. */
  get needsLikeness(): boolean {
    return Boolean(this.#oldCopies?.tags.size || this.#oldHashes.size);
  }

  /** Format 1 may have recorded a message that never came, so its records count only as far as copies bear them out. */
  async readOldCopies(messages: readonly ListedMessage[], onWarning: Warn): Promise<void> {
    const unproved = this.#ledger.records.filter((record) => !isProved(record));
    if (unproved.length === 0 && !this.#ledger.migrated && !this.#destination.hasOldNames) return;
    const keys = new Set(messages.map(({ key }) => key));
    const old = unproved.filter(({ key }) => keys.has(key) || key.startsWith(NO_UID));
    const here = old.filter(({ path, status }) => path === this.#destination.path && (this.#deleting || !status));
    // Format 1 forgot its records before QUIT, so mail that outlived a QUIT may have been delivered without any.
    const mayHaveCopies = here.length > 0 || this.#ledger.migrated || this.#destination.hasOldNames;
    const copies = mayHaveCopies ? await this.#destination.readOldCopies(here, messages.map(labelOf)) : undefined;
    const gone = here.filter((record) => !copies?.includes(record));
    for (const record of gone) this.#ledger.amend(record, { status: 'filed' });
    for (const record of old)
      if (record.key.startsWith(NO_UID)) this.#oldHashes.add(record.key.replace(/\n.*/, ''), record);
    this.#oldCopies = copies;
    if (gone.length === 0 || this.#deleting) return;
    onWarning(
      `${plural(gone.length, 'message')} that an earlier Legwork fetched cannot be checked, as mail has left ${this.#destination.path}; --delete would deliver any that is missing before it deletes it`,
    );
  }

  /** Whether a record from format 1 has to be believed, for want of a copy to check it by. */
  #isBeyondChecking({ path, status }: FetchRecord): boolean {
    return path !== this.#destination.path || status === 'filed';
  }

  /** Begins anew with these messages, and pairs those that seem old by UID and size. Nothing is deleted on so little. */
  pairByListing(messages: readonly ListedMessage[]): ListedMessage[] {
    for (const record of this.#messageOf.keys()) this.#unpaired.add(record);
    this.#recordOf.clear();
    this.#messageOf.clear();
    if (this.#deleting || this.#ledger.records.length === 0) return [];
    const byKey = new ListMap<FetchRecord>();
    for (const record of this.#ledger.records) byKey.add(record.key, record);
    return messages.filter((message) => {
      const { key, size } = labelOf(message);
      const seemsIts = (record: FetchRecord) =>
        isProved(record)
          ? record.size === size && record.status !== 'short' && record.status !== 'deleted'
          : [size, NO_SIZE].includes(record.size) && this.#isBeyondChecking(record);
      const record = byKey.at(key).find((one) => (message.named || !isProved(one)) && seemsIts(one));
      if (record) this.#pair(message, record);
      return record !== undefined;
    });
  }

  #pair(message: ListedMessage, record: FetchRecord): void {
    this.#recordOf.set(message, record);
    this.#messageOf.set(record, message);
  }

  /** Puts a message in doubt again: its record keeps the copy, but no longer names the message. */
  unpair(message: ListedMessage): void {
    const record = this.#recordOf.get(message);
    if (!record) return;
    this.#recordOf.delete(message);
    this.#messageOf.delete(record);
    this.#unpaired.add(record);
    // No message is passed over for a deleted record, which needs its key to be found again.
    if (isProved(record) && record.status !== 'deleted') this.#ledger.amend(record, { key: NO_UID });
  }

  isPaired(message: ListedMessage): boolean {
    return this.#recordOf.has(message);
  }

  fingerprintOf(message: ListedMessage): string | undefined {
    return this.#recordOf.get(message)?.fingerprint;
  }

  /** The other messages on the server that were taken to have this content. */
  twinsOf(message: ListedMessage, fingerprint: string): ListedMessage[] {
    const owners = this.#ledger.withFingerprint(fingerprint).flatMap((record) => this.#messageOf.get(record) ?? []);
    return owners.filter((owner) => owner !== message);
  }

  hasTwin(message: ListedMessage, fingerprint: string): boolean {
    return this.#ledger.withFingerprint(fingerprint).length > 0 && this.twinsOf(message, fingerprint).length > 0;
  }

  #answersFor(record: FetchRecord, { key }: ListedMessage): boolean {
    if (this.#messageOf.has(record)) return false;
    if (this.#unpaired.has(record)) return true;
    // What comes under a new UID after a deletion was sent again, and is new mail.
    if (record.status === 'deleted' && record.key !== key && ![record.key, key].includes(NO_UID)) return false;
    return !this.#deleting || (record.path === this.#destination.path && record.status !== 'filed');
  }

  /** A record for a copy that is there, or once was, though the ledger has no fingerprint of it. */
  #recover(fresh: ProvedRecord, { likeness }: Reading): FetchRecord | undefined {
    const copies = this.#destination.countCopies(fresh);
    const isAccountedFor = (record: FetchRecord) =>
      record.path === fresh.path && (this.#messageOf.has(record) || record.key !== fresh.key);
    if (copies > 0 && copies > this.#ledger.withFingerprint(fresh.fingerprint).filter(isAccountedFor).length)
      return fresh;
    if (!likeness) return undefined;
    const named = this.#oldHashes.get(likeness.hashedName)?.pop();
    const oldTag = this.#oldCopies?.tags.get(likeness.stored)?.pop();
    if (oldTag !== undefined) return { ...fresh, oldTag };
    return named && !this.#deleting && this.#isBeyondChecking(named) ? { ...fresh, status: 'filed' } : undefined;
  }

  /** A record of this content that no other message has claimed, brought up to date with the listing. */
  #reuse({ message, fingerprint }: Reading): FetchRecord | undefined {
    const usable = this.#ledger.withFingerprint(fingerprint).filter((record) => this.#answersFor(record, message));
    const record = usable.find(({ key }) => key === message.key) ?? usable[0];
    if (!record) return undefined;
    if (record.status === 'deleted' && !this.#unpaired.has(record)) this.survivors++;
    const isStillSo = record.status === 'filed' || this.#deleting;
    this.#ledger.amend(record, { ...labelOf(message), status: isStillSo ? record.status : undefined });
    return record;
  }

  /** Pairs a message that was read with a copy of it. If there is none, it gives the record of the copy to be made. */
  pairByContent(reading: Reading): ProvedRecord | undefined {
    const { message, fingerprint } = reading;
    const fresh = { path: this.#destination.path, key: message.key, size: message.listed ?? NO_SIZE, fingerprint };
    const reused = this.#reuse(reading);
    const recovered = reused ? undefined : this.#recover(fresh, reading);
    if (recovered) this.#ledger.add([recovered]);
    this.#pair(message, reused ?? recovered ?? fresh);
    return reused || recovered ? undefined : fresh;
  }

  /** As `pairByContent`, for a reading that may be another message: its record names none, until one is found to match. */
  keepUnpaired(reading: Reading): ProvedRecord | undefined {
    const { message, fingerprint } = reading;
    if (this.#kept.has(fingerprint) || this.#ledger.withFingerprint(fingerprint).length > 0) return undefined;
    this.#kept.add(fingerprint);
    const fresh = this.pairByContent(reading);
    this.disbelieve(message);
    return fresh;
  }

  /** Unpairs a message that this run has read, and remembers its copy in case the server will not send it again. */
  disbelieve(message: ListedMessage): void {
    const record = this.#recordOf.get(message);
    if (record) this.#unbelieved.set(message, record);
    this.unpair(message);
  }

  /** Whether something came for this message and was stored, which has not turned out to be another. */
  hasUnbelievedCopy(message: ListedMessage): boolean {
    const record = this.#unbelieved.get(message);
    return record !== undefined && !this.#messageOf.has(record);
  }

  /** Whether this very content was stored for this message before, so that it has now come twice. */
  cameBefore({ message, fingerprint }: Reading): boolean {
    const isItsOwn = ({ key, size }: FetchRecord) => size === message.listed && [message.key, NO_UID].includes(key);
    return !this.#kept.has(fingerprint) && this.#ledger.withFingerprint(fingerprint).some(isItsOwn);
  }

  /** After a QUIT that failed, the mail is most likely still there, and is known by its content whatever its UID. */
  doubtDeletions(): void {
    for (const record of this.#messageOf.keys())
      if (record.status === 'deleted') this.#ledger.amend(record, { key: NO_UID });
  }

  setStatus(message: ListedMessage, status: 'short' | 'deleted'): void {
    const record = this.#recordOf.get(message);
    if (record) this.#ledger.amend(record, { status });
  }

  /** Forgets the records that answer for none of `messages`, and could not come to. */
  forgetOthers(messages: readonly ListedMessage[]): void {
    if (messages.length > 0 && this.#messageOf.size === this.#ledger.records.length) return;
    const unpaired = new Set(messages.filter((message) => !this.#recordOf.has(message)).map(({ key }) => key));
    const isCopyElsewhere = ({ path, fingerprint = '' }: FetchRecord) =>
      this.#ledger.withFingerprint(fingerprint).some((other) => other.path !== path && this.#messageOf.has(other));
    this.#ledger.keepOnly((record) => {
      // An empty listing forgets nothing that was to stay: a server whose store is offline may show one.
      if (messages.length === 0) return record.status !== 'deleted';
      const mayBeNeeded = record.key.startsWith(NO_UID) ? unpaired.size > 0 : unpaired.has(record.key);
      return this.#messageOf.has(record) || mayBeNeeded || isCopyElsewhere(record);
    });
  }
}
