import { type FileHandle, open, realpath, rm } from 'node:fs/promises';
import { writeError } from '../../core/index.js';
import type { Destination, Wanted } from './ledger.js';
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
  #spool: FileHandle | undefined;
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

  async add(message: Wanted, pieces: AsyncIterable<Buffer>): Promise<void> {
    const writer = this.#writer;
    try {
      if (!this.#spool) {
        this.#spool = await open(this.#context.spool, 'w+', 0o600);
        this.#separator = `From MAILER-DAEMON ${asctime(new Date())}\n`;
        this.#start = writer.length;
        writer.fd = this.#spool.fd;
      }
      writer.literal(this.#separator);
      for await (const piece of pieces) writer.write(piece);
      writer.literal(writer.endMessage() ? '\n' : '\n\n');
    } catch (error) {
      throw writeError(error, this.#context.spool);
    }
    this.#end = writer.length;
    this.#messages.push([message.key, message.bytes]);
  }

  async commit(): Promise<void> {
    if (!this.#spool || this.#messages.length === 0) return;
    try {
      this.#writer.flush();
    } catch (error) {
      throw writeError(error, this.#context.spool);
    }
    const batch = { mbox: this.path, length: this.#end - this.#start, messages: this.#messages };
    this.#messages = [];
    await appendSpool(batch, this.#spool, this.#buffer, this.#context);
    await this.close();
  }

  async close(): Promise<void> {
    await this.#spool?.close();
    this.#spool = undefined;
    // While an append is unsettled, the spool is the evidence of what it wrote.
    if (!this.#context.ledger.pending) await rm(this.#context.spool, { force: true });
  }
}
