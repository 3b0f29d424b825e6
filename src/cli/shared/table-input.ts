import { type Command, InvalidArgumentError, Option } from 'commander';
import { LegworkError } from '../../core/index.js';
import { type ReadTableOptions, readTable, TABLE_INPUT_FORMATS, type Table } from '../../tables/index.js';
import { repeatable, wholeNumber } from './values.js';

/** The flags that `withTableInput` adds. */
export interface TableInputFlags
  extends Omit<ReadTableOptions, 'format' | 'raw' | 'gaps' | 'maxCells' | 'signal' | 'onWarning'> {
  inputFormat?: ReadTableOptions['format'];
  rawInput?: boolean | undefined;
  gap?: string[] | undefined;
}

function oneCharacter(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (text.length === 1) return text;
  throw new InvalidArgumentError('Give one character, or "tab".');
}

/** Adds the flags that settle what a file leaves in doubt. */
export function withTableInput(command: Command): Command {
  const options = [
    new Option('--match <regex>', 'read a log: the named groups of each line that matches are the columns'),
    new Option('--input-format <format>', 'the form of the input').choices(TABLE_INPUT_FORMATS),
    new Option('--encoding <name>', 'its code page, such as windows-1251'),
    new Option('--separator <character>', 'what stands between cells, such as ";" or tab').argParser(oneCharacter),
    new Option('--header', 'the first row names the columns'),
    new Option('--no-header', 'the first row is data; the columns are column1, column2...'),
    new Option('--header-rows <rows>', 'rows that make up the header, such as names above units').argParser(
      wholeNumber(1),
    ),
    new Option('--skip <lines>', 'lines above the table').argParser(wholeNumber(0)),
    new Option('--skip-last <rows>', 'rows to leave out at the end, such as totals').argParser(wholeNumber(0)),
    new Option('--totals <what>', 'keep the rows that are called totals, or drop them').choices(['keep', 'drop']),
    new Option('--sheet <name>', 'the sheet of a workbook, by name or position'),
    new Option('--max-workbook-bytes <n>', 'what a workbook may unpack to (default: 250000000)').argParser(
      wholeNumber(1),
    ),
    new Option('--ragged', 'keep cells beyond the header, in more columns'),
    new Option('--no-quotes', 'a double quote is an ordinary character'),
    new Option('--raw-input', 'keep the apostrophe before a cell that looks like a formula'),
    new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']),
    new Option('--gap <word>', 'a word that stands for no value, as NA and NULL do (repeatable)').argParser(repeatable),
    new Option('--dates <order>', 'whether 01/02/2024 has the day or the month first').choices(['dmy', 'mdy']),
    new Option('--timezone <zone>', 'the zone whose days and hours count, such as Europe/Berlin, UTC or local'),
    new Option('--year <year>', 'the year of the last date, in a log that writes none').argParser(wholeNumber(1000)),
  ];
  for (const option of options)
    command.addOption(option.helpGroup('Input options (worked out from the file unless given):'));
  return command;
}

/** The source and options for the library's readers. With no file it is stdin, unless that would wait on a keyboard. */
export function tableInput(file: string | undefined, flags: TableInputFlags): [string, ReadTableOptions] {
  if (file === undefined && process.stdin.isTTY) {
    throw new LegworkError('BAD_INPUT', 'There are no rows to read; name a file, or pipe them in');
  }
  const { match, encoding, separator, header, headerRows, skip, skipLast, ragged, quotes, decimal } = flags;
  const layout = { separator, header, headerRows, skip, skipLast, ragged, quotes };
  const renamed = { format: flags.inputFormat, raw: flags.rawInput, gaps: flags.gap };
  const { dates, timezone, year, totals, sheet, maxWorkbookBytes } = flags;
  return [
    file ?? '-',
    { match, encoding, decimal, dates, timezone, year, totals, sheet, maxWorkbookBytes, ...layout, ...renamed },
  ];
}

/** Reads FILE or stdin. The table remembers --decimal, --gap, --dates and the like for its numbers and dates. */
export function readTableInput(file: string | undefined, flags: TableInputFlags): Promise<Table> {
  return readTable(...tableInput(file, flags));
}
