import { LegworkError } from '../../core/index.js';
import { maskedUrl } from './masking.js';

/** How much may wait for the reader before the transport is told to pause. */
const HIGH_WATER = 256 * 1024;

/** The transport that a body comes from. */
interface BodySource {
  resume(): void;
  /** Gives up the rest of the body. */
  cancel(): void;
}

/** A body as it arrives: the transport pushes, and one reader takes it whole, by iteration, or by `drainInto`. */
export class IncomingBody implements AsyncIterable<Buffer> {
  /** Bytes pushed so far. */
  received = 0;
  /** The bytes that will have been pushed in the end, where the server says. */
  expected: number | undefined;
  /** Told `received` as the reader takes each piece. */
  onProgress: ((received: number) => void) | undefined;
  readonly #source: BodySource;
  #waiting: Buffer[] = [];
  #waitingBytes = 0;
  #outcome: { error?: unknown } | undefined;
  #wake: (() => void) | undefined;
  #write: ((chunk: Buffer) => void) | undefined;

  constructor(source: BodySource) {
    this.#source = source;
  }

  /** Bytes that the reader has had. */
  get taken(): number {
    return this.received - this.#waitingBytes;
  }

  /**
   * Writes `chunk` out or copies it, so the transport may use its memory again. Returns false when the transport
   * should pause until it is told to resume.
   */
  push(chunk: Buffer): boolean {
    this.received += chunk.length;
    if (this.#write) {
      this.#write(chunk);
      this.onProgress?.(this.received);
      return true;
    }
    this.#waiting.push(Buffer.from(chunk));
    this.#waitingBytes += chunk.length;
    this.#wake?.();
    return this.#waitingBytes < HIGH_WATER;
  }

  /** Ends the body, well or with an error. What has arrived is still read first. */
  end(outcome: { error?: unknown }): void {
    this.#outcome ??= outcome;
    this.#wake?.();
  }

  cancel(): void {
    if (!this.#outcome) this.#source.cancel();
  }

  /** The whole body if it is already here, as that of a small reply is. */
  whole(): Buffer | undefined {
    return this.#outcome && !('error' in this.#outcome) ? this.#take() : undefined;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    while (this.#waitingBytes > 0 || !this.#outcome) {
      if (this.#waitingBytes > 0) yield this.#take();
      else await this.#moreOrEnd();
    }
    if ('error' in this.#outcome) throw this.#outcome.error;
  }

  /** Gives every chunk to `write`, which must not keep it. If `write` throws, the transport fails with that error. */
  async drainInto(write: (chunk: Buffer) => void): Promise<void> {
    if (this.#waitingBytes > 0) write(this.#take());
    this.#write = write;
    while (!this.#outcome) await this.#moreOrEnd();
    if ('error' in this.#outcome) throw this.#outcome.error;
  }

  #moreOrEnd(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
      this.#source.resume();
    });
  }

  #take(): Buffer {
    const [first] = this.#waiting;
    const bytes = first && this.#waiting.length === 1 ? first : Buffer.concat(this.#waiting, this.#waitingBytes);
    this.#waiting = [];
    this.#waitingBytes = 0;
    this.onProgress?.(this.received);
    return bytes;
  }
}

export function truncated(
  url: URL | string,
  received: number,
  total: number | undefined,
  cause?: unknown,
): LegworkError {
  const amount = total === undefined ? `${received} bytes` : `${received} of ${total} bytes`;
  return new LegworkError('TRUNCATED', `The body of ${maskedUrl(url)} broke off after ${amount}; try again`, { cause });
}
