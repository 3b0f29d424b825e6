import type { OnReadOpts, Socket } from 'node:net';

const FIRST_SIZE = 16 * 1024;
const FULL_SIZE = 512 * 1024;
/** A shorter read is copied out, and its buffer stays where it is. */
const SHORTEST_LENT = 8 * 1024;
/** A connection gives up on older buffers than these, which are then never used again. */
const MOST_LENT = 4;
const MOST_SPARE = 8;

const spare: Buffer[] = [];

function recycle(buffer: Buffer): void {
  if (buffer.length === FULL_SIZE && spare.length < MOST_SPARE) spare.push(buffer);
}

/** As `push`, but bytes that need not wait skip the socket's queue. Returns false to stop reading. */
function handOn(socket: Socket, bytes: Buffer): boolean {
  if (!socket.readableFlowing || socket.readableLength > 0) return socket.push(bytes);
  socket.emit('data', bytes);
  return !socket.isPaused();
}

/**
 * The memory that one socket reads into. It is used again, since with a new buffer for each read a download takes
 * over half as much time and memory again.
 *
 * A buffer that was lent to the parser comes back only on evidence that its bytes have been through: the last of them,
 * or a later one, has come out. So it does not matter when the parser gets to them, or whether it copies them.
 */
export class ReadBuffers {
  #current: Buffer = Buffer.allocUnsafeSlow(FIRST_SIZE);
  /** Oldest first. */
  readonly #lent: { buffer: Buffer; filled: number }[] = [];

  /** Has `dial` open a socket that reads into these buffers. Its bytes come as `data` events, as usual. */
  serve(dial: (onread: OnReadOpts) => Socket): Socket {
    const socket: Socket = dial({
      buffer: () => this.#current,
      callback: (length) => handOn(socket, this.#take(length)),
    });
    return socket.once('close', () => recycle(this.#current));
  }

  /** Notes that `chunk` has come out of the parser, so that all that was read before it has too. */
  delivered(chunk: Buffer): void {
    const at = this.#lent.findIndex(({ buffer }) => buffer.buffer === chunk.buffer);
    if (at < 0) return;
    const isLastOfBuffer = chunk.byteOffset + chunk.length === this.#lent[at]?.filled;
    for (const { buffer } of this.#lent.splice(0, isLastOfBuffer ? at + 1 : at)) recycle(buffer);
  }

  #take(length: number): Buffer {
    const bytes = this.#current.subarray(0, length);
    if (length < SHORTEST_LENT) return Buffer.from(bytes);
    if (this.#lent.push({ buffer: this.#current, filled: length }) > MOST_LENT) this.#lent.shift();
    this.#current = spare.pop() ?? Buffer.allocUnsafeSlow(FULL_SIZE);
    return bytes;
  }
}
