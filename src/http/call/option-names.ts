import {
  AGENT_OPTION_NAMES,
  type NESTED_OPTION_NAMES,
  type OptionNames,
  REQUEST_OPTION_NAMES,
  type Warn,
  warnOfUnknownHttpOptions,
  warnOfUnknownOptions,
} from '../../core/index.js';
import type { HttpTlsOptions } from '../connections/tls.js';
import type { BatchOptions, HttpRequest, HttpRequestOptions, MirrorOptions, UserAgentOptions } from './options.js';

/** The compiler refuses one of core's lists if it lacks a name of `Options`, or has one too many. */
type Checked<Options, List extends OptionNames<Options> & Record<Exclude<keyof List, keyof Options>, never>> = List;
type CoreLists = {
  agent: Checked<UserAgentOptions, typeof AGENT_OPTION_NAMES>;
  get: Checked<HttpRequestOptions, typeof REQUEST_OPTION_NAMES>;
  tls: Checked<HttpTlsOptions, typeof NESTED_OPTION_NAMES.tls>;
};

const AGENT: CoreLists['agent'] = AGENT_OPTION_NAMES;
const GET: CoreLists['get'] = REQUEST_OPTION_NAMES;
const REQUEST: OptionNames<HttpRequest> = { ...GET, url: true, method: true };
const MIRROR: OptionNames<MirrorOptions> = { ...AGENT, query: true, onProgress: true };
const BATCH: OptionNames<BatchOptions> = { ...AGENT, concurrency: true, perHost: true, delay: true };

/** The options that each kind of call knows. */
export const OPTIONS_OF = {
  agent: AGENT,
  get: GET,
  request: REQUEST,
  fetchAll: { ...GET, ...BATCH },
  mirror: MIRROR,
  mirrorAll: BATCH,
  mirrorJob: { ...MIRROR, url: true, file: true },
} as const;

export type KnownNames = Readonly<Record<string, true>>;

const UPLOAD: KnownNames = { file: true, data: true, filename: true, type: true };

/** The `{ file }` and `{ data }` values of a multipart form. A generator is passed over: it can be read only once. */
function uploadsIn(fields: object): unknown[] {
  const values = fields instanceof Map ? [...fields.values()] : Object.values(fields);
  return values.flat(2).filter((value) => value?.constructor === Object);
}

/** Warns of each option that `call` does not know, in the objects inside its options too. */
export function warnOfUnknownNames(call: string, options: unknown, known: KnownNames, fallback?: Warn): void {
  warnOfUnknownHttpOptions(call, options, known, fallback);
  const { multipart, onWarning } = (options ?? {}) as HttpRequestOptions;
  if (!multipart || !known.multipart) return;
  for (const upload of uploadsIn(multipart)) {
    warnOfUnknownOptions(`${call}'s upload`, upload, UPLOAD, typeof onWarning === 'function' ? onWarning : fallback);
  }
}
