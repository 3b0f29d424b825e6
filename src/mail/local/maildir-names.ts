import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, LegworkError, readError } from '../../core/index.js';

/** The names of the messages in one part of a Maildir. */
export async function maildirNames(maildir: string, part: 'new' | 'cur' | 'tmp'): Promise<string[]> {
  try {
    const entries = await readdir(join(maildir, part), { withFileTypes: true });
    return entries.flatMap((entry) => (entry.name.startsWith('.') || entry.isDirectory() ? [] : entry.name));
  } catch (cause) {
    if (codeOf(cause) !== 'ENOENT') throw readError(cause, join(maildir, part));
    throw new LegworkError('BAD_INPUT', `${maildir} is not a valid maildir: it has no ${part} folder`, { cause });
  }
}
