const SECRET_NAME =
  /auth(?!enticate|or$)|cookie|token|secret|pass(w|phrase|$)|pwd|session|signature|(^|api|[-_])key$|^sig$/i;

/** Whether a header or a query field is named like a credential. Such a header is masked, and stays with its origin. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** A URL or request target for messages: without its login, and with secret query values masked. */
export function maskedUrl(url: string | URL): string {
  return String(url)
    .replace(/^((?:[a-z][a-z\d+.-]*:)?\/\/)[^/?#]*@/i, '$1')
    .replace(/([?&#;])([^?&#;=]*)=[^&#;]*/g, (field, mark: string, name: string) =>
      isSecretName(name) ? `${mark}${name}=***` : field,
    );
}

/** A header's value for traces and printed objects. */
export function maskedHeader(name: string, value: string): string {
  if (name === 'location' || name === 'referer') return maskedUrl(value);
  if (name === 'set-cookie') return value.replace(/^([^=;]*=)?[^;]*/, '$1***');
  if (name.endsWith('authorization')) return `${/^(Basic|Digest|Bearer) /i.exec(value)?.[0] ?? ''}***`;
  return isSecretName(name) ? '***' : value;
}
