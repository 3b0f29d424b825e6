// The binding reads only the first answer to a call, so the error of a later statement would be lost. So the driver
// gets one statement at a time.
import { LegworkError } from '../../core/index.js';
import type { RawResult } from '../driver/binding.js';
import { DatabaseError } from '../driver/errors.js';
import type { Statement } from '../sql/statement.js';
import {
  markersIn,
  type SqlSyntax,
  type SqlToken,
  splitAtSemicolons,
  textOf,
  tokensOf,
  wordsOf,
} from '../sql/tokens.js';
import { onlyTouchesRows } from '../sql/transaction-words.js';
import type { RunStatement } from './dialect.js';

const SYNTAX_ERROR = 1064;

export const MARIADB_SYNTAX: SqlSyntax = {
  quotes: { "'": "'", '"': '"', '`': '`' },
  escaping: ["'", '"'],
  mysqlComments: true,
};

/** Statements that may have semicolons of their own. */
const COMPOUND =
  /^((create|alter) (\S+ ){0,8}?(procedure|function|trigger|event|package)|begin not atomic|if|case|loop|while|repeat|for)\b/;

/** The driver expects no rows of these. It would drop them, and crash at the next statement. */
const UNEXPECTED_ROWS =
  /^(values|optimize|repair|handler|help|xa recover|cache index|load index|set statement .* for (select|with|show|call)|if|case|loop|while|repeat|for)\b/;

const RUNS_CODE = /^(set statement .* for )?(call|begin not|execute)\b/;

/** The tokens of `sql`. Whether a backslash escapes a quote depends on the connection's mode. */
export async function mariadbTokens(sql: string, run: RunStatement): Promise<SqlToken[]> {
  if (!/\\['"]/.test(sql)) return tokensOf(sql, MARIADB_SYNTAX);
  const mode = String((await run({ sql: 'SELECT @@sql_mode', values: [] })).rows[0]?.[0]);
  const quotes = mode.includes('ANSI_QUOTES') ? ["'"] : MARIADB_SYNTAX.escaping;
  return tokensOf(sql, { ...MARIADB_SYNTAX, escaping: mode.includes('NO_BACKSLASH_ESCAPES') ? [] : quotes });
}

const joined = (parts: SqlToken[][]) => parts.map(textOf).join(';');
const openingOf = (tokens: SqlToken[]) => wordsOf(tokens).slice(0, 40).join(' ');

/** Has the server read `sql` without running it, and gives its error if there is one. */
export async function refusalOf(sql: string, run: RunStatement): Promise<DatabaseError | undefined> {
  try {
    await run({ sql: 'SET @legwork_statement = ?', values: [sql] });
    await run({ sql: 'PREPARE legwork_statement FROM @legwork_statement', values: [] });
    await run({ sql: 'DEALLOCATE PREPARE legwork_statement', values: [] });
    return undefined;
  } catch (error) {
    if (!(error instanceof DatabaseError) || error.code !== 'DATABASE') throw error;
    return error;
  }
}

async function syntaxErrorIn(sql: string, run: RunStatement): Promise<DatabaseError | undefined> {
  const error = await refusalOf(sql, run);
  return error?.nativeCode === SYNTAX_ERROR ? error : undefined;
}

/** How many of `parts` make up the first statement. Only the server can tell where a block of code ends. */
async function lengthOfFirst(parts: SqlToken[][], run: RunStatement): Promise<number> {
  if (parts.length === 1 || !COMPOUND.test(openingOf(parts[0] ?? []))) return 1;
  const error = await syntaxErrorIn(joined(parts), run);
  if (!error) return parts.length;
  for (let length = 1; length < parts.length; length++) {
    const mayBeLast = length === 1 || wordsOf(parts[length - 1] ?? []).includes('end');
    if (mayBeLast && !(await syntaxErrorIn(joined(parts.slice(0, length)), run))) return length;
  }
  throw error;
}

export async function splitStatements(
  given: Statement,
  run: RunStatement,
  allowsSeveral: boolean,
): Promise<Statement[]> {
  if (!/[;#]|^[\s(]*values/i.test(given.sql) && onlyTouchesRows(given.sql)) return [given];
  const tokens = await mariadbTokens(given.sql, run);
  const parts = splitAtSemicolons(tokens);
  if (parts.length === 0) throw new LegworkError('BAD_INPUT', 'The SQL statement is empty');
  if (markersIn(tokens) !== given.values.length) {
    const counts = `${markersIn(tokens)} markers and ${given.values.length} parameters`;
    throw new LegworkError('BAD_INPUT', `The SQL statement has ${counts}; give a value for each ?`);
  }
  const statements: Statement[] = [];
  for (let from = 0; parts.length > 0; ) {
    const own = parts.splice(0, await lengthOfFirst(parts, run));
    if (parts.length > 0 && !allowsSeveral) {
      const advice = 'run them one by one, or add OPTION=67108864 to the connection string';
      throw new LegworkError('BAD_INPUT', `This connection takes one statement at a time, so none was run; ${advice}`);
    }
    const to = from + markersIn(own.flat());
    const sql = joined(own).trim();
    statements.push({
      sql: UNEXPECTED_ROWS.test(openingOf(own[0] ?? [])) ? `BEGIN NOT ATOMIC ${sql}; END` : sql,
      values: given.values.slice(from, to),
      moments: given.moments?.filter((at) => at >= from && at < to).map((at) => at - from),
    });
    from = to;
  }
  return statements;
}

/** A procedure or a block can fail after it has sent rows. The server still has that error when the driver is done. */
export async function withLateErrors(
  { sql }: Statement,
  run: RunStatement,
  start: () => Promise<RawResult>,
): Promise<RawResult> {
  if (onlyTouchesRows(sql) || !RUNS_CODE.test(openingOf(tokensOf(sql, MARIADB_SYNTAX)))) return start();
  // Only a statement that reads a table clears the errors of earlier ones.
  await run({ sql: 'SELECT 1 FROM (SELECT 1) AS legwork', values: [] });
  const result = await start();
  if (result.columns.length === 0) return result;
  const [, code, text] = (await run({ sql: 'SHOW ERRORS', values: [] })).rows[0] ?? [];
  if (text === undefined) return result;
  // Raised again, it takes the way of any other error, on which passwords are masked.
  await run({ sql: 'SET @legwork_error = LEFT(?, 512)', values: [String(text)] });
  const signal = `SIGNAL SQLSTATE 'HY000' SET MYSQL_ERRNO = ${Number(code)}, MESSAGE_TEXT = @legwork_error`;
  return run({ sql: signal, values: [] });
}
