import { type Command, Option } from 'commander';
import { type Cell, formatBatches, TABLE_FORMATS, type Table, type TableFormat } from '../../tables/index.js';
import { print } from './output.js';

type Rows = readonly (readonly Cell[])[];

/** The flags that `withTableOutput` adds. */
export interface TableOutputFlags {
  format?: TableFormat | undefined;
  raw?: boolean | undefined;
}

const BATCH_ROWS = 5000;

/** Adds --format and --raw to a command that prints a table. */
export function withTableOutput(command: Command): Command {
  const format = new Option('--format <format>', 'by default, text on a terminal and csv to a pipe');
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
  const { isTTY, columns: screen } = process.stdout;
  const format = flags.format ?? (isTTY ? 'text' : 'csv');
  const width = (!flags.format && screen) || undefined;
  for await (const text of formatBatches(columns, batches, { format, width, raw: flags.raw })) await print(text);
}

function* inBatches(rows: Rows): Generator<Rows> {
  for (let at = 0; at < rows.length; at += BATCH_ROWS) yield rows.slice(at, at + BATCH_ROWS);
}

/** Prints a table: aligned on a terminal, CSV to a pipe, or as --format says. */
export function printTable(table: Table, flags: TableOutputFlags): Promise<void> {
  return printRows(table.columns, inBatches(table.rows), flags);
}
