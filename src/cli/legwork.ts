#!/usr/bin/env node
import { runRepl } from '../../repl/index.js';
import { host } from './shared/repl-host.js';

const args = process.argv.slice(2);
// With no flags to parse, the prompt need not wait for commander to load.
if (args.length === 0) await runRepl(host);
else await (await import('./legwork-program.js')).runLegwork(args);
