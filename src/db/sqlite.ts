// SQLite through sqliteodbc. A value there has a type of its own, whatever its column declares, while the driver goes
// by the declaration: it would cut long text, round doubles, give text in an INTEGER column as NULL, and a count as
// text. So the engine writes each row as a line of JSON, and the driver carries only that.
import { LegworkError } from '../core/index.js';
import type { Cell } from '../tables/index.js';
import type { RawColumn } from './binding.js';
import { columnsOf, type Dialect, doubleQuoted, type Plan } from './dialect.js';
import { checkedPlan } from './other-drivers.js';
import { isQuery, outlineOf } from './sql-text.js';

/** Characters in one piece of a line. The binding keeps 256 kB for each row of a fetch, and cuts what is longer. */
const PIECE = 65_000;
const MOST_ROWS_A_FETCH = 128;
/** Keeps the optimizer from merging a subquery into its parent, which would work out its values more than once. */
const AS_IT_STANDS = 'LIMIT -1 OFFSET 0';

const json = (c: string) =>
  `CASE typeof(${c}) WHEN 'text' THEN json_quote(${c} || '') ` +
  `WHEN 'integer' THEN CASE WHEN ${c} BETWEEN -9007199254740991 AND 9007199254740991 THEN ${c} ELSE '{"integer":"' || ${c} || '"}' END ` +
  `WHEN 'real' THEN replace(quote(${c}), 'Inf', '9e999') ` +
  `WHEN 'blob' THEN '{"hex":"' || hex(${c}) || '"}' ELSE 'null' END`;

/** Joined by halves, since SQLite limits the depth of an expression. */
function commaJoined(parts: string[]): string {
  const half = parts.length >> 1;
  return half === 0
    ? parts.join('')
    : `(${commaJoined(parts.slice(0, half))} || ',' || ${commaJoined(parts.slice(half))})`;
}

function asLines(query: string, width: number): string {
  const names = Array.from({ length: width }, (_, at) => `c${at}`);
  const lines =
    `WITH legwork (${names.join(', ')}) AS (${query}) ` +
    `SELECT '[' || ${commaJoined(names.map(json))} || ']' || char(10) AS line ` +
    `FROM (SELECT * FROM legwork ${AS_IT_STANDS}) ${AS_IT_STANDS}`;
  const pieces = `CASE WHEN length(line) > ${PIECE} THEN '[' || replace(hex(zeroblob(length(line) / ${PIECE})), '00', '0,') || '0]' ELSE '0' END`;
  // The first SELECT has no rows. It lends the result a column declared as text, which the driver takes to be long.
  return (
    'SELECT sql FROM sqlite_master WHERE 0 UNION ALL ' +
    `SELECT CASE WHEN key IS NULL THEN line ELSE substr(line, key * ${PIECE} + 1, ${PIECE}) END ` +
    `FROM (${lines}) CROSS JOIN json_each(${pieces})`
  );
}

function lineDecoder(): Plan['decode'] {
  let partial = '';
  return ({ rows: pieces, more }) => {
    const lines: string[] = [];
    for (const [piece] of pieces as [string][]) {
      partial += piece;
      if (!piece.endsWith('\n')) continue;
      lines.push(partial);
      partial = '';
    }
    if (partial && !more)
      throw new LegworkError('TRUNCATED', 'The SQLite driver ended the result in the middle of a row');
    const rows: (Cell | { integer: string } | { hex: string })[][] = JSON.parse(`[${lines.join(',')}]`);
    for (const row of rows) {
      for (let at = 0; at < row.length; at++) {
        const cell = row[at];
        if (typeof cell !== 'object' || cell === null) continue;
        row[at] = 'integer' in cell ? BigInt(cell.integer) : Buffer.from((cell as { hex: string }).hex, 'hex');
      }
    }
    return rows as Cell[][];
  };
}

/** A subquery numbers its repeated names, as in `id:1`. */
function originalNames(columns: RawColumn[]): string[] {
  const names = columns.map(({ name }) => name);
  return names.map((name) => names.find((other) => other === name.replace(/:\d+$/, '')) ?? name);
}

export const sqlite: Dialect = {
  // Without LongNames the driver drops what precedes a dot in a column's name.
  settings: { StepAPI: '1', BigInt: '1', LongNames: '1', ShortNames: '0', NoTXN: '0' },
  // With it, the driver has the engine put the table before each name, which breaks subqueries.
  setup: ['PRAGMA full_column_names = OFF', 'PRAGMA short_column_names = ON'],
  types: { text: 'TEXT', integer: 'INTEGER', float: 'REAL', decimal: 'TEXT', boolean: 'BOOLEAN', bytes: 'BLOB' },
  insertValues: 999,
  alwaysSerializable: true,
  quote: doubleQuoted,
  declaredSize(type) {
    const [, size, scale] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(type) ?? [];
    return [size ? Number(size) : null, scale ? Number(scale) : null];
  },
  // The driver counts a question mark in a comment as a parameter.
  prepare: async ({ sql, values }) => ({ sql: values.length > 0 ? outlineOf(sql).pieces.join('?') : sql, values }),
  async fields(path, ask) {
    // For the engine's own error, should the table not be there.
    await ask({ sql: `SELECT 1 FROM ${path.map(doubleQuoted).join('.')} LIMIT 0`, values: [] });
    const sql = `SELECT name, type FROM pragma_table_info(${path.map(() => '?').join(', ')})`;
    const { rows } = await ask({ sql, values: path.toReversed() });
    const holds = (type: string) => (type === '' ? 'anything' : /char|clob|text/i.test(type) ? 'text' : 'no text');
    return rows.map(([name, type]) => ({ name: String(name), holds: holds(String(type)) }));
  },
  async plan(statement, ask, batchSize = MOST_ROWS_A_FETCH) {
    const outline = outlineOf(statement.sql);
    const query = { sql: outline.pieces.join('?'), values: statement.values };
    const columns = isQuery(outline) ? await columnsOf(query, ask) : undefined;
    if (!columns && outline.words.includes('returning')) {
      throw new LegworkError('BAD_INPUT', 'The SQLite driver drops the rows of RETURNING; select them afterwards');
    }
    if (!columns) return checkedPlan(statement);
    return {
      statement: { ...query, sql: asLines(query.sql, columns.length) },
      names: originalNames(columns),
      fetchSize: Math.min(batchSize, MOST_ROWS_A_FETCH),
      bufferSize: 256,
      decode: lineDecoder(),
    };
  },
};
