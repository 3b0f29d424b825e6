// The names of the agent's options. They stand here, and not beside their types, because the folders that hand options
// on to an agent need them too, and whatever src/http exports is public. src/http holds them to its types.
import { type Warn, warn } from './errors.js';
import { warnOfUnknownOptions } from './option-names.js';

type Names = Readonly<Record<string, true>>;

/** The names in `UserAgentOptions`. */
export const AGENT_OPTION_NAMES = {
  headers: true,
  timeout: true,
  connectTimeout: true,
  idleTimeout: true,
  maxRedirects: true,
  maxBytes: true,
  retries: true,
  retryDelay: true,
  cookies: true,
  proxy: true,
  noProxy: true,
  auth: true,
  netrc: true,
  credentialOrigin: true,
  tls: true,
  http2: true,
  fetch: true,
  onRequest: true,
  onResponse: true,
  onWarning: true,
  trace: true,
  signal: true,
} as const;

/** The names in `HttpRequestOptions`. */
export const REQUEST_OPTION_NAMES = {
  ...AGENT_OPTION_NAMES,
  query: true,
  form: true,
  json: true,
  multipart: true,
  encodeText: true,
  body: true,
  saveTo: true,
  onChunk: true,
  blockSize: true,
  onProgress: true,
  encoding: true,
} as const;

/** The names in the options that are objects themselves. */
export const NESTED_OPTION_NAMES = {
  tls: {
    ca: true,
    cert: true,
    key: true,
    pfx: true,
    passphrase: true,
    rejectUnauthorized: true,
    servername: true,
    minVersion: true,
    ciphers: true,
  },
  auth: { username: true, password: true, digest: true, token: true },
} as const;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** As `warnOfUnknownOptions`, for a call that takes an agent's options: it looks into `tls` and `auth` too. */
export function warnOfUnknownHttpOptions(call: string, options: unknown, known: Names, fallback: Warn = warn): void {
  if (!isObject(options)) return;
  const onWarning = typeof options.onWarning === 'function' ? (options.onWarning as Warn) : fallback;
  warnOfUnknownOptions(call, options, known, onWarning);
  if (options.tls) warnOfUnknownOptions(`${call}'s tls`, options.tls, NESTED_OPTION_NAMES.tls, onWarning);
  if (options.auth) warnOfUnknownOptions(`${call}'s auth`, options.auth, NESTED_OPTION_NAMES.auth, onWarning);
}

function picked(options: Record<string, unknown>, known: Names): Record<string, unknown> {
  const given = Object.keys(known).filter((name) => options[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, options[name]]));
}

/** As `pickOptions`, for handing options on to an agent: unknown names in `tls` and `auth` are left out too. */
export function pickHttpOptions<Options extends object>(options: Options, known: Names): Options {
  const kept = picked(options as Record<string, unknown>, known);
  if (isObject(kept.tls)) kept.tls = picked(kept.tls, NESTED_OPTION_NAMES.tls);
  if (isObject(kept.auth)) kept.auth = picked(kept.auth, NESTED_OPTION_NAMES.auth);
  return kept as Options;
}
