const EMPTY: Buffer = Buffer.alloc(0);
/** Storage that one long reply made larger than this is given back once it is read. */
const KEPT = 1 << 20;

/**
 * Bytes received and not yet read, in one piece. The storage is used again, so that a long transfer makes no garbage:
 * a slice of it is true only until the next `add`.
 */
export class ReadBuffer {
  #storage = EMPTY;
  #start = 0;
  #searched = 0;
  length = 0;
  /** Bytes taken since the connection opened: the place of `bytes[0]` in the stream. */
  position = 0;

  get bytes(): Buffer {
    return this.#storage.subarray(this.#start, this.#start + this.length);
  }

  at(index: number): number | undefined {
    return index >= 0 && index < this.length ? this.#storage[this.#start + index] : undefined;
  }

  add(packet: Buffer): void {
    const needed = this.length + packet.length;
    if (this.#start + needed > this.#storage.length) {
      // Room for as much again keeps the copying linear while a long reply gathers.
      const room = needed + this.length;
      const target = room > this.#storage.length ? Buffer.allocUnsafe(room + (room >> 3)) : this.#storage;
      this.bytes.copy(target);
      this.#storage = target;
      this.#start = 0;
    }
    this.#storage.set(packet, this.#start + this.length);
    this.length = needed;
  }

  take(count: number): Buffer {
    const taken = this.#storage.subarray(this.#start, this.#start + count);
    this.length -= count;
    this.position += count;
    this.#start = this.length === 0 ? 0 : this.#start + count;
    this.#searched = Math.max(0, this.#searched - count);
    if (this.length === 0 && this.#storage.length > KEPT) this.#storage = EMPTY;
    return taken;
  }

  /** The length of the first line with its line feed, or undefined until it is whole. No byte is searched twice. */
  lineLength(): number | undefined {
    const at = this.bytes.indexOf(0x0a, this.#searched);
    this.#searched = at < 0 ? this.length : at;
    return at < 0 ? undefined : at + 1;
  }
}
