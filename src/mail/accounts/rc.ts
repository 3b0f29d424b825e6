import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { LegworkError, readIfPresent, savedLines } from '../../core/index.js';

/** cron sets no USER, and Windows no HOME. */
const FALLBACKS = new Map([
  ['HOME', homedir],
  ['USER', () => userInfo().username],
]);

/** The mailboxes of a mailcheckrc. A line that cannot be used gives an error in its place, and so hides no other. */
export function parseMailcheckrc(lines: string[], file: string): (string | LegworkError)[] {
  return lines.flatMap((raw, index): (string | LegworkError)[] => {
    const line = raw.trim();
    if (line === '' || line.startsWith('#')) return [];
    let unset: string | undefined;
    const mailbox = line.replace(/^~(?=\/)/, '$$(HOME)').replace(/\$\((\w+)\)/g, (_, name: string) => {
      const value = Object.hasOwn(process.env, name) ? process.env[name] : FALLBACKS.get(name)?.();
      if (!value) unset ??= name;
      return value ?? '';
    });
    return [
      unset ? new LegworkError('CONFIG', `${file} line ${index + 1}: the variable ${unset} is not set`) : mailbox,
    ];
  });
}

/**
 * The mailboxes in `file`, else in ~/.mailcheckrc, else in /etc/mailcheckrc, with an error for each unusable line.
 * @example for (const mailbox of await readMailcheckrc()) if (typeof mailbox === 'string') await mailcheck(mailbox);
 */
export async function readMailcheckrc(file?: string): Promise<(string | LegworkError)[]> {
  for (const path of file === undefined ? [join(homedir(), '.mailcheckrc'), '/etc/mailcheckrc'] : [file]) {
    const bytes = await readIfPresent(path);
    if (bytes) return parseMailcheckrc(await savedLines(bytes), path);
  }
  if (file === undefined) return [];
  throw new LegworkError('CONFIG', `There is no rc file ${file}; it should list one mailbox a line`);
}
