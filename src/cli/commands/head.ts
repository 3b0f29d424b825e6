import { Command, Option } from 'commander';
import { addAgentOptions, withAgent } from '../shared/agent-options.js';
import { print } from '../shared/output.js';
import { examples } from '../shared/program.js';
import { formatHead } from '../shared/response-output.js';

export const command = new Command('head')
  .description("Print a URL's status line and headers, without fetching its body")
  .argument('<url>', 'an http or https URL')
  // There is no bar to silence, but curl's users write it.
  .addOption(new Option('-s, --silent').hideHelp())
  .addHelpText(
    'after',
    examples('legwork head https://example.com/', 'legwork head --max-redirs 0 http://example.com/old'),
  )
  .action(run);

addAgentOptions(command);

function run(url: string): Promise<void> {
  return withAgent(command, async (agent) => {
    const response = await agent.head(url);
    await print(formatHead(response));
    response.assertOk();
  });
}
