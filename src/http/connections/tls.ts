import { isIP, type OnReadOpts, type Socket } from 'node:net';
import type * as Tls from 'node:tls';
import { LegworkError, messageOf, readAuthorities, readPem } from '../../core/index.js';
import { addressOf, hostOf } from '../message/url.js';

/** TLS settings as `node:tls` names them. `ca`, `cert` and `key` take PEM text or the path of a file. */
export type HttpTlsOptions = Pick<
  Tls.ConnectionOptions,
  'ca' | 'cert' | 'key' | 'pfx' | 'passphrase' | 'rejectUnauthorized' | 'servername' | 'minVersion' | 'ciphers'
>;

export interface TlsSettings {
  options: HttpTlsOptions;
  /** Equal for equal options. A connection is used again only under the settings that it was checked with. */
  key: string;
  context?: Tls.SecureContext;
}

export function tlsSettings(base: TlsSettings | undefined, given: HttpTlsOptions): TlsSettings {
  if (typeof given !== 'object') throw new LegworkError('BAD_INPUT', 'tls must be an object, such as { ca }');
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  const options: HttpTlsOptions = { ...base?.options, ...Object.fromEntries(defined) };
  return { options, key: JSON.stringify(options) };
}

const pem = <T>(value: T) => (typeof value === 'string' ? readPem(value) : value);

function contextOf({ ca, cert, key, pfx, passphrase, minVersion, ciphers }: HttpTlsOptions): Tls.SecureContext {
  const authorities = readAuthorities(ca);
  // As with curl, one file may hold both the certificate and its key.
  const identity = { cert: pem(cert), key: pem(key ?? cert), pfx, passphrase };
  try {
    return process
      .getBuiltinModule('node:tls')
      .createSecureContext({ ca: authorities, ...identity, minVersion, ciphers });
  } catch (cause) {
    const message = `Cannot use the TLS settings (${messageOf(cause)}); check the certificate, key and passphrase`;
    throw new LegworkError('BAD_INPUT', message, { cause });
  }
}

/** Starts TLS with `url`'s host: over `socket`, or on a connection of its own. */
export function connectTls(
  url: URL,
  settings: TlsSettings | undefined,
  how: { http2?: boolean | undefined; socket?: Socket; onread?: OnReadOpts | undefined; toProxy?: boolean },
): Tls.TLSSocket {
  if (settings) settings.context ??= contextOf(settings.options);
  const host = hostOf(url);
  const name = how.toProxy ? undefined : settings?.options.servername;
  const options: Tls.ConnectionOptions & { onread: OnReadOpts | undefined } = {
    ...addressOf(url),
    servername: name ?? (isIP(host) ? undefined : host),
    secureContext: settings?.context,
    ALPNProtocols: how.http2 ? ['h2', 'http/1.1'] : ['http/1.1'],
    socket: how.socket,
    onread: how.onread,
  };
  if (settings?.options.rejectUnauthorized === false) options.rejectUnauthorized = false;
  return process.getBuiltinModule('node:tls').connect(options);
}
