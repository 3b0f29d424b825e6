import {
  AGENT_OPTION_NAMES,
  type NESTED_OPTION_NAMES,
  type OptionNames,
  REQUEST_OPTION_NAMES,
} from '../../core/index.js';
import type {
  BatchOptions,
  HttpRequest,
  HttpRequestOptions,
  HttpTlsOptions,
  MirrorOptions,
  UserAgentOptions,
} from './options.js';

/** The compiler refuses one of core's lists if it lacks a name of `Options`, or has one too many. */
type Checked<Options, List extends OptionNames<Options> & Record<Exclude<keyof List, keyof Options>, never>> = List;

const agent: Checked<UserAgentOptions, typeof AGENT_OPTION_NAMES> = AGENT_OPTION_NAMES;
const get: Checked<HttpRequestOptions, typeof REQUEST_OPTION_NAMES> = REQUEST_OPTION_NAMES;
const request: OptionNames<HttpRequest> = { ...get, url: true, method: true };
const mirror: OptionNames<MirrorOptions> = { ...agent, query: true, onProgress: true };
const batch: OptionNames<BatchOptions> = { ...agent, concurrency: true, perHost: true, delay: true };

export type TlsOptionName = keyof Checked<HttpTlsOptions, typeof NESTED_OPTION_NAMES.tls>;

/** The options that each kind of call knows. */
export const OPTIONS_OF = { agent, get, request, mirror, batch };
