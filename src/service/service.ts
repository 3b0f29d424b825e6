import { ambient, exitStatus, formatSeconds, LegworkError, messageOf, onAbort } from '../core/index.js';
import { InterruptibleWait } from './interruptible-wait.js';
import { notifyManager } from './notify.js';
import { duration, type ServiceContext, type ServiceOptions, type ServiceState, settingsOf } from './options.js';
import { exitWhenIdle, obeySignals } from './signals.js';

/**
 * A job that runs until it is stopped, as `runService` returns it.
 * @example service.pause(); service.continue(); await service.stop()
 */
export class Service implements AsyncDisposable {
  readonly #settings: ReturnType<typeof settingsOf>;
  readonly #ownsProcess: boolean;
  readonly #stopping = new AbortController();
  readonly #waitForNextRun = new InterruptibleWait();
  readonly #waitForDeadline = new InterruptibleWait();
  readonly #ended: Promise<void>;
  #done: Promise<void> | undefined;
  #state: ServiceState = 'starting';
  #failure: { error: unknown } | undefined;
  #started = false;
  #wantsPause = false;
  #wantsReload = false;
  #failedRuns = 0;
  #nextRun = 0;
  #leastWait = 0;
  #deadline = 0;
  #neededUntil = 0;

  constructor(options: ServiceOptions) {
    this.#settings = settingsOf(options);
    this.#ownsProcess = options.processSignals ?? !ambient.open;
    this.#ended = this.#runUntilStopped();
  }

  /** `starting`, `running`, `paused`, `stopping` or `stopped`. */
  get state(): ServiceState {
    return this.#state;
  }

  /** Resolves once the service has stopped, and rejects if it failed. A failure that nobody awaits is logged. */
  get done(): Promise<void> {
    this.#done ??= this.#ended.then(() => this.#failure && Promise.reject(this.#failure.error));
    return this.#done;
  }

  /** Lets the run in progress finish, and starts no other until `continue`. */
  pause(): void {
    this.#wantsPause = true;
    this.#waitForNextRun.interrupt();
  }

  /** Ends a pause. A run that fell due meanwhile starts at once. */
  continue(): void {
    this.#wantsPause = false;
    this.#waitForNextRun.interrupt();
  }

  /** Calls `onReload`, as soon as no run is in progress. */
  reload(): void {
    this.#wantsReload = true;
    this.#waitForNextRun.interrupt();
  }

  /** Aborts the run's signal, and resolves once the service has stopped. `done` tells whether it stopped well. */
  stop(): Promise<void> {
    if (!this.#stopping.signal.aborted && this.#state !== 'stopping') {
      this.#setState('stopping');
      this.#extendDeadline(Math.max(this.#settings.stopTimeout, this.#neededUntil - performance.now()));
      this.#stopping.abort();
      this.#waitForNextRun.interrupt();
    }
    return this.#ended;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Service { ${this.#state}, every ${formatSeconds(this.#settings.every)} }`;
  }

  async #runUntilStopped(): Promise<void> {
    const { signal, onStop } = this.#settings;
    const { open } = ambient;
    const releaseSignals = this.#ownsProcess ? obeySignals(this) : undefined;
    open?.add(this);
    // No hook is called before the caller holds the service.
    await undefined;
    if (this.#state === 'starting') this.#setState('starting');
    const stopListening = onAbort(signal, () => void this.stop());

    await this.#withinGrace('The run', this.#startAndRepeat());
    if (this.#started && onStop) {
      const cleanUp = new AbortController();
      this.#extendDeadline(this.#settings.stopTimeout);
      await this.#withinGrace('onStop', (async () => onStop(this.#context(cleanUp.signal)))());
      cleanUp.abort();
    }

    releaseSignals?.();
    stopListening();
    open?.delete(this);
    this.#setState('stopped');
    if (this.#failure && !this.#done) {
      this.#settings.log(`The service failed: ${messageOf(this.#failure.error)}`, this.#failure.error);
      if (this.#ownsProcess) process.exitCode = exitStatus(this.#failure.error, 1);
    }
  }

  async #startAndRepeat(): Promise<void> {
    const { signal } = this.#stopping;
    if (signal.aborted) return;
    try {
      await this.#settings.onStart?.(this.#context());
    } catch (error) {
      if (this.#isCancellation(error)) return;
      throw error;
    }
    this.#started = true;
    if (!signal.aborted) this.#setState('running');
    while (!signal.aborted) {
      if (this.#wantsPause !== (this.#state === 'paused')) {
        const pausing = this.#wantsPause;
        this.#setState(pausing ? 'paused' : 'running');
        await this.#callHook(pausing ? 'onPause' : 'onContinue');
      } else if (this.#wantsReload) {
        this.#wantsReload = false;
        await this.#callHook('onReload');
      } else if (this.#wantsPause) await this.#waitForNextRun.until(Infinity);
      else if (performance.now() < this.#nextRun) await this.#waitForNextRun.until(this.#nextRun);
      else await this.#runOnce();
    }
  }

  async #runOnce(): Promise<void> {
    const { run, every, retryDelay, maxRetryDelay, log } = this.#settings;
    const began = performance.now();
    this.#leastWait = 0;
    try {
      await run(this.#context());
      this.#failedRuns = 0;
      // At least a moment, or a job that overruns without awaiting would keep signals from being heard.
      this.#nextRun = Math.max(began + every, performance.now() + Math.max(this.#leastWait, 1));
    } catch (error) {
      if (this.#isCancellation(error) || (this.#failure && error === this.#failure.error)) return;
      const wait = Math.max(Math.min(retryDelay * 2 ** this.#failedRuns++, maxRetryDelay), this.#leastWait, 1);
      const next = this.#stopping.signal.aborted ? '' : `; trying again in ${formatSeconds(wait)}`;
      log(`The run failed: ${messageOf(error)}${next}`, error);
      this.#nextRun = performance.now() + wait;
    }
  }

  async #callHook(name: 'onPause' | 'onContinue' | 'onReload'): Promise<void> {
    try {
      await this.#settings[name]?.(this.#context());
    } catch (error) {
      if (!this.#isCancellation(error)) this.#settings.log(`${name} failed: ${messageOf(error)}`, error);
    }
  }

  /** Waits for `work` without limit until a stop, and from then until the deadline. */
  async #withinGrace(what: string, work: Promise<unknown>): Promise<void> {
    let finished = false;
    work
      .catch((error: unknown) => this.#fail(error))
      .then(() => {
        finished = true;
        this.#waitForDeadline.interrupt();
      });
    const deadline = () => this.#deadline || Infinity;
    while (!finished && performance.now() < deadline()) await this.#waitForDeadline.until(deadline());
    if (finished) return;
    const advice = 'pass its signal to every wait, or raise stopTimeout';
    const error = new LegworkError('TIMEOUT', `${what} did not end within the grace period of the stop; ${advice}`);
    this.#fail(error);
    if (this.#ownsProcess) exitWhenIdle(exitStatus(error));
  }

  #extendDeadline(milliseconds: number): void {
    this.#deadline = Math.max(this.#deadline, performance.now() + milliseconds);
    this.#waitForDeadline.interrupt();
    // With a margin, so that our own report of an overrun comes before systemd's SIGKILL.
    const microseconds = Math.min(Math.ceil((milliseconds + 5000) * 1000), Number.MAX_SAFE_INTEGER);
    if (this.#ownsProcess) notifyManager(`EXTEND_TIMEOUT_USEC=${microseconds}`);
  }

  #fail(error: unknown): void {
    if (this.#failure) this.#settings.log(messageOf(error), error);
    else this.#failure = { error };
    this.stop();
  }

  #isCancellation(error: unknown): boolean {
    const { code, name } = Object(error) as { code?: unknown; name?: unknown };
    return this.#stopping.signal.aborted && (code === 'ABORTED' || name === 'AbortError');
  }

  #setState(state: ServiceState): void {
    this.#state = state;
    if (this.#ownsProcess && state !== 'stopped') notifyManager(`STATUS=${state}`);
    try {
      this.#settings.onState?.(state);
    } catch (error) {
      this.#settings.log(`onState failed: ${messageOf(error)}`, error);
    }
  }

  #context(signal = this.#stopping.signal): ServiceContext {
    const service = this;
    return {
      signal,
      get state() {
        return service.state;
      },
      waitAtLeast: (milliseconds) => {
        this.#leastWait = Math.max(this.#leastWait, duration('waitAtLeast', milliseconds));
      },
      extendStop: (milliseconds) => {
        this.#neededUntil = performance.now() + duration('extendStop', milliseconds);
        if (this.#state === 'stopping') this.#extendDeadline(milliseconds);
      },
      stop: (error) => void (error === undefined ? this.stop() : this.#fail(error)),
    };
  }
}

/**
 * Runs a job again and again until stopped. SIGTERM and SIGINT stop it, SIGTSTP pauses, SIGCONT continues, and
 * SIGHUP reloads. Runs never overlap; a failed one is logged and retried with backoff.
 * @example const service = runService({ every: 60_000, run: ({ signal }) => mirror(url, 'copy.html', { signal }) })
 */
export function runService(options: ServiceOptions): Service {
  return new Service(options);
}
