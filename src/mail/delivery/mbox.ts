import { closeSync, constants, openSync } from 'node:fs';
import { open, realpath, rm, stat } from 'node:fs/promises';
import { writeError } from '../../core/index.js';
import type { Destination, Wanted } from '../state/ledger.js';
import { type AppendContext, appendSpool, probeMbox } from './mbox-append.js';
import { MessageWriter } from './writer.js';

/** The date of a From line, as `asctime` writes it, in UTC (RFC 4155). */
function asctime(date: Date): string {
  const [weekday, day, month, year, time] = date.toUTCString().replace(',', '').split(' ');
  return `${weekday} ${month} ${day?.replace(/^0/, ' ')} ${time} ${year}`;
}

/**
 * Delivers to an mbox. Messages gather in a spool file and are appended in batches, so that the mbox is never locked
 * while the network is awaited.
 */
export class MboxDestination implements Destination {
  readonly path: string;
  readonly #context: AppendContext;
  readonly #writer = new MessageWriter(true);
  readonly #buffer = Buffer.allocUnsafeSlow(1 << 20);
  #spool: number | undefined;
  /** While an append may be unsettled in the stored ledger, the spool is the evidence of what it wrote. */
  #appending = false;
  #messages: [key: string, bytes: number][] = [];
  #separator = '';
  /** Where in the writer's output the batch starts, and where its last whole message ends. */
  #start = 0;
  #end = 0;

  private constructor(path: string, context: AppendContext) {
    this.path = path;
    this.#context = context;
  }

  static async open(path: string, context: AppendContext): Promise<MboxDestination> {
    await (await open(path, 'a+', 0o600)).close();
    const real = await realpath(path);
    await probeMbox(real, context);
    return new MboxDestination(real, context);
  }

  /** Mail readers rewrite an mbox, so single messages are not looked for; but an empty one holds none of them. */
  async audit(present: readonly Wanted[]): Promise<void> {
    if ((await stat(this.path)).size === 0) this.#context.ledger.doubt(this.path, present);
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

  async end({ key, bytes }: Wanted): Promise<boolean> {
    this.#spooling((writer) => writer.literal(writer.endMessage() ? '\n' : '\n\n'));
    this.#end = this.#writer.length;
    this.#messages.push([key, bytes]);
    return true;
  }

  async commit(): Promise<void> {
    if (this.#messages.length === 0) return;
    this.#spooling((writer) => writer.flush());
    const batch = { mbox: this.path, length: this.#end - this.#start, messages: this.#messages };
    this.#messages = [];
    this.#appending = true;
    const spool = await open(this.#context.spool);
    await appendSpool(batch, spool, this.#buffer, this.#context).finally(() => spool.close());
    this.#appending = false;
    this.#closeSpool();
  }

  #closeSpool(): void {
    if (this.#spool !== undefined) closeSync(this.#spool);
    this.#spool = undefined;
  }

  async close(): Promise<void> {
    this.#closeSpool();
    if (!this.#appending) await rm(this.#context.spool, { force: true });
  }
}
