import './require-in-bundles.cjs';

export { abortError, onAbort, unlessAborted } from './abort.js';
export { ambient, signalFor, type TraceOption, type Tracer, tracerFor } from './ambient.js';
export { readAuthorities, readPem } from './authorities.js';
export { rememberCaller, withCallerStack } from './caller-stack.js';
export { codeOf, type ErrorCode, isSystemError, LegworkError, messageOf, type Warn, warn } from './errors.js';
export { exitStatus } from './exit-status.js';
export {
  readBytes,
  readError,
  readIfPresent,
  replaceFile,
  statePath,
  syncFolder,
  writeError,
  writeTarget,
} from './files.js';
export {
  AGENT_OPTION_NAMES,
  NESTED_OPTION_NAMES,
  pickHttpOptions,
  REQUEST_OPTION_NAMES,
  warnOfUnknownHttpOptions,
} from './http-option-names.js';
export { type Lock, takeLock } from './lock.js';
export { findNetrc, readNetrc } from './netrc.js';
export { networkError } from './network-error.js';
export { type OptionNames, pickOptions, warnOfUnknownOptions } from './option-names.js';
export { formatBytes, plural, printable, printableLine } from './printable.js';
export { askHidden } from './prompt.js';
export { decodeAs, markedEncoding, savedLines } from './saved-text.js';
export { isSecretField, isSecretPrompt, isSecretSetting, secretKindOf } from './secrets.js';
export { withSourceLines } from './source-lines.js';
export { parseUrl, withoutLogin, withoutPassword } from './url-login.js';
export { clock, countOption, formatSeconds, sleep, timeoutOption } from './waits.js';
export { breakablePieces, graphemes, largest, type Measure, wrap, wrapWords } from './wrap.js';
