import { type ChildProcess, spawn } from 'node:child_process';
import { abortError, formatSeconds, LegworkError, onAbort, type TraceOption, tracerFor } from '../../core/index.js';
import type { RawResult, Reply, Request } from './binding.js';
import { bindingError, driverError } from './errors.js';

/** How long a driver has to act on a cancellation before its process is ended. */
const CANCEL_GRACE = 1000;

/** The text of host.ts, which scripts/build/db-host.mjs puts here. */
declare const DB_HOST_PROGRAM: string;

/** How a database is spoken of in messages. */
export interface DatabaseLabel {
  label: string;
  /** Masks the passwords in a text. */
  hide(text: string): string;
}

/** The limits of one wait. `doing` continues "Cancelled while ...". */
export interface WaitLimits {
  doing: string;
  timeout: number;
  signal?: AbortSignal | undefined;
}

export function timeoutError({ doing, timeout }: WaitLimits, outcome = ''): LegworkError {
  const message = `Timed out after ${formatSeconds(timeout)} while ${doing}${outcome}; try again or raise the timeout`;
  return new LegworkError('TIMEOUT', message);
}

/**
 * One connection, held by a child process. The binding makes blocking calls under a lock that all its connections and
 * the main thread share, so in our own process one silent server would freeze the script past any timeout, and a
 * crash in a driver would end it.
 */
export class DriverProcess {
  readonly #child: ChildProcess;
  readonly #target: DatabaseLabel;
  readonly #trace: TraceOption | undefined;
  readonly #exited: Promise<unknown>;
  #queue: Promise<unknown> = Promise.resolve();
  #closedBecause: string | undefined;
  #onReply: ((reply?: Reply) => void) | undefined;

  constructor(target: DatabaseLabel, trace: TraceOption | undefined) {
    this.#target = target;
    this.#trace = trace;
    // Nothing there outlives a fetch, so a larger young heap would only cost memory.
    this.#child = spawn(process.execPath, ['--max-semi-space-size=2', '-'], {
      env: { ...process.env, NODE_OPTIONS: '' },
      serialization: 'advanced',
      stdio: ['pipe', 'ignore', 'ignore', 'ipc'],
      // Out of the terminal's process group, and so of the reach of Ctrl-C and Ctrl-Z.
      detached: process.platform !== 'win32',
    });
    // A process that ends before it has read its program is reported by its exit.
    this.#child.stdin?.on('error', () => {}).end(DB_HOST_PROGRAM);
    this.#child.on('message', (reply: Reply) => this.#onReply?.(reply));
    this.#exited = new Promise((resolve) => {
      this.#child.on('exit', (status, signal) => resolve(signal ?? `status ${status}`)).on('error', resolve);
    }).then((why) => {
      this.#closedBecause ??= `the driver's process ended (${why})`;
      this.#onReply?.();
    });
    // A script that forgets to close must still end; the timer of a call keeps it alive meanwhile.
    this.#child.unref();
    this.#child.channel?.unref();
  }

  get closed(): boolean {
    return this.#closedBecause !== undefined;
  }

  /** Makes one call, after those already asked for. */
  send(request: Request, wait: WaitLimits): Promise<RawResult> {
    const result = this.#queue.then(() => this.#exchange(request, wait));
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Logs out, but ends the process if that and the call in progress take longer than `timeout`. */
  async close(timeout: number): Promise<void> {
    const because = 'the connection is closed';
    const timer = setTimeout(() => this.end(because), timeout);
    await this.send({ call: 'close' }, { doing: 'closing', timeout }).catch(() => {});
    clearTimeout(timer);
    await this.end(because);
  }

  /** Ends the process, and with it the connection: the database rolls back what was not committed. */
  async end(because: string): Promise<void> {
    this.#closedBecause ??= because;
    this.#child.ref();
    this.#child.kill('SIGKILL');
    await this.#exited;
  }

  async #exchange(request: Request, given: WaitLimits): Promise<RawResult> {
    const { label, hide } = this.#target;
    const wait = { ...given, doing: `${given.doing} ${label}` };
    const closedError = () =>
      new LegworkError('CLOSED', `Failed while ${wait.doing}: ${this.#closedBecause}; open the database again`);
    if (this.closed) throw closedError();
    if (request.call === 'close') this.#closedBecause = 'the connection is closed';
    if (wait.signal?.aborted) throw abortError(wait.signal, wait.doing);
    tracerFor(this.#trace)?.(request.call === 'query' ? `> ${hide(request.sql)}` : `* ${request.call} (${label})`);

    const { reply, interrupted } = await this.#replyTo(request, wait);
    // A call that got through before the cancellation has had its effect, and the caller must know that.
    if (reply && 'result' in reply) {
      tracerFor(this.#trace)?.('< ok');
      return reply.result;
    }
    if (interrupted) {
      const outcome =
        reply || request.call === 'connect' ? '' : '; the driver would not stop, so the connection is closed';
      throw wait.signal?.aborted ? abortError(wait.signal, wait.doing + outcome) : timeoutError(wait, outcome);
    }
    if (!reply) throw closedError();
    if (request.call === 'load') throw bindingError(`did not load (${reply.failure.message.split('\n')[0]})`);
    const error = driverError(reply.failure, wait.doing, hide);
    if (error.code === 'CLOSED') await this.end('the connection was lost');
    throw error;
  }

  async #replyTo(request: Request, { timeout, signal }: WaitLimits): Promise<{ reply?: Reply; interrupted: boolean }> {
    const timers: NodeJS.Timeout[] = [];
    let interrupted = false;
    const post = (message: Request | 'cancel') => this.#child.connected && this.#child.send(message, () => {});
    const interrupt = () => {
      if (interrupted) return;
      interrupted = true;
      const grace = request.call === 'connect' ? 0 : CANCEL_GRACE;
      post('cancel');
      // Repeated, because a cancellation that comes before the statement has begun is lost.
      timers.push(setInterval(post, 200, 'cancel'));
      timers.push(setTimeout(() => this.end('the connection was closed when an earlier call would not stop'), grace));
    };
    timers.push(setTimeout(interrupt, timeout));
    const stopListening = onAbort(signal, interrupt);
    try {
      const reply = await new Promise<Reply | undefined>((resolve) => {
        this.#onReply = resolve;
        post(request);
      });
      return { reply, interrupted };
    } finally {
      for (const timer of timers) clearTimeout(timer);
      stopListening();
    }
  }
}
