import { stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { LegworkError, type Warn, warn } from './errors.js';
import { readIfPresent } from './files.js';
import { savedLines } from './saved-text.js';

export interface NetrcEntry {
  /** Absent for the `default` entry. */
  machine?: string;
  login?: string;
  password?: string;
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const TAKES_VALUE = new Set(['machine', 'login', 'user', 'password', 'passwd', 'account', 'port', 'protocol']);

/** The words of one line. Quoted words take curl's backslash escapes; undefined stands for an unclosed quote. */
function* wordsOf(line: string): Generator<string | undefined> {
  for (let at = 0; at < line.length; at++) {
    const start = at;
    if (/\s/.test(line.charAt(at))) continue;
    if (line[at] === '"') {
      for (at++; at < line.length && line[at] !== '"'; at++) if (line[at] === '\\') at++;
      const quoted = line.slice(start + 1, at).replace(/\\(.)/gs, (_, next: string) => ESCAPES[next] ?? next);
      yield at < line.length ? quoted : undefined;
    } else {
      while (at < line.length && /\S/.test(line.charAt(at))) at++;
      yield line.slice(start, at);
    }
  }
}

/** The entries of a netrc file. Errors name the line and never quote it, since it may hold a password. */
export function parseNetrc(lines: string[], file: string): NetrcEntry[] {
  const entries: NetrcEntry[] = [];
  let pending: { key: string; line: number } | undefined;
  let inMacro = false;
  const fail = (line: number, why: string) => new LegworkError('CONFIG', `${file} line ${line}: ${why}`);

  for (const [index, line] of lines.entries()) {
    inMacro &&= line.trim() !== '';
    if (inMacro || line.trimStart().startsWith('#')) continue;
    for (const word of wordsOf(line)) {
      if (word === undefined) throw fail(index + 1, 'a quote is not closed');
      const entry = entries.at(-1);
      if (pending) {
        if (pending.key === 'machine') entries.push({ machine: word.toLowerCase() });
        else if (!entry) throw fail(index + 1, `"${pending.key}" stands before any "machine"`);
        else if (pending.key === 'login' || pending.key === 'user') entry.login = word;
        else if (pending.key.startsWith('passw')) entry.password = word;
        pending = undefined;
        continue;
      }
      const key = word.toLowerCase();
      inMacro = key === 'macdef';
      if (inMacro || key.startsWith('#')) break;
      if (key === 'default') entries.push({});
      else if (TAKES_VALUE.has(key)) pending = { key, line: index + 1 };
      else throw fail(index + 1, 'expected machine, login or password; put a value that has spaces in double quotes');
    }
  }
  if (pending) throw fail(pending.line, `"${pending.key}" has no value`);
  return entries;
}

/** Reads `file`, else `$NETRC`, else `~/.netrc`; no file means no entries. Warns if others can read its passwords. */
export async function readNetrc(file?: string, onWarning: Warn = warn): Promise<NetrcEntry[]> {
  const path = file ?? (process.env.NETRC || join(homedir(), '.netrc'));
  const bytes = await readIfPresent(path);
  if (!bytes) return [];
  const entries = parseNetrc(await savedLines(bytes), path);
  if (process.platform !== 'win32' && entries.some((entry) => entry.password) && (await stat(path)).mode & 0o044) {
    onWarning(`other users can read the passwords in ${path}; run: chmod 600 ${path}`);
  }
  return entries;
}

/** The entry for a host, and for a login when one is given; the `default` entry comes last. */
export function findNetrc(entries: NetrcEntry[], host: string, login?: string): NetrcEntry | undefined {
  const forMachine = (machine: string | undefined) => {
    const candidates = entries.filter((entry) => entry.machine === machine);
    if (login === undefined) return candidates[0];
    return candidates.find((entry) => entry.login === login) ?? candidates.find((entry) => entry.login === undefined);
  };
  return forMachine(host.toLowerCase()) ?? forMachine(undefined);
}
