import { printableLine } from '../../src/core/index.js';
import type { KnownSecrets } from '../secrets/known-secrets.js';
import type { ErrorOrigin } from './entry-log.js';

const LONGEST_QUOTE = 100;

/** A line as the user would know it again: by its file or its number where it has one, and else by its text. */
export function describeLine({ input, line }: ErrorOrigin, knownSecrets: KnownSecrets): string {
  if (input.file) return printableLine(`${input.file}:${line}`);
  if (input.firstLine) return `line ${input.firstLine + line - 1}`;
  const code = knownSecrets.maskCode(input.text, true).split('\n')[line - 1]?.trim() ?? '';
  return printableLine(code.length > LONGEST_QUOTE ? `${code.slice(0, LONGEST_QUOTE)}…` : code);
}
