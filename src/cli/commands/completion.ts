import { Argument, Command } from 'commander';
import { command as mailcheck } from '../mailcheck/command.js';
import { completionScript, type Shell } from '../shared/completion.js';
import { print } from '../shared/output.js';
import { examples } from '../shared/program.js';

export const command = new Command('completion')
  .description('print the script that completes legwork and mailcheck in a shell')
  .addArgument(new Argument('<shell>', 'bash or zsh').choices(['bash', 'zsh']))
  .addHelpText(
    'after',
    examples(
      'source <(legwork completion bash)   # in ~/.bashrc',
      'source <(legwork completion zsh)    # in ~/.zshrc, after compinit',
    ),
  )
  .action((shell: Shell, _flags, self: Command) => print(completionScript(shell, [self.parent ?? self, mailcheck])));
