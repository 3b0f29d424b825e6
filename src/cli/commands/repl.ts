import { Command } from 'commander';
import { runRepl } from '../../../repl/index.js';
import { examples } from '../shared/program.js';
import { host } from '../shared/repl-host.js';

export const command = new Command('repl')
  .description('try the library at a prompt, or run piped lines one by one')
  .option('--demo', 'also start the practice site and mailbox, as `site` and `mailbox`')
  .addHelpText('after', examples('legwork repl --demo', `echo 'head("https://example.com/")' | legwork`))
  .action((flags: { demo?: boolean }) => runRepl({ ...host, ...flags }));
