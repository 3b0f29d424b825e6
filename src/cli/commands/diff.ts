import { Command } from 'commander';
import { examples } from '../shared/program.js';
import { readTableInput, type TableInputFlags, withTableInput } from '../shared/table-input.js';
import { printTable, type TableOutputFlags, withTableOutput } from '../shared/table-output.js';
import { repeatable } from '../shared/values.js';

interface Flags extends TableInputFlags, TableOutputFlags {
  key?: string[];
  ignore?: string[];
  exitCode?: boolean;
}

export const command: Command = new Command('diff')
  .description('Say which rows were added, removed or changed between two tables.')
  .argument('<old>', 'the earlier table, in any form that tally reads; - is stdin')
  .argument('<new>', 'the later one')
  .option('--key <columns>', 'the columns that say who a row is (default: whole rows are compared)', repeatable)
  .option('--ignore <columns>', 'columns whose changes do not count', repeatable)
  .option('--exit-code', 'exit with 1 if anything differs')
  .addHelpText(
    'after',
    examples(
      'legwork diff yesterday.csv today.csv --key Email',
      "legwork diff old.xlsx new.xlsx --key Site,Room --ignore 'Last seen' --format markdown",
    ),
  )
  .action(async (oldFile: string, newFile: string, flags: Flags) => {
    if (oldFile === '-' && newFile === '-') command.error('Only one of the tables can come from stdin');
    // Nothing is added up here, so a total is a row like any other.
    const reading = { ...flags, totals: flags.totals ?? 'keep' };
    const older = await readTableInput(oldFile, reading);
    const changes = older.diff(await readTableInput(newFile, reading), { key: flags.key, ignore: flags.ignore });
    await printTable(changes, flags);
    if (flags.exitCode && changes.length > 0) process.exitCode = 1;
  });

withTableInput(withTableOutput(command));
