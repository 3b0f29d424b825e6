import { type Command, Option } from 'commander';
import { type Cell, formatBatches, TABLE_FORMATS, type Table, type TableFormat } from '../../tables/index.js';
import { print } from './output.js';

type Rows = readonly (readonly Cell[])[];

/** The flags that `withTableOutput` adds. */
export interface TableOutputFlags {
  format?: TableFormat | undefined;
  raw?: boolean | undefined;
}

/** Few enough that the text of a batch dies young, and the heap stays small. */
const BATCH_ROWS = 250;

/** The formats in which a tally's figures are rounded, and carry their units. */
const FOR_PEOPLE: readonly TableFormat[] = ['text', 'markdown', 'html'];

const formatOf = (flags: TableOutputFlags) => flags.format ?? (process.stdout.isTTY ? 'text' : 'csv');

/** Adds --format and --raw to a command that prints a table. */
export function withTableOutput(command: Command): Command {
  const format = new Option(
    '--format <format>',
    'by default, csv to a pipe and text cut to fit a terminal; name text to see it all',
  );
  return command
    .addOption(format.choices(TABLE_FORMATS))
    .option('--raw', 'in CSV and TSV, do not neutralise cells that a spreadsheet would run as formulas');
}

/** Prints batches of rows in flat memory. Text is cut to fit a terminal, unless `--format text` asked for it. */
export async function printRows(
  columns: readonly string[],
  batches: AsyncIterable<Rows> | Iterable<Rows>,
  flags: TableOutputFlags,
): Promise<void> {
  const width = (!flags.format && process.stdout.columns) || undefined;
  const options = { format: formatOf(flags), width, raw: flags.raw };
  for await (const text of formatBatches(columns, batches, options)) await print(text);
}

function* inBatches(rows: Rows): Generator<Rows> {
  for (let at = 0; at < rows.length; at += BATCH_ROWS) yield rows.slice(at, at + BATCH_ROWS);
}

/** Prints a table: aligned on a terminal, CSV to a pipe, or as --format says. */
export function printTable(table: Table, flags: TableOutputFlags): Promise<void> {
  const format = formatOf(flags);
  const { columns, rows } = FOR_PEOPLE.includes(format) ? table.formatted() : table;
  // Aligned text takes its widths from its first rows, so it is given them all at once.
  return printRows(columns, format === 'text' ? [rows] : inBatches(rows), flags);
}
