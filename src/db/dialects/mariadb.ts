// MariaDB through its Connector/ODBC: its settings, its transactions, and how parameters reach it unharmed.
import { LegworkError } from '../../core/index.js';
import { type Settings, settingOf } from '../data-sources/ini-file.js';
import { type BoundValue, type RawColumn, SQL } from '../driver/binding.js';
import type { Statement } from '../sql/statement.js';
import { backticked, type Dialect, type RunStatement, type TargetColumn, unlessRefused } from './dialect.js';
import { mariadbPlan } from './mariadb-results.js';
import { MARIADB_SYNTAX, mariadbTokens, splitStatements, withLateErrors } from './mariadb-statements.js';
import { describedColumn, describedTable } from './other-drivers.js';

/** The bit of the driver's OPTION that allows several statements in one call. */
const MULTI_STATEMENTS = 1 << 26;
const CURRENT_DATABASE = 'SELECT DATABASE()';
/** The driver refuses a shorter one, such as `do 1`, and keeps a lock on which its next call hangs. */
const SHORTEST_STATEMENT = 5;
const MOST_DIGITS = 65;
const MOST_DECIMALS = 30;
const TEXT = 'LONGTEXT CHARACTER SET utf8mb4';
const EXACT_TYPES: number[] = [SQL.TINYINT, SQL.SMALLINT, SQL.INTEGER, SQL.BIGINT, SQL.DECIMAL];

/** The years for which CONVERT_TZ works. For others it gives the time unchanged. */
const ZONED_YEARS = { first: '1970-01-02 00:00:00', last: '2038-01-18 00:00:00' };

/** ISO text with a zone, as the same moment in UTC without one, which is the only form that MariaDB takes. */
function utcText(iso: string, place: number): string {
  const moment = new Date(iso.replace(/\.\d+/, ''));
  // Date takes 30 February for a day in March.
  const [day = ''] = iso.split(/[T ]/);
  const isReal = !Number.isNaN(moment.getTime()) && new Date(day).toISOString().startsWith(day);
  const text = isReal
    ? moment
        .toISOString()
        .replace('T', ' ')
        .replace('.000Z', /\.\d+/.exec(iso)?.[0] ?? '')
    : '';
  if (/^\d{4}-/.test(text)) return text;
  throw new LegworkError(
    'BAD_INPUT',
    `Parameter ${place}, ${iso}, is no time in the years 0 to 9999 that MariaDB holds`,
  );
}

/** The marker that moves a time in UTC to the connection's clock, by the offset of the nearest time that has one. */
function momentMarker(utc: string): string {
  const { first, last } = ZONED_YEARS;
  const near = `'${[first, utc.slice(0, first.length), last].sort()[1]}'`;
  const offset = `TIMESTAMPDIFF(SECOND, ${near}, CONVERT_TZ(${near}, '+00:00', @@session.time_zone))`;
  return `(CAST(? AS DATETIME(6)) + INTERVAL ${offset} SECOND)`;
}

/** The driver announces every parameter as text, and a time without a zone is one on the connection's clock. */
async function withSafeMarkers(statement: Statement, run: RunStatement): Promise<Statement> {
  const { moments = [] } = statement;
  const infinite = statement.values.findIndex((value) => value === Infinity || value === -Infinity);
  if (infinite >= 0)
    throw new LegworkError('BAD_INPUT', `Parameter ${infinite + 1} is infinite, which MariaDB cannot hold`);
  if (moments.length === 0 && !statement.values.some(Buffer.isBuffer)) return statement;

  const isMoment = new Set(moments);
  const values = statement.values.map((value, at) => (isMoment.has(at) ? utcText(String(value), at + 1) : value));
  const markerFor = (value: BoundValue | undefined, at: number) => {
    if (isMoment.has(at)) return momentMarker(String(value));
    return Buffer.isBuffer(value) ? 'CONVERT(? USING binary)' : '?';
  };
  let sql = '';
  let markers = 0;
  for (const { text } of await mariadbTokens(statement.sql, run)) {
    sql += text === '?' ? markerFor(values[markers], markers++) : text;
  }
  return { sql, values };
}

/** MariaDB rounds `2.5` into an integer column, and `0.125` into one of two decimals, without an error. */
function targetColumn(column: RawColumn): TargetColumn {
  const decimals = (text: string) => /^[-+]?\d*\.(\d*[1-9])0*$/.exec(text)?.[1]?.length ?? 0;
  return {
    ...describedColumn(column),
    rounds: EXACT_TYPES.includes(column.dataType) ? (text) => decimals(text) > column.decimalDigits : undefined,
  };
}

async function isInTransaction(run: RunStatement): Promise<boolean> {
  const runSql = (sql: string) => run({ sql, values: [] });
  const answer = await runSql('SELECT @@in_transaction OR NOT @@autocommit').catch(unlessRefused);
  if (answer) return Number(answer.rows[0]?.[0]) === 1;
  // MySQL has no such variable. Outside a transaction, a savepoint is forgotten at once.
  await runSql('SAVEPOINT legwork_probe');
  return (await runSql('RELEASE SAVEPOINT legwork_probe').catch(unlessRefused)) !== undefined;
}

/** `settings` are those of the data source and the connection string. */
export function mariadb(settings: Settings[]): Dialect {
  const setting = (...names: string[]) =>
    settings.flatMap((place) => names.flatMap((name) => settingOf(place, name) ?? [])).at(-1);
  const allowsSeveral =
    (Number(setting('OPTIONS', 'OPTION')) & MULTI_STATEMENTS) !== 0 || setting('MULTI_STATEMENTS') === '1';
  return {
    // The binding speaks UTF-8, whatever the locale that the driver would go by.
    settings: { CHARSET: 'utf8mb4' },
    syntax: MARIADB_SYNTAX,
    // A VARCHAR counts towards the 65,535 bytes of a row, and a long type does not.
    types: { text: TEXT, integer: 'BIGINT', float: 'DOUBLE', decimal: TEXT, boolean: 'BOOLEAN', bytes: 'LONGBLOB' },
    decimalType: (whole, decimals) =>
      decimals <= MOST_DECIMALS && whole + decimals <= MOST_DIGITS ? `DECIMAL(${MOST_DIGITS},${decimals})` : TEXT,
    insertValues: 2000,
    currentCatalog: CURRENT_DATABASE,
    transactions: {
      begin: (isolation) => [
        ...(isolation ? [`SET TRANSACTION ISOLATION LEVEL ${isolation}`] : []),
        'START TRANSACTION',
      ],
      isOpen: isInTransaction,
      changesUnsaid: true,
      commitsOnDefinition: true,
      async sameDatabase(run) {
        const name = (await run({ sql: CURRENT_DATABASE, values: [] })).rows[0]?.[0];
        return name ? [`USE ${backticked(String(name))}`] : [];
      },
    },
    quote: backticked,
    // The four thousand million bytes of a long type overflow the driver's figure.
    declaredSize: (type) => (/^long(text|blob)$/i.test(type) ? [null, null] : undefined),
    split: (statement, run) => splitStatements(statement, run, allowsSeveral),
    async prepare(given, run) {
      const statement = await withSafeMarkers(given, run);
      return { ...statement, sql: statement.sql.padEnd(SHORTEST_STATEMENT) };
    },
    withLateErrors,
    targetColumns: async (path, run) => (await describedTable(path.map(backticked), run)).map(targetColumn),
    plan: mariadbPlan,
  };
}
