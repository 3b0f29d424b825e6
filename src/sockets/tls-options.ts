import type { ConnectionOptions, SecureContextOptions, TlsOptions } from 'node:tls';
import {
  LegworkError,
  type OptionNames,
  pickOptions,
  readAuthorities,
  warn,
  warnOfUnknownOptions,
} from '../core/index.js';

/** Node.js's own TLS options, such as `ca`, `cert`, `key` and `servername`. `ca` may also name a PEM file. */
export type DialogueTls = Omit<ConnectionOptions, 'host' | 'port' | 'path' | 'socket' | 'pskCallback'> &
  Pick<TlsOptions, 'handshakeTimeout' | 'pskIdentityHint'> & {
    pskCallback?: ConnectionOptions['pskCallback'] | TlsOptions['pskCallback'];
  };

type Side = 'client' | 'server';

/** What Node.js builds a `secureContext` from, and so passes over when it is given one. */
const CONTEXT_NAMES = {
  allowPartialTrustChain: true,
  ca: true,
  cert: true,
  ciphers: true,
  clientCertEngine: true,
  crl: true,
  dhparam: true,
  ecdhCurve: true,
  honorCipherOrder: true,
  key: true,
  maxVersion: true,
  minVersion: true,
  passphrase: true,
  pfx: true,
  privateKeyEngine: true,
  privateKeyIdentifier: true,
  secureOptions: true,
  secureProtocol: true,
  sessionIdContext: true,
  sessionTimeout: true,
  sigalgs: true,
  ticketKeys: true,
} satisfies OptionNames<Omit<SecureContextOptions, 'ALPNCallback'>>;

const SHARED_NAMES = {
  ...CONTEXT_NAMES,
  ALPNProtocols: true,
  enableTrace: true,
  handshakeTimeout: true,
  pskCallback: true,
  rejectUnauthorized: true,
  secureContext: true,
} as const;

/** The options that take effect on each side of a handshake. */
const NAMES: Record<Side, Readonly<Record<string, true>>> = {
  client: { ...SHARED_NAMES, checkServerIdentity: true, minDHSize: true, servername: true, session: true },
  server: { ...SHARED_NAMES, ALPNCallback: true, SNICallback: true, pskIdentityHint: true, requestCert: true },
};

/** Whether a server with these options turns away a client whose certificate is missing or not trusted. */
export function checksClients({ requestCert, rejectUnauthorized }: DialogueTls): boolean {
  return Boolean(requestCert) && rejectUnauthorized !== false;
}

function checkServerOptions(call: string, options: DialogueTls): void {
  const { cert, pfx, secureContext, SNICallback, pskCallback, requestCert, rejectUnauthorized, ca, crl } = options;
  if (!(cert || pfx || secureContext || SNICallback || pskCallback)) {
    throw new LegworkError('CONFIG', `${call} needs a key and a cert to serve TLS`);
  }
  if (secureContext && checksClients(options)) {
    const advice = 'give key, cert and ca in its place';
    throw new LegworkError('CONFIG', `${call} cannot check clients' certificates with a secureContext; ${advice}`);
  }
  if (!requestCert && (rejectUnauthorized || (rejectUnauthorized !== false && (ca || crl)))) {
    warn(`${call} has no requestCert, so clients are not asked for a certificate and every one is served`);
  }
}

/**
 * TLS options as Node.js takes them. Node.js drops in silence what it has no use for; here whatever would have no effect
 * is warned of, under the name `call`. `others` are the call's own options that stand among them.
 */
export function tlsOptionsFor(
  side: Side,
  call: string,
  given: DialogueTls,
  others: Readonly<Record<string, true>> = {},
): DialogueTls {
  warnOfUnknownOptions(call, given, { ...NAMES[side], ...others });
  const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const options: DialogueTls = pickOptions(defined, NAMES[side]);
  if (options.secureContext) {
    const overruled = Object.keys(options).filter((name) => Object.hasOwn(CONTEXT_NAMES, name));
    if (overruled.length > 0) warn(`${call} has a secureContext, and so ignores ${overruled.join(', ')}`);
  } else if (options.ca) options.ca = readAuthorities(options.ca, 'TLS');
  if (side === 'server') checkServerOptions(call, options);
  // Node.js takes anything but `true` for "do not ask".
  if (options.requestCert) options.requestCert = true;
  return options;
}
