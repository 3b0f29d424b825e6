#!/usr/bin/env node
import { runLegwork } from './legwork-program.js';

await runLegwork(process.argv.slice(2));
