import { closeSync, constants, openSync } from 'node:fs';
import { type FileHandle, open, realpath, rm, stat } from 'node:fs/promises';
import { LegworkError, writeError } from '../../core/index.js';
import { openKeepingAtime } from '../local/keep-atime.js';
import { LikenessReader } from '../messages/likeness.js';
import { ListMap } from '../state/list-map.js';
import type { Destination, OldCopies, OldLabel, ProvedRecord } from './destination.js';
import { type AppendContext, appendSpool, probeMbox } from './mbox-append.js';
import { readAt } from './same-bytes.js';
import { MessageWriter } from './writer.js';

/** The date of a From line, as `asctime` writes it, in UTC (RFC 4155). */
function asctime(date: Date): string {
  const [weekday, day, month, year, time] = date.toUTCString().replace(',', '').split(' ');
  return `${weekday} ${month} ${day?.replace(/^0/, ' ')} ${time} ${year}`;
}

/** The stored likeness of each message in an mbox. */
async function* likenessesIn(path: string): AsyncGenerator<string> {
  const file = await openKeepingAtime(path, constants.O_RDONLY);
  let message: LikenessReader | undefined;
  let unfinished = '';
  for await (const chunk of file.createReadStream({ encoding: 'latin1', highWaterMark: 1 << 20 })) {
    const text: string = unfinished + chunk;
    unfinished = text.slice(text.lastIndexOf('\n') + 1);
    const parts = text.slice(0, text.length - unfinished.length).split(/(?<![^\n])From [^\n]*\n/);
    for (const [index, part] of parts.entries()) {
      if (index > 0 && message) yield message.finish().stored;
      if (index > 0) message = new LikenessReader();
      message?.update(Buffer.from(part, 'latin1'));
    }
  }
  message?.update(Buffer.from(unfinished, 'latin1'));
  if (message) yield message.finish().stored;
}

/**
 * Delivers to an mbox. Messages are staged in a spool file and appended in batches, so that the mbox is never locked
 * while the network is awaited.
 */
export class MboxDestination implements Destination {
  readonly path: string;
  readonly #context: AppendContext;
  readonly #wasEmpty: boolean;
  readonly #writer = new MessageWriter(true);
  readonly #buffer = Buffer.allocUnsafeSlow(1 << 20);
  #spool: number | undefined;
  /** While an append may be unsettled in the stored ledger, the spool is the evidence of what it wrote. */
  #appending = false;
  #separator = '';
  /** Where in the writer's output the spool starts, and where in the spool each staged message ends. */
  #start = 0;
  #ends: number[] = [];

  private constructor(path: string, context: AppendContext, wasEmpty: boolean) {
    this.path = path;
    this.#context = context;
    this.#wasEmpty = wasEmpty;
  }

  static async open(path: string, context: AppendContext): Promise<MboxDestination> {
    await (await open(path, 'a+', 0o600)).close();
    const real = await realpath(path);
    await probeMbox(real, context);
    return new MboxDestination(real, context, (await stat(real)).size === 0);
  }

  /** Mail readers rewrite an mbox, so single messages are not looked for; but an empty one holds none of them. */
  holds(): boolean {
    return !this.#wasEmpty;
  }

  countCopies(): number {
    return 0;
  }

  /** An mbox has no labels. If it has as many messages as were recorded, none of them is taken to have left it. */
  async readOldCopies(recorded: readonly OldLabel[]): Promise<OldCopies> {
    const tags = new ListMap<string>();
    let count = 0;
    for await (const likeness of likenessesIn(this.path)) {
      tags.add(likeness, '');
      count++;
    }
    return { tags, includes: () => count >= recorded.length };
  }

  get shortenedLines(): number {
    return this.#writer.shortenedLines;
  }

  #spooling(step: (writer: MessageWriter) => void): void {
    try {
      step(this.#writer);
    } catch (error) {
      throw writeError(error, this.#context.spool);
    }
  }

  begin(): void {
    this.#spooling((writer) => {
      if (this.#spool === undefined) {
        // Each batch overwrites the last, which is quicker than giving the space back and asking for it again.
        writer.fd = this.#spool = openSync(this.#context.spool, constants.O_WRONLY | constants.O_CREAT, 0o600);
        this.#separator = `From MAILER-DAEMON ${asctime(new Date())}\n`;
        this.#start = writer.length;
      }
      writer.literal(this.#separator);
    });
  }

  write(piece: Buffer): void {
    this.#spooling((writer) => writer.write(piece));
  }

  end(): void {
    this.#spooling((writer) => writer.literal(writer.endMessage() ? '\n' : '\n\n'));
    this.#ends.push(this.#writer.length - this.#start);
  }

  /** Moves the chosen messages together at the start of the spool, and returns their length. */
  async #closeGaps(spool: FileHandle, chosen: readonly unknown[]): Promise<number> {
    let length = 0;
    for (const [index, end] of this.#ends.entries()) {
      if (!chosen[index]) continue;
      let from = this.#ends[index - 1] ?? 0;
      if (from === length) from = length = end;
      while (from < end) {
        const piece = await readAt(spool, this.#buffer, from, end - from);
        const { bytesWritten } = await spool.write(piece, 0, piece.length, length);
        if (bytesWritten === 0)
          throw new LegworkError('FILE', `${this.#context.spool} was cut short by another program`);
        from += bytesWritten;
        length += bytesWritten;
      }
    }
    return length;
  }

  async commit(chosen: readonly (ProvedRecord | undefined)[]): Promise<void> {
    const records = chosen.filter((record) => record !== undefined);
    if (records.length > 0) {
      this.#spooling((writer) => writer.flush());
      const spool = await open(this.#context.spool, 'r+');
      try {
        const length = await this.#closeGaps(spool, chosen);
        this.#appending = true;
        await appendSpool({ mbox: this.path, length, records }, spool, this.#buffer, this.#context);
        this.#appending = false;
      } finally {
        await spool.close();
      }
    }
    await this.discard();
    await this.#context.ledger.save();
  }

  async discard(): Promise<void> {
    this.#writer.discard();
    this.#ends = [];
    if (this.#spool !== undefined) closeSync(this.#spool);
    this.#spool = undefined;
  }

  async close(): Promise<void> {
    await this.discard();
    if (!this.#appending) await rm(this.#context.spool, { force: true });
  }
}
