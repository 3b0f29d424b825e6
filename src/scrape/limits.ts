import { LegworkError } from '../core/index.js';

/** The size of the largest page that is read, in bytes. */
export const MAX_PAGE_BYTES = 64_000_000;

/** What a page may hold. docs/scraping.md states the same figures. */
export const LIMITS = {
  tags: 5_000_000,
  nodes: 10_000_000,
  depth: 2_000,
  attributes: 1_000,
  colspan: 10_000,
  rowspan: 100_000,
  cells: 10_000_000,
  /** Characters in the cells of the tables read in one call, where spans and nesting repeat them. */
  cellText: 256_000_000,
};

/** The refusal of a page that has more than `limit` of `what`. */
export function pastLimit(limit: number, what: string): LegworkError {
  return new LegworkError(
    'LIMIT',
    `The page has more than ${limit.toLocaleString('en')} ${what}, the most that Legwork reads; ask the server for less, or save the page and cut it down`,
  );
}
