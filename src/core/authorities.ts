import { readFileSync } from 'node:fs';
import { type ErrorCode, LegworkError } from './errors.js';
import { readError } from './files.js';

/** PEM text, its bytes, or the path of a file that holds it. */
type PemSource = string | Uint8Array;

const isPath = (source: unknown): source is string => typeof source === 'string' && !/-----BEGIN|\n/.test(source);

/** The PEM text of a certificate or a key. A file that cannot be read is BAD_INPUT. */
export function readPem(source: PemSource): string {
  if (!isPath(source)) return Buffer.from(source).toString();
  try {
    return readFileSync(source, 'utf8');
  } catch (error) {
    throw readError(error, source);
  }
}

/**
 * The authorities of a `ca` option as one PEM text, or undefined for the usual ones. Node.js would accept a `ca` that
 * holds no certificate, and then trust nobody; here that is an error with the given `code`.
 */
export function readAuthorities(
  ca: PemSource | readonly PemSource[] | undefined,
  code: ErrorCode = 'BAD_INPUT',
): string | undefined {
  if (ca === undefined) return undefined;
  const texts = [ca].flat().map((source) => {
    const pem = typeof source === 'string' || source instanceof Uint8Array ? readPem(source) : '';
    if (pem.includes('CERTIFICATE-----')) return pem;
    const where = isPath(source) ? `${source}, given as the ca option (--ca),` : 'The ca option (--ca)';
    throw new LegworkError(code, `${where} holds no certificate in PEM form`);
  });
  // An empty text would stand for the usual authorities, where an empty list trusts none.
  return texts.map((pem) => (pem.endsWith('\n') ? pem : `${pem}\n`)).join('') || '\n';
}
