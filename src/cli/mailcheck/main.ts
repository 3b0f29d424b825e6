import { runProgram } from '../shared/program.js';
import { command } from './command.js';

void runProgram(command);
