import { Command } from 'commander';
import { runScript } from '../../../repl/index.js';
import { examples } from '../shared/program.js';
import { host } from '../shared/repl-host.js';

export const command = new Command('run')
  .description('run a TypeScript or JavaScript file with the library in scope')
  .argument('[script]', 'the file, or - for standard input')
  .argument('[args...]', 'passed on as they are, in process.argv.slice(2)')
  .option('-e, --eval <code>', 'run this code in place of a file')
  .option('--stack', 'show a failure whole, with its stack and causes')
  .passThroughOptions()
  .addHelpText(
    'after',
    examples(
      'legwork run report.ts --week 12',
      `legwork -e 'console.log(await get(process.argv[2]))' https://example.com/`,
    ),
  )
  .action((_script, _args, { eval: code, stack }: { eval?: string; stack?: boolean }, self: Command) => {
    if (code !== undefined) return runScript({ ...host, code, args: self.args, stack });
    const [file, ...args] = self.args;
    if (file === undefined) self.error('name a script, or give code with -e');
    return runScript({ ...host, file, args, stack });
  });
