/** How much may wait for the reader before the transport is told to pause. */
const HIGH_WATER = 256 * 1024;

interface Source {
  resume(): void;
  /** Gives up the rest of the body. */
  cancel(): void;
}

/** A body as it arrives: the transport pushes, and one reader takes it whole, by iteration, or by `pour`. */
export class Inbox implements AsyncIterable<Buffer> {
  /** Bytes pushed so far. */
  received = 0;
  /** Told `received` as the reader takes each piece. */
  onProgress: ((received: number) => void) | undefined;
  readonly #source: Source;
  #waiting: Buffer[] = [];
  #waitingBytes = 0;
  #outcome: { error?: unknown } | undefined;
  #wake: (() => void) | undefined;
  #write: ((chunk: Buffer) => void) | undefined;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Whether a chunk is used up by the time `push` returns, so that the transport may reuse its memory. */
  get borrows(): boolean {
    return this.#write !== undefined;
  }

  /** Returns false when the transport should pause until it is told to resume. */
  push(chunk: Buffer): boolean {
    this.received += chunk.length;
    if (this.#write) {
      this.#write(chunk);
      this.onProgress?.(this.received);
      return true;
    }
    this.#waiting.push(chunk);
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
      else await this.#news();
    }
    if ('error' in this.#outcome) throw this.#outcome.error;
  }

  /** Gives every chunk to `write`, which must not keep it. If `write` throws, the transport fails with that error. */
  async pour(write: (chunk: Buffer) => void): Promise<void> {
    if (this.#waitingBytes > 0) write(this.#take());
    this.#write = write;
    while (!this.#outcome) await this.#news();
    if ('error' in this.#outcome) throw this.#outcome.error;
  }

  #news(): Promise<void> {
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
