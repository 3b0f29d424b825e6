import { LegworkError } from '../../core/index.js';
import type { Pop3Channel } from './channel.js';
import {
  blockLines,
  type Pop3Size,
  type Pop3Stat,
  type Pop3Uid,
  parseSize,
  parseStat,
  parseUid,
  type Refusal,
} from './replies.js';

export type ListingCommand = 'LIST' | 'UIDL';

/** The replies to STAT and to each listing, which is either a block or a refusal. */
export interface RawListings {
  stat: Pop3Stat;
  blocks: Partial<Record<ListingCommand, Buffer>>;
  refusals: Partial<Record<ListingCommand, Refusal>>;
}

/** What the server holds. */
export interface Listing {
  stat: Pop3Stat;
  sizes: Pop3Size[];
  uids: Pop3Uid[];
  /** The refusal of a server that has no UIDL. */
  noUidl?: Refusal | undefined;
}

/** Room for one line of a listing: RFC 1939 allows a UID 70 characters. */
const ENTRY_BYTES = 1024;

/** Parses a listing, which must name exactly the messages that STAT counted: a short one would hide mail. */
function entriesOf<T extends { number: number }>(
  channel: Pop3Channel,
  command: string,
  block: Buffer,
  parse: (line: string) => T | undefined,
  { count, highest }: { count: number; highest: number },
): T[] {
  const numbers = new Set<number>();
  const entries = blockLines(block).map((line) => {
    const entry = parse(line);
    if (!entry || entry.number < 1 || entry.number > highest || numbers.has(entry.number))
      throw channel.malformed(command, line);
    numbers.add(entry.number);
    return entry;
  });
  if (entries.length === count) return entries.sort((a, b) => a.number - b.number);
  throw new LegworkError(
    'PROTOCOL',
    `${channel.talk.peer} counts ${count} messages in STAT but ${entries.length} in ${command}`,
  );
}

/** Sends STAT and the listings asked for, in one round trip where possible. Only a listing may be `REFUSED`. */
export async function askForListings(
  channel: Pop3Channel,
  wanted: readonly ListingCommand[],
  together: boolean,
): Promise<RawListings> {
  const raw: RawListings = { stat: { count: 0, bytes: 0 }, blocks: {}, refusals: {} };
  let maxBytes: number | undefined;
  const read = async (index: number, text: string) => {
    const command = wanted[index - 1];
    if (command) {
      raw.blocks[command] = await channel.talk.readBlock({ ...channel.wait, maxBytes, lenient: true });
      return;
    }
    const stat = parseStat(text);
    if (!stat) throw channel.malformed('STAT', text);
    raw.stat = stat;
    maxBytes = Math.min((stat.count + 64) * ENTRY_BYTES, 256 << 20);
  };
  for (const [index, refusal] of await channel.pipeline(['STAT', ...wanted], read, together)) {
    const command = wanted[index - 1];
    if (!command || refusal.code !== 'REFUSED') throw refusal;
    raw.refusals[command] = refusal;
  }
  return raw;
}

/** STAT and the listings asked for, which must agree in every line. `deleted` is how many this session has marked. */
export async function readListing(
  channel: Pop3Channel,
  wanted: readonly ListingCommand[],
  { deleted, together }: { deleted: number; together: boolean },
): Promise<Listing> {
  const { stat, blocks, refusals } = await askForListings(channel, wanted, together);
  if (stat.bytes < 0 && wanted.length === 0) throw channel.malformed('STAT', `${stat.count} ${stat.bytes}`);
  // Some servers refuse to list an empty mailbox.
  const refused = stat.count > 0 ? refusals : {};
  if (refused.LIST) throw refused.LIST;
  if (refused.UIDL && channel.capabilities.has('UIDL')) throw refused.UIDL;
  const bounds = { count: stat.count, highest: stat.count + deleted };
  return {
    stat,
    sizes: blocks.LIST ? entriesOf(channel, 'LIST', blocks.LIST, parseSize, bounds) : [],
    uids: blocks.UIDL ? entriesOf(channel, 'UIDL', blocks.UIDL, parseUid, bounds) : [],
    noUidl: refused.UIDL,
  };
}
