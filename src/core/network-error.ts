import { codeOf, LegworkError, messageOf } from './errors.js';

const DNS = /^(ENOTFOUND|EAI_\w+|ENODATA)$/;
const UNTRUSTED = /SELF_SIGNED|^UNABLE_TO_(GET|VERIFY)|^CERT_UNTRUSTED$/;
const TLS =
  /^ERR_(TLS|SSL|OSSL)_|CERT|CRL|^(EPROTO|INVALID_CA|INVALID_PURPOSE|HOSTNAME_MISMATCH|PATH_LENGTH_EXCEEDED)$/;
const DROPPED = /^(ECONNRESET|ECONNABORTED|EPIPE|ERR_STREAM_\w+|ERR_SOCKET_CLOSED\w*)$/;

/** Translates an error from `net`, `tls` or `dns`. `peer` names the other end, such as `mail.example:110`. */
export function networkError(cause: unknown, peer: string): LegworkError {
  if (cause instanceof LegworkError) return cause;
  const code = codeOf(cause) ?? '';
  const fail = (kind: LegworkError['code'], message: string) => new LegworkError(kind, message, { cause });
  // OpenSSL's own message is a dump of its error stack; `reason` is the readable part.
  const detail = (cause as { reason?: string } | undefined)?.reason ?? messageOf(cause).trim();

  if (DNS.test(code)) return fail('DNS', `Cannot find the host of ${peer} (${code}); check the name and the resolver`);
  if (code === 'ECONNREFUSED') {
    return fail('CONNECT', `${peer} refused the connection; check the port and that the server is running`);
  }
  if (code === 'ETIMEDOUT') return fail('TIMEOUT', `The connection to ${peer} timed out; try again later`);
  if (UNTRUSTED.test(code)) {
    return fail(
      'TLS',
      `The certificate of ${peer} is not trusted (${detail}); name its authority with the ca option (--ca)`,
    );
  }
  if (/wrong version number|packet length too long/.test(detail)) {
    return fail('TLS', `${peer} does not speak TLS on this port; check the port and the scheme`);
  }
  if (TLS.test(code)) return fail('TLS', `TLS with ${peer} failed: ${detail}`);
  if (DROPPED.test(code)) return fail('CLOSED', `${peer} dropped the connection (${code}); try again`);
  return fail('CONNECT', `Cannot reach ${peer}: ${detail}`);
}
