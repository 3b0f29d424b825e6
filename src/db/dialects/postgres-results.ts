// Left to themselves, psqlODBC and the binding would round a decimal, drop its last digit or a time's zone, and cut a
// long varchar, so every value travels as the server's own text wherever the statement allows it.
import { type RawCell, type RawColumn, SQL } from '../driver/binding.js';
import { isQuery, outlineOf } from '../sql/outline.js';
import type { Statement } from '../sql/statement.js';
import { isBlank, markersIn, POSTGRES_SYNTAX, splitAtSemicolons, textOf, tokensOf } from '../sql/tokens.js';
import { columnsOf, type Dialect, type ReadPlan, type RunStatement, unlessRefused, wholeNumber } from './dialect.js';
import { LINE_END, lineDecoder, ROWS_A_FETCH } from './json-lines.js';
import { type CellReader, checkedPlan, hasNegatives, readRows, refusing, refusingNegatives } from './other-drivers.js';

const DOUBLE_DIGITS = 17;
const AS_TEXT = 'cast the column to text in the statement';

/** The driver announces `money` as a float, with another size. */
const isMoney = ({ dataType, columnSize }: RawColumn) => dataType === SQL.FLOAT && columnSize !== DOUBLE_DIGITS;

/** The size that the driver announces for `inet`. */
const mayBeAddress = ({ dataType, columnSize }: RawColumn) =>
  columnSize === 50 && (dataType === SQL.VARCHAR || dataType === SQL.WVARCHAR);
const isPadded = ({ dataType }: RawColumn) => dataType === SQL.CHAR || dataType === SQL.WCHAR;
const unpadded: CellReader = (text) => String(text).replace(/(?<! ) +$/, '');

function asText(column: RawColumn, name: string): string {
  if (column.dataType === SQL.LONGVARBINARY) return `encode(${name}, 'hex')`;
  // A cast would add /32 to a plain address.
  if (mayBeAddress(column)) return `CASE num_nulls(${name}) WHEN 0 THEN concat(${name}) END`;
  return isMoney(column) ? `${name}::numeric::text` : `${name}::text`;
}

function textReader(column: RawColumn): CellReader | undefined {
  switch (column.dataType) {
    case SQL.SMALLINT:
    case SQL.INTEGER:
    case SQL.REAL:
    case SQL.FLOAT:
      return isMoney(column) ? undefined : Number;
    case SQL.BIGINT:
      return (text) => (String(text).length < 16 ? Number(text) : wholeNumber(BigInt(String(text))));
    case SQL.BIT:
      return (text) => String(text).startsWith('t');
    case SQL.LONGVARBINARY:
      return (hex) => Buffer.from(String(hex), 'hex');
    default:
      return undefined;
  }
}

function queryPlan(query: Statement, columns: RawColumn[], fetchSize: number | undefined): ReadPlan {
  const aliases = columns.map((_, at) => `c${at}`);
  const line = `array_to_json(ARRAY[${columns.map((column, at) => asText(column, `c${at}`)).join(', ')}])::text`;
  const readers = columns.map(textReader);
  return {
    statement: {
      ...query,
      sql: `SELECT ${line} || ${LINE_END} FROM (${query.sql}) AS legwork (${aliases.join(', ')})`,
    },
    names: () => columns.map((column) => column.name),
    fetchSize,
    bufferSize: 256,
    asText: true,
    decode: lineDecoder((rows) => readRows(rows as RawCell[][], readers)),
  };
}

/** Reads the text of a row, such as `(1,,"a ""b""")`, in which nothing at all stands for NULL. */
function recordFields(record: string): RawCell[] {
  const fields: RawCell[] = [];
  for (let start = 1, at = 1, quoted = false; at < record.length; at++) {
    if (record[at] === '"') quoted = !quoted;
    if (quoted || (record[at] !== ',' && at < record.length - 1)) continue;
    const field = record.slice(start, at);
    fields.push(field.startsWith('"') ? field.slice(1, -1).replace(/["\\](["\\])/g, '$1') : field || null);
    start = at + 1;
  }
  return fields;
}

/** A field of a record is written as the server shows it, which for a few types is not as it casts it. */
function fieldReader(column: RawColumn): CellReader | undefined {
  if (isMoney(column)) return refusing(column, 'rounds money', 'cast the column to numeric');
  if (isPadded(column)) return unpadded;
  if (column.dataType !== SQL.LONGVARBINARY) return textReader(column);
  const refuse = refusing(column, 'is given escaped bytes', "set bytea_output to 'hex'");
  return (text) => (String(text).startsWith('\\x') ? Buffer.from(String(text).slice(2), 'hex') : refuse(text));
}

/** A WITH clause whose last part, `legwork`, is the statement. Parts that write may stand only in the outermost one. */
function asWithClause(sql: string): string {
  const tokens = tokensOf(sql, POSTGRES_SYNTAX);
  if (tokens.find((token) => !isBlank(token))?.word !== 'with') return `WITH legwork AS (${sql})`;
  let previous = '';
  const main = tokens.findIndex((token) => {
    if (token.depth > 0 || isBlank(token)) return false;
    const follows = previous;
    previous = token.text;
    return follows === ')' && /^(select|values|table|insert|update|delete|merge|\()$/i.test(token.text);
  });
  if (main < 0) return `WITH legwork AS (${sql})`;
  return `${textOf(tokens.slice(0, main))}, legwork AS (${textOf(tokens.slice(main))})`;
}

/**
 * The columns of RETURNING cannot be learnt without making the change. So one statement gives both: each row as the
 * text of a record, after empty columns that have its names and types.
 */
async function returningPlan({ sql, values }: Statement, run: RunStatement): Promise<ReadPlan | undefined> {
  // The comment keeps the driver from declaring a cursor.
  const wrapped =
    `/**/ ${asWithClause(sql)} ` +
    'SELECT shape.*, ROW(legwork.*)::text FROM legwork LEFT JOIN legwork AS shape ON false';
  if (!(await run({ sql: `EXPLAIN ${wrapped}`, values }).catch(unlessRefused))) return undefined;
  return {
    statement: { sql: wrapped, values },
    names: (columns) => columns.slice(0, -1).map((column) => column.name),
    bufferSize: 256,
    decode: ({ rows, columns }) =>
      readRows(
        rows.map((row) => recordFields(String(row.at(-1)))),
        columns.slice(0, -1).map(fieldReader),
      ),
  };
}

/** The driver announces a timestamp alike with and without a zone, and an `oid` or an `xid` as a signed integer. */
function unwrappedReader(column: RawColumn, signedNames: string[]): CellReader | undefined {
  switch (column.dataType) {
    case SQL.TIMESTAMP:
      return refusing(column, 'drops the zone of a timestamp', AS_TEXT);
    case SQL.DATE:
      return refusing(column, 'drops the BC of a date, and has none that is infinite or after 9999', AS_TEXT);
    case SQL.INTEGER:
      return signedNames.includes(column.name) ? undefined : refusingNegatives(column, 'a large oid');
    case SQL.GUID:
      return (uuid) => String(uuid).toLowerCase();
    default:
      if (isPadded(column)) return unpadded;
      return isMoney(column) ? refusing(column, 'rounds money', AS_TEXT) : undefined;
  }
}

/** The outputs of the procedures of one name that are an `integer` in each, under the names that their columns get. */
const INTEGER_OUTPUTS = `SELECT name FROM (
  SELECT type, coalesce(nullif(name, ''), 'column' || row_number() OVER (PARTITION BY p.oid ORDER BY place)) AS name
  FROM pg_proc AS p, unnest(proallargtypes, proargmodes, proargnames) WITH ORDINALITY AS a (type, mode, name, place)
  WHERE prokind = 'p' AND proname = ?::text AND mode IN ('o', 'b')
) AS outputs GROUP BY name HAVING bool_and(type = 'integer'::regtype)`;

/** The name of the procedure that a statement calls, without its schema. */
function calledProcedure(sql: string): string | undefined {
  const tokens = tokensOf(sql, POSTGRES_SYNTAX).filter((token) => !isBlank(token));
  const name = tokens[tokens.findIndex(({ text }) => text === '(') - 1]?.text;
  if (tokens[0]?.word !== 'call' || !name) return undefined;
  return name.startsWith('"') ? name.slice(1, -1) : name.toLowerCase();
}

function unwrappedPlan(statement: Statement, run: RunStatement): ReadPlan {
  let signedNames: string[] = [];
  return {
    ...checkedPlan(statement, undefined, (column) => unwrappedReader(column, signedNames)),
    async inquire(result) {
      const procedure = hasNegatives(result, [SQL.INTEGER]) && calledProcedure(statement.sql);
      if (procedure) signedNames = (await run({ sql: INTEGER_OUTPUTS, values: [procedure] })).rows.map(String);
    },
  };
}

/** Undefined for a statement that cannot be wrapped. */
async function wrappedPlan(statement: Statement, run: RunStatement, fetchSize?: number): Promise<ReadPlan | undefined> {
  const outline = outlineOf(statement.sql, POSTGRES_SYNTAX);
  const bare = { sql: outline.pieces.join('?'), values: statement.values };
  const columns = isQuery(outline) ? await columnsOf(bare, run) : undefined;
  if (columns?.length) return queryPlan(bare, columns, fetchSize);
  return outline.words.includes('returning') || outline.words[0] === 'with' ? returningPlan(bare, run) : undefined;
}

export const postgresPlan: Dialect['plan'] = async (statement, run, stream) => {
  const [first = [], ...others] = splitAtSemicolons(tokensOf(statement.sql, POSTGRES_SYNTAX));
  if (others.length === 0) {
    const plan = await wrappedPlan(statement, run, stream && (stream.batchSize ?? ROWS_A_FETCH));
    return plan ?? unwrappedPlan(statement, run);
  }
  // Only the first result is read, so only the first statement is wrapped. They still go in one call, and fail as one.
  const plan = await wrappedPlan({ sql: textOf(first), values: statement.values.slice(0, markersIn(first)) }, run);
  if (!plan) return unwrappedPlan(statement, run);
  const sql = `/**/ ${[plan.statement.sql, ...others.map(textOf)].join(';')}`;
  return { ...plan, statement: { sql, values: statement.values } };
};
