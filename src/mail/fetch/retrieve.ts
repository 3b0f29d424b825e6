import { LegworkError } from '../../core/index.js';
import type { Destination } from '../delivery/destination.js';
import { Fingerprinter, fingerprintOf, headingOf, headingOfStart } from '../messages/fingerprint.js';
import { type Likeness, LikenessReader } from '../messages/likeness.js';
import type { Pop3Channel } from '../pop3/channel.js';
import type { ListedMessage } from '../pop3/inventory.js';
import { parseStat, parseStatus } from '../pop3/replies.js';
import { type SizeFit, sizeFit } from './sizes.js';

/** The longest line that may follow a dot which turns out not to be the end. */
const LONGEST_LINE = 1 << 20;
/** How many lone dots a message may hold beyond one for each byte that it is listed with. */
const SPARE_DOTS = 1000;
/** Lines of the body that TOP is asked for, so that it shows all of a short message. */
const TOP_LINES = 20;

/** What came in answer to one RETR. */
export interface Reading {
  message: ListedMessage;
  bytes: number;
  fit: SizeFit;
  fingerprint: string;
  likeness: Likeness | undefined;
}

/** What came of asking for some messages. */
export interface Retrieval {
  /** In order, and each of them staged. */
  readings: Reading[];
  /** Why nothing came of the others. */
  refusals: Map<ListedMessage, LegworkError>;
  /** What ended it before the replies were shown to be in step. */
  error?: unknown;
}

export interface RetrieveOptions {
  /** The messages that STAT counted at the start of the session. */
  count: number;
  /** Whether the commands may go out together. */
  together: boolean;
  /** Where to stage the messages. Without it, they are only measured. */
  destination?: Destination | undefined;
  withLikeness?: boolean | undefined;
  onBytes?: ((bytes: number) => void) | undefined;
}

/** The options of a retrieval, and what its messages share. */
type Intake = RetrieveOptions & { fingerprinter: Fingerprinter };

/** One message on its way in. */
class IncomingMessage {
  bytes = 0;
  readonly #channel: Pop3Channel;
  readonly #message: ListedMessage;
  readonly #options: Intake;
  readonly #likeness: LikenessReader | undefined;
  readonly #shortenedBefore: number;

  constructor(channel: Pop3Channel, message: ListedMessage, options: Intake) {
    this.#channel = channel;
    this.#message = message;
    this.#options = options;
    this.#likeness = options.withLikeness ? new LikenessReader() : undefined;
    this.#shortenedBefore = options.destination?.shortenedLines ?? 0;
    options.destination?.begin();
  }

  readonly add = (piece: Buffer) => {
    this.#options.destination?.write(piece);
    this.#options.fingerprinter.update(piece);
    this.#likeness?.update(piece);
    this.bytes += piece.length;
    this.#options.onBytes?.(piece.length);
  };

  /** Reads up to the next lone dot. Servers misjudge sizes, but a message far past its listed size is not ending. */
  readToDot(): Promise<void> {
    const maxBytes = Math.max(1, 4 * (this.#message.listed ?? 256 << 20) + (64 << 20) - this.bytes);
    return this.#channel.talk.scanBlock(this.add, { maxBytes, lenient: true });
  }

  finish(): Reading {
    const { destination, fingerprinter } = this.#options;
    const { fingerprint, headers } = fingerprinter.finish();
    if (/^(?:\+OK|-ERR)\s/.test(headers)) throw this.#channel.outOfStep(`RETR ${this.#message.number}`, headers);
    destination?.end();
    const crlfs = (destination?.shortenedLines ?? 0) - this.#shortenedBefore;
    return {
      message: this.#message,
      bytes: this.bytes,
      fit: sizeFit(this.bytes, crlfs, this.#message.listed),
      fingerprint,
      likeness: this.#likeness?.finish(),
    };
  }
}

/** The next line with its end, byte for byte. */
async function readRawLine(channel: Pop3Channel): Promise<string> {
  let line = '';
  while (!line.endsWith('\n')) {
    if (line.length > LONGEST_LINE) throw channel.outOfStep('STAT', line);
    line += (await channel.talk.read(1)).toString('latin1');
  }
  return line;
}

/**
 * Reads one message, whose `+OK` has come, with nothing else under way. A careless server leaves a lone dot in the text
 * as it is. So STAT is sent at the first dot, and whatever comes before its reply is still the message.
 */
async function readAlone(channel: Pop3Channel, message: ListedMessage, options: Intake): Promise<Reading> {
  const incoming = new IncomingMessage(channel, message, options);
  await incoming.readToDot();
  await channel.talk.writeLine('STAT');
  let afterDot = '';
  let seemedAReply: string | undefined;
  let dotsLeft = SPARE_DOTS + (message.listed ?? 0);
  for (;;) {
    const line = await readRawLine(channel);
    const status = parseStatus(line);
    if (status?.kind === '+OK' && parseStat(status.text)) {
      channel.checkStep(status.text, options.count);
      break;
    }
    if (status && status.kind !== '+') {
      seemedAReply ??= line;
      if (incoming.bytes >= (message.listed ?? 0)) throw channel.outOfStep('STAT', line);
    }
    const isDot = /^\.\r?\n/.test(line);
    if (!isDot) afterDot += line.replace(/^\.\./, '.');
    if (afterDot.length > LONGEST_LINE) throw channel.outOfStep('STAT', line);
    if (/^\r?\n/.test(line)) continue;
    if (dotsLeft-- === 0) throw channel.outOfStep('STAT', line);
    incoming.add(Buffer.from(`.\r\n${afterDot}`, 'latin1'));
    afterDot = '';
    if (!isDot) await incoming.readToDot();
  }
  const reading = incoming.finish();
  // Only the size can tell text that looks like a reply from a reply that came twice.
  if (seemedAReply && options.destination && (reading.fit === 's' || reading.fit === 'l'))
    throw channel.outOfStep('STAT', seemedAReply);
  return reading;
}

export function retrCommands(messages: readonly ListedMessage[]): string[] {
  return messages.map(({ number }) => `RETR ${number}`);
}

/** Asks for messages, and shows by STAT that each got exactly one reply. It reports a failure, and does not throw it. */
export async function retrieve(
  channel: Pop3Channel,
  messages: readonly ListedMessage[],
  options: RetrieveOptions,
): Promise<Retrieval> {
  const retrieval: Retrieval = { readings: [], refusals: new Map() };
  const commands = retrCommands(messages);
  const intake = { ...options, fingerprinter: new Fingerprinter() };
  const inStep = { leastCount: options.count, together: options.together };
  const messageAt = (index: number) => messages[index] as ListedMessage;
  const read = async (index: number) => {
    const incoming = new IncomingMessage(channel, messageAt(index), intake);
    await incoming.readToDot();
    retrieval.readings.push(incoming.finish());
    return options.destination?.backlog;
  };
  const readOnly = async () => retrieval.readings.push(await readAlone(channel, messageAt(0), intake));
  try {
    const refusals = await (messages.length > 1
      ? channel.pipelineInStep(commands, read, inStep)
      : channel.pipeline(commands, readOnly));
    for (const [index, refusal] of refusals) retrieval.refusals.set(messageAt(index), refusal);
    if (messages.length === 1 && refusals.size > 0) await channel.pipelineInStep([], () => {}, inStep);
  } catch (error) {
    retrieval.error = error;
  }
  for (const { message, bytes } of retrieval.readings) {
    if (bytes > 0 || message.listed === 0) continue;
    const empty = `${channel.talk.peer} sent nothing for message ${message.number}`;
    retrieval.refusals.set(message, new LegworkError('PROTOCOL', empty));
  }
  return retrieval;
}

/** Whether TOP shows any of these to be another message than the one with that fingerprint. A refusal shows nothing. */
export async function topContradicts(
  channel: Pop3Channel,
  claims: readonly { message: ListedMessage; fingerprint: string }[],
  count: number,
): Promise<boolean> {
  if (claims.length === 0 || !channel.mayHaveTop) return false;
  let contradicted = false;
  const read = async (index: number) => {
    const top = await channel.talk.readBlock({ lenient: true });
    const { message, fingerprint = '' } = claims[index] ?? {};
    const isWhole = top.length === message?.listed;
    contradicted ||= isWhole ? fingerprintOf(top) !== fingerprint : headingOfStart(top) !== headingOf(fingerprint);
  };
  const commands = claims.map(({ message }) => `TOP ${message.number} ${TOP_LINES}`);
  await channel.pipelineInStep(commands, read, { leastCount: count });
  return contradicted;
}
