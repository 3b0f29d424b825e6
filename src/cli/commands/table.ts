import { Command } from 'commander';
import { Table } from '../../tables/index.js';
import { addPageOptions, addTableChoice, readPage, type TableChoiceFlags, tableChoice } from '../shared/page-input.js';
import { examples } from '../shared/program.js';
import { printTable, type TableOutputFlags, withTableOutput } from '../shared/table-output.js';

interface Flags extends TableChoiceFlags, TableOutputFlags {
  list?: boolean;
}

export const command = new Command('table')
  .description('Print the table that holds the data of a page, or the one that you choose.')
  .argument('[url-or-file]', 'the page; stdin by default')
  .option('--list', "list the page's tables");

addPageOptions(withTableOutput(addTableChoice(command)))
  .addHelpText(
    'after',
    examples(
      'legwork table https://intranet.example/rooms > rooms.csv',
      'legwork table saved.html --list',
      'legwork table saved.html --column Extension --links --format json',
    ),
  )
  .action(async (source: string | undefined, flags: Flags) => {
    const { table, ...options } = tableChoice(command, flags);
    const page = await readPage(command, source);
    if (!flags.list) return printTable(page.table(table, options), flags);
    const rows = page
      .tables(options)
      .map(({ caption, length, columns }, at) => [at, caption, length, columns.join(', ')]);
    return printTable(new Table(['index', 'caption', 'rows', 'columns'], rows), flags);
  });
