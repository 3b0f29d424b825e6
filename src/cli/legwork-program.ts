import { readdirSync, readFileSync, statSync } from 'node:fs';
import { Command } from 'commander';
import { examples, runProgram } from './shared/program.js';

/** Each file in commands/ is the command of that name, and exports it as `command`. */
const FOLDER = new URL('./commands/', import.meta.url);
const NAMES = readdirSync(FOLDER).flatMap((file) => (file.endsWith('.js') ? [file.slice(0, -3)] : []));

async function load(name: string): Promise<Command> {
  const module: { command: Command } = await import(new URL(`${name}.js`, FOLDER).href);
  return module.command;
}

/** A description's first sentence, worded like commander's own lines. */
function summaryOf(command: Command): string {
  return command
    .description()
    .replace(/\.(\s.*)?$/s, '')
    .replace(/^[A-Z](?![A-Z])/, (initial) => initial.toLowerCase());
}

/** The `legwork` program with these of its commands. */
async function legworkProgram(names: string[]): Promise<Command> {
  const manifest: { version: string } = JSON.parse(
    readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
  );
  const program = new Command('legwork')
    .description(
      'Internet errands: fetch pages, fill in forms, talk to servers, fetch mail, chart rows.\n' +
        'With no command, it opens the REPL.',
    )
    .version(manifest.version)
    .option('--demo', 'open the REPL with a practice site and mailbox')
    .option('-e, --eval <code>', 'run this JavaScript or TypeScript with the library in scope')
    .enablePositionalOptions()
    .configureHelp({ subcommandTerm: (command) => command.name(), subcommandDescription: summaryOf })
    .addHelpText(
      'after',
      examples(
        'legwork --demo',
        'legwork get https://example.com/ -o page.html',
        'legwork lookup https://intranet.example/staff name=Firefly | legwork tally Department',
        `legwork -e 'console.log(await head("https://example.com/"))'`,
      ),
    );
  for (const command of await Promise.all(names.map(load))) program.addCommand(command);
  return program;
}

/** The arguments with the command that they imply. A script's path comes first after `#!/usr/bin/env legwork`. */
function withCommand(args: string[]): string[] {
  const [first = ''] = args;
  if (first === '--demo') return ['repl', ...args];
  const isScript = /[/\\]|\.[cm]?[jt]s$/.test(first) && statSync(first, { throwIfNoEntry: false })?.isFile();
  return /^(-e|--eval(=|$))/.test(first) || isScript ? ['run', ...args] : args;
}

/** Runs `legwork`. Only the command that was asked for is loaded, unless help, completion or a suggestion needs them all. */
export async function runLegwork(given: string[]): Promise<void> {
  const args = withCommand(given);
  const asked = NAMES.filter((name) => name === args[0] && name !== 'completion');
  await runProgram(await legworkProgram(asked.length > 0 ? asked : NAMES), args);
}
