import { LegworkError, type OptionNames, printableLine, timeoutOption, warnOfUnknownOptions } from '../core/index.js';

/** Where a service is in its life. */
export type ServiceState = 'starting' | 'running' | 'paused' | 'stopping' | 'stopped';

/** What a run or a hook is given. */
export interface ServiceContext {
  /** Aborted when the service is told to stop. Pass it to every wait. `onStop` gets a fresh one. */
  readonly signal: AbortSignal;
  /** The service's state now. */
  readonly state: ServiceState;
  /** Keeps the next run, a retry included, at least this many milliseconds from the end of this one. */
  waitAtLeast(milliseconds: number): void;
  /** Asks for this many milliseconds from now in which to finish, whether a stop has come or is yet to. */
  extendStop(milliseconds: number): void;
  /** Stops the service. With an error, the service has failed, and `done` rejects with it. */
  stop(error?: unknown): void;
}

/** A run or a hook. What it returns is awaited. */
export type ServiceStep = (context: ServiceContext) => unknown;

/** The job of a service and its timing. Runs and hooks take turns: no two overlap. */
export interface ServiceOptions {
  /** The job. It first runs as soon as the service has started. */
  run: ServiceStep;
  /** Milliseconds from the start of one run to the start of the next. Default: a minute. */
  every?: number | undefined;
  /** Before the first run. If it throws, the service fails without running. */
  onStart?: ServiceStep | undefined;
  /** Once, after the last run, provided that `onStart` did not fail. */
  onStop?: ServiceStep | undefined;
  onPause?: ServiceStep | undefined;
  onContinue?: ServiceStep | undefined;
  onReload?: ServiceStep | undefined;
  /** Told of each change of state. */
  onState?: ((state: ServiceState) => void) | undefined;
  /** How long a stop waits for the run in progress, and then for `onStop`. Default: 30 s. */
  stopTimeout?: number | undefined;
  /** The wait after a failed run, doubled for each further failure. Default: 1 s, or `every` if that is shorter. */
  retryDelay?: number | undefined;
  /** The longest wait after a failure. Default: 5 minutes, or `every` if that is longer. */
  maxRetryDelay?: number | undefined;
  /** Stops the service when aborted. */
  signal?: AbortSignal | undefined;
  /** `false` leaves the process's signals and exit status alone. Default: `true`, except at the REPL. */
  processSignals?: boolean | undefined;
  /** Receives a line for each failure, and what was thrown. Default: stderr. */
  log?: ((line: string, error: unknown) => void) | undefined;
}

const OPTION_NAMES: OptionNames<ServiceOptions> = {
  run: true,
  every: true,
  onStart: true,
  onStop: true,
  onPause: true,
  onContinue: true,
  onReload: true,
  onState: true,
  stopTimeout: true,
  retryDelay: true,
  maxRetryDelay: true,
  signal: true,
  processSignals: true,
  log: true,
};

const HOOKS = ['onStart', 'onStop', 'onPause', 'onContinue', 'onReload', 'onState', 'log'] as const;

/** A length of time with no upper bound: a service may run monthly, which is more than one timer can wait. */
export function duration(name: string, value: number): number {
  if (typeof value === 'number' && value >= 0) return value;
  throw new LegworkError('BAD_INPUT', `${name} takes a number of milliseconds, not ${String(value)}`);
}

/** Checks the options and fills in their defaults. */
export function settingsOf(options: ServiceOptions) {
  warnOfUnknownOptions('runService', options, OPTION_NAMES);
  if (typeof options?.run !== 'function') {
    throw new LegworkError('BAD_INPUT', 'runService needs a job: runService({ every: 60_000, run: async () => {} })');
  }
  const wrong = HOOKS.find((name) => options[name] !== undefined && typeof options[name] !== 'function');
  if (wrong) throw new LegworkError('BAD_INPUT', `${wrong} must be a function`);
  // For its check alone: the value that it returns is cut to the longest timer.
  timeoutOption('every', options.every, 0);
  const every = options.every ?? 60_000;
  return {
    ...options,
    every,
    stopTimeout: timeoutOption('stopTimeout', options.stopTimeout, 30_000),
    retryDelay: timeoutOption('retryDelay', options.retryDelay, Math.min(every, 1000)),
    maxRetryDelay: timeoutOption('maxRetryDelay', options.maxRetryDelay, Math.max(every, 300_000)),
    log: options.log ?? ((line: string) => void process.stderr.write(`${printableLine(line)}\n`)),
  };
}
