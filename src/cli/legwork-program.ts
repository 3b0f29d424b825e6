import { readdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { runProgram } from './shared/program.js';

/** Each file in commands/ is the command of that name, and exports it as `command`. */
const FOLDER = new URL('./commands/', import.meta.url);

async function load(name: string): Promise<Command> {
  const module: { command: Command } = await import(new URL(`${name}.js`, FOLDER).href);
  return module.command;
}

/** Runs `legwork`. Only the command that was asked for is loaded, unless help or a suggestion needs them all. */
export async function runLegwork(args: string[]): Promise<void> {
  const names = readdirSync(FOLDER).flatMap((file) => (file.endsWith('.js') ? [file.slice(0, -3)] : []));
  const manifest: { version: string } = JSON.parse(
    readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
  );
  const program = new Command('legwork')
    .description('Internet errands: fetch pages, fill in forms, talk to servers, fetch mail, chart rows.')
    .version(manifest.version)
    .enablePositionalOptions();
  const asked = names.filter((name) => name === args[0]);
  for (const command of await Promise.all((asked.length > 0 ? asked : names).map(load))) program.addCommand(command);
  await runProgram(program, args);
}
