import packages from './packages.cjs';

/** The standard name of an encoding that a form can be sent in; UTF-16 is sent as UTF-8. */
export function outputEncoding(label: string): string | undefined {
  if (/^utf-?8$/i.test(label)) return 'UTF-8';
  const name = packages.encoding().labelToName(label) ?? undefined;
  return name && /^(UTF-16|replacement)/.test(name) ? 'UTF-8' : name;
}

/** Text in an encoding, with the characters in `also` and all beyond ASCII escaped. What it lacks becomes `&#N;`. */
export function percentEncode(text: string, encoding: string, also: string, spaceAsPlus = false): string {
  const name = outputEncoding(encoding) ?? 'UTF-8';
  return packages.whatwg().percentEncodeAfterEncoding(name, text, also, spaceAsPlus);
}

/** A name or value as application/x-www-form-urlencoded has it. */
export function formEncode(text: string, encoding: string): string {
  return percentEncode(text, encoding, ' !"#$%&\'()+,/:;<=>?@[\\]^`{|}~', true);
}

/** An address made absolute as a browser does it, its query in the page's encoding. What cannot be stays as written. */
export function absolute(href: string, base: string | undefined, encoding: string): string {
  const written = href.replace(/[\t\n\r]/g, '').trim();
  const [, path, query, fragment] = /^([^?#]*)(\?[^#]*)(.*)$/s.exec(written) ?? [];
  const recoded = query && /[^\0-\x7f]/.test(query) && !/^(?!https?:)[a-z][a-z\d+.-]*:/i.test(written);
  return (
    URL.parse(recoded ? `${path}${percentEncode(query, encoding, ' "#\'<>')}${fragment}` : written, base)?.href ??
    written
  );
}

export function isWebAddress(url: string): boolean {
  return /^https?:\/\//i.test(url) && URL.canParse(url);
}

export function withoutFragment(url: string): string {
  return url.split('#', 1)[0] ?? url;
}
