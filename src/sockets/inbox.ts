const EMPTY: Buffer = Buffer.alloc(0);

/**
 * Bytes received and not yet read. Packets are joined only when a reader needs them in one piece. Storage is never
 * used again, so a slice that was handed out stays true.
 */
export class Inbox {
  #storage = EMPTY;
  #start = 0;
  #end = 0;
  #searched = 0;
  /** The packets that follow the storage. */
  readonly #packets: Buffer[] = [];
  length = 0;
  /** Bytes taken since the connection opened: the place of `bytes[0]` in the stream. */
  position = 0;

  get bytes(): Buffer {
    return this.front(this.length);
  }

  /** The first bytes, as many as lie together, and at least `least` if there are so many. */
  front(least: number): Buffer {
    this.#gather(least);
    return this.#storage.subarray(this.#start, this.#end);
  }

  add(packet: Buffer): void {
    this.#packets.push(packet);
    this.length += packet.length;
  }

  #gather(least: number): void {
    for (let held = this.#end - this.#start; held < least; held = this.#end - this.#start) {
      const packet = this.#packets.shift();
      if (!packet) return;
      if (held === 0) {
        this.#storage = packet;
        this.#start = 0;
        this.#end = packet.length;
        continue;
      }
      if (this.#end + packet.length > this.#storage.length) {
        // Doubling keeps the copying linear while a long reply gathers.
        const larger = Buffer.allocUnsafe(2 * held + packet.length);
        this.#end = this.#storage.copy(larger, 0, this.#start, this.#end);
        this.#storage = larger;
        this.#start = 0;
      }
      this.#end += packet.copy(this.#storage, this.#end);
    }
  }

  take(count: number): Buffer {
    this.#gather(count);
    const taken = this.#storage.subarray(this.#start, this.#start + count);
    this.#start += count;
    this.length -= count;
    this.position += count;
    this.#searched = Math.max(0, this.#searched - count);
    return taken;
  }

  /** The length of the first line with its line feed, or undefined until it is whole. No byte is searched twice. */
  lineLength(): number | undefined {
    while (this.#searched < this.length) {
      const front = this.front(this.#searched + 1);
      const at = front.indexOf(0x0a, this.#searched);
      this.#searched = at < 0 ? front.length : at;
      if (at >= 0) return at + 1;
    }
    return undefined;
  }
}
