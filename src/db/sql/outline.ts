import { COMMON_SYNTAX, type SqlSyntax, splitAtSemicolons, tokensOf, wordsOf } from './tokens.js';

export interface SqlOutline {
  /** The text before, between and after the `?` markers, without comments or a closing semicolon. */
  pieces: string[];
  /** The words outside quotes, in lower case. */
  words: string[];
  /** Whether there is more than one statement. */
  several: boolean;
}

export function outlineOf(sql: string, syntax: SqlSyntax = COMMON_SYNTAX): SqlOutline {
  const tokens = tokensOf(sql, syntax);
  const statements = splitAtSemicolons(tokens);
  const pieces: string[] = [];
  let piece = statements.length === 0 ? sql.replace(/\S.*/s, '') : '';
  for (const [at, statement] of statements.entries()) {
    if (at > 0) piece += ';';
    for (const { text } of statement) {
      if (text === '?') pieces.push(piece);
      piece = text === '?' ? '' : piece + text;
    }
  }
  return { pieces: [...pieces, piece], words: wordsOf(tokens), several: statements.length > 1 };
}

/** Whether the statement is one query, such as can stand in parentheses inside another. */
export function isQuery({ words, several }: SqlOutline): boolean {
  return !several && ['select', 'with', 'values', 'table'].includes(words[0] ?? '');
}
