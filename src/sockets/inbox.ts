const EMPTY: Buffer = Buffer.alloc(0);

/** Bytes received and not yet read, in one piece. Storage is never reused, so a slice that was handed out stays true. */
export class Inbox {
  #storage = EMPTY;
  #start = 0;
  #end = 0;
  #searched = 0;
  /** Packets that nobody has looked at yet. */
  #arrived: Buffer[] = [];
  #arrivedLength = 0;
  /** Bytes taken since the connection opened: the place of `bytes[0]` in the stream. */
  position = 0;

  get length(): number {
    return this.#end - this.#start + this.#arrivedLength;
  }

  get bytes(): Buffer {
    this.#join();
    return this.#storage.subarray(this.#start, this.#end);
  }

  add(chunk: Buffer): void {
    this.#arrived.push(chunk);
    this.#arrivedLength += chunk.length;
  }

  #join(): void {
    const [first] = this.#arrived;
    if (!first) return;
    const held = this.#end - this.#start;
    if (held === 0 && this.#arrived.length === 1) {
      this.#storage = first;
      this.#start = 0;
      this.#end = first.length;
    } else {
      if (this.#end + this.#arrivedLength > this.#storage.length) {
        // Doubling keeps the copying linear while a long reply gathers.
        const larger = Buffer.allocUnsafe(2 * held + this.#arrivedLength);
        this.#end = this.#storage.copy(larger, 0, this.#start, this.#end);
        this.#storage = larger;
        this.#start = 0;
      }
      for (const chunk of this.#arrived) this.#end += chunk.copy(this.#storage, this.#end);
    }
    this.#arrived = [];
    this.#arrivedLength = 0;
  }

  take(count: number): Buffer {
    this.#join();
    const taken = this.#storage.subarray(this.#start, this.#start + count);
    this.#start += count;
    this.position += count;
    this.#searched = Math.max(0, this.#searched - count);
    return taken;
  }

  /** The length of the first line with its line feed, or undefined until it is whole. No byte is searched twice. */
  lineLength(): number | undefined {
    const at = this.bytes.indexOf(0x0a, this.#searched);
    this.#searched = at < 0 ? this.length : at;
    return at < 0 ? undefined : at + 1;
  }
}
