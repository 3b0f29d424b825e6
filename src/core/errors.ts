import { printableLine } from './printable.js';
import { mapStackOnReading } from './source-lines.js';

/** The stable reason for a failure. docs/errors.md says what each means and which exit status it gives. */
export type ErrorCode =
  | 'ABORTED'
  | 'AUTH'
  | 'BAD_INPUT'
  | 'CLOSED'
  | 'CONFIG'
  | 'CONNECT'
  | 'DATABASE'
  | 'DNS'
  | 'FILE'
  | 'HTTP_STATUS'
  | 'LIMIT'
  | 'PROTOCOL'
  | 'REFUSED'
  | 'TEMPORARY'
  | 'TIMEOUT'
  | 'TLS'
  | 'TOO_MANY_REDIRECTS'
  | 'TRUNCATED';

/**
 * Every failure in Legwork: a stable `code`, a one-line message that is safe to print, and the `cause`.
 * @example try { await get(url); } catch (error) { if (error.code !== 'TIMEOUT') throw error; }
 */
export class LegworkError extends Error {
  override readonly name: string = 'LegworkError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(printableLine(message), options);
    this.code = code;
    mapStackOnReading(this);
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of anything that was thrown, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Whether a system call failed, as against a caller's own code that ran in between. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

/** Where a call sends what the user should know but that does not stop it. */
export type Warn = (message: string) => void;

/** The default `onWarning`: one line on stderr. */
export const warn: Warn = (message) => {
  process.stderr.write(`warning: ${printableLine(message)}\n`);
};
