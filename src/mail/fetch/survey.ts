import { fingerprint, uniqueKeys } from '../messages/keys.js';
import { LONGEST_HEADERS } from '../messages/mime.js';
import type { Pop3Channel } from '../pop3/channel.js';
import { readListing } from '../pop3/listing.js';
import type { Ledger, Wanted } from '../state/ledger.js';

/** What a key starts with where it is a hash. A UID has no space before it. */
const HASHED = ' ';

/** Passes the message now arriving to `use`. Servers misjudge sizes, but one far past its listed size is not ending. */
export function scanMessage(channel: Pop3Channel, listed: number, use: (piece: Buffer) => void): Promise<void> {
  return channel.talk.scanBlock(use, { maxBytes: 4 * listed + (64 << 20) });
}

async function hashOfMessage(channel: Pop3Channel, listed: number): Promise<string> {
  const start: Buffer[] = [];
  let length = 0;
  let hash: ReturnType<typeof fingerprint> | undefined;
  await scanMessage(channel, listed, (piece) => {
    if (hash) hash.update(piece);
    else {
      start.push(Buffer.from(piece));
      length += piece.length;
      if (length >= LONGEST_HEADERS) hash = fingerprint(Buffer.concat(start));
    }
  });
  return (hash ?? fingerprint(Buffer.concat(start))).digest('base64url');
}

/** Every message on the server. Without UIDL, its key is a hash of it. */
export async function survey(channel: Pop3Channel, ledger: Ledger): Promise<Wanted[]> {
  const { sizes, uids, noUidl } = await readListing(channel, ['LIST', 'UIDL']);
  // A server that had UIDL before has a passing fault, and by hashes all its mail would look new.
  if (noUidl && ledger.keys().some((key) => !key.startsWith(HASHED))) throw noUidl;
  // A message that is refused here gets a key that matches no other.
  const names = noUidl ? sizes.map(() => HASHED + Math.random()) : uids.map(({ uid }) => uid);
  if (noUidl) {
    await channel.pipeline(
      sizes.map(({ number }) => `RETR ${number}`),
      async (index) => {
        names[index] = HASHED + (await hashOfMessage(channel, sizes[index]?.bytes ?? 0));
      },
    );
  }
  const keys = uniqueKeys(names);
  // A server without UIDL adds a Status header to mail that was read, so its sizes identify nothing.
  return sizes.map(({ number, bytes }, index) => ({
    number,
    key: keys[index] ?? '',
    bytes: noUidl ? 0 : bytes,
    listed: bytes,
  }));
}
