import { LegworkError } from '../../core/index.js';
import type { Settings } from './ini-file.js';

/** ODBC gives its length in 16 bits. */
const LONGEST = 32_767;

export const braced = (value: string) => `{${value.replaceAll('}', '}}')}}`;

/** Errors say where, and quote nothing, since any part may be a password. */
export function parseConnectionString(text: string): Settings {
  if (text.length > LONGEST) throw new LegworkError('LIMIT', `A connection string has ${LONGEST} characters at most`);
  const pair = /([^=;]*)=(?:\s*\{((?:[^}]|\}\})*)\}\s*|(?!\s*\{)([^;]*))(?:;|$)|\s*(?:;|$)/y;
  const entries: [string, string][] = [];
  while (pair.lastIndex < text.length) {
    const found = pair.exec(text);
    if (!found) {
      const advice = 'write KEY=VALUE;KEY=VALUE, with {braces} around a value that has a semicolon';
      throw new LegworkError(
        'BAD_INPUT',
        `Part ${entries.length + 1} of the connection string is not valid; ${advice}`,
      );
    }
    const [, key, quoted, plain = ''] = found;
    if (key !== undefined) entries.push([key.trim(), quoted?.replaceAll('}}', '}') ?? plain.trim()]);
  }
  return Object.fromEntries(entries);
}
