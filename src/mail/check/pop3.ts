import { codeOf, warn } from '../../core/index.js';
import type { Account } from '../accounts/account.js';
import { headingOfStart } from '../messages/fingerprint.js';
import { summarise } from '../messages/mime.js';
import { mayBeFromPipelining, type Pop3Channel } from '../pop3/channel.js';
import { type ListedMessage, NO_UID, readInventory } from '../pop3/inventory.js';
import { openChannel, reopenChannel } from '../pop3/open.js';
import { quit } from '../pop3/quit.js';
import { parseLast, Refusal } from '../pop3/replies.js';
import { AccountState } from '../state/account-state.js';
import { NO_SIZE, type SeenMessage } from '../state/formats.js';
import { ListMap } from '../state/list-map.js';
import { summariseByContent } from './by-content.js';
import type { CheckRequest, MailStatus } from './types.js';

/** Marking reads the headings of at most this many new messages, the newest. */
const MOST_HEADINGS = 64;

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

/** Reads the headers of messages, each at most once. RETR is no fallback for a refused TOP: it marks mail as read. */
class HeaderCache {
  /** The first refusal, if there was one. */
  refusal: Refusal | undefined;
  readonly #channel: Pop3Channel;
  readonly #headers = new Map<ListedMessage, Buffer>();

  constructor(channel: Pop3Channel) {
    this.#channel = channel;
  }

  async load(messages: readonly ListedMessage[], together = true): Promise<void> {
    const missing = messages.filter((message) => !this.#headers.has(message));
    if (missing.length === 0) return;
    const read = async (index: number) => {
      this.#headers.set(missing[index] as ListedMessage, await this.#channel.talk.readBlock({ lenient: true }));
    };
    const commands = missing.map(({ number }) => `TOP ${number} 0`);
    const [refusal] = (await this.#channel.pipeline(commands, read, together)).values();
    if (!refusal) return;
    // The server may refuse commands only for coming together.
    if (this.#channel.wasPipelining && this.#channel.mayHaveTop) await this.load(missing, false);
    else this.refusal ??= refusal;
  }

  of(message: ListedMessage): Buffer {
    return this.#headers.get(message) ?? Buffer.alloc(0);
  }

  headingOf(message: ListedMessage): string | undefined {
    const headers = this.#headers.get(message);
    return headers && headingOfStart(headers);
  }
}

/**
 * The messages that are known, each with what is known of it. A server may give a UID to new mail, and may also change
 * its mind about a size; so where the size has changed, the heading decides.
 */
async function findKnown(messages: ListedMessage[], known: SeenMessage[], headers: HeaderCache) {
  const byKey = new ListMap<SeenMessage>();
  for (const seen of known) if (seen.key !== NO_UID) byKey.add(seen.key, seen);
  const bySize = ({ key, listed }: ListedMessage) =>
    byKey.at(key).find(({ size }) => size === listed || size === NO_SIZE || listed === undefined);
  await headers.load(
    messages.filter((message) => !bySize(message) && byKey.at(message.key).some(({ heading }) => heading)),
  );
  const byHeading = (message: ListedMessage) =>
    byKey.at(message.key).find(({ heading }) => heading && heading === headers.headingOf(message));
  return new Map(messages.map((message) => [message, bySize(message) ?? byHeading(message)]));
}

async function summariesOf(fresh: ListedMessage[], headers: HeaderCache, request: CheckRequest) {
  const unnamed = fresh.filter(({ key }) => key === NO_UID);
  const named = fresh.filter(({ key, listed }) => key !== NO_UID && (request.wants?.(key, listed) ?? true));
  await headers.load([...named, ...unnamed]);
  if (headers.refusal)
    (request.onWarning ?? warn)(`${headers.refusal.message}; such mail is listed without its headers`);
  return [
    ...(await Promise.all(named.map((message) => summarise(message.key, headers.of(message))))),
    ...(await summariseByContent(
      unnamed.map((message) => headers.of(message)),
      request,
    )),
  ];
}

/** What is in the mailbox, and what to record if it is to be marked. */
async function examine(channel: Pop3Channel, account: Account, known: SeenMessage[], request: CheckRequest) {
  const { list, mark, onWarning = warn } = request;
  // With nothing remembered, all is new, and a listing would say no more than STAT.
  const needsSizes = known.length > 0 || mark || request.wants;
  const needsUids = needsSizes || list || !channel.capabilities.has('UIDL');
  const { count, bytes, messages, noUidl, flaw } = await readInventory(
    channel,
    needsSizes ? ['LIST', 'UIDL'] : needsUids ? ['UIDL'] : [],
  );
  // A server that advertises UIDL has a passing fault, and without UIDs all its mail would look new.
  if (noUidl && known.length > 0 && channel.capabilities.has('UIDL')) throw noUidl;
  if (flaw) onWarning(`${flaw}; mail without a UID always counts as new`);
  if (noUidl && mark) onWarning(`${account.name} has no UIDL, so its mail cannot be marked as seen`);

  const headers = new HeaderCache(channel);
  const found = await findKnown(messages, known, headers);
  const fresh = noUidl
    ? messages.slice(await lastRead(channel, count))
    : messages.filter((message) => !found.get(message));
  const status: MailStatus = {
    mailbox: account.name,
    total: count,
    new: count - messages.length + fresh.length,
    bytes,
  };
  if (list) status.messages = await summariesOf(fresh, headers, request);
  if (!mark) return { status, seen: [] };

  const named = (message: ListedMessage) => message.key !== NO_UID;
  if (channel.capabilities.has('TOP')) await headers.load(fresh.filter(named).slice(-MOST_HEADINGS));
  const seen = messages.filter(named).map((message) => ({
    key: message.key,
    size: message.listed ?? NO_SIZE,
    heading: headers.headingOf(message) ?? found.get(message)?.heading,
  }));
  return { status, seen };
}

/** Counts with STAT, and tells new from old by UID and size, else by LAST. It sends no RETR and no DELE. */
export async function checkPop3(account: Account, request: CheckRequest): Promise<MailStatus> {
  const state = new AccountState(account);
  const known = await state.readKnown();
  let channel = await openChannel(account, request);
  let result: Awaited<ReturnType<typeof examine>>;
  try {
    result = await examine(channel, account, known, request).catch(async (error: unknown) => {
      if (!channel.wasPipelining || !mayBeFromPipelining(error)) throw error;
      channel = await reopenChannel(channel, error, account, request);
      const second = await examine(channel, account, known, request);
      request.onFalsePipelining?.();
      return second;
    });
    // The answer is complete; a server that is slow to say goodbye does not spoil it.
    await quit(channel, false).catch((error: unknown) =>
      codeOf(error) === 'ABORTED' ? Promise.reject(error) : undefined,
    );
  } finally {
    channel.talk.destroy();
  }
  const { status, seen } = result;
  await request.onStatus?.(status);
  // An empty listing forgets nothing: a server whose store is offline may show one.
  const { mark } = request;
  const record = () => state.writeSeen(seen);
  if (seen.length > 0) await (typeof mark === 'function' ? mark(record) : record());
  return status;
}
