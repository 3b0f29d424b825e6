import { Table } from '../../../tables/index.js';
import { isPlainlyName } from '../../people/index.js';
import type { HtmlTable } from '../../tables/html-table.js';
import { lineOf } from '../../text.js';

const BREAK = '\n';

/** Whether some row has a line break in each cell that is not empty. Nearly every table can stop at this question. */
function mayBeStacked({ tree, node }: HtmlTable): boolean {
  const broken = new Set(tree.find(['br'], node).map((br) => tree.closest(br, (at) => tree.name(at) === 'td')));
  const rows = new Set([...broken].map((cell) => tree.parent(cell)));
  const isAllBroken = (cells: number[]) => cells.length > 1 && cells.every((cell) => broken.has(cell));
  return [...rows].some((row) => isAllBroken(tree.children(row).filter((cell) => lineOf(tree, cell))));
}

/** A row as one for each of its lines, if every cell has as many, and those of one cell are all names. */
function parted(row: readonly unknown[]): string[][] | undefined {
  const cells = row.map((cell) => (cell ? String(cell).split(BREAK) : []));
  const filled = cells.filter((lines) => lines.length > 0);
  const [first = []] = filled;
  const isEven = first.length > 1 && filled.length > 1 && filled.every((lines) => lines.length === first.length);
  if (!isEven || !filled.some((lines) => lines.every(isPlainlyName))) return undefined;
  return first.map((_, line) => cells.map((lines) => lines[line] ?? ''));
}

/** The records of a table, with a row that lists several people line by line parted into a row for each. */
export function unstacked(table: HtmlTable, records: Table): Table {
  if (!mayBeStacked(table)) return records;
  const lined = table.withLineBreak(BREAK).read({ records: true });
  if (lined.length !== records.length) return records;
  return new Table(
    records.columns,
    records.rows.flatMap((row, at) => parted(lined.rows[at] ?? []) ?? [row]),
  );
}
