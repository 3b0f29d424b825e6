// Just enough reading of SQL to tell its markers and semicolons from those in quotes and comments.

export interface SqlOutline {
  /** The text before, between and after the `?` markers, without comments or a closing semicolon. */
  pieces: string[];
  /** The words outside quotes, in lower case. */
  words: string[];
  /** Whether there is more than one statement. */
  several: boolean;
}

/** Where a quote that opened before `from` ends. A doubled quote reads as two strings side by side, which will do. */
function endOf(sql: string, closer: string, from: number): number {
  const at = sql.indexOf(closer, from);
  return at < 0 ? sql.length : at + closer.length;
}

function endOfEscapeString(sql: string, from: number): number {
  let at = from;
  while (at < sql.length && (sql[at] !== "'" || sql[at + 1] === "'")) at += sql[at] === '\\' || sql[at] === "'" ? 2 : 1;
  return Math.min(at + 1, sql.length);
}

function endOfNestedComment(sql: string, from: number): number {
  const mark = /\/\*|\*\//g;
  mark.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const found = mark.exec(sql);
    if (!found) return sql.length;
    depth += found[0] === '/*' ? 1 : -1;
  }
  return mark.lastIndex;
}

/** PostgreSQL has `E'\''`, `$tag$` quotes and nested comments; the others may quote names in brackets or backticks. */
export function outlineOf(sql: string, isPostgres = false): SqlOutline {
  const token = /--|\/\*|[eE]'|\$(?:[\p{L}_][\p{L}\d_]*)?\$|[\p{L}\d_][\p{L}\d_$]*|\s+|./suy;
  const closers: Record<string, string> = isPostgres
    ? { "'": "'", '"': '"' }
    : { "'": "'", '"': '"', '`': '`', '[': ']' };
  const outline: SqlOutline = { pieces: [], words: [], several: false };
  let piece = '';
  let semicolons = '';
  for (let found = token.exec(sql); found; found = token.exec(sql)) {
    const [text] = found;
    const from = token.lastIndex;
    if (text === '--' || text === '/*') {
      const nested = isPostgres && text === '/*';
      token.lastIndex = nested ? endOfNestedComment(sql, from) : endOf(sql, text === '--' ? '\n' : '*/', from);
      piece += '\n';
    } else if (text === ';') semicolons = ';';
    else if (text.trim() === '') piece += text;
    else {
      if (/^[eE]'/.test(text)) token.lastIndex = isPostgres ? endOfEscapeString(sql, from) : endOf(sql, "'", from);
      else if (isPostgres && /^\$.*\$$/.test(text)) token.lastIndex = endOf(sql, text, from);
      else if (Object.hasOwn(closers, text)) token.lastIndex = endOf(sql, closers[text] ?? text, from);
      else if (/^\p{L}/u.test(text)) outline.words.push(text.toLowerCase());
      outline.several ||= semicolons !== '';
      piece += semicolons + (text === '?' ? '' : sql.slice(found.index, token.lastIndex));
      semicolons = '';
      if (text !== '?') continue;
      outline.pieces.push(piece);
      piece = '';
    }
  }
  outline.pieces.push(piece);
  return outline;
}

/** Whether the statement is one query, such as can stand in parentheses inside another. */
export function isQuery({ words, several }: SqlOutline): boolean {
  return !several && ['select', 'with', 'values', 'table'].includes(words[0] ?? '');
}
