import { extname } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { Chart, type ChartKind, type ChartOptions } from '../../charts/index.js';
import { messageOf, replaceFile } from '../../core/index.js';
import { report } from '../../report/index.js';
import { print } from '../shared/output.js';
import { examples } from '../shared/program.js';
import { readTableInput, type TableInputFlags, withTableInput } from '../shared/table-input.js';
import { repeatable, wholeNumber } from '../shared/values.js';

interface Flags extends TableInputFlags, Omit<ChartOptions, keyof TableInputFlags> {
  output?: string;
  format?: 'png' | 'svg' | 'pdf' | 'text';
  type: ChartKind;
  label?: string[];
  values?: string[];
  series?: string[];
  vertical?: boolean;
  color?: string[];
}

/** The options that take their flag's value as it is. */
const SAME_AS_FLAGS = [
  'title',
  'subtitle',
  'labelTitle',
  'valueTitle',
  'unit',
  'stacked',
  'percent',
  'target',
  'targetLabel',
  'decimals',
  'locale',
  'showValues',
  'labelEvery',
  'zero',
  'dates',
  'timezone',
  'totals',
  'width',
  'height',
  'scale',
  'theme',
  'font',
  'chartjs',
] as const;

function number(text: string): number {
  const bare = text.replace(/%$/, '');
  if (bare.trim() !== '' && Number.isFinite(Number(bare))) return Number(bare);
  throw new InvalidArgumentError('Give a number, such as 50 or 99.9.');
}

function factor(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, such as 2.');
}

function json(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`Give JSON: ${messageOf(error)}.`);
  }
}

/** What to write, settled before any input is read. */
function formatFor(file: string | undefined, asked: Flags['format']): NonNullable<Flags['format']> {
  if (file === undefined) {
    const isBinary = asked === 'png' || asked === 'pdf';
    if (isBinary && process.stdout.isTTY)
      command.error(`A terminal cannot show ${asked.toUpperCase()} bytes; give -o FILE`);
    return asked ?? (process.stdout.isTTY ? 'text' : 'png');
  }
  const format = asked ?? (extname(file).slice(1).toLowerCase() || 'png');
  if (format === 'png' || format === 'svg' || format === 'pdf' || format === 'text') return format;
  if (format === 'txt') return 'text';
  return command.error(`Cannot tell the format of ${file}; end it in .png, .svg, .pdf or .txt, or give --format`);
}

async function run(input: string | undefined, flags: Flags): Promise<void> {
  const file = flags.output === '-' ? undefined : flags.output;
  const format = formatFor(file, flags.format);
  // The chart can tell a total by its sum, which the reader cannot.
  const table = await readTableInput(input, { ...flags, totals: flags.totals ?? 'keep' });
  // Commas part names, unless a column has one in its own.
  const columns = (names?: string[]) => names?.flatMap((name) => (table.has(name) ? name : name.split(',')));
  const chart = new Chart(flags.type, table, {
    ...Object.fromEntries(SAME_AS_FLAGS.map((name) => [name, flags[name]])),
    label: columns(flags.label),
    values: columns(flags.values),
    horizontal: flags.vertical ? false : flags.horizontal,
    series: columns(flags.series),
    timeAxis: flags.timeAxis && undefined,
    colors: flags.color,
  });
  if (format === 'pdf')
    return file === undefined ? print(await report([chart]).pdf()) : report([chart]).save(file, { format });
  if (format !== 'text') return file === undefined ? print(await chart[format]()) : chart.save(file, { format });
  if (file !== undefined) return replaceFile(file, `${chart.text()}\n`);
  return print(`${chart.text({ width: process.stdout.columns || undefined })}\n`);
}

export const command: Command = new Command('chart')
  .description('Draw rows as bars, lines or a pie. Without -o, a terminal gets bars of text and a pipe gets PNG.')
  .argument('[file]', 'CSV, TSV, JSON, JSON Lines, .xlsx or uniq -c output; stdin by default')
  .option('-o, --output <file>', 'write a .png, .svg, .pdf or .txt file')
  .addOption(
    new Option('--format <format>', 'whatever the name or the destination').choices(['png', 'svg', 'pdf', 'text']),
  )
  .addOption(new Option('--type <type>', 'the kind of chart').choices(['bar', 'line', 'pie']).default('bar'))
  .option('--label <columns>', 'the columns that name the rows (default: the first of text)', repeatable)
  .option('--values <columns>', 'the columns to draw, with commas between (default: those of numbers)', repeatable)
  .option(
    '--series <columns>',
    'the columns whose values name the series, in rows of date, series and value',
    repeatable,
  )
  .option('--title <text>', 'the heading')
  .option('--subtitle <text>', 'a smaller line under it')
  .option('--label-title <text>', 'the title of the axis of labels')
  .option('--value-title <text>', 'the title of the axis of values')
  .option('--unit <unit>', 'such as ms, % or $; B gives kB, MB and GB')
  .option('--horizontal', 'lay the bars on their side (default: when the labels need it)')
  .addOption(new Option('--vertical', 'keep the bars upright').conflicts('horizontal'))
  .option('--stacked', 'pile the series on one another')
  .option('--percent', 'draw shares: several series as stacks of 100%, one as parts of its total')
  .option('--target <number>', 'draw a dashed rule at this value', number)
  .option('--target-label <text>', 'what the rule is called (default: Target)')
  .option('--decimals <n>', 'the decimal places with which values are written', wholeNumber(0))
  .option('--locale <tag>', 'how numbers and dates are written, such as de or fr-CA (default: en-US)')
  .option('--no-time-axis', 'draw dates, months, weekdays and numbers evenly spaced, in the order given')
  .option('--show-values', 'write the values on a line chart too')
  .option('--no-show-values', 'write no values')
  .option('--label-every <n>', 'show only one label in n', wholeNumber(1))
  .option('--zero', "start a line chart's axis at zero, however flat that makes it")
  .option('--no-zero', "let a line chart's axis start near its data")
  .option('--width <pixels>', '(default: 800)', wholeNumber(1))
  .option('--height <pixels>', '(default: 500, or what the labels need)', wholeNumber(1))
  .option('--scale <factor>', 'multiply the pixels; 2 suits print', factor)
  .addOption(new Option('--theme <theme>', 'the colours').choices(['light', 'dark']))
  .option('--color <colour>', 'a CSS colour for the next series or slice (repeatable)', repeatable)
  .option('--font <family>', 'an installed font to use')
  .option('--chartjs <json>', "chart.js's own options, merged over Legwork's", json)
  .addHelpText(
    'after',
    examples(
      "legwork chart votes.csv --title 'Which language?' -o votes.png",
      'legwork tally Department staff.csv | legwork chart',
      'legwork tally day,site visits.csv --per week | legwork chart --type line --target 500 -o weeks.png',
      'legwork chart sales.csv --label Quarter --values North,South --stacked --unit $ -o sales.svg',
    ),
  )
  .action(run);

withTableInput(command);
