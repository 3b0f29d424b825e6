import { LegworkError, plural } from '../../core/index.js';
import { uniqueKeys } from '../messages/keys.js';
import type { Pop3Channel } from './channel.js';
import { askForListings, type ListingCommand, type RawListings } from './listing.js';
import { blockLines, type Refusal } from './replies.js';

/** The key of a message that has no UID. No UID starts with a space. */
export const NO_UID = ' ';
/** Messages that STAT counts and no listing names are tried by number, up to this many. */
const MOST_UNLISTED = 10_000;

/** A message as the server lists it. */
export interface ListedMessage {
  number: number;
  /** Its UID, made unique in the mailbox, or NO_UID. */
  key: string;
  /** Whether it has a UID that no other message shares. */
  named: boolean;
  /** Its size by LIST, which may be an estimate. */
  listed: number | undefined;
}

/** What a mailbox holds, as well as a careless server lets it be known. */
export interface Inventory {
  count: number;
  bytes: number;
  /** Empty where no listing was asked for. */
  messages: ListedMessage[];
  /** The refusal of a server that gave no UIDs. */
  noUidl: Refusal | undefined;
  /** Says what was amiss with the listings, if anything was. */
  flaw: string | undefined;
}

/** The text after each number of a listing. */
function entriesOf(channel: Pop3Channel, command: ListingCommand, { blocks }: RawListings): Map<number, string> {
  const entries = new Map<number, string>();
  for (const line of blockLines(blocks[command] ?? Buffer.alloc(0))) {
    const entry = /^(\d{1,15})(?:[ \t]+(.*))?$/s.exec(line);
    const number = Number(entry?.[1]);
    if (!(number >= 1) || entries.has(number)) throw channel.malformed(command, line);
    entries.set(number, entry?.[2] ?? '');
  }
  return entries;
}

function sizeIn(text: string | undefined): number | undefined {
  const size = Number.parseInt(text ?? '', 10);
  return Number.isSafeInteger(size) && size >= 0 ? size : undefined;
}

function inventoryOf(channel: Pop3Channel, wanted: readonly ListingCommand[], raw: RawListings): Inventory {
  const { count } = raw.stat;
  const [sizes, uids] = [entriesOf(channel, 'LIST', raw), entriesOf(channel, 'UIDL', raw)];
  const numbers = new Set([...sizes.keys(), ...uids.keys()]);
  if (wanted.length > 0 && numbers.size < count) {
    if (count - numbers.size > MOST_UNLISTED) {
      throw new LegworkError('PROTOCOL', `${channel.talk.peer} counts ${count} messages but lists ${numbers.size}`);
    }
    for (let number = 1; number <= count; number++) numbers.add(number);
  }
  // LIST's reply, sent again, would pass for UIDL's.
  if (raw.blocks.LIST && raw.blocks.UIDL?.equals(raw.blocks.LIST)) uids.clear();
  const inOrder = [...numbers].sort((a, b) => a - b);
  const names = inOrder.map((number) => uids.get(number) || NO_UID);
  const keys = uniqueKeys(names);
  const shared = new Set(names.filter((name, index) => name !== keys[index])).add(NO_UID);
  const messages = inOrder.map((number, index): ListedMessage => {
    const name = names[index] ?? NO_UID;
    const key = name === NO_UID ? name : (keys[index] ?? name);
    return { number, key, named: !shared.has(name), listed: sizeIn(sizes.get(number)) };
  });

  const lacking = messages.filter(
    ({ key, listed }) => (raw.blocks.UIDL && key === NO_UID) || (raw.blocks.LIST && listed === undefined),
  );
  // A total of 2 GiB overflows on some servers, and comes out below zero.
  const bytes = raw.stat.bytes >= 0 ? raw.stat.bytes : messages.reduce((sum, { listed = 0 }) => sum + listed, 0);
  const flaw = `${channel.talk.peer} lists no UID or no size for ${plural(lacking.length, 'message')}`;
  return {
    count: Math.max(count, messages.length),
    bytes,
    messages,
    noUidl: count > 0 ? raw.refusals.UIDL : undefined,
    flaw: lacking.length > 0 ? flaw : undefined,
  };
}

/** STAT and the listings asked for. It puts up with one that is refused or has gaps, but not with one that is none. */
export async function readInventory(
  channel: Pop3Channel,
  wanted: readonly ListingCommand[],
  together = true,
): Promise<Inventory> {
  const raw = await askForListings(channel, wanted, together);
  if (raw.stat.bytes < 0 && !wanted.includes('LIST')) return readInventory(channel, ['LIST', ...wanted], together);
  const inventory = inventoryOf(channel, wanted, raw);
  const isOdd = inventory.flaw || (inventory.count > 0 && Object.keys(raw.refusals).length > 0);
  // Replies to commands that went together may have changed places.
  return isOdd && channel.wasPipelining ? readInventory(channel, wanted, false) : inventory;
}
