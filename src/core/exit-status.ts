import { type ErrorCode, LegworkError } from './errors.js';

// From sysexits.h, but for 130, which shells give a command that Ctrl-C ended.
const STATUS: Record<ErrorCode, number> = {
  BAD_INPUT: 65,
  LIMIT: 65,
  DATABASE: 65,
  CONNECT: 69,
  DNS: 69,
  TLS: 69,
  CLOSED: 69,
  HTTP_STATUS: 69,
  FILE: 74,
  TIMEOUT: 75,
  TEMPORARY: 75,
  PROTOCOL: 76,
  REFUSED: 76,
  TRUNCATED: 76,
  TOO_MANY_REDIRECTS: 76,
  AUTH: 77,
  CONFIG: 78,
  ABORTED: 130,
};

/** The exit status of a command or script that ends with this error. Any other error than ours gives `otherwise`. */
export function exitStatus(error: unknown, otherwise = 70): number {
  return error instanceof LegworkError ? STATUS[error.code] : otherwise;
}
