import { abortError, formatSeconds, LegworkError, type Tracer, timeoutOption, tracerFor } from '../../core/index.js';
import type { Hop, Reply } from '../message/hop.js';
import type { IncomingBody } from '../message/incoming-body.js';
import { maskedUrl } from '../message/masking.js';
import type { AgentState } from './agent-state.js';
import type { CallContext } from './context.js';
import type { Settings } from './settings.js';
import { onAnyAbort } from './signals.js';

export type Send = (hop: Hop, call: Call) => Promise<Reply>;

/** One rule of the agent, wrapped around those that are nearer the wire. */
export type Policy = (next: Send) => Send;

/** Where the body of a call goes. */
export interface Delivery {
  /** Whether a successful body goes to a file or a callback, and not into memory. */
  readonly streamed: boolean;
  readonly file: string | undefined;
  /** Sends the hop, and returns the reply once its body has been read. It runs again for each retry. */
  run(send: Send, hop: Hop, call: Call): Promise<Reply>;
}

/** What a transport is doing for a call. Failing it frees its socket; once it is over, that does nothing. */
export interface Exchange {
  readonly hop: Hop;
  readonly body: IncomingBody;
  fail(error: unknown): void;
}

const CONNECT_TIMEOUT = 30_000;
const IDLE_TIMEOUT = 60_000;
const TIMEOUT_IN_MEMORY = 300_000;
const TIMEOUT_STREAMED = 86_400_000;

/** One call by the user, through all its hops and retries: its clock, and the one way in which it is cut short. */
export class Call {
  readonly settings: Settings;
  readonly agent: AgentState;
  readonly delivery: Delivery;
  readonly trace: Tracer | undefined;
  /** Why the call was cut short, once it has been. */
  error: LegworkError | undefined;
  /** Whether the user has had part of the body, which rules out a retry. */
  delivered = false;
  /** The pause before the next try, while the call has one left. */
  retryPause: number | undefined;
  readonly #url: URL;
  readonly #timeout: number;
  readonly #deadline: number;
  readonly #stopListening: () => void;
  readonly #leaveAgent: () => void;
  #exchange: Exchange | undefined;
  #rejectWait: ((error: LegworkError) => void) | undefined;
  #connecting = false;
  #silenceEnds = Infinity;
  #timer: NodeJS.Timeout | undefined;
  #timerDue = Infinity;

  constructor({ agent, settings }: CallContext, url: URL, delivery: Delivery) {
    this.settings = settings;
    this.agent = agent;
    this.delivery = delivery;
    this.trace = tracerFor(settings.trace);
    this.#url = url;
    // A default never cuts short a wait that the user allowed.
    const allowed = (settings.connectTimeout ?? 0) + (settings.idleTimeout ?? 0);
    const usual = Math.max(delivery.streamed ? TIMEOUT_STREAMED : TIMEOUT_IN_MEMORY, 2 * allowed);
    this.#timeout = timeoutOption('timeout', settings.timeout ?? usual, usual);
    this.#deadline = performance.now() + this.#timeout;
    this.#stopListening = onAnyAbort(settings.signals, (signal) =>
      this.stop(abortError(signal, `fetching ${maskedUrl(url)}`)),
    );
    this.#leaveAgent = agent.underWay.add(this);
  }

  timeLeft(): number {
    return this.#deadline - performance.now();
  }

  /** Puts an exchange under the call's clock. Throws if the call is already over. */
  begin(exchange: Exchange): void {
    if (this.error) throw this.error;
    this.#exchange = exchange;
  }

  /** Starts the connect timeout. */
  awaitConnection(): void {
    this.#connecting = true;
    this.#restartSilence();
  }

  /** Starts the idle timeout afresh: bytes have moved, or are awaited again. */
  awaitTraffic(): void {
    this.#connecting = false;
    this.#restartSilence();
  }

  /** Stops the idle timeout while the server is not the one being waited for. */
  awaitNothing(): void {
    this.#silenceEnds = Infinity;
  }

  /** Waits for the user's own code, but not beyond the end of the call. */
  unlessStopped<T>(work: T): Promise<Awaited<T>> {
    this.#wakeBy(this.#deadline, performance.now());
    return new Promise((resolve, reject) => {
      Promise.resolve(work).then(resolve, reject);
      if (this.error) reject(this.error);
      this.#rejectWait = reject;
    });
  }

  /** Drops the current exchange and waits before the next. */
  async pause(milliseconds: number): Promise<void> {
    this.#exchange?.body.cancel();
    let timer: NodeJS.Timeout | undefined;
    const time = new Promise((resolve) => {
      timer = setTimeout(resolve, milliseconds);
    });
    await this.unlessStopped(time).finally(() => clearTimeout(timer));
  }

  /** Cuts the call short. */
  stop(error: LegworkError): void {
    this.error ??= error;
    this.#exchange?.fail(this.error);
    this.#rejectWait?.(this.error);
  }

  /** Frees whatever the call still holds. */
  end(): void {
    this.#exchange?.body.cancel();
    clearTimeout(this.#timer);
    this.#timerDue = -Infinity;
    this.#stopListening();
    this.#leaveAgent();
  }

  #longestSilence(): number {
    const { connectTimeout, idleTimeout, timeout } = this.settings;
    return this.#connecting ? (connectTimeout ?? timeout ?? CONNECT_TIMEOUT) : (idleTimeout ?? timeout ?? IDLE_TIMEOUT);
  }

  #restartSilence(): void {
    const now = performance.now();
    this.#silenceEnds = now + this.#longestSilence();
    this.#wakeBy(Math.min(this.#silenceEnds, this.#deadline), now);
  }

  /** One timer serves all three limits, and is moved only to ring sooner: activity costs no more than a clock reading. */
  #wakeBy(time: number, now: number): void {
    if (time >= this.#timerDue) return;
    clearTimeout(this.#timer);
    this.#timerDue = time;
    this.#timer = setTimeout(Call.#checkLimits, Math.max(1, Math.round(time - now)), this);
  }

  static #checkLimits(call: Call): void {
    const now = performance.now();
    call.#timerDue = Infinity;
    if (now >= call.#deadline) {
      call.stop(call.#timedOut(`did not finish in ${formatSeconds(call.#timeout)}`, 'timeout (--timeout)'));
      return;
    }
    if (now >= call.#silenceEnds) {
      const limit = formatSeconds(call.#longestSilence());
      call.awaitNothing();
      call.#exchange?.fail(
        call.#connecting
          ? call.#timedOut(`was not reached in ${limit}`, 'connectTimeout (--connect-timeout)')
          : call.#timedOut(`was silent for ${limit}`, 'idleTimeout (--idle-timeout)'),
      );
    }
    call.#wakeBy(Math.min(call.#silenceEnds, call.#deadline), now);
  }

  #timedOut(what: string, option: string): LegworkError {
    const received = this.#exchange?.body.received;
    const stage = this.#connecting
      ? 'still connecting'
      : received
        ? `${received} bytes of the body had come`
        : 'no body had come';
    const url = maskedUrl(this.#exchange?.hop.url ?? this.#url);
    return new LegworkError('TIMEOUT', `${url} ${what} (${stage}); try again, or raise ${option}`);
  }
}
