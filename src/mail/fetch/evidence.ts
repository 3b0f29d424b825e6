// What it takes for replies to count as the messages that were asked for. `retrieve` has shown that a group of commands
// got as many replies. If those are all different and all whole, they are the group's messages, in whatever order they
// came. So a group is believed as a whole or not at all, and one that holds a suspect is asked for again without it.
// What looks whole in a group that is not believed is stored all the same, but under no message's name.
import { LegworkError } from '../../core/index.js';
import { headingOf } from '../messages/fingerprint.js';
import type { Pop3Channel } from '../pop3/channel.js';
import type { ListedMessage } from '../pop3/inventory.js';
import { Refusal } from '../pop3/replies.js';
import type { DeliveredCopies } from './copies.js';
import { type Reading, type Retrieval, retrieve, topContradicts } from './retrieve.js';
import type { SizeHabit } from './sizes.js';

/** What readings are weighed against. */
export interface EvidenceContext {
  channel: Pop3Channel;
  /** The messages that STAT counted at the start of the session. */
  count: number;
  copies: DeliveredCopies;
  habit: SizeHabit;
}

/** Why each message cannot be believed. */
export type Doubts = Map<ListedMessage, LegworkError>;

/** Exchange builds a message anew at each RETR, perhaps with other MIME boundaries. */
function agree(one: Reading, other: Reading): boolean {
  const hasSameOutline = one.bytes === other.bytes && headingOf(one.fingerprint) === headingOf(other.fingerprint);
  return one.fingerprint === other.fingerprint || hasSameOutline;
}

/** The readings whose content another message has too: either mail that came twice, or a reply that did. */
function repeatsAmong(readings: readonly Reading[], copies: DeliveredCopies): Reading[] {
  const times = new Map<string, number>();
  for (const { fingerprint } of readings) times.set(fingerprint, (times.get(fingerprint) ?? 0) + 1);
  return readings.filter(
    ({ message, fingerprint }) => times.get(fingerprint) !== 1 || copies.hasTwin(message, fingerprint),
  );
}

function doubtsOf(readings: readonly Reading[], { channel }: EvidenceContext, what: string): Doubts {
  return new Map(
    readings.map(({ message }) => [
      message,
      new LegworkError('PROTOCOL', `${channel.talk.peer} sent ${what} for message ${message.number}`),
    ]),
  );
}

/** Reads these again, and doubts those that come out otherwise. */
async function doubtsOnRereading(
  readings: readonly Reading[],
  context: EvidenceContext,
  together: boolean,
): Promise<Doubts> {
  if (readings.length === 0) return new Map();
  const messages = readings.map(({ message }) => message);
  const again = await retrieve(context.channel, messages, { count: context.count, together });
  if (again.error) throw again.error;
  const second = new Map(again.readings.map((reading) => [reading.message, reading]));
  const differing = readings.filter((reading) => !agree(reading, second.get(reading.message) ?? reading));
  return new Map([...doubtsOf(differing, context, 'something different each time'), ...again.refusals]);
}

/** Weighs a group whose replies were in step. A size that is not exact proves nothing, so such mail is read twice. */
export async function doubtsOfGroup({ readings, refusals }: Retrieval, context: EvidenceContext): Promise<Doubts> {
  const repeats = repeatsAmong(readings, context.copies);
  const doubts = new Map([...doubtsOf(repeats, context, 'a repeat'), ...refusals]);
  const habit = context.habit.with(readings.map(({ fit }) => fit));
  const unproved = readings.filter(
    (reading) => !habit.vouchesFor(reading.fit) && !doubts.has(reading.message) && !context.copies.cameBefore(reading),
  );
  // The odd message on an exact server may have changed places with another, and would do so again.
  return new Map([...doubts, ...(await doubtsOnRereading(unproved, context, !habit.isExact))]);
}

/** Weighs a message that was asked for alone, and may be another one: it must come twice, and be what TOP shows. */
export async function doubtsOfIdentity(reading: Reading, context: EvidenceContext): Promise<Doubts> {
  const { channel, count, copies, habit } = context;
  const { message, fingerprint, fit } = reading;
  const hasWrongSize = habit.isExact && (fit === 's' || fit === 'l') && copies.hasTwin(message, fingerprint);
  if (hasWrongSize || (await topContradicts(channel, [reading], count)))
    return doubtsOf([reading], context, 'other mail');
  return doubtsOnRereading([reading], context, false);
}

/**
 * The readings that are stored although they are not believed, since some servers send a message only once: those that
 * have the size of a whole message, and those that the server would not send again. They prove nothing.
 */
export function worthKeeping(readings: readonly Reading[], doubts: Doubts): Reading[] {
  return readings.filter(
    ({ message, fit, bytes }) => bytes > 0 && (fit === 'e' || fit === 'u' || doubts.get(message) instanceof Refusal),
  );
}

/**
 * The readings at the start of a group that stand although the session broke after them. Asked for one at a time,
 * a reply can only be wrong by being cut, which its size shows, or by being an earlier one again.
 */
export function soundStart(
  group: readonly ListedMessage[],
  { readings }: Retrieval,
  context: EvidenceContext,
): Reading[] {
  if (context.channel.wasPipelining) return [];
  const habit = context.habit.with(readings.map(({ fit }) => fit));
  const repeats = new Set(repeatsAmong(readings, context.copies));
  const unsound = readings.findIndex(
    (reading, index) => reading.message !== group[index] || repeats.has(reading) || !habit.vouchesFor(reading.fit),
  );
  return unsound < 0 ? readings : readings.slice(0, unsound);
}
