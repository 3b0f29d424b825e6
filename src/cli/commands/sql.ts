import { Command, InvalidArgumentError, Option } from 'commander';
import { plural, savedLines } from '../../core/index.js';
import { type Database, dataSources, odbcDrivers, openDatabase } from '../../db/index.js';
import { type Cell, Table } from '../../tables/index.js';
import { examples, interruptible } from '../shared/program.js';
import { readTableInput, type TableInputFlags, withTableInput } from '../shared/table-input.js';
import { printRows, printTable, type TableOutputFlags, withTableOutput } from '../shared/table-output.js';
import { repeatable, seconds, wholeNumber } from '../shared/values.js';

interface Flags extends TableInputFlags, TableOutputFlags {
  param?: string[];
  into?: string;
  create?: boolean;
  type?: Record<string, string>;
  tables?: boolean;
  columns?: string;
  schema?: string;
  dsns?: boolean;
  drivers?: boolean;
  user?: string;
  timeout?: number;
  batchSize?: number;
  trace?: boolean;
}

const MODES = ['into', 'tables', 'columns', 'dsns', 'drivers'];

function mode(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.conflicts(MODES.filter((name) => name !== option.name()));
}

function columnType(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('Give COLUMN=TYPE, such as Hired=date.');
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

/** Applies --gap and --decimal to the text itself, since going through numbers would round it. */
function normalised(table: Table, { gap = [], decimal }: Flags): Table {
  const gaps = new Set(gap.map((word) => word.trim().toLowerCase()));
  const hasComma = table.columns.map((name) => decimal === ',' && table.isNumeric(name));
  const plain = (cell: Cell, at: number) => {
    if (typeof cell !== 'string') return cell;
    if (gaps.has(cell.trim().toLowerCase())) return null;
    return hasComma[at] && /^-?(\d+|\d{1,3}(\.\d{3})+)(,\d+)?$/.test(cell)
      ? cell.replaceAll('.', '').replace(',', '.')
      : cell;
  };
  return gaps.size > 0 || decimal
    ? new Table(
        table.columns,
        table.rows.map((row) => row.map(plain)),
      )
    : table;
}

async function statementFrom(given: string | undefined): Promise<string> {
  if (given !== undefined && given !== '-') return given;
  if (given === undefined && process.stdin.isTTY) command.error('give a statement, or --tables, --columns or --into');
  const text = (await savedLines(Buffer.concat(await process.stdin.toArray()))).join('\n');
  return text.trim() || command.error('give a statement, or --tables, --columns or --into');
}

/** Reads the input first, so that no connection is held open while a slow pipe fills. */
async function jobOf(
  operand: string | undefined,
  flags: Flags,
): Promise<(db: Database, signal: AbortSignal) => Promise<void>> {
  const { into, columns, schema, batchSize } = flags;
  if (flags.tables) return async (db, signal) => printTable(await db.tables({ schema, signal }), flags);
  if (columns !== undefined)
    return async (db, signal) => printTable(await db.columns(columns, { schema, signal }), flags);
  if (into !== undefined) {
    const table = normalised(await readTableInput(operand, flags), flags);
    const options = { schema, create: flags.create, types: flags.type, detectNumbers: true };
    return async (db, signal) => {
      process.stderr.write(`${plural(await db.insert(into, table, { ...options, signal }), 'row')} loaded\n`);
    };
  }
  const statement = await statementFrom(operand);
  return async (db, signal) => {
    const result = await db.batches(statement, flags.param, { batchSize, signal });
    if (result.columns.length > 0) await printRows(result.columns, result.batches, flags);
    else process.stderr.write(`${plural(result.changed, 'row')} changed\n`);
  };
}

export const command: Command = withTableInput(withTableOutput(new Command('sql')))
  .summary('query an ODBC database, or load a table into it')
  .description('Runs a statement and prints its rows. A password can come from LEGWORK_DB_PASSWORD.')
  .argument('[connection]', 'the name of a data source, or a connection string')
  .argument('[statement]', 'SQL, or with --into the file to load; by default, stdin')
  .option('-p, --param <value>', 'the value of the next ? in the statement (repeatable)', repeatable)
  .addOption(mode('--into <table>', 'load rows into this table: all of them or none'))
  .option('--no-create', 'with --into, fail if the table is not there')
  .option('--type <column=type>', 'with --into, the SQL type of a column that is created (repeatable)', columnType)
  .addOption(mode('--tables', 'list the tables and views'))
  .addOption(mode('--columns <table>', 'list the columns of a table, with their types and sizes'))
  .option('--schema <name>', 'the schema for --into, --tables or --columns')
  .addOption(mode('--dsns', 'list the data sources'))
  .addOption(mode('--drivers', 'list the installed drivers'))
  .option('--user <name>', 'the user to log in as')
  .option('--timeout <seconds>', 'for each statement or fetch (default: 300)', seconds)
  .option('--batch-size <rows>', 'rows a fetch', wholeNumber(1))
  .option('--trace', 'show each statement on stderr')
  .addHelpText(
    'after',
    examples(
      "legwork sql site 'select Department, count(*) from staff group by 1' | legwork chart -o staff.png",
      "legwork sql site 'select * from staff where Name = ?' -p Firefly",
      "legwork sql 'Driver=SQLite3;Database=site.db' --into staff < staff.csv",
      'legwork sql --dsns',
    ),
  )
  .action(async (connection: string | undefined, operand: string | undefined, flags: Flags) => {
    if (flags.dsns || flags.drivers) return printTable(await (flags.dsns ? dataSources() : odbcDrivers()), flags);
    if (connection === undefined) return command.error('give a data source or a connection string; --dsns lists them');
    if (operand !== undefined && (flags.tables || flags.columns))
      command.error('--tables and --columns take no statement');
    const job = await jobOf(operand, flags);
    const { user, timeout, trace } = flags;
    const password = process.env.LEGWORK_DB_PASSWORD || undefined;
    await interruptible(async (signal) => {
      const db = await openDatabase(connection, { user, password, timeout, trace, signal });
      await job(db, signal).finally(() => db.close());
    });
  });
