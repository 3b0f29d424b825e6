import { Command, InvalidArgumentError, Option } from 'commander';
import { type TallyOptions, tallyFile } from '../../tables/index.js';
import { examples } from '../shared/program.js';
import { type TableInputFlags, tableInput, withTableInput } from '../shared/table-input.js';
import { printTable, type TableOutputFlags, withTableOutput } from '../shared/table-output.js';
import { repeatable, wholeNumber } from '../shared/values.js';

type Flags = TableInputFlags & TableOutputFlags & TallyOptions & { units?: boolean };

const PERIODS = ['hour', 'day', 'week', 'month', 'quarter', 'year'] satisfies TallyOptions['per'][];

function countOrEdges(text: string): number | number[] {
  if (!text.includes(',')) return wholeNumber(1)(text);
  const edges = text.split(',').map((edge) => (edge.trim() === '' ? Number.NaN : Number(edge)));
  if (edges.every(Number.isFinite)) return edges;
  throw new InvalidArgumentError('Give a number of bins, or their edges, such as 0,100,500.');
}

async function run(column: string, files: string[], flags: Flags): Promise<void> {
  const [first, reading] = tableInput(files[0], flags);
  const { sum, mean, min, max, count, per, bins, across, where, sort, descending, top, maxGroups } = flags;
  const options = {
    ...reading,
    sum,
    mean,
    min,
    max,
    count,
    per,
    bins,
    across,
    where,
    sort,
    descending,
    top,
    maxGroups,
  };
  const table = await tallyFile([first, ...files.slice(1)], column, options);
  await printTable(flags.units ? table.formatted() : table, flags);
}

export const command = new Command('tally')
  .description('Count rows, or sum, average and bound a column, for each value, period or range of other columns.')
  .argument('<column>', 'the column to group by, or several with commas between; a name in any case, or a position')
  .argument('[file...]', 'CSV, TSV, JSON, JSON Lines, .xlsx, uniq -c output or a log, gzipped or not; stdin by default')
  .option('--sum <column>', 'add this column up (repeatable, as are the next three)', repeatable)
  .option('--mean <column>', 'its mean', repeatable)
  .option('--min <column>', 'its least value', repeatable)
  .option('--max <column>', 'its greatest value', repeatable)
  .option('--count', 'count the rows as well')
  .addOption(new Option('--per <period>', 'group dates by this period, in order, empty ones included').choices(PERIODS))
  .addOption(
    new Option('--bins <n>', 'group numbers into n equal ranges, or by edges such as 0,100,500')
      .argParser(countOrEdges)
      .conflicts('per'),
  )
  .option('--across <column>', 'make a cross-table, with a column for each value of this one')
  .option('--where <condition>', 'only rows with COLUMN=VALUE; also != < <= > >= (repeatable)', repeatable)
  .option(
    '--sort <column>',
    'sort by this column of the result, least first (default: largest figure first)',
    repeatable,
  )
  .option('--descending', 'turn --sort round')
  .option('--top <n>', 'keep the n largest groups, and gather the rest as "Other"', wholeNumber(1))
  .option('--units', 'round the figures and keep their $ or % in CSV and JSON too, as for a pipe to legwork chart')
  .option('--max-groups <n>', 'give up beyond so many groups (default: 1000000)', wholeNumber(1))
  .addHelpText(
    'after',
    examples(
      'legwork tally Department staff.csv',
      'legwork tally Region,Product sales.csv --sum Amount --top 10',
      'legwork tally Date sales-*.xlsx --per week --across Region --sum Amount',
      'legwork tally ms requests.csv.gz --bins 20 --where status=200',
      String.raw`legwork tally from,to mail.log --match 'from=\S+@(?<from>\S+) to=\S+@(?<to>\S+) size=(?<size>\d+)' --sum size`,
    ),
  )
  .action(run);

withTableInput(withTableOutput(command));
