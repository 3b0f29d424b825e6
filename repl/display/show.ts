// Results and errors as people want to read them.
import { inspect } from 'node:util';
import { LegworkError, messageOf, plural, printable, printableLine } from '../../src/core/index.js';
import type { MailStatus } from '../../src/index.js';
import { withoutPrompted } from '../secrets/known-secrets.js';
import { hasColour, screenSpace, styled } from './screen.js';

/** On a terminal, long lines wrap until the screen is full. */
function showText(text: string): string {
  const { width, height } = screenSpace();
  if (width === Infinity) return printable(text.replace(/\r?\n$/, ''));
  let rows = 0;
  let end = 0;
  while (end < text.length && rows++ < height) {
    const newline = text.slice(end, end + width + 1).indexOf('\n');
    end += newline < 0 ? width : newline + 1;
  }
  const shown = printable(text.slice(0, end).trimEnd());
  if (text.slice(end).trim() === '') return shown;
  return `${shown}\n${styled('dim', `… ${plural(text.length - end, 'more character')}; console.log(_) prints all`)}`;
}

function isMailStatus(value: unknown): value is MailStatus {
  const status = value as Partial<MailStatus> | null | undefined;
  return typeof status?.mailbox === 'string' && [status.total, status.new, status.bytes].every(Number.isInteger);
}

function showOther(value: unknown): string {
  const text = inspect(value, { colors: hasColour(), breakLength: Math.min(screenSpace().width, 100) });
  // Colours are the only escapes that are ours: an error's message or a function's name may hold a server's.
  return text
    .split(/(\x1b\[\d{1,2}m)/)
    .map((piece, index) => (index % 2 && hasColour() ? piece : printable(piece)))
    .join('');
}

/** A result as the text to print, without its final line end. */
export async function show(value: unknown): Promise<string> {
  const isText = typeof value === 'string' && (value.includes('\n') || value.length > 200);
  if (isText) return withoutPrompted(showText(value));
  const statuses = Array.isArray(value) ? value : [value];
  const isMail = statuses.length > 0 && statuses.every(isMailStatus);
  const isInstance = value instanceof Object && ![Object, Array, Function].some((plain) => value.constructor === plain);
  const library = isMail || isInstance ? await import('./show-library.js') : undefined;
  const text = isMail ? library?.showMail(statuses) : await library?.showInstance(value);
  return withoutPrompted(text ?? showOther(value));
}

/** Anything that was thrown, as one line. */
export function errorLine(error: unknown): string {
  if (!(error instanceof Error)) return `Thrown: ${printableLine(inspect(error, { breakLength: Infinity, depth: 1 }))}`;
  const cause = error instanceof LegworkError || !(error.cause instanceof Error) ? '' : `: ${messageOf(error.cause)}`;
  const message = `${messageOf(error)}${cause}`.slice(0, 2000).replace(/\s*\n\s*/g, ' ');
  return printableLine(`${error instanceof LegworkError ? error.code : error.name}: ${message}`);
}
