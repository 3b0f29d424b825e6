import { Command } from 'commander';
import { askHidden, findNetrc, parseUrl, printableLine, readNetrc } from '../../core/index.js';
import { type FormValues, type LookupOptions, lookup } from '../../scrape/index.js';
import {
  addPageOptions,
  addTableChoice,
  indexOrName,
  pattern,
  type TableChoiceFlags,
  tableChoice,
  withPageSource,
} from '../shared/page-input.js';
import { examples } from '../shared/program.js';
import { printTable, type TableOutputFlags, withTableOutput } from '../shared/table-output.js';
import { repeatable, seconds, wholeNumber } from '../shared/values.js';

interface Flags
  extends TableChoiceFlags,
    TableOutputFlags,
    Pick<LookupOptions, 'form' | 'button' | 'grep' | 'maxPages' | 'delay' | 'next' | 'people' | 'details' | 'letters'> {
  explain?: boolean;
  file?: string[];
  each?: string;
  pick?: string[];
  login?: string;
  url?: string;
  netrcFile?: string;
}

function pairOf(text: string, usage: string): [string, string] {
  const at = text.indexOf('=');
  // The text is not quoted back, since it may be a password.
  if (at < 1) command.error(usage);
  return [text.slice(0, at), text.slice(at + 1)];
}

/** Bare words as one string, or fields; a field that is given twice has two values. */
function queryOf(args: string[], files: string[] = []): string | FormValues {
  if (args.length > 0 && files.length === 0 && !args.some((arg) => arg.includes('='))) return args.join(' ');
  const fields = new Map<string, (string | { file: string })[]>();
  const add = (name: string, value: string | { file: string }) =>
    fields.set(name, [...(fields.get(name) ?? []), value]);
  for (const arg of args)
    add(...pairOf(arg, "Give fields as FIELD=VALUE, with quotes around spaces: 'name=Rufus Firefly'"));
  for (const [name, file] of files.map((text) => pairOf(text, '--file takes FIELD=PATH'))) add(name, { file });
  return fields;
}

function cardsOf({ each, pick }: Flags): LookupOptions['extract'] {
  if (each === undefined) return pick && command.error('--pick goes with --each');
  const pairs = pick?.map((text) => pairOf(text, '--pick takes COLUMN=SELECTOR')) ?? [['text', '']];
  return { each, fields: Object.fromEntries(pairs) };
}

async function loginOf(source: string, { login: username, url, netrcFile }: Flags): Promise<LookupOptions['login']> {
  if (username === undefined) return undefined;
  const host = parseUrl(url ?? source)?.hostname ?? '';
  const password =
    process.env.LEGWORK_PASSWORD ||
    findNetrc(await readNetrc(netrcFile), host, username)?.password ||
    (process.stdin.isTTY ? await askHidden(`Password for ${username}: `) : undefined);
  return { username, password: password ?? command.error('--login needs a password in LEGWORK_PASSWORD or netrc') };
}

export const command: Command = new Command('lookup')
  .description('Print the people or results of a page, after filling in its form. Exit 1 if there are none.')
  .argument('<url-or-file>', 'the directory, or the page that has the form; - for stdin')
  .argument('[field=value...]', 'a field by name, id or label; or bare words, which are added to the URL')
  .option('--people', 'give Name, Title, Department, Phone, Email, Room and Link, whatever the layout')
  .option('--details', "as --people, and fill empty fields from each person's own page on the same site")
  .option('--letters', 'read every letter of an A to Z index')
  .option('--explain', 'say on stderr what was taken from each page, what was left, and why')
  .option('--form <which>', 'the form: its index from 0, name, id or CSS selector', indexOrName)
  .option('--button <which>', 'the button to press: its text, name=value or index (default: the first)', indexOrName)
  .option('--file <field=path>', 'upload a file (repeatable)', repeatable)
  .option('--login <user>', "fill in the site's login form; the password is LEGWORK_PASSWORD, in netrc, or asked for")
  .option('--grep <regex>', 'take the lines that match, not a table; named groups become columns', pattern)
  .option('--each <selector>', 'take a row from each such card or list item, not a table')
  .option(
    '--pick <column=selector>',
    'with --each, a column: name=h3, page=a@href, job=p::line(2) or mail=::email (repeatable)',
    repeatable,
  )
  .option('--max-pages <count>', 'the most pages of results to read, for each letter (default: 100)', wholeNumber(1))
  .option('--delay <secs>', 'the pause between pages (default: 0.25)', (text) => (text === '0' ? 0 : seconds(text)))
  .option('--next <text>', 'the link to the next page, if it does not say "Next"');

addPageOptions(withTableOutput(addTableChoice(command)))
  .addHelpText(
    'after',
    examples(
      'legwork lookup https://intranet.example/staff name=Firefly',
      'legwork lookup https://intranet.example/people --people --letters --details > staff.csv',
      'legwork lookup saved.html --explain',
      'legwork lookup https://intranet.example/staff Department=Sales --links --login rufus',
      "legwork lookup 'http://old.example/cgi-bin/phone?' Firefly --grep '\\d{4}'",
    ),
  )
  .action(async (source: string, args: string[], flags: Flags) => {
    const { form, button, grep, maxPages, delay, next, people, details, letters } = flags;
    const query = queryOf(args, flags.file);
    const reading = { ...tableChoice(command, flags), extract: cardsOf(flags), grep };
    if ([reading.table, reading.extract, grep, people ?? details].filter((way) => way !== undefined).length > 1) {
      command.error('Give only one of --table, --grep, --each, and --people or --details');
    }
    const onExplain = flags.explain
      ? (line: string) => void process.stderr.write(`${printableLine(line)}\n`)
      : undefined;
    const login = await loginOf(source, flags);
    const options = { ...reading, form, button, maxPages, delay, next, login, people, details, letters, onExplain };
    const table = await withPageSource(command, source, (page, browsing) =>
      lookup(page, query, { ...browsing, ...options }),
    );
    if (table.length === 0) {
      process.stderr.write('No results.\n');
      process.exitCode = 1;
    }
    await printTable(table, flags);
  });
