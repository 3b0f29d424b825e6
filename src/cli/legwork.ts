// No top-level await here: the launcher loads this with `require`.
import { runRepl } from '../../repl/index.js';
import { host } from './shared/repl-host.js';

const args = process.argv.slice(2);
// With no flags to parse, the prompt need not wait for commander to load.
if (args.length === 0) void runRepl(host);
else void import('./legwork-program.js').then(({ runLegwork }) => runLegwork(args));
