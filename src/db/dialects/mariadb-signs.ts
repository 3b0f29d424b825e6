// The binding reads every integer as signed, so in a result that was not wrapped, -5 may stand for 4294967291. Such a
// value is given only where the driver or the catalogue shows which of the two it is.
import { type RawColumn, SQL } from '../driver/binding.js';
import type { Statement } from '../sql/statement.js';
import { isBlank, type SqlToken, tokensOf } from '../sql/tokens.js';
import { type ReadPlan, type RunStatement, unlessRefused, wholeNumber } from './dialect.js';
import { MARIADB_SYNTAX } from './mariadb-statements.js';
import { type CellReader, checkedPlan, hasNegatives, refusingNegatives } from './other-drivers.js';

const MAY_BE_UNSIGNED: number[] = [SQL.SMALLINT, SQL.INTEGER, SQL.BIGINT];

/** With these, a value can come from something that neither the code nor the catalogue describes. */
const OPAQUE_WORDS = ['unsigned', 'zerofill', 'execute', 'show'];
/** What may stand before a bracket without making an unsigned integer, as `crc32` does. */
const HARMLESS_CALL =
  /^(select|from|join|where|on|using|and|or|not|in|exists|as|values|union|all|if|when|then|else|return|returning|count|sum|avg|min|max|abs|round|coalesce|ifnull|nullif|concat|now|datediff|int|decimal|char|varchar)$/;
/** After these a name is read. After anything else it may be an alias. */
const BEFORE_A_READ = /^([,.(=<>+*/-]|select|distinct|sql_\w+|high_priority|returning|by|where|and|or|on|set)$/;

/** What a statement can read: its code with that of the routines it names, and the columns of the tables named there. */
interface Sources {
  code: string[];
  routines: string[];
  columns: { table: string; name: string; isUnsigned: boolean }[];
}

/** The words, names and signs of some code, in lower case and without quotes. */
const termsOf = (tokens: SqlToken[]) =>
  tokens.filter((token) => !isBlank(token)).map(({ text }) => text.replace(/^[`'"]|[`'"]$/g, '').toLowerCase());

const isName = (term: string) => /^[\p{L}_$].{0,63}$/u.test(term);

async function rowsNaming(select: string, code: string[], run: RunStatement): Promise<string[][]> {
  const values = [...new Set(code.filter(isName))];
  const { rows } = await run({ sql: `${select} IN (${values.map(() => '?').join(', ')})`, values });
  return rows.map((row) => row.map((cell) => String(cell ?? '')));
}

const ROUTINES = `SELECT LOWER(routine_name), routine_definition, (
  SELECT COUNT(*) FROM information_schema.parameters AS p
  WHERE p.specific_schema = r.routine_schema AND p.specific_name = r.specific_name
  AND (p.dtd_identifier LIKE '%unsigned%' OR p.dtd_identifier LIKE '%type of%' OR p.dtd_identifier LIKE 'row%')
) FROM information_schema.routines AS r WHERE LOWER(routine_name)`;
const COLUMNS =
  'SELECT LOWER(table_name), LOWER(column_name), column_type FROM information_schema.columns WHERE LOWER(table_name)';

/** Undefined if some of them are hidden from this user, or are not in the catalogue, as temporary tables are not. */
async function sourcesOf(tokens: SqlToken[], run: RunStatement): Promise<Sources | undefined> {
  const own = termsOf(tokens);
  if (!/^(select|with|call|begin|insert|replace|delete)$/.test(own.find(isName) ?? '')) return undefined;
  let code = own;
  let found: string[][] = [];
  // A routine may call others.
  for (let known = -1; found.length > known; ) {
    known = found.length;
    found = await rowsNaming(ROUTINES, code, run);
    if (found.some(([, body, unsignedParameters]) => !body || unsignedParameters !== '0')) return undefined;
    code = [...own, ...found.flatMap(([, body = '']) => [';', ...termsOf(tokensOf(body, MARIADB_SYNTAX))])];
  }
  const opensHandler = code.some((term, at) => term === 'handler' && code[at + 1] !== 'for');
  if (opensHandler || code.some((term) => OPAQUE_WORDS.includes(term))) return undefined;

  const routines = found.map(([name = '']) => name);
  const columns = (await rowsNaming(COLUMNS, code, run)).map(([table = '', name = '', type = '']) => ({
    table,
    name,
    isUnsigned: /^(small)?int\b.*unsigned/.test(type),
  }));
  const known = new Set(['(', 'dual', ...routines, ...columns.map(({ table }) => table)]);
  return namesRead(code).every((name) => known.has(name)) ? { code, routines, columns } : undefined;
}

/** The tables and procedures that the code draws on. */
function namesRead(code: string[]): string[] {
  const names: string[] = [];
  // For each open bracket, whether a FROM list is running, in which a comma leads to another table.
  const inFrom = [false];
  for (const [at, term] of code.entries()) {
    if (term === '(') inFrom.push(false);
    else if (term === ')') inFrom.pop();
    else if (/^(from|select|where|group|order|limit|returning|into|;)$/.test(term))
      inFrom.splice(-1, 1, term === 'from');
    const leadsToName = /^(from|join|straight_join|call)$/.test(term) || (term === ',' && inFrom.at(-1));
    if (leadsToName) names.push(code[code[at + 2] === '.' ? at + 3 : at + 1] ?? '');
  }
  return names;
}

function hasNothingUnsigned({ code, routines, columns }: Sources): boolean {
  const isHarmless = (name: string) =>
    !isName(name) || HARMLESS_CALL.test(name) || routines.includes(name) || columns.some(({ table }) => table === name);
  return (
    !columns.some(({ isUnsigned }) => isUnsigned) && code.every((term, at) => code[at + 1] !== '(' || isHarmless(term))
  );
}

/** Whether only signed columns have this name, and the code gives it to nothing else. */
function isSignedColumn(name: string, { code, columns }: Sources): boolean {
  const namesakes = columns.filter((column) => column.name === name);
  if (namesakes.length === 0 || namesakes.some(({ isUnsigned }) => isUnsigned) || code.includes('with')) return false;
  return code.every((term, at) => term !== name || BEFORE_A_READ.test(code[at - 1] ?? ''));
}

/** Drivers announce 19 digits for one kind of BIGINT and 20 for the other, but do not agree on which. */
async function bigintSizes(run: RunStatement): Promise<{ signed?: number; unsigned?: number }> {
  const { columns } = await run({ sql: 'SELECT -9223372036854775807, 18446744073709551615', values: [] });
  const [signed = 0, unsigned = 0] = columns.map(({ columnSize }) => columnSize);
  return Math.min(signed, unsigned) === 19 && Math.max(signed, unsigned) === 20 ? { signed, unsigned } : {};
}

/** The plan for a statement that runs as it was written. */
export async function unwrappedPlan(statement: Statement, tokens: SqlToken[], run: RunStatement): Promise<ReadPlan> {
  let sizes: Awaited<ReturnType<typeof bigintSizes>> = {};
  let sources: Sources | undefined;

  async function askAboutSigns(): Promise<void> {
    sizes = await bigintSizes(run);
    sources = await sourcesOf(tokens, run).catch(unlessRefused);
  }

  function reader(column: RawColumn): CellReader | undefined {
    if (!MAY_BE_UNSIGNED.includes(column.dataType)) return undefined;
    if (column.dataType === SQL.BIGINT) {
      if (column.columnSize === sizes.unsigned) return (cell) => wholeNumber(BigInt.asUintN(64, cell as bigint));
      if (column.columnSize === sizes.signed) return undefined;
    } else if (sources && (hasNothingUnsigned(sources) || isSignedColumn(column.name.toLowerCase(), sources))) {
      return undefined;
    }
    return refusingNegatives(column, 'a large unsigned one');
  }

  const plan = checkedPlan(statement, undefined, reader);
  // A question after this query would change the answer of FOUND_ROWS().
  if (tokens.some(({ word }) => word === 'sql_calc_found_rows')) return askAboutSigns().then(() => plan);
  return { ...plan, inquire: async (result) => (hasNegatives(result, MAY_BE_UNSIGNED) ? askAboutSigns() : undefined) };
}
