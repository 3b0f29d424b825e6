import { formatSeconds, LegworkError } from '../../core/index.js';
import type { Call, Policy, Send } from '../call/call.js';
import { dateHeader, type HttpHeaders } from '../message/headers.js';
import { type Hop, isRepeatable, type Reply } from '../message/hop.js';

const PASSING_STATUSES = new Set([408, 429, 500, 502, 503, 504]);
const PASSING_FAILURES = new Set(['CONNECT', 'CLOSED', 'DNS', 'TIMEOUT', 'TRUNCATED']);
const LONGEST_BACKOFF = 30_000;
const LONGEST_RETRY_AFTER = 300_000;

/** Why a try is given up, and how long to wait before the next. */
class FailedTry {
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

/** Undefined for a failure that will not pass, or where the pause would outlast the call. */
function failedTryOf(error: unknown, call: Call, backoff: number): FailedTry | undefined {
  if (error instanceof FailedTry) return error;
  if (!(error instanceof LegworkError) || !PASSING_FAILURES.has(error.code)) return undefined;
  return !call.error && !call.delivered && backoff < call.timeLeft()
    ? new FailedTry(error.message, backoff)
    : undefined;
}

async function sendWithRetries(next: Send, hop: Hop, call: Call): Promise<Reply> {
  const { retries, retryDelay } = call.settings;
  for (let tried = 0; tried < retries; tried++) {
    // The random part keeps jobs that failed together from returning together.
    const backoff = Math.min(retryDelay * 2 ** tried, Math.max(retryDelay, LONGEST_BACKOFF)) * (1 + Math.random() / 4);
    call.retryPause = backoff;
    try {
      return await next(hop, call);
    } catch (error) {
      const failed = failedTryOf(error, call, backoff);
      if (!failed) throw error;
      call.trace?.(`* ${failed.reason}; retry ${tried + 1} of ${retries} in ${formatSeconds(failed.pause)}`);
      await call.pause(failed.pause);
    }
  }
  call.retryPause = undefined;
  return next(hop, call);
}

/** Tries again after a passing failure. When no try or no time is left, the last outcome stands. */
export const withRetries: Policy = (next) => (hop, call) =>
  call.settings.retries > 0 && isRepeatable(hop) ? sendWithRetries(next, hop, call) : next(hop, call);

/** Hands a status that says to come back later to `withRetries`, before its body is read. */
export const withBusyStatus: Policy = (next) => (hop, call) => {
  const backoff = call.retryPause;
  if (backoff === undefined) return next(hop, call);
  return next(hop, call).then((reply) => {
    if (!PASSING_STATUSES.has(reply.status)) return reply;
    const asked = retryAfter(reply.headers);
    if ((asked ?? backoff) >= call.timeLeft() || (asked ?? 0) > LONGEST_RETRY_AFTER) return reply;
    throw new FailedTry(`${reply.status} ${reply.message}`, asked ?? backoff);
  });
};
