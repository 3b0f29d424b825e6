// Just enough reading of SQL to tell its words, markers and semicolons from those in quotes and comments.

/** How a database writes quotes and comments. */
export interface SqlSyntax {
  /** The closing mark for each mark that opens a string or a name. */
  quotes: Record<string, string>;
  /** The opening marks after which a backslash escapes the next character. */
  escaping: string[];
  dollarQuotes?: boolean;
  nestedComments?: boolean;
  /** `#` begins a comment, `--` does so only before a space, and a block comment that begins with `!` is run. */
  mysqlComments?: boolean;
}

export const COMMON_SYNTAX: SqlSyntax = { quotes: { "'": "'", '"': '"', '`': '`', '[': ']' }, escaping: [] };

export const POSTGRES_SYNTAX: SqlSyntax = {
  quotes: { "'": "'", '"': '"' },
  escaping: ["e'", "E'"],
  dollarQuotes: true,
  nestedComments: true,
};

export interface SqlToken {
  /** A comment's text is a line break. */
  text: string;
  /** A keyword or an unquoted name, in lower case. Absent after a dot or an `@`, where a keyword is none. */
  word?: string | undefined;
  /** How many parentheses are open around it. */
  depth: number;
}

/** Where a quote that opened before `from` ends. A doubled quote reads as two strings side by side, which will do. */
function endOf(sql: string, closer: string, from: number): number {
  const at = sql.indexOf(closer, from);
  return at < 0 ? sql.length : at + closer.length;
}

function endOfEscapeString(sql: string, quote: string, from: number): number {
  let at = from;
  while (at < sql.length && (sql[at] !== quote || sql[at + 1] === quote)) {
    at += sql[at] === '\\' || sql[at] === quote ? 2 : 1;
  }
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

/** Where the comment ends that `mark` opens, if it opens one. `from` is just after the mark. */
function endOfComment(sql: string, mark: string, from: number, syntax: SqlSyntax): number | undefined {
  const { mysqlComments, nestedComments } = syntax;
  if (mark === '/*') {
    if (mysqlComments && /^M?!/.test(sql.slice(from, from + 2))) return undefined;
    return nestedComments ? endOfNestedComment(sql, from) : endOf(sql, '*/', from);
  }
  const isLineComment = mysqlComments ? mark === '#' || (mark === '--' && !sql[from]?.trim()) : mark === '--';
  return isLineComment ? endOf(sql, '\n', from) : undefined;
}

function endOfToken(sql: string, mark: string, from: number, syntax: SqlSyntax): number {
  if (mark === '/*') return endOf(sql, '*/', from);
  if (syntax.dollarQuotes && /^\$.*\$$/.test(mark)) return endOf(sql, mark, from);
  const opener = /^[eE]'$/.test(mark) ? "'" : mark;
  if (!Object.hasOwn(syntax.quotes, opener)) return from;
  const escapes = syntax.escaping.includes(mark) || syntax.escaping.includes(opener);
  return escapes ? endOfEscapeString(sql, opener, from) : endOf(sql, syntax.quotes[opener] ?? opener, from);
}

export function tokensOf(sql: string, syntax: SqlSyntax): SqlToken[] {
  const start = /--|\/\*|[eE]'|\$(?:[\p{L}_][\p{L}\d_]*)?\$|[\p{L}\d_][\p{L}\d_$]*|\s+|./suy;
  const tokens: SqlToken[] = [];
  let depth = 0;
  for (let found = start.exec(sql); found; found = start.exec(sql)) {
    const [mark] = found;
    const commentEnd = endOfComment(sql, mark, start.lastIndex, syntax);
    start.lastIndex = commentEnd ?? endOfToken(sql, mark, start.lastIndex, syntax);
    const text = commentEnd === undefined ? sql.slice(found.index, start.lastIndex) : '\n';
    const isWord = /^\p{L}[^']*$/u.test(mark) && !/[.@]/.test(sql[found.index - 1] ?? '');
    if (mark === ')') depth--;
    tokens.push({ text, word: isWord ? text.toLowerCase() : undefined, depth });
    if (mark === '(') depth++;
  }
  return tokens;
}

export const textOf = (tokens: SqlToken[]) => tokens.map(({ text }) => text).join('');
export const wordsOf = (tokens: SqlToken[]) => tokens.flatMap(({ word }) => word ?? []);
export const markersIn = (tokens: SqlToken[]) => tokens.filter(({ text }) => text === '?').length;
export const isBlank = ({ text }: SqlToken) => text.trim() === '';

/** What stands between the semicolons, less the stretches that are blank. */
export function splitAtSemicolons(tokens: SqlToken[]): SqlToken[][] {
  const parts: SqlToken[][] = [[]];
  for (const token of tokens) {
    if (token.text === ';') parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter((part) => !part.every(isBlank));
}
