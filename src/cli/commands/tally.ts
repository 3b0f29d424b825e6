import { Command } from 'commander';
import { type TallyOptions, tallyFile } from '../../tables/index.js';
import { examples } from '../shared/program.js';
import { type TableInputFlags, tableInput, withTableInput } from '../shared/table-input.js';
import { printTable, type TableOutputFlags, withTableOutput } from '../shared/table-output.js';
import { repeatable, wholeNumber } from '../shared/values.js';

type Flags = TableInputFlags & TableOutputFlags & TallyOptions;

export const command = new Command('tally')
  .description('Count rows, or sum, average and bound a column, for each value of other columns; largest first.')
  .argument('<column>', 'the column to group by, or several with commas between; a name in any case, or a position')
  .argument('[file]', 'CSV, TSV, JSON, JSON Lines, uniq -c output or a log; stdin by default')
  .option('--sum <column>', 'add this column up (repeatable, as are the next three)', repeatable)
  .option('--mean <column>', 'its mean', repeatable)
  .option('--min <column>', 'its least value', repeatable)
  .option('--max <column>', 'its greatest value', repeatable)
  .option('--count', 'count the rows as well')
  .option('--top <n>', 'keep the n largest groups, and gather the rest as "Other"', wholeNumber(1))
  .option('--max-groups <n>', 'give up beyond so many groups (default: 1000000)', wholeNumber(1))
  .addHelpText(
    'after',
    examples(
      'legwork tally Department staff.csv',
      'legwork tally Region,Product sales.csv --sum Amount --top 10',
      String.raw`legwork tally from,to mail.log --match 'from=\S+@(?<from>\S+) to=\S+@(?<to>\S+) size=(?<size>\d+)' --sum size`,
    ),
  )
  .action(async (column: string, file: string | undefined, flags: Flags) => {
    const [source, reading] = tableInput(file, flags);
    const { sum, mean, min, max, count, top, maxGroups } = flags;
    await printTable(
      await tallyFile(source, column, { ...reading, sum, mean, min, max, count, top, maxGroups }),
      flags,
    );
  });

withTableInput(withTableOutput(command));
