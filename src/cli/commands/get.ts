import { Command } from 'commander';
import { addAgentOptions } from '../shared/agent-options.js';
import { examples } from '../shared/program.js';
import { addResponseOutput, sendAndPrint } from '../shared/response-output.js';

export const command = new Command('get')
  .description('Fetch a URL, and print or save its body')
  .argument('<url>', 'an http or https URL')
  .addHelpText(
    'after',
    examples(
      'legwork get https://example.com/',
      'legwork get -u rufus -o report.pdf https://intranet.example/report.pdf',
      "legwork get -i -H 'Accept: application/json' https://api.example/status",
    ),
  )
  .action((url: string): Promise<void> => sendAndPrint(command, { url }));

addAgentOptions(addResponseOutput(command));
