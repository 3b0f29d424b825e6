import type { SecureContext } from 'node:tls';
import { LegworkError } from '../../core/index.js';
import type { Account } from './account.js';
import { serverOf } from './mailbox.js';

/**
 * Throws unless the account may log in without TLS to the IP address `address`: on loopback under `auto`, and
 * anywhere under `off`. The address decides, since a name can point anywhere.
 */
export function checkPlainLogin(account: Account, address: string | undefined): void {
  const loopback = /^(?:(?:::ffff:)?127\.\d+\.\d+\.\d+|::1)$/.test(address ?? '');
  if (account.tls === 'off' || (account.tls === 'auto' && loopback)) return;
  throw new LegworkError(
    'TLS',
    `${serverOf(account)} does not offer TLS, so the password was not sent; try ${account.protocol}s://, or allow plain text with --tls off`,
  );
}

let last: { ca: string | undefined; secureContext: SecureContext } | undefined;

/** TLS options that trust `ca`, or the usual authorities. Making them is costly, and mailboxes mostly share them. */
export function trusting(ca: string | undefined): { secureContext: SecureContext } {
  if (!last || last.ca !== ca)
    last = { ca, secureContext: process.getBuiltinModule('node:tls').createSecureContext({ ca }) };
  return { secureContext: last.secureContext };
}
