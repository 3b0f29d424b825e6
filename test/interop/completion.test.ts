import { test } from 'vitest';
import { expectCompletions } from '../cli/shell.ts';

test.each([
  ['sourced', 'autoload compinit; compinit -D -u; . fn/_legwork'],
  ['from fpath', 'fpath+=($PWD/fn); autoload compinit; compinit -D -u'],
])('zsh completes commands, flags, choices and files, %s', (_, setup) => expectCompletions('zsh', ['-f'], setup));
