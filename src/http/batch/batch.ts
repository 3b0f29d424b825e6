import { LegworkError, messageOf, withoutPassword } from '../../core/index.js';
import type { Context } from '../call/call.js';
import type { BatchOptions, MirrorOptions } from '../call/options.js';
import type { Settings } from '../call/settings.js';
import type { HttpResponse } from '../message/response.js';
import { parseUrl } from '../message/url.js';
import { paced } from './schedule.js';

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

/** Runs a list of jobs at the pace that the options set. A job's failure becomes its result. */
export async function* runAll<Job extends Address, Outcome>(
  { settings, session }: Context,
  items: Iterable<Job | string | URL> | AsyncIterable<Job | string | URL>,
  options: BatchOptions,
  run: (job: Partial<Job> & Address, settings: Settings) => Promise<Outcome>,
): AsyncGenerator<Result<Outcome>, void> {
  const jobOf = (item: Job | string | URL) =>
    (typeof item === 'object' && item !== null && !(item instanceof URL) ? item : { url: item }) as Partial<Job> &
      Address;
  const settle = async (item: Job | string | URL, index: number, signal: AbortSignal): Promise<Result<Outcome>> => {
    const job = jobOf(item);
    const url = withoutPassword(job.url);
    try {
      return { url, index, ...(await run(job, { ...settings, signals: [signal] })) } as Result<Outcome>;
    } catch (cause) {
      const error = cause instanceof LegworkError ? cause : new LegworkError('BAD_INPUT', messageOf(cause), { cause });
      return { url, index, error };
    }
  };

  const whole = new AbortController();
  const leave = session.calls.join({ stop: (reason) => whole.abort(reason) });
  try {
    const hostOf = (item: Job | string | URL) => parseUrl(jobOf(item).url)?.host ?? '';
    yield* paced(items, options, { hostOf, run: settle, signals: [...settings.signals, whole.signal] });
  } finally {
    leave();
  }
}
