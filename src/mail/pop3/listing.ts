import { LegworkError } from '../../core/index.js';
import type { WaitOptions } from '../../sockets/index.js';
import { type Pop3Channel, throwFirst } from './channel.js';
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

/** STAT and the listings asked for, in one round trip where possible. `deleted` is how many this session has marked. */
export function readListing(
  channel: Pop3Channel,
  wanted: readonly ('LIST' | 'UIDL')[],
  { deleted = 0, ...wait }: WaitOptions & { deleted?: number } = {},
): Promise<Listing> {
  return channel.alone(wait, async () => {
    const commands = ['STAT', ...wanted];
    const listing: Listing = { stat: { count: 0, bytes: 0 }, sizes: [], uids: [] };
    let counted = false;
    const refusals = await channel.pipeline(commands, async (index, text) => {
      if (index === 0) {
        const stat = parseStat(text);
        if (!stat) throw channel.malformed('STAT', text);
        listing.stat = stat;
        counted = true;
        return;
      }
      const { count } = listing.stat;
      const maxBytes = counted ? Math.min((count + 64) * ENTRY_BYTES, 256 << 20) : undefined;
      const block = await channel.talk.readBlock({ ...wait, maxBytes });
      const bounds = { count, highest: count + deleted };
      if (!counted) return;
      if (commands[index] === 'LIST') listing.sizes = entriesOf(channel, 'LIST', block, parseSize, bounds);
      else listing.uids = entriesOf(channel, 'UIDL', block, parseUid, bounds);
    });
    for (const [index, refusal] of refusals) {
      if (index === 0 || refusal.code !== 'REFUSED') continue;
      // Some servers refuse to list an empty mailbox.
      if (listing.stat.count === 0) refusals.delete(index);
      else if (commands[index] === 'UIDL' && !channel.capabilities.has('UIDL')) {
        listing.noUidl = refusal;
        refusals.delete(index);
      }
    }
    throwFirst(refusals);
    return listing;
  });
}
