import { abortError, formatSeconds, LegworkError, type Tracer, timeoutOption, tracerFor } from '../../core/index.js';
import type { Pool } from '../connections/pool.js';
import type { HeaderSet } from '../message/headers.js';
import type { Inbox } from '../message/incoming-body.js';
import { maskedUrl } from '../message/masking.js';
import type { Payload } from '../message/payload.js';
import type { HttpRedirect } from '../message/response.js';
import type { Credentials, DigestState } from '../policies/auth.js';
import type { Roster } from '../roster.js';
import type { ResponseHead } from './options.js';
import type { Settings } from './settings.js';
import { onAbort } from './signals.js';

/** One request on the wire. Its URL holds no login. */
export interface Hop {
  readonly method: string;
  readonly url: URL;
  readonly headers: HeaderSet;
  readonly payload: Payload | undefined;
  readonly credentials: Credentials | undefined;
}

/** The answer to a hop, with its body still arriving. */
export interface Reply extends ResponseHead {
  readonly body: Inbox;
  /** Whether the transport has undone the Content-Encoding itself. */
  readonly decoded: boolean;
  redirects: readonly HttpRedirect[];
}

export type Send = (hop: Hop, call: Call) => Promise<Reply>;

/** One policy, wrapped around those that are nearer the wire. */
export type Step = (next: Send) => Send;

/** What the calls of one agent share. */
export interface Session {
  readonly pool: Pool;
  /** What is under way, for `close` to cancel. */
  readonly calls: Roster<Pick<Call, 'stop'>>;
  readonly digests: Map<string, DigestState>;
}

export interface Context {
  readonly settings: Settings;
  readonly session: Session;
}

/** What a transport is doing for a call. Failing it frees its socket; once it is over, that does nothing. */
export interface Exchange {
  readonly hop: Hop;
  readonly body: Inbox;
  fail(error: unknown): void;
}

const CONNECT_TIMEOUT = 30_000;
const IDLE_TIMEOUT = 60_000;
const TIMEOUT_IN_MEMORY = 300_000;
const TIMEOUT_STREAMED = 86_400_000;

/** One call by the user, through all its hops and retries: its clock, and the one way in which it is cut short. */
export class Call {
  readonly settings: Settings;
  readonly session: Session;
  readonly trace: Tracer | undefined;
  /** Why the call was cut short, once it has been. */
  error: LegworkError | undefined;
  /** Whether the user has had part of the body, which rules out a retry. */
  delivered = false;
  readonly #url: URL;
  readonly #timeout: number;
  readonly #deadline: number;
  readonly #stopListening: () => void;
  readonly #leaveSession: () => void;
  #exchange: Exchange | undefined;
  #rejectGuarded: ((error: LegworkError) => void) | undefined;
  #connecting = false;
  #due = Infinity;
  #timer: NodeJS.Timeout | undefined;
  #timerDue = Infinity;

  constructor(settings: Settings, session: Session, url: URL, streamed: boolean) {
    this.settings = settings;
    this.session = session;
    this.trace = tracerFor(settings.trace);
    this.#url = url;
    // A default never cuts short a wait that the user allowed.
    const allowed = (settings.connectTimeout ?? 0) + (settings.idleTimeout ?? 0);
    const usual = Math.max(streamed ? TIMEOUT_STREAMED : TIMEOUT_IN_MEMORY, 2 * allowed);
    this.#timeout = timeoutOption('timeout', settings.timeout ?? usual, usual);
    this.#deadline = performance.now() + this.#timeout;
    this.#stopListening = onAbort(settings.signals, (signal) =>
      this.stop(abortError(signal, `fetching ${maskedUrl(url)}`)),
    );
    this.#leaveSession = session.calls.join(this);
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
  connecting(): void {
    this.#connecting = true;
    this.#expect(this.#patience());
  }

  /** Starts the idle timeout afresh: bytes have moved, or are awaited again. */
  active(): void {
    this.#connecting = false;
    this.#expect(this.#patience());
  }

  /** Stops the idle timeout while the server is not the one being waited for. */
  rest(): void {
    this.#due = Infinity;
  }

  /** Waits for the user's own code, but not beyond the end of the call. */
  guard<T>(work: T): Promise<Awaited<T>> {
    this.#wakeBy(this.#deadline, performance.now());
    return new Promise((resolve, reject) => {
      Promise.resolve(work).then(resolve, reject);
      if (this.error) reject(this.error);
      this.#rejectGuarded = reject;
    });
  }

  /** Drops the current exchange and waits before the next. */
  async pause(milliseconds: number): Promise<void> {
    this.#exchange?.body.cancel();
    let timer: NodeJS.Timeout | undefined;
    const time = new Promise((resolve) => {
      timer = setTimeout(resolve, milliseconds);
    });
    await this.guard(time).finally(() => clearTimeout(timer));
  }

  /** Cuts the call short. */
  stop(error: LegworkError): void {
    this.error ??= error;
    this.#exchange?.fail(this.error);
    this.#rejectGuarded?.(this.error);
  }

  /** Frees whatever the call still holds. */
  end(): void {
    this.#exchange?.body.cancel();
    clearTimeout(this.#timer);
    this.#timerDue = -Infinity;
    this.#stopListening();
    this.#leaveSession();
  }

  #patience(): number {
    const { connectTimeout, idleTimeout, timeout } = this.settings;
    return this.#connecting ? (connectTimeout ?? timeout ?? CONNECT_TIMEOUT) : (idleTimeout ?? timeout ?? IDLE_TIMEOUT);
  }

  #expect(milliseconds: number): void {
    const now = performance.now();
    this.#due = now + milliseconds;
    this.#wakeBy(Math.min(this.#due, this.#deadline), now);
  }

  /** One timer serves all three limits, and is moved only to ring sooner: activity costs no more than a clock reading. */
  #wakeBy(time: number, now: number): void {
    if (time >= this.#timerDue) return;
    clearTimeout(this.#timer);
    this.#timerDue = time;
    this.#timer = setTimeout(Call.#ring, Math.max(1, Math.round(time - now)), this);
  }

  static #ring(call: Call): void {
    const now = performance.now();
    call.#timerDue = Infinity;
    if (now >= call.#deadline) {
      call.stop(call.#timedOut(`did not finish in ${formatSeconds(call.#timeout)}`, 'timeout (--timeout)'));
      return;
    }
    if (now >= call.#due) {
      const limit = formatSeconds(call.#patience());
      call.rest();
      call.#exchange?.fail(
        call.#connecting
          ? call.#timedOut(`was not reached in ${limit}`, 'connectTimeout (--connect-timeout)')
          : call.#timedOut(`was silent for ${limit}`, 'idleTimeout (--idle-timeout)'),
      );
    }
    call.#wakeBy(Math.min(call.#due, call.#deadline), now);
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
