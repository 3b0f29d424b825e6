import { countOption, LegworkError, timeoutOption } from '../../core/index.js';
import { type ProxyServer, parseProxy } from '../connections/proxy.js';
import { type TlsSettings, tlsSettings } from '../connections/tls.js';
import { JarWithFile } from '../cookies/jar-with-file.js';
import { type HeaderSet, headerSet, merged } from '../message/headers.js';
import { type Credentials, credentialsOf } from '../message/login.js';
import { requestUrl } from '../message/url.js';
import type { UserAgentOptions } from './options.js';

type Unchanged = 'noProxy' | 'netrc' | 'http2' | 'fetch' | 'onRequest' | 'onResponse' | 'onWarning' | 'trace';

/** Options once they are checked. The timeouts stay absent until a call starts, as their defaults depend on it. */
export interface Settings extends Pick<UserAgentOptions, Unchanged | 'timeout' | 'connectTimeout' | 'idleTimeout'> {
  headers: HeaderSet;
  /** The agent's and the request's: any of them cancels. */
  signals: readonly AbortSignal[];
  maxRedirects: number;
  maxBytes: number;
  retries: number;
  retryDelay: number;
  cookies?: JarWithFile | undefined;
  proxy?: ProxyServer | false | undefined;
  auth?: Credentials | undefined;
  credentialOrigin?: string | undefined;
  tls?: TlsSettings | undefined;
}

export const DEFAULTS: Settings = {
  headers: { 'user-agent': 'Legwork/0.1', accept: '*/*' },
  signals: [],
  maxRedirects: 20,
  maxBytes: 64 * 2 ** 20,
  retries: 0,
  retryDelay: 500,
};

export function checkCallback<T>(name: string, value: T): T {
  if (value === undefined || typeof value === 'function') return value;
  throw new LegworkError('BAD_INPUT', `${name} must be a function`);
}

export function checkPause(name: string, value: number | undefined, fallback: number): number {
  return value === 0 ? 0 : timeoutOption(name, value, fallback);
}

function timeout(name: string, value: number | undefined, inherited: number | undefined): number | undefined {
  return value === undefined ? inherited : timeoutOption(name, value, 0);
}

function cookiesOf(option: UserAgentOptions['cookies'], inherited: JarWithFile | undefined): JarWithFile | undefined {
  if (option === undefined || (inherited && (option === true || option === inherited.file))) return inherited;
  return option === false ? undefined : new JarWithFile(option);
}

/** `base` with `options` laid over it. */
export function settingsWith(base: Settings, options: UserAgentOptions): Settings {
  if (typeof options !== 'object' || options === null) throw new LegworkError('BAD_INPUT', 'Options must be an object');
  const { headers, proxy, auth, credentialOrigin, tls, noProxy, signal } = options;
  if (noProxy != null && typeof noProxy !== 'string') {
    throw new LegworkError('BAD_INPUT', "noProxy must be text, such as 'localhost,.example.com'");
  }
  if (signal && typeof signal.addEventListener !== 'function') {
    throw new LegworkError('BAD_INPUT', 'signal must be an AbortSignal, such as controller.signal');
  }
  return {
    headers: headers ? merged(base.headers, headerSet(headers)) : base.headers,
    timeout: timeout('timeout', options.timeout, base.timeout),
    connectTimeout: timeout('connectTimeout', options.connectTimeout, base.connectTimeout),
    idleTimeout: timeout('idleTimeout', options.idleTimeout, base.idleTimeout),
    maxRedirects: countOption('maxRedirects', options.maxRedirects, base.maxRedirects, 0),
    maxBytes: countOption('maxBytes', options.maxBytes, base.maxBytes, 0),
    retries: countOption('retries', options.retries, base.retries, 0),
    retryDelay: checkPause('retryDelay', options.retryDelay, base.retryDelay),
    cookies: cookiesOf(options.cookies, base.cookies),
    proxy: proxy === undefined ? base.proxy : proxy ? parseProxy(proxy, 'The proxy', 'BAD_INPUT') : false,
    noProxy: noProxy ?? base.noProxy,
    auth: auth === undefined ? base.auth : credentialsOf(auth),
    netrc: options.netrc ?? base.netrc,
    credentialOrigin: credentialOrigin ? requestUrl(credentialOrigin).origin : base.credentialOrigin,
    tls: tls ? tlsSettings(base.tls, tls) : base.tls,
    http2: options.http2 ?? base.http2,
    fetch: checkCallback('fetch', options.fetch) ?? base.fetch,
    onRequest: checkCallback('onRequest', options.onRequest) ?? base.onRequest,
    onResponse: checkCallback('onResponse', options.onResponse) ?? base.onResponse,
    onWarning: checkCallback('onWarning', options.onWarning) ?? base.onWarning,
    trace: options.trace ?? base.trace,
    signals: signal ? [...base.signals, signal] : base.signals,
  };
}
