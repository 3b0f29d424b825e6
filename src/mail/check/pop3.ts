import { codeOf, warn } from '../../core/index.js';
import type { Account } from '../accounts/account.js';
import { uniqueKeys } from '../messages/keys.js';
import { summarise } from '../messages/mime.js';
import type { Pop3Channel } from '../pop3/channel.js';
import { readListing } from '../pop3/listing.js';
import { openChannel } from '../pop3/open.js';
import { quit } from '../pop3/quit.js';
import { parseLast, Refusal } from '../pop3/replies.js';
import { AccountState } from '../state/account-state.js';
import { summariseByContent } from './by-content.js';
import type { CheckRequest, MailStatus } from './types.js';

/** The highest message that was read, by RFC 1460's LAST; 0 where the server has no such command. */
async function lastRead(channel: Pop3Channel, count: number): Promise<number> {
  try {
    const text = await channel.command('LAST');
    const last = parseLast(text);
    if (last === undefined) throw channel.malformed('LAST', text);
    return Math.min(last, count);
  } catch (error) {
    if (error instanceof Refusal) return 0;
    throw error;
  }
}

/** The headers of these messages. RETR is no fallback for a refused TOP: it marks mail as read, or deletes it. */
async function headersOf(channel: Pop3Channel, numbers: number[], request: CheckRequest): Promise<Buffer[]> {
  const headers: Buffer[] = numbers.map(() => Buffer.alloc(0));
  const refusals = await channel.pipeline(
    numbers.map((number) => `TOP ${number} 0`),
    async (index) => {
      headers[index] = await channel.talk.readBlock();
    },
  );
  const [refusal] = refusals.values();
  if (refusal) (request.onWarning ?? warn)(`${refusal.message}; such mail is listed without its headers`);
  return headers;
}

async function summariesByUid(channel: Pop3Channel, keys: string[], known: Set<string>, request: CheckRequest) {
  const wanted = keys.flatMap((id, index) =>
    !known.has(id) && (request.wants?.(id) ?? true) ? { id, number: index + 1 } : [],
  );
  const headers = await headersOf(
    channel,
    wanted.map(({ number }) => number),
    request,
  );
  return Promise.all(wanted.map(({ id }, index) => summarise(id, headers[index] ?? Buffer.alloc(0))));
}

/** Counts with STAT, and tells new from old by UID, else by LAST. It sends no RETR and no DELE. */
export async function checkPop3(account: Account, request: CheckRequest): Promise<MailStatus> {
  const state = new AccountState(account);
  const known = await state.readKnown();
  const channel = await openChannel(account, request);
  let status: MailStatus;
  let keys: string[] = [];
  try {
    // With nothing remembered, all is new, and a listing would say no more than STAT.
    const needsUids = known.size > 0 || request.list || request.mark || !channel.capabilities.has('UIDL');
    const { stat, uids, noUidl } = await readListing(channel, needsUids ? ['UIDL'] : []);
    keys = uniqueKeys(uids.map(({ uid }) => uid));
    const old = noUidl ? await lastRead(channel, stat.count) : keys.filter((key) => known.has(key)).length;
    status = { mailbox: account.name, total: stat.count, new: stat.count - old, bytes: stat.bytes };
    if (request.list) {
      const unread = noUidl && (await readListing(channel, ['LIST'])).sizes.slice(old).map(({ number }) => number);
      status.messages = unread
        ? await summariseByContent(await headersOf(channel, unread, request), request)
        : await summariesByUid(channel, keys, known, request);
    }
    if (noUidl && request.mark)
      (request.onWarning ?? warn)(`${account.name} has no UIDL, so its mail cannot be marked as seen`);
    // The answer is complete; a server that is slow to say goodbye does not spoil it.
    await quit(channel, false).catch((error: unknown) =>
      codeOf(error) === 'ABORTED' ? Promise.reject(error) : undefined,
    );
  } finally {
    channel.talk.destroy();
  }
  await request.onStatus?.(status);
  // An empty listing forgets nothing: a server whose store is offline may show one.
  const { mark } = request;
  const record = () => state.writeSeen(keys);
  if (mark && keys.length > 0) await (typeof mark === 'function' ? mark(record) : record());
  return status;
}
