// What the prompt and scripts have in scope besides the library. Their doc comments are their help.
import { askHidden, LegworkError } from '../../src/core/index.js';
import { helpOn } from '../display/help.js';
import { promptedSecrets } from '../secrets/known-secrets.js';
import { leave } from './runtime.js';

/**
 * Shows the signature, summary and example of a function, class or method, or lists a topic.
 * @example help(mirror)
 */
export function help(subject?: unknown): void {
  process.stdout.write(`${helpOn(subject)}\n`);
}

/**
 * Asks for a password without echo. Given the name of an environment variable that is set, it returns that instead.
 * @example const password = await secret()
 */
export async function secret(label = 'Password'): Promise<string> {
  const isVariable = /^[A-Z][A-Z\d_]*$/.test(label);
  let value = isVariable ? process.env[label] : undefined;
  if (value === undefined && isVariable && !process.stdin.isTTY) {
    throw new LegworkError('CONFIG', `Set the environment variable ${label}: there is no terminal on which to ask`);
  }
  value ??= await askHidden(`${label.replace(/:?\s*$/, '')}: `);
  promptedSecrets.add(value);
  return value;
}

/**
 * Closes every connection and server that is open, and ends the process.
 * @example await exit(1)
 */
export function exit(status?: number): Promise<never> {
  return leave(status ?? process.exitCode);
}
