import { isSecretField, withoutLogin } from '../../core/index.js';

/** The password of a URL inside another, plain or escaped, as in `?next=http://alice:pw@host`. */
const INNER_PASSWORD =
  /((?::|%3A)(?:\/|%2F){2}(?:(?!%2F)[^/?#&:]){0,200}?(?::|%3A))(?:(?!%2F)[^/?#&]){1,200}(?=@|%40)/gi;
/** What is left of `http://CORP\alice:pw@host` once other code has made a `URL` of it. */
const PASSWORD_IN_PATH = /^(https?:\/\/[^/?#]*\/[^/?#:]*:)[^/?#]*(?=@)/i;
/** A field of a query. A `;` begins another only if a name and `=` follow, since a password may hold one. */
const FIELD = /([?&#;])([^?&#;=]*)=((?:[^&#;]|;(?![\w.-]{1,64}=))*)/g;
/** The name of a field in a URL that is another's value, plain or escaped, as in `?next=%2Fin%3Ftoken%3Dabc`. */
const INNER_NAME = /(?:\?|%3F|%26|%23)((?:(?!%3[DF]|%2[36])[^?=]){1,100})(?:=|%3D)/gi;
const HOLDS_URL = new Set(['location', 'content-location', 'referer', 'refresh', 'link']);

function maskedField(field: string, mark: string, name: string, value: string): string {
  if (isSecretField(name)) return `${mark}${name}=***`;
  const inner = [...value.matchAll(INNER_NAME)].find(([, innerName = '']) => isSecretField(innerName));
  return inner ? `${mark}${name}=${value.slice(0, inner.index)}${inner[0]}***` : field;
}

/** A URL for messages: without its login, and with secret query values masked. */
export function maskedUrl(url: string | URL): string {
  return withoutLogin(url)
    .replace(PASSWORD_IN_PATH, '$1***')
    .replace(INNER_PASSWORD, '$1***')
    .replace(FIELD, maskedField);
}

/** A header's value for traces and printed objects. */
export function maskedHeader(name: string, value: string): string {
  if (HOLDS_URL.has(name)) return maskedUrl(value);
  if (name === 'set-cookie') return value.replace(/^([^=;]*=)?[^;]*/, '$1***');
  if (name.endsWith('authorization')) return `${/^(Basic|Digest|Bearer) /i.exec(value)?.[0] ?? ''}***`;
  return isSecretField(name) ? '***' : value;
}
