// How a MariaDB statement is rewritten so that its values come in the forms of mariadb-values.ts.
import type { RawColumn } from '../driver/binding.js';
import type { Statement } from '../sql/statement.js';
import { isBlank, markersIn, type SqlToken, textOf, wordsOf } from '../sql/tokens.js';
import { backticked, columnsOf, type Dialect, type RunStatement, unlessRefused } from './dialect.js';
import { ROWS_A_FETCH } from './json-lines.js';
import { unwrappedPlan } from './mariadb-signs.js';
import { mariadbTokens, refusalOf } from './mariadb-statements.js';
import { type Carrier, carrierOf } from './mariadb-values.js';
import { readRows } from './other-drivers.js';

/** The first guess at the size of a long value. */
const BUFFER_SIZE = 1022;
const SET_OPERATORS = ['union', 'except', 'intersect'];
const NO_LIMIT = '18446744073709551615';
/** A query with these asks about the statement before it, so no other may run first. */
const ASKS_OF_LAST = /\b(found_rows|row_count)\s*\(|@@(\w+\.)?(warning|error)_count/i;

const NAME = /(?:[\p{L}\d_$]+|`[^`]+`)(?:\.(?:[\p{L}\d_$]+|`[^`]+`))*/u.source;
const CHANGED_TABLE = new RegExp(
  `^\\s*(?:insert|replace|delete)\\s+(?:(?:low_priority|high_priority|quick|ignore|into|from)\\s+)*(${NAME})`,
  'iu',
);
const PLAIN_COLUMNS = new RegExp(`^\\s*(?:\\*|${NAME})(?:\\s*,\\s*${NAME})*\\s*$`, 'u');

const expressionsOf = (carriers: Carrier[]) => carriers.map(({ expression }) => expression).join(', ');

/** Whether the outermost query has one of these words. */
const hasClause = (tokens: SqlToken[], ...words: string[]) =>
  tokens.some(({ word = '', depth }) => depth === 0 && words.includes(word));
const isBracketed = (tokens: SqlToken[]) => !hasClause(tokens, 'select');

/** A query in three: up to its LIMIT, that clause if it has one, and a FOR UPDATE or the like. */
function clausesOf(tokens: SqlToken[]): { body: SqlToken[]; limit: SqlToken[]; locking: SqlToken[] } {
  const after = (at: number) => tokens.slice(at + 1, at + 6).find(({ text }) => text.trim() !== '')?.text ?? '';
  const startOf = (clause: RegExp, otherwise: number) => {
    const at = tokens.findIndex(({ word, depth }, at) => depth === 0 && word && clause.test(`${word} ${after(at)}`));
    return at < 0 ? otherwise : at;
  };
  const locking = startOf(/^(for (update|share)|lock in)$/i, tokens.length);
  const limit = startOf(/^(limit |fetch (first|next)$|offset [\d?])/i, locking);
  return { body: tokens.slice(0, limit), limit: tokens.slice(limit, locking), locking: tokens.slice(locking) };
}

/** Whether a subquery has the form `FROM (SELECT f())`, which MariaDB works out even under LIMIT 0. */
function callsAtOnce(all: SqlToken[]): boolean {
  const tokens = all.filter((token) => !isBlank(token));
  return tokens.some(({ word, depth }, at) => {
    if (word !== 'select' || tokens[at - 1]?.text !== '(' || !/^(from|join|as|,)$/i.test(tokens[at - 2]?.text ?? ''))
      return false;
    const end = tokens.findIndex((token, index) => index > at && token.depth < depth);
    const rest = tokens.slice(at + 1, end);
    const readsRows = rest.some((token) => token.depth === depth && (token.word === 'from' || token.word === 'union'));
    return !readsRows && rest.some(({ text }) => text === '(');
  });
}

/** The columns of a query, without running it. */
async function describe(query: Statement, tokens: SqlToken[], run: RunStatement): Promise<RawColumn[] | undefined> {
  // The parts of a UNION are run even under LIMIT 0, unless it is a subquery. But a subquery's names may not repeat.
  const columns = hasClause(tokens, ...SET_OPERATORS) ? await columnsOf(query, run) : undefined;
  if (columns) return columns;
  const { body } = clausesOf(tokens);
  const empty = { sql: `${textOf(body)} LIMIT 0`, values: query.values.slice(0, markersIn(body)) };
  return (await run(empty).catch(unlessRefused))?.columns;
}

/**
 * The wrapped query, in the order of preference. MariaDB ignores the ORDER BY of a subquery that has no LIMIT, even one
 * that comes from a view, and shuffles the rows of one that spills to disk. It keeps their order only for a plain SELECT,
 * in a statement that calls ROWNUM. A server without that function gets no wrapped form of a sorted query.
 */
function wrappedForms(tokens: SqlToken[], carriers: Carrier[]): string[] {
  const { body, limit, locking } = clausesOf(tokens);
  const order = body.findLastIndex(({ word, depth }) => word === 'order' && depth === 0);
  const isCompound = order >= 0 && (hasClause(body, ...SET_OPERATORS) || isBracketed(body));
  const select = isCompound
    ? `SELECT * FROM (${textOf(body.slice(0, order))}) AS legwork_parts ${textOf(body.slice(order))}`
    : textOf(body);
  const names = carriers.map((_, at) => `c${at}`).join(', ');
  // After brackets, a LIMIT of ours could take the place of one inside them.
  const ownLimit = isBracketed(body) && !isCompound ? '' : `LIMIT ${NO_LIMIT}`;
  const query = `${select} ${textOf(limit) || ownLimit} ${textOf(locking)}`;
  const wrapped = `WITH legwork_rows (${names}) AS (${query}) SELECT ${expressionsOf(carriers)} FROM legwork_rows`;
  const inOrder = `${wrapped} WHERE ROWNUM() > 0`;
  return hasClause(body, 'order', 'group') ? [inOrder] : [inOrder, wrapped];
}

interface Rewritten {
  /** The first that the server accepts is run. */
  forms: string[];
  columns: RawColumn[];
  carriers: Carrier[];
}

async function rewrittenQuery(
  { values }: Statement,
  tokens: SqlToken[],
  run: RunStatement,
): Promise<Rewritten | undefined> {
  const sql = textOf(tokens);
  const writes = tokens.some(({ word }) => word === 'into' || word === 'procedure');
  const ordersInBrackets = isBracketed(tokens) && !hasClause(tokens, 'order') && wordsOf(tokens).includes('order');
  if (writes || ordersInBrackets || ASKS_OF_LAST.test(sql) || callsAtOnce(tokens)) return undefined;
  const columns = await describe({ sql, values }, tokens, run);
  const carriers = columns?.map((column, at) => carrierOf(column, `c${at}`));
  return columns && carriers && { forms: wrappedForms(tokens, carriers), columns, carriers };
}

/** For a RETURNING that lists plain columns, whose types are those of the table. */
async function rewrittenReturning(tokens: SqlToken[], run: RunStatement): Promise<Rewritten | undefined> {
  const at = tokens.findLastIndex(({ word, depth }) => word === 'returning' && depth === 0);
  if (at < 0) return undefined;
  const [change, list] = [textOf(tokens.slice(0, at)), textOf(tokens.slice(at + 1))];
  const table = CHANGED_TABLE.exec(change)?.[1];
  if (!table || !PLAIN_COLUMNS.test(list)) return undefined;
  const empty = { sql: `SELECT ${list} FROM ${table} LIMIT 0`, values: [] };
  const columns = (await run(empty).catch(unlessRefused))?.columns;
  const carriers = columns?.map((column) => carrierOf(column, backticked(column.name)));
  return columns && carriers && { forms: [`${change} RETURNING ${expressionsOf(carriers)}`], columns, carriers };
}

async function firstAccepted(forms: string[], run: RunStatement): Promise<string | undefined> {
  for (const sql of forms) if (!(await refusalOf(sql, run))) return sql;
  return undefined;
}

export const mariadbPlan: Dialect['plan'] = async (statement, run, stream) => {
  const tokens = await mariadbTokens(statement.sql, run);
  const isQuery = ['select', 'with'].includes(wordsOf(tokens)[0] ?? '');
  const rewritten = await (isQuery ? rewrittenQuery(statement, tokens, run) : rewrittenReturning(tokens, run));
  const sql = await firstAccepted(rewritten?.forms ?? [], run);
  if (!rewritten || !sql) return unwrappedPlan(statement, tokens, run);

  const readers = rewritten.carriers.map(({ read }) => read);
  return {
    statement: { sql, values: statement.values },
    names: () => rewritten.columns.map(({ name }) => name),
    // One row a fetch is the only size at which the binding reads long values safely.
    fetchSize: isQuery && stream ? 1 : undefined,
    fetchesABatch: stream?.batchSize ?? ROWS_A_FETCH,
    bufferSize: BUFFER_SIZE,
    decode: ({ rows }) => readRows(rows, readers),
  };
};
