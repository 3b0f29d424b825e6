import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { codeOf } from '../../../core/index.js';

type Done = (error?: Error | null) => void;

/** A server that refuses an upload may answer and hang up at once. The failed write must not hide that answer. */
function keepReadingAfterFailedWrite(socket: Socket): void {
  const unlessHungUp = (done: Done) => (error?: Error | null) => {
    // The write stays pending until the reading side meets the end and closes the socket.
    if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'ECONNRESET') done(error);
  };
  const { _write: write, _writev: writev } = socket;
  socket._write = (chunk, encoding, done) => write.call(socket, chunk, encoding, unlessHungUp(done));
  socket._writev = (chunks, done) => writev?.call(socket, chunks, unlessHungUp(done));
}

/**
 * A socket as undici gets it. Writes go straight through, and what is read goes through `mend`, which returns the
 * bytes to parse, if there are any yet. However the socket ends, this stream just ends: `endedInOrder` tells how.
 */
export class MendedSocket extends Duplex {
  readonly #socket: Socket;

  constructor(socket: Socket, mend: (bytes: Buffer) => Buffer | undefined) {
    super();
    this.#socket = socket;
    keepReadingAfterFailedWrite(socket);
    socket.on('data', (bytes: Buffer) => {
      const mended = mend(bytes);
      if (mended?.length && !this.push(mended)) socket.pause();
    });
    socket.on('drain', () => this.emit('drain'));
    const end = () => this.push(null);
    socket.once('end', end).once('close', end);
  }

  /** Whether both ends can still send. */
  get open(): boolean {
    return !this.destroyed && !this.#socket.destroyed && !this.#socket.readableEnded;
  }

  /** Whether the server has closed its side after all its bytes, as against a reset. */
  get endedInOrder(): boolean {
    return this.#socket.readableEnded;
  }

  /** What broke the socket, if anything did. */
  get failure(): Error | null {
    return this.#socket.errored;
  }

  ref(): void {
    this.#socket.ref();
  }

  unref(): void {
    this.#socket.unref();
  }

  override _read(): void {
    if (this.#socket.isPaused()) this.#socket.resume();
  }

  override write(...args: unknown[]): boolean {
    return Reflect.apply(this.#socket.write, this.#socket, args);
  }

  override cork(): void {
    this.#socket.cork();
  }

  override uncork(): void {
    this.#socket.uncork();
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#socket.destroy();
    done(error);
  }
}
