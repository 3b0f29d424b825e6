// PostgreSQL through psqlODBC: its settings, and how parameters reach it unharmed.
import { LegworkError } from '../../core/index.js';
import { type BoundValue, SQL } from '../driver/binding.js';
import { outlineOf, type SqlOutline } from '../sql/outline.js';
import type { Statement } from '../sql/statement.js';
import { POSTGRES_SYNTAX } from '../sql/tokens.js';
import { type Dialect, doubleQuoted, type RunStatement, type TargetColumn } from './dialect.js';
import { describedColumn, describedTable } from './other-drivers.js';
import { postgresPlan } from './postgres-results.js';

const WRITING = ['insert', 'update', 'delete', 'merge'];
const PREPARABLE = ['select', 'with', 'values', ...WRITING];
const FIXED_SIZE = /^(int\d|float\d|bool|date|time|uuid|(big|small)?serial)/;

/**
 * Where the server expects a date or a time, the driver parses the text itself and drops what it does not understand:
 * all of `T10:00:00Z`, for one. Where the server expects text, bytes are cut at their first zero.
 */
function atRisk(value: BoundValue): boolean {
  if (typeof value !== 'string') return Buffer.isBuffer(value);
  return /^\s*\d+(?:-\d+-|:)\d/.test(value) && !/^\d{4}-\d\d-\d\d$/.test(value);
}

async function parameterTypes({ pieces }: SqlOutline, run: RunStatement): Promise<string[]> {
  const numbered = pieces.map((piece, at) => (at === 0 ? piece : ` $${at} ${piece}`)).join('');
  const listing = "SELECT unnest(parameter_types)::text FROM pg_prepared_statements WHERE name = 'legwork_types'";
  const runSql = (sql: string) => run({ sql, values: [] });
  // One left by a call that was cut short.
  if ((await runSql(listing)).rows.length > 0) await runSql('DEALLOCATE legwork_types');
  await runSql(`PREPARE legwork_types AS ${numbered}`);
  const { rows } = await runSql(listing);
  await runSql('DEALLOCATE legwork_types');
  return rows.map(([type]) => String(type));
}

async function withSafeMarkers(statement: Statement, run: RunStatement): Promise<Statement> {
  const { values } = statement;
  if (!values.some(atRisk)) return statement;
  const outline = outlineOf(statement.sql, POSTGRES_SYNTAX);
  const { pieces } = outline;
  if (pieces.length !== values.length + 1) return statement;
  const preparable = !outline.several && PREPARABLE.includes(outline.words[0] ?? '');
  const types = preparable ? await parameterTypes(outline, run) : [];
  const markers = values.map((value, at) => {
    const type = types[at] ?? /^::(text|bytea)\b/i.exec(pieces[at + 1] ?? '')?.[1]?.toLowerCase();
    const isBytes = Buffer.isBuffer(value);
    if (atRisk(value) && (isBytes ? type !== 'bytea' : type === undefined)) {
      const marker = isBytes ? '?::bytea' : '?::text, or ?::text::timestamptz';
      throw new LegworkError('BAD_INPUT', `The driver might change parameter ${at + 1}; write its marker as ${marker}`);
    }
    return typeof value === 'string' && /^(date$|time(stamp)? with)/.test(type ?? '') ? `(?::text::${type})` : '?';
  });
  return { sql: pieces.map((piece, at) => piece + (markers[at] ?? '')).join(''), values };
}

/** The driver writes 19.99 as 19.989999999999998, which a numeric would keep, and which equals no price. */
function withShortFractions(statement: Statement): Statement {
  const isFraction = (value: BoundValue) => Number.isFinite(value) && !Number.isInteger(value);
  return { ...statement, values: statement.values.map((value) => (isFraction(value) ? String(value) : value)) };
}

/** The driver declares a cursor for whatever begins like a query, which fails if it writes. A comment hides that. */
function withoutNeedlessCursor(statement: Statement): Statement {
  if (!/^[\s(]*(select|with)\b/i.test(statement.sql)) return statement;
  const { words, several } = outlineOf(statement.sql, POSTGRES_SYNTAX);
  const writes = several || words.some((word) => WRITING.includes(word));
  return writes ? { ...statement, sql: `/**/ ${statement.sql}` } : statement;
}

function quote(name: string): string {
  if (Buffer.byteLength(name) <= 63) return doubleQuoted(name);
  throw new LegworkError('BAD_INPUT', `PostgreSQL would cut the name "${name}" to 63 bytes; give a shorter one`);
}

/** The driver announces a numeric of no declared size as text, so the server is asked which columns those are. */
async function targetColumns(path: string[], run: RunStatement): Promise<TargetColumn[]> {
  const quoted = path.map(quote);
  const columns = (await describedTable(quoted, run)).map(describedColumn);
  const sql =
    'SELECT attname FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid ' +
    "WHERE attrelid = ?::text::regclass AND typcategory = 'N'";
  const numeric = (await run({ sql, values: [quoted.join('.')] })).rows.map(String);
  return columns.map((column) => (numeric.includes(column.name) ? { ...column, holds: 'no text' } : column));
}

/** A local setting outlives its statement only in a transaction. Other ways to ask leave an error in the server's log. */
async function isInTransaction(run: RunStatement): Promise<boolean> {
  await run({ sql: "/**/ SELECT set_config('legwork.in_transaction', 'yes', true)", values: [] });
  return (await run({ sql: 'SHOW legwork.in_transaction', values: [] })).rows[0]?.[0] === 'yes';
}

/**
 * The driver knows a transaction only by a statement's first word, and otherwise commits it after the next query. After
 * COMMIT AND CHAIN it also counts on a savepoint that is gone, until it sees another. The server ignores a second BEGIN.
 */
function tellDriver(sql: string): string[] {
  return /^\s*(begin|start)\b[^;]*[;\s]*$/i.test(sql) ? [] : ['SAVEPOINT legwork_0', 'RELEASE legwork_0', 'BEGIN'];
}

export const postgres: Dialect = {
  settings: {
    UseDeclareFetch: '1',
    // A failed statement undoes itself alone. Otherwise a commit after a caught error would quietly roll back.
    Protocol: '7.4-2',
    // A numeric of no declared size comes as text, which the binding does not round.
    NumericAs: String(SQL.LONGVARCHAR),
    TextAsLongVarchar: '1',
    UnknownsAsLongVarchar: '1',
    ByteaAsLongVarBinary: '1',
    BoolsAsChar: '0',
    TrueIsMinus1: '0',
    LFConversion: '0',
    BI: '0',
    Parse: '0',
  },
  types: {
    text: 'text',
    integer: 'bigint',
    float: 'double precision',
    decimal: 'numeric',
    boolean: 'boolean',
    bytes: 'bytea',
  },
  insertValues: 2000,
  syntax: POSTGRES_SYNTAX,
  transactions: { isOpen: isInTransaction, tellDriver },
  quote,
  declaredSize: (type, { TYPMOD }) => (TYPMOD === -1 && !FIXED_SIZE.test(type) ? [null, null] : undefined),
  prepare: async (statement, run) => withoutNeedlessCursor(await withSafeMarkers(withShortFractions(statement), run)),
  targetColumns,
  plan: postgresPlan,
};
