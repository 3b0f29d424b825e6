// `legwork mail` alone, for the build to bundle: cron runs it often, and mostly there is little to fetch.
import { Command } from 'commander';
import { command } from './commands/mail.js';
import { runProgram } from './shared/program.js';

void runProgram(new Command('legwork').addCommand(command));
