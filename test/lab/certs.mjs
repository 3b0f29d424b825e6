import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of `ca`, `key`, or a certificate for that key: `localhost`, `expired`, `wrong-name` or `client`. */
export const certPath = (name) => fileURLToPath(new URL(`certs/${name}.pem`, import.meta.url));

export const ca = readFileSync(certPath('ca'), 'utf8');

/** `{ key, cert }` for a TLS server or client. */
export const identity = (name = 'localhost') => ({
  key: readFileSync(certPath('key'), 'utf8'),
  cert: readFileSync(certPath(name), 'utf8'),
});
