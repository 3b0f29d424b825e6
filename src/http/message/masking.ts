import { isSecretField } from '../../core/index.js';

/** A URL or request target for messages: without its login, and with secret query values masked. */
export function maskedUrl(url: string | URL): string {
  return String(url)
    .replace(/^((?:[a-z][a-z\d+.-]*:)?\/\/)[^/?#]*@/i, '$1')
    .replace(/([?&#;])([^?&#;=]*)=[^&#;]*/g, (field, mark: string, name: string) =>
      isSecretField(name) ? `${mark}${name}=***` : field,
    );
}

/** A header's value for traces and printed objects. */
export function maskedHeader(name: string, value: string): string {
  if (name === 'location' || name === 'referer') return maskedUrl(value);
  if (name === 'set-cookie') return value.replace(/^([^=;]*=)?[^;]*/, '$1***');
  if (name.endsWith('authorization')) return `${/^(Basic|Digest|Bearer) /i.exec(value)?.[0] ?? ''}***`;
  return isSecretField(name) ? '***' : value;
}
