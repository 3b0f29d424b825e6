import { LegworkError, messageOf, parseUrl, rememberCaller, withoutPassword } from '../../core/index.js';
import type { CallContext } from '../call/context.js';
import type { BatchOptions, MirrorOptions } from '../call/options.js';
import type { HttpResponse } from '../message/response.js';
import { runPaced } from './schedule.js';

/** `url` is as it was given, less its password, and `index` is its place in the list. */
type Result<Outcome> = { url: string; index: number } & (
  | (Outcome & { error?: undefined })
  | ({ [Name in keyof Outcome]?: undefined } & { error: LegworkError })
);

/** One outcome of `fetchAll`: the `url`, its `index` in the list, and a `response` of any status or an `error`. */
export type FetchResult = Result<{ response: HttpResponse }>;

/** One file for `mirrorAll`. */
export type MirrorJob = MirrorOptions & { url: string | URL; file: string };

/** One outcome of `mirrorAll`: the `url`, its `index` in the list, and a `status` of 200 or 304 or an `error`. */
export type MirrorResult = Result<{ status: number }>;

type Address = { url: string | URL };

/** A bare URL in a list is a job with no options. */
function jobOf<Job extends Address>(item: Job | string | URL): Partial<Job> & Address {
  const isJob = typeof item === 'object' && item !== null && !(item instanceof URL);
  return (isJob ? item : { url: item }) as Partial<Job> & Address;
}

/** Runs a list of jobs at the pace that the options set. A job's failure becomes its result. */
export function runAll<Job extends Address, Outcome>(
  { agent, settings }: CallContext,
  items: Iterable<Job | string | URL> | AsyncIterable<Job | string | URL>,
  options: BatchOptions,
  run: (job: Partial<Job> & Address, context: CallContext) => Promise<Outcome>,
): AsyncGenerator<Result<Outcome>, void> {
  const addCallerStack = rememberCaller();
  const hostOf = (item: Job | string | URL) => parseUrl(jobOf(item).url)?.host ?? '';

  async function settle(item: Job | string | URL, index: number, signal: AbortSignal): Promise<Result<Outcome>> {
    const job = jobOf(item);
    const url = withoutPassword(job.url);
    try {
      const outcome = await run(job, { agent, settings: { ...settings, signals: [signal] } });
      return { url, index, ...outcome } as Result<Outcome>;
    } catch (cause) {
      const error = cause instanceof LegworkError ? cause : new LegworkError('BAD_INPUT', messageOf(cause), { cause });
      addCallerStack(error);
      return { url, index, error };
    }
  }

  async function* results(): AsyncGenerator<Result<Outcome>, void> {
    const controller = new AbortController();
    const leaveAgent = agent.underWay.add({ stop: (reason) => controller.abort(reason) });
    try {
      yield* runPaced(items, options, { hostOf, run: settle, signals: [...settings.signals, controller.signal] });
    } catch (error) {
      addCallerStack(error);
      throw error;
    } finally {
      leaveAgent();
    }
  }
  return results();
}
