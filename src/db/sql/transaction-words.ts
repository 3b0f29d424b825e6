// What the words of a statement say about transactions, in the spellings of the common databases.
import { type SqlSyntax, splitAtSemicolons, tokensOf, wordsOf } from './tokens.js';

export type TransactionEffect = 'begin' | 'commit' | 'rollback';

const BEGINS =
  /^(start transaction|xa (start|begin)|begin($| (work|tran|transaction|deferred|immediate|exclusive|distributed|isolation|read|deferrable|not deferrable)\b))/;

/** `inBlock`: a bare END closes a block of procedural code. */
function effectOf(words: string, inBlock: boolean): TransactionEffect | undefined {
  if (BEGINS.test(words) || /^(commit|end|rollback|abort)\b.* and chain/.test(words)) return 'begin';
  if (/^(commit\b|end (work|transaction|and)\b|prepare transaction$)/.test(words)) return 'commit';
  if (words === 'end' && !inBlock) return 'commit';
  return /^(rollback|abort)\b(?!( work| transaction)? to\b)/.test(words) ? 'rollback' : undefined;
}

/** The effects of the statements in `sql`, in their order. */
export function transactionEffects(sql: string, syntax: SqlSyntax): TransactionEffect[] {
  const statements = splitAtSemicolons(tokensOf(sql, syntax)).map((tokens) => wordsOf(tokens).join(' '));
  const inBlock = statements.some((words) => /\bbegin\b/.test(words) && !BEGINS.test(words));
  return statements.flatMap((words) => effectOf(words, inBlock) ?? []);
}

/** True for LOCK TABLES, false for a statement that releases its locks, and undefined for any other. */
export function locksTables(sql: string, syntax: SqlSyntax): boolean | undefined {
  const words = wordsOf(tokensOf(sql, syntax)).join(' ');
  if (/^lock tables?\b/.test(words)) return true;
  return /^unlock tables?\b/.test(words) || BEGINS.test(words) ? false : undefined;
}

/** Whether this is one statement that reads or changes rows, and so neither begins nor ends a transaction. */
export function onlyTouchesRows(sql: string): boolean {
  return /^[\s(]*(select|insert|update|delete|replace|merge|with|values|show)\b/i.test(sql) && !/;\s*\S/.test(sql);
}
