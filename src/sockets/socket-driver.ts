import type { Socket } from 'node:net';
import {
  abortError,
  formatSeconds,
  LegworkError,
  networkError,
  onAbort,
  signalFor,
  timeoutOption,
  withCallerStack,
} from '../core/index.js';
import type { Settings, WaitOptions } from './options.js';
import { ReadBuffer } from './read-buffer.js';
import { Transcript } from './transcript.js';

/** Reading stops when this much is unread and nobody is waiting for more. */
const HIGH_WATER = 64 << 10;
/** TLS hands over a few kilobytes at a time; a block's reader is woken for this much, or for all that came together. */
const BATCH = 256 << 10;
/** A long write goes out in pieces, each with the full timeout. */
const WRITE_PIECE = 64 << 10;
/** How long a close waits for the peer's own. Closing on unread bytes resets the connection, and can undo our last write. */
const LINGER = 500;

export interface PendingRead<T> {
  /** Continues "waiting for ...". */
  what: string;
  /** The value, or undefined for "need more". `last` is true when no more will come. */
  take(last: boolean): T | undefined;
  /** Each arrival starts the timeout again. */
  flowing?: boolean;
}

/** The driver under a dialogue: the only place that touches the socket and its timers. */
export class SocketDriver {
  readonly received = new ReadBuffer();
  readonly transcript: Transcript;
  readonly peer: string;
  /** The peer has sent all that it will. */
  ended = false;
  /** Why the connection broke or was closed. The first reason stays. */
  failure: LegworkError | undefined;
  readonly #settings: Settings;
  #socket: Socket;
  #wake: (() => void) | undefined;
  #batching = false;
  #batch: NodeJS.Immediate | undefined;
  #failWrite: ((error: LegworkError) => void) | undefined;
  #writes: Promise<unknown> = Promise.resolve();
  readonly #onClosed: () => void;
  readonly #stopWatchingSignal: () => void;

  constructor(socket: Socket, peer: string, settings: Settings, onClosed: () => void) {
    this.peer = peer;
    this.transcript = new Transcript(settings.trace);
    this.#settings = settings;
    this.#onClosed = onClosed;
    this.#socket = this.#attach(socket);
    this.#stopWatchingSignal = onAbort(settings.signal, (signal) =>
      this.destroy(abortError(signal, `talking to ${peer}`)),
    );
  }

  get socket(): Socket {
    return this.#socket;
  }

  #attach(socket: Socket): Socket {
    return socket.on('data', this.#data).on('end', this.#end).on('error', this.#error).on('close', this.#close);
  }

  readonly #data = (chunk: Buffer) => {
    this.received.add(chunk);
    if (this.#batching && this.received.length < BATCH) this.#batch ??= setImmediate(this.#deliver);
    else this.#deliver();
  };

  readonly #deliver = () => {
    clearImmediate(this.#batch);
    this.#batch = undefined;
    this.#wake?.();
    if (!this.#wake && this.received.length >= HIGH_WATER) this.#socket.pause();
  };

  readonly #end = () => {
    this.ended = true;
    this.#wake?.();
  };

  readonly #error = (cause: Error) => {
    // What a paused stream still holds came before the failure, and is the reader's.
    this.#socket.off('data', this.#data);
    for (let held = this.#socket.read(); held; held = this.#socket.read()) this.received.add(held);
    this.destroy(networkError(cause, this.peer));
  };

  readonly #close = () => {
    this.#stopWatchingSignal();
    this.#onClosed();
    this.#end();
  };

  /** Lets more bytes in, for a reader that found too few. */
  needMore(): void {
    this.#socket.resume();
  }

  /** Reads on, where bytes were taken from a full buffer. */
  madeRoom(): void {
    if (this.received.length < HIGH_WATER && this.#socket.isPaused()) this.#socket.resume();
  }

  /** Wakes the current wait, to look again. */
  poke(): void {
    this.#wake?.();
  }

  /** Throws unless a read may begin. */
  checkIdle(): void {
    if (this.#wake) {
      throw new LegworkError('BAD_INPUT', `Another read from ${this.peer} is still waiting; did you forget an await?`);
    }
    if (this.failure?.code === 'ABORTED') throw this.failure;
  }

  /** Waits until `read` can be satisfied. A timeout or an abort leaves the buffer and the connection as they are. */
  async wait<T>(read: PendingRead<T>, options: WaitOptions): Promise<T> {
    this.checkIdle();
    const timeout = timeoutOption('timeout', options.timeout, this.#settings.timeout);
    const signal = signalFor(options.signal);
    const doing = `waiting for ${read.what} from ${this.peer}`;
    if (signal?.aborted) throw abortError(signal, doing);
    const ready = read.take(this.ended);
    if (ready !== undefined) return ready;
    if (this.ended) throw this.#endedError(read.what);

    let timer: NodeJS.Timeout | undefined;
    let stopWatchingSignal = () => {};
    const arrival = new Promise<T>((resolve, reject) => {
      const finish = (settle: () => void) => {
        this.#wake = undefined;
        this.#batching = false;
        clearTimeout(timer);
        stopWatchingSignal();
        settle();
      };
      const look = (late: boolean) => {
        try {
          const value = read.take(late || this.ended);
          if (value !== undefined) finish(() => resolve(value));
          else if (this.ended) throw this.#endedError(read.what);
          else if (late) {
            throw new LegworkError('TIMEOUT', `Timed out after ${formatSeconds(timeout)} ${doing}; ${this.#arrived()}`);
          } else if (read.flowing) timer?.refresh();
        } catch (error) {
          finish(() => reject(error));
        }
      };
      this.#wake = () => look(false);
      this.#batching = Boolean(read.flowing);
      timer = setTimeout(look, timeout, true);
      stopWatchingSignal = onAbort(signal, (aborted) => finish(() => reject(abortError(aborted, doing))));
      this.needMore();
    });
    // A failure above this line was thrown with the caller on the stack.
    return withCallerStack(arrival);
  }

  #arrived(): string {
    return this.received.length === 0
      ? 'nothing had come'
      : `what had come: ${this.transcript.tail(this.received.bytes)}`;
  }

  #endedError(what: string): LegworkError {
    const { code = 'CLOSED', message = `${this.peer} closed the connection`, cause } = this.failure ?? {};
    return new LegworkError(code, `${message} (waiting for ${what}; ${this.#arrived()})`, { cause });
  }

  /** Resolves once the system has taken the bytes. Writes go out in the order of their calls. */
  write(bytes: Buffer, options: WaitOptions): Promise<void> {
    const timeout = timeoutOption('timeout', options.timeout, this.#settings.timeout);
    const signal = signalFor(options.signal);
    return this.#inTurn(async () => {
      for (let at = 0; at < bytes.length; at += WRITE_PIECE) {
        await this.#writePiece(bytes.subarray(at, at + WRITE_PIECE), timeout, signal);
      }
    });
  }

  #inTurn(step: () => Promise<void>): Promise<void> {
    const done = this.#writes.then(step);
    this.#writes = done.catch(() => {});
    return withCallerStack(done);
  }

  /** Nobody can tell how much of a write that was given up went out, so giving up breaks the connection. */
  #writePiece(piece: Buffer, timeout: number, signal: AbortSignal | undefined): Promise<void> {
    const doing = `writing to ${this.peer}`;
    if (this.failure) throw this.failure;
    if (signal?.aborted) throw abortError(signal, doing);
    if (!this.#socket.writable)
      throw new LegworkError('CLOSED', `Cannot write to ${this.peer}: the connection is closed`);
    const late = `Timed out after ${formatSeconds(timeout)} ${doing}, which has stopped reading`;
    const timer = setTimeout(() => this.destroy(new LegworkError('TIMEOUT', late)), timeout);
    const stopWatchingSignal = onAbort(signal, (aborted) => this.destroy(abortError(aborted, doing)));
    return new Promise<void>((resolve, reject) => {
      this.#failWrite = reject;
      this.#socket.write(piece, (cause) => (cause ? reject(networkError(cause, this.peer)) : resolve()));
    }).finally(() => {
      clearTimeout(timer);
      stopWatchingSignal();
    });
  }

  /** Hands the socket to `wrap`, and goes on with the one that it returns. */
  upgrade(wrap: (socket: Socket) => Promise<Socket>): Promise<void> {
    this.checkIdle();
    return this.#inTurn(async () => {
      try {
        if (this.ended) throw this.#endedError('a TLS handshake');
        if (this.received.length + this.#socket.readableLength > 0) {
          // They would pass for protected bytes, which is how commands are injected (RFC 7457 section 2.2).
          const early = this.transcript.tail(this.received.take(this.received.length));
          throw new LegworkError(
            'TLS',
            `Refusing to start TLS with ${this.peer}: unread bytes came before it: ${early}`,
          );
        }
        this.#socket.off('data', this.#data).off('end', this.#end);
        this.#socket = this.#attach(await wrap(this.#socket));
      } catch (error) {
        this.destroy(networkError(error, this.peer));
        throw error;
      }
    });
  }

  /** Sends the end of our side after any pending writes; the peer's side can still be read. */
  end(): Promise<void> {
    return this.#inTurn(async () => void this.#socket.end());
  }

  async close(): Promise<void> {
    await this.end();
    const socket = this.#socket;
    this.#stop(undefined);
    if (socket.destroyed) return;
    const timer = setTimeout(() => socket.destroy(), LINGER);
    await new Promise((resolve) => socket.off('data', this.#data).once('close', resolve).resume());
    clearTimeout(timer);
  }

  destroy(reason?: LegworkError): void {
    this.#stop(reason);
    this.#socket.destroy();
  }

  #stop(reason: LegworkError | undefined): void {
    this.failure ??= reason ?? new LegworkError('CLOSED', `The dialogue with ${this.peer} was closed from this side`);
    this.#failWrite?.(this.failure);
    this.ended = true;
    // Not at once: it may be the current wait that is stopping the connection.
    queueMicrotask(this.#end);
  }
}
