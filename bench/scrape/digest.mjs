import { createHash } from 'node:crypto';

/** A digest of all the cells of some rows, as pandas-rows.py also makes it. */
export function digestOf(rows) {
  const hash = createHash('sha1');
  for (const row of rows) hash.update(`${row.join('\t')}\n`);
  return hash.digest('hex');
}
