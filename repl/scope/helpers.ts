// What the prompt and scripts have in scope besides the library. Their doc comments are their help.
import { askHidden, LegworkError, warnOfUnknownOptions } from '../../src/core/index.js';
import { helpOn } from '../display/help.js';
import { promptedSecrets } from '../secrets/known-secrets.js';
import { leave } from './runtime.js';

/**
 * Shows the signature, summary and example of a function, class or method, or lists a topic.
 * @example help(mirror)
 */
export function help(subject?: unknown): void;
export function help(subject?: unknown, options?: unknown): void {
  warnOfUnknownOptions('help', options, {});
  process.stdout.write(`${helpOn(subject)}\n`);
}

/**
 * Asks for a password without echo. Given the name of an environment variable that is set, it returns that instead.
 * @example const password = await secret()
 */
export function secret(label?: string): Promise<string>;
export async function secret(label: unknown = 'Password', options?: unknown): Promise<string> {
  warnOfUnknownOptions('secret', options, {});
  if (typeof label !== 'string')
    throw new LegworkError('BAD_INPUT', "secret takes its label as text, as in secret('API_TOKEN')");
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
export function exit(status?: number): Promise<never>;
export function exit(status?: number, options?: unknown): Promise<never> {
  warnOfUnknownOptions('exit', options, {});
  // Node.js would refuse it only after everything had been closed.
  if (!Number.isInteger(Number(status ?? 0)))
    throw new LegworkError('BAD_INPUT', 'exit takes a whole number, as in exit(1)');
  return leave(status ?? process.exitCode);
}
