import { formatSeconds, LegworkError } from '../../core/index.js';
import type { Call, Hop, Reply, Send } from '../call/call.js';
import { dateHeader, type HttpHeaders } from '../message/headers.js';

const IDEMPOTENT = new Set(['GET', 'HEAD', 'PUT', 'DELETE', 'OPTIONS', 'TRACE']);
const PASSING_STATUSES = new Set([408, 429, 500, 502, 503, 504]);
const PASSING_FAILURES = new Set(['CONNECT', 'CLOSED', 'DNS', 'TIMEOUT', 'TRUNCATED']);
const LONGEST_BACKOFF = 30_000;
const LONGEST_RETRY_AFTER = 300_000;

/** Whether sending a request twice is both harmless and possible. */
export function isRepeatable({ method, payload }: Hop): boolean {
  return IDEMPOTENT.has(method) && payload?.replayable !== false;
}

/** Unwinds an attempt whose reply says to come back later. */
class Busy {
  constructor(
    readonly reason: string,
    readonly pause: number,
  ) {}
}

function retryAfter(headers: HttpHeaders): number | undefined {
  const value = headers.get('retry-after') ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  const date = dateHeader(headers, 'retry-after');
  // Counted on the server's clock, which may be far from ours.
  return date && Math.max(0, date.getTime() - (dateHeader(headers, 'date')?.getTime() ?? Date.now()));
}

/** One try at a whole call: it sends with the function that it is given, and reads the body. */
export type Attempt<T> = (send: (hop: Hop) => Promise<Reply>) => Promise<T>;

/** Tries again after a passing failure, unless the pause would outlast the call: then the last outcome stands. */
export async function retrying<T>(call: Call, send: Send, attempt: Attempt<T>): Promise<T> {
  const { retries, retryDelay } = call.settings;
  for (let tried = 0; tried < retries; tried++) {
    // The random part keeps jobs that failed together from returning together.
    const backoff = Math.min(retryDelay * 2 ** tried, Math.max(retryDelay, LONGEST_BACKOFF)) * (1 + Math.random() / 4);
    try {
      return await attempt(async (next) => {
        const reply = await send(next, call);
        if (!PASSING_STATUSES.has(reply.status)) return reply;
        const asked = retryAfter(reply.headers);
        if ((asked ?? backoff) >= call.timeLeft() || (asked ?? 0) > LONGEST_RETRY_AFTER) return reply;
        throw new Busy(`${reply.status} ${reply.message}`, asked ?? backoff);
      });
    } catch (error) {
      const passing = error instanceof LegworkError && PASSING_FAILURES.has(error.code);
      const mayRetry = passing && !call.error && !call.delivered && backoff < call.timeLeft();
      const busy = mayRetry ? new Busy(error.message, backoff) : error;
      if (!(busy instanceof Busy)) throw error;
      call.trace?.(`* ${busy.reason}; retry ${tried + 1} of ${retries} in ${formatSeconds(busy.pause)}`);
      await call.pause(busy.pause);
    }
  }
  return attempt((next) => send(next, call));
}
