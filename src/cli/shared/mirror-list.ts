import { isAbsolute, normalize, sep } from 'node:path';
import { parseUrl } from '../../core/index.js';
import { decodeDocument } from '../../http/index.js';

/** A line of a mirror list: a URL with the name to store it under, or what is wrong with it. */
export type ListEntry = { line: number } & ({ url: string; name: string } | { problem: string });

/** The last step of the URL's path, as a name that cannot lead out of the folder. */
function nameOf(url: URL): string {
  const step = url.pathname.slice(url.pathname.lastIndexOf('/') + 1);
  const bytes = step.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  const { text } = decodeDocument(Buffer.from(bytes, 'latin1'), { contentType: 'text/plain' });
  return text.replace(/[/\\\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '_').replace(/^\.*$/, 'index.html');
}

function leavesFolder(name: string): boolean {
  return isAbsolute(name) || ['.', '..'].includes(name.split(sep)[0] ?? '') || name.endsWith(sep);
}

/** Reads lines of `URL` or `URL NAME`. Blank lines, `#` comments and exact repeats are passed over. */
export function parseMirrorList(lines: string[]): ListEntry[] {
  const taken = new Map<string, { url: string; line: number }>();
  return lines.flatMap((text, index): ListEntry[] => {
    const line = index + 1;
    const [, address = '', rest = ''] = /^(\S*)\s*(.*)$/s.exec(text.trim()) ?? [];
    if (address === '' || address.startsWith('#')) return [];
    const url = address.replace(/^"(.*)"$/, '$1');
    const parsed = /^https?:\/\//i.test(url) && parseUrl(url);
    if (!parsed) return [{ line, problem: 'expected an http or https URL' }];
    const given = rest
      .replace(/(^|\s)#(\s.*)?$/s, '')
      .trim()
      .replace(/^"(.*)"$/, '$1');
    const name = given ? normalize(given) : nameOf(parsed);
    if (leavesFolder(name) || /\p{Cc}/u.test(name))
      return [{ line, problem: `"${given}" is not the name of a file inside the folder` }];
    const earlier = taken.get(name);
    if (earlier?.url === url) return [];
    if (earlier)
      return [{ line, problem: `line ${earlier.line} is stored as ${name} already; write another name after the URL` }];
    taken.set(name, { url, line });
    return [{ line, url, name }];
  });
}
