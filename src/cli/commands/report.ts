import { extname } from 'node:path';
import { Command, Option } from 'commander';
import { type ReportOptions, type ReportPart, report } from '../../report/index.js';
import { print } from '../shared/output.js';
import { examples } from '../shared/program.js';
import { readTableInput, type TableInputFlags, withTableInput } from '../shared/table-input.js';

interface Flags extends TableInputFlags, ReportOptions {
  output?: string;
  format?: 'html' | 'pdf';
}

const MARKDOWN = /^\.(md|markdown|txt)$/i;
const PICTURE = /^\.(png|jpe?g|gif|webp|svg)$/i;
const DOCUMENT = /^\.(pdf|html?|docx?|odt)$/i;

/** What to write, settled before any input is read. */
function formatFor(file: string | undefined, asked: Flags['format']): NonNullable<Flags['format']> {
  if (file === undefined) {
    if (process.stdout.isTTY) command.error('A terminal cannot show a report; give -o FILE.html or -o FILE.pdf');
    return asked ?? 'html';
  }
  const format = asked ?? extname(file).slice(1).toLowerCase();
  if (format === 'html' || format === 'htm') return 'html';
  if (format === 'pdf') return format;
  return command.error(`Cannot tell the format of ${file}; end it in .html or .pdf, or give --format`);
}

async function partOf(file: string, flags: Flags): Promise<ReportPart> {
  const ending = extname(file);
  if (MARKDOWN.test(ending)) return { markdownFile: file };
  if (PICTURE.test(ending)) return { picture: file };
  if (DOCUMENT.test(ending)) command.error(`${file} cannot be a part of a report; give Markdown, pictures and tables`);
  // Nothing is added up here, and a reader wants to see the total.
  return readTableInput(file, { ...flags, totals: flags.totals ?? 'keep' });
}

async function run(files: string[], flags: Flags): Promise<void> {
  const output = flags.output === '-' ? undefined : flags.output;
  const format = formatFor(output, flags.format);
  const parts: ReportPart[] = [];
  for (const file of files) parts.push(await partOf(file, flags));
  const { title, subtitle, paper, landscape } = flags;
  const document = report(parts, { title, subtitle, paper, landscape });
  return output === undefined ? print(await document[format]()) : document.save(output, { format });
}

export const command: Command = new Command('report')
  .description('Join Markdown, pictures and tables into one HTML file or PDF. Neither needs a browser.')
  .argument(
    '<parts...>',
    'in order: Markdown (.md, .txt), pictures (.png, .jpg, .svg), and tables (any other file, or -)',
  )
  .option('-o, --output <file>', 'write a .html or .pdf file; without it, a pipe gets HTML')
  .addOption(new Option('--format <format>', 'whatever the name or the destination').choices(['html', 'pdf']))
  .option('--title <text>', 'the heading, which also stands at the foot of each page')
  .option('--subtitle <text>', 'a smaller line under it')
  .addOption(new Option('--paper <size>', "the size of a PDF's pages (default: a4)").choices(['a4', 'letter']))
  .option('--landscape', "turn a PDF's pages on their side, as suits wide tables")
  .addHelpText(
    'after',
    examples(
      "legwork report --title 'Staff this week' notes.md staff.png changes.csv -o staff.pdf",
      'legwork tally Department staff.csv | legwork report staff.png - -o staff.html',
    ),
  )
  .action(run);

withTableInput(command);
