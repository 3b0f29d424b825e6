import { Command } from 'commander';
import { print } from '../shared/output.js';
import { addPageOptions, pattern, readPage } from '../shared/page-input.js';
import { examples } from '../shared/program.js';

export const command = new Command('text')
  .description("Print a page's readable text, or the lines of it that match.")
  .argument('[url-or-file]', 'the page; stdin by default')
  .option('--grep <regex>', 'only the lines that match; exit 1 if none does', pattern)
  .option('--title', 'only the title');

addPageOptions(command)
  .addHelpText(
    'after',
    examples('legwork text https://intranet.example/news', "legwork text saved.html --grep '\\d{4}'"),
  )
  .action(async (source: string | undefined, { grep, title }: { grep?: RegExp; title?: boolean }) => {
    if (grep && title) command.error('Give --grep or --title, not both');
    const page = await readPage(command, source);
    const text = title ? page.title : grep ? page.lines(grep).join('\n') : page.text();
    if (text) await print(`${text}\n`);
    else if (grep) process.exitCode = 1;
  });
