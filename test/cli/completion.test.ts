import { test } from 'vitest';
import { expectCompletions } from './shell.ts';

test('bash completes commands, flags, choices and files', () => expectCompletions('bash', ['--norc'], '. fn/_legwork'));
