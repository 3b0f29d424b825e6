import type { Node, Tree } from '../../html/tree.js';
import { CellBudget, Grid } from '../../tables/grid.js';
import { headingOf } from '../../tables/header.js';
import { isPlainlyName } from '../names/find.js';
import { fieldOfHeading } from '../words/labels.js';
import { type Box, type Cell, type Line, type Outline, type Row, textIn } from './model.js';

const LONGEST_HEADING = 60;
const LINES_OF_A_HEADING = 4;

const isNameField = (field: Cell['field']) => field === 'Name' || field === 'Family' || field === 'Given';

/** The headings that a row gives to its columns, if it is a row of headings. */
function headingsOf(tree: Tree, row: Row, lines: Line[], isFirst: boolean): string[] | undefined {
  const cells = [...new Set(row.cells)].filter((cell) => cell !== undefined);
  if (cells.length < 2 || cells.some(({ box }) => box.end - box.start > LINES_OF_A_HEADING)) return undefined;
  const texts = new Map(cells.map((cell) => [cell, textIn(lines, cell.box)]));
  const filled = cells.filter((cell) => texts.get(cell));
  if (filled.length < 2 || [...texts.values()].some((text) => text.length > LONGEST_HEADING || /@|\d{3}|:$/.test(text)))
    return undefined;
  // Some tables write every cell as a <th>.
  if (filled.some((cell) => isPlainlyName(texts.get(cell) ?? ''))) return undefined;
  const fields = filled.flatMap((cell) => fieldOfHeading(texts.get(cell) ?? '') ?? []);
  const allTh = filled.every(({ box }) => box.tag === 'th' || box.parent?.parent?.tag === 'thead');
  const isLinked = filled.some(({ box }) => lines[box.start]?.box.href !== undefined);
  // "Name | Odile Marsh" is a label and its value, and "Odile Marsh | Email | Website" is a person with two links.
  const isWorded =
    fields.length === filled.length ||
    (fields.some(isNameField)
      ? filled.length > 2 && (isFirst || fields.length > 1)
      : isFirst && !isLinked && fields.length > 1);
  if (!(allTh && isFirst) && !(isWorded && (allTh || !isLinked || fields.some(isNameField)))) return undefined;
  return row.cells.map((cell) => (cell && texts.get(cell) ? headingOf(tree, cell.box.node) : ''));
}

function rowsOf(grid: Grid, boxOf: Map<Node, Box>): Row[] {
  const rows: Row[] = [];
  for (let at = 0; at < grid.height; at++) {
    const row: Row = { cells: [], next: undefined, isHeading: false, hasNameColumn: false };
    row.cells = grid.slots(at).map((node, column) => {
      const box = boxOf.get(node);
      if (box) box.cell ??= { box, row, column, label: undefined, field: undefined };
      return box?.cell;
    });
    const above = rows.at(-1);
    if (above) above.next = row;
    rows.push(row);
  }
  return rows;
}

/** Gives each element the table cell that it stands in, and each cell the heading of its column. */
export function labelCells(tree: Tree, { lines, boxes }: Outline): void {
  const boxOf = new Map<Node, Box>();
  for (const box of boxes) if (box.tag === 'td' || box.tag === 'th') boxOf.set(box.node, box);
  const budget = new CellBudget();
  let headings: string[] = [];
  for (const table of boxes) {
    if (table.tag !== 'table') continue;
    const grid = new Grid(tree, table.node, budget, true);
    // Headings hold for the next table of their width too: they may stand in a table of their own, or over the first section.
    if (grid.width !== headings.length) headings = [];
    let fields = headings.map(fieldOfHeading);
    let isFirst = true;
    for (const [at, row] of rowsOf(grid, boxOf).entries()) {
      if (grid.isBanner(at)) continue;
      const own = headingsOf(tree, row, lines, isFirst);
      isFirst &&= row.cells.every((cell) => !cell || cell.box.start === cell.box.end);
      if (own) {
        headings = Array.from({ length: grid.width }, (_, column) => own[column] ?? '');
        fields = headings.map(fieldOfHeading);
        row.isHeading = true;
        continue;
      }
      row.hasNameColumn = fields.some(isNameField);
      for (const cell of row.cells) {
        if (cell?.row !== row) continue;
        const stated = tree.attribute(cell.box.node, 'data-label');
        cell.label = headings[cell.column] || stated;
        cell.field = fields[cell.column] ?? (stated ? fieldOfHeading(stated) : undefined);
      }
    }
  }
  for (const box of boxes) box.cell ??= box.parent?.cell;
}
