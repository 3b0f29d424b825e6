import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The messages of a Maildir, in the order of their names. */
export function maildirTexts(maildir) {
  const paths = ['new', 'cur'].flatMap((part) =>
    readdirSync(join(maildir, part))
      .sort()
      .map((name) => join(maildir, part, name)),
  );
  return paths.map((path) => readFileSync(path, 'latin1'));
}

/** The messages of an mboxrd file. */
export function mboxTexts(mbox) {
  const messages = `\n${readFileSync(mbox, 'latin1')}`.split(/(?<=\n)From [^\n]*\n/).slice(1);
  return messages.map((text) => text.slice(0, -1).replace(/(?<=^|\n)>(>*From )/g, '$1'));
}

export const STORES = { maildir: maildirTexts, mbox: mboxTexts };
