import { readTable, Table, tallyFile } from '../../src/tables/index.js';

/** Reads text or bytes, and gives the header and rows as one grid beside the warnings. */
export async function read(content, options = {}) {
  const warnings = [];
  const source = content[Symbol.asyncIterator] ? content : Buffer.from(content);
  const table = await readTable(source, { onWarning: (message) => warnings.push(message), ...options });
  return { table, grid: [table.columns, ...table.rows], warnings };
}

export const gridOf = (table) => [table.columns, ...table.rows];

export async function* inPieces(content, size) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A table of one column, named x. */
export const columnOf = (cells) =>
  Table.from(
    cells.map((x) => ({ x })),
    ['x'],
  );

/** The warnings of a call, which is handed the options that collect them. */
export function warningsOf(call) {
  const warnings = [];
  call({ onWarning: (message) => warnings.push(message) });
  return warnings;
}

/** Tallies text as it streams by, and gives the result beside the warnings. */
export async function tallied(text, by, options = {}) {
  const warnings = [];
  const table = await tallyFile(Buffer.from(text), by, { onWarning: (message) => warnings.push(message), ...options });
  return { rows: table.rows, grid: gridOf(table), warnings };
}
