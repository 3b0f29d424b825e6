// SQLite through sqliteodbc. A value there has a type of its own, whatever its column declares, while the driver goes
// by the declaration: it would cut long text, round doubles, give text in an INTEGER column as NULL, and a count as
// text. So the engine itself writes each value with its type.
import { LegworkError } from '../../core/index.js';
import type { Cell } from '../../tables/index.js';
import type { RawColumn } from '../driver/binding.js';
import { isQuery, outlineOf, type SqlOutline } from '../sql/outline.js';
import type { Statement } from '../sql/statement.js';
import { COMMON_SYNTAX } from '../sql/tokens.js';
import {
  columnsOf,
  type Dialect,
  doubleQuoted,
  type ReadPlan,
  type RunStatement,
  type TargetColumn,
  unlessRefused,
} from './dialect.js';
import { LINE_END, lineDecoder, ROWS_A_FETCH } from './json-lines.js';
import { checkedPlan } from './other-drivers.js';

/** The bytes that the binding keeps of a column with no declared type. It cuts the rest. */
const ROOM = 1020;
/** Bytes that fit that room, whether the database counts them in UTF-8 or in UTF-16. */
const SHORT_LINE = (ROOM * 2) / 3;
const PIECES_A_PART = 16;
/** SQLite limits the number of a function's arguments. */
const MOST_ARGUMENTS = 100;
/** Keeps the optimizer from merging a subquery into its parent, which would work out its values more than once. */
const AS_IT_STANDS = 'LIMIT -1 OFFSET 0';

/**
 * Null, a small integer, or text whose first letter tells the type. SQLite's own JSON keeps 15 digits of a real, and
 * `quote` is slow, so a real goes as a count of millionths where dividing that gives the very same value.
 * The plus signs keep a column's affinity from having numbers compared as text.
 */
const tagged = (c: string) =>
  `CASE typeof(${c}) WHEN 'text' THEN 't' || ${c} ` +
  `WHEN 'integer' THEN CASE WHEN +${c} BETWEEN -9007199254740991 AND 9007199254740991 THEN ${c} ELSE 'i' || ${c} END ` +
  `WHEN 'real' THEN CASE (${c} * 1e6 | 0) / 1e6 WHEN +${c} THEN 'm' || (${c} * 1e6 | 0) ELSE 'r' || quote(${c}) END ` +
  `WHEN 'blob' THEN 'b' || hex(${c}) END`;

function untagged(cell: string): Cell {
  const text = cell.slice(1);
  if (cell[0] === 't') return text;
  if (cell[0] === 'm') return Number(text) / 1e6;
  if (cell[0] === 'r') return Number(text.endsWith('Inf') ? `${text}inity` : text);
  return cell[0] === 'i' ? BigInt(text) : Buffer.from(text, 'hex');
}

function untagRows(rows: Cell[][]): Cell[][] {
  for (const row of rows) {
    for (let at = 0; at < row.length; at++) {
      const cell = row[at];
      if (typeof cell === 'string') row[at] = untagged(cell);
    }
  }
  return rows;
}

function jsonArray(values: string[]): string {
  const arrays: string[] = [];
  for (let at = 0; at < values.length; at += MOST_ARGUMENTS) {
    arrays.push(`json_array(${values.slice(at, at + MOST_ARGUMENTS).join(', ')})`);
  }
  if (arrays.length === 1) return arrays.join('');
  return `'[' || ${arrays.map((array) => `trim(${array}, '[]')`).join(" || ',' || ")} || ']'`;
}

/** A table whose column `key` counts from 0. */
const counter = (count: number) => `json_each('[${Array(count).fill(0)}]')`;
const LINE_BYTES = 'length(CAST(line AS BLOB))';

/**
 * A JSON array of the pieces of `line`. `substr` counts characters from the start, so cutting piece after piece would
 * take quadratic time: the line is first halved until its parts are small. Those are of one generation, and so in order.
 */
const PIECES =
  'WITH RECURSIVE legwork_part (text, size, piece) AS (' +
  `SELECT line, length(line), CASE length(line) WHEN ${LINE_BYTES} THEN ${ROOM} ELSE ${ROOM / 4} END UNION ALL ` +
  'SELECT substr(text, 1 + key * ((size + 1) / 2), (size + 1) / 2), (size + 1) / 2, piece ' +
  `FROM legwork_part CROSS JOIN ${counter(2)} WHERE size > piece * ${PIECES_A_PART}) ` +
  'SELECT json_group_array(substr(text, 1 + key * piece, piece)) ' +
  `FROM legwork_part CROSS JOIN ${counter(PIECES_A_PART)} WHERE size <= piece * ${PIECES_A_PART} AND key * piece < size`;

/** A long line comes in pieces. A long column would be slow for all lines: the driver pads each value to its size. */
function asLines(query: string, width: number): string {
  const names = Array.from({ length: width }, (_, at) => `c${at}`);
  // With the true U+FFFD escaped, one that arrives stands for bytes that were not UTF-8.
  const line = `replace(${jsonArray(names.map(tagged))}, char(65533), '\\ufffd')`;
  const lines =
    `WITH legwork_rows (${names.join(', ')}) AS (${query}) SELECT ${line} || ${LINE_END} AS line ` +
    `FROM (SELECT * FROM legwork_rows ${AS_IT_STANDS}) ${AS_IT_STANDS}`;
  // The first test only spares most lines the copy that the second makes.
  const isLong = `length(line) > ${ROOM / 4} AND ${LINE_BYTES} > ${SHORT_LINE}`;
  return `SELECT coalesce(value, line) FROM (${lines}) LEFT JOIN json_each(CASE WHEN ${isLong} THEN (${PIECES}) END)`;
}

/** SQLite stores whatever bytes it is given as text. */
function onlyValidText(decode: ReadPlan['decode']): ReadPlan['decode'] {
  return (result) => {
    if (!result.text?.includes('\ufffd')) return decode(result);
    const advice = 'select that column as cast(column as blob), and decode its bytes';
    throw new LegworkError('TRUNCATED', `Cannot read a value exactly: it is text that is not valid UTF-8; ${advice}`);
  };
}

/** The driver reads all of a result into memory if its statement has parameters, so they wait in a temporary table. */
async function withValuesParked(query: Statement, { pieces }: SqlOutline, run: RunStatement): Promise<Statement> {
  const { values } = query;
  if (values.length === 0 || values.length !== pieces.length - 1) return query;
  const table = 'temp.legwork_parameters';
  await run({ sql: `CREATE TABLE IF NOT EXISTS ${table} (n PRIMARY KEY, value) WITHOUT ROWID`, values: [] });
  await run({ sql: `REPLACE INTO ${table} VALUES ${values.map((_, n) => `(${n}, ?)`).join(', ')}`, values });
  // The plus sign takes away the column's affinity, of which a parameter has none.
  const sql = pieces.reduce((text, piece, n) => `${text}(SELECT +value FROM ${table} WHERE n = ${n - 1})${piece}`);
  return { sql, values: [] };
}

/** A subquery numbers its repeated names, as in `id:1`. */
function originalNames(columns: RawColumn[]): string[] {
  const names = columns.map(({ name }) => name);
  return names.map((name) => names.find((other) => other === name.replace(/:\d+$/, '')) ?? name);
}

/** Whether SQLite would lose digits of this text in making a number of it: a 64-bit integer, or else a float. */
function losesDigits(text: string): boolean {
  const [, whole, fraction = ''] = /^[-+]?(\d*)(?:\.(\d*))?$/.exec(text) ?? [];
  if (whole === undefined || (whole + fraction).replace(/^0+|(?<!0)0+$/g, '').length <= 15) return false;
  return text.includes('.') ? String(Number(text)) !== text : BigInt.asIntN(64, BigInt(text)) !== BigInt(text);
}

function targetColumnOf(name: string, type: string): TargetColumn {
  if (type === '') return { name, holds: 'anything' };
  if (/char|clob|text/i.test(type)) return { name, holds: 'text' };
  // Whoever declares a column REAL expects it to round.
  return { name, holds: 'no text', rounds: /int|dec|num|money/i.test(type) ? losesDigits : undefined };
}

/** SQLite refuses to begin one transaction inside another. One that has touched nothing holds no lock. */
async function isInTransaction(run: RunStatement): Promise<boolean> {
  if (!(await run({ sql: 'BEGIN', values: [] }).catch(unlessRefused))) return true;
  await run({ sql: 'COMMIT', values: [] });
  return false;
}

export const sqlite: Dialect = {
  // Without LongNames the driver drops what precedes a dot in a column's name.
  settings: { StepAPI: '1', BigInt: '1', LongNames: '1', ShortNames: '0', NoTXN: '0', NoWCHAR: '1' },
  // With it, the driver has the engine put the table before each name, which breaks subqueries.
  setup: ['PRAGMA full_column_names = OFF', 'PRAGMA short_column_names = ON'],
  types: { text: 'TEXT', integer: 'INTEGER', float: 'REAL', decimal: 'TEXT', boolean: 'BOOLEAN', bytes: 'BLOB' },
  insertValues: 999,
  alwaysSerializable: true,
  syntax: COMMON_SYNTAX,
  transactions: { begin: () => ['BEGIN'], isOpen: isInTransaction, changesUnsaid: true },
  quote: doubleQuoted,
  declaredSize(type) {
    const [, size, scale] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(type) ?? [];
    return [size ? Number(size) : null, scale ? Number(scale) : null];
  },
  // The driver counts a question mark in a comment as a parameter.
  prepare: async ({ sql, values }) => ({ sql: values.length > 0 ? outlineOf(sql).pieces.join('?') : sql, values }),
  async targetColumns(path, run) {
    // For the engine's own error, should the table not be there.
    await run({ sql: `SELECT 1 FROM ${path.map(doubleQuoted).join('.')} LIMIT 0`, values: [] });
    const sql = `SELECT name, type FROM pragma_table_info(${path.map(() => '?').join(', ')})`;
    const { rows } = await run({ sql, values: path.toReversed() });
    return rows.map(([name, type]) => targetColumnOf(String(name), String(type)));
  },
  async plan(statement, run, stream) {
    const outline = outlineOf(statement.sql);
    const query = { sql: outline.pieces.join('?'), values: statement.values };
    const columns = isQuery(outline) ? await columnsOf(query, run) : undefined;
    if (!columns && outline.words.includes('returning')) {
      throw new LegworkError('BAD_INPUT', 'The SQLite driver drops the rows of RETURNING; select them afterwards');
    }
    if (!columns) return checkedPlan(statement);
    const { sql, values } = (stream && (await withValuesParked(query, outline, run).catch(unlessRefused))) ?? query;
    return {
      statement: { sql: asLines(sql, columns.length), values },
      names: () => originalNames(columns),
      fetchSize: stream && (stream.batchSize ?? ROWS_A_FETCH),
      bufferSize: 256,
      asText: true,
      decode: onlyValidText(lineDecoder(untagRows)),
    };
  },
};
