import { Command } from 'commander';
import { Table } from '../../tables/index.js';
import { print } from '../shared/output.js';
import { addPageOptions, pattern, readPage } from '../shared/page-input.js';
import { examples } from '../shared/program.js';
import { printTable, type TableOutputFlags, withTableOutput } from '../shared/table-output.js';

interface Flags extends TableOutputFlags {
  grep?: RegExp;
  urls?: boolean;
}

export const command = new Command('links')
  .description("List a page's links, with absolute addresses.")
  .argument('[url-or-file]', 'the page; stdin by default')
  .option('--grep <regex>', 'only the links whose text or address matches; exit 1 if none does', pattern)
  .option('--urls', 'only the addresses, each once, one a line');

addPageOptions(withTableOutput(command))
  .addHelpText(
    'after',
    examples(
      'legwork links https://intranet.example/',
      "legwork links https://intranet.example/forms --grep '\\.pdf$' --urls | legwork mirror -i - -d forms",
    ),
  )
  .action(async (source: string | undefined, flags: Flags) => {
    const links = (await readPage(command, source)).links(flags.grep);
    if (flags.urls) await print([...new Set(links.map(({ url }) => `${url}\n`))].join(''));
    else await printTable(Table.from(links, ['text', 'url']), flags);
    if (flags.grep && links.length === 0) process.exitCode = 1;
  });
