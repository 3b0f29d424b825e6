import { LegworkError } from '../core/index.js';

const LISTED = 30;
const LONGEST = 60;

/** A name or value from a page, fit for a message. */
export function quoted(text: string): string {
  return `"${text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text}"`;
}

/** The real choices, for an error about a wrong one. */
export function listed(items: readonly string[], separator = ', '): string {
  const all = [...new Set(items)];
  const more = all.length > LISTED ? ` and ${all.length - LISTED} more` : '';
  return all.length === 0 ? 'none' : all.slice(0, LISTED).join(separator) + more;
}

export function badInput(message: string): LegworkError {
  return new LegworkError('BAD_INPUT', message);
}
