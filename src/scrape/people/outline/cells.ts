import type { Node, Tree } from '../../html/tree.js';
import { CellBudget, Grid } from '../../tables/grid.js';
import { headingOf } from '../../tables/header.js';
import { fieldOfHeading } from '../../words/labels.js';
import { isPlainlyName, nameInText } from '../names/find.js';
import { isSound } from '../names/shape.js';
import { namesRole } from '../words/vocabulary.js';
import { type Box, type Cell, type Line, type Outline, type Row, textIn } from './model.js';

const LONGEST_HEADING = 60;
const LINES_OF_A_HEADING = 4;

const isNameField = (field: Cell['field']) => field === 'Name' || field === 'Family' || field === 'Given';

/** Whether the filled cells of a row, with these texts, are headings. */
function areHeadings(cells: Cell[], texts: string[], lines: Line[], isFirst: boolean): boolean {
  // "Name: | Odile Marsh" is a label and its value, and some tables write every cell as a <th>.
  const areMarked = cells.every(({ box }) => box.tag === 'th' || box.parent?.parent?.tag === 'thead');
  const areAllLabels = texts.every((text) => text.endsWith(':'));
  if (
    texts.some(
      (text) =>
        text.length > LONGEST_HEADING ||
        (/@|\d{3}/.test(text) && !(areMarked && fieldOfHeading(text))) ||
        (text.endsWith(':') && !areAllLabels),
    )
  )
    return false;
  const fields = texts.flatMap((text) => fieldOfHeading(text) ?? []);
  if ((!isFirst && fields.length < 2) || texts.some(isPlainlyName)) return false;
  // Roles across the top belong to the people who stand side by side below them.
  if (fields.length === 0 && texts.filter(namesRole).length * 2 > texts.length) return false;
  if (areMarked) return true;
  if (fields.some(isNameField)) return fields.length > 1 || cells.length > 2 || areAllLabels;
  // "Odile Marsh | Email | Website" is a person with two links.
  const boxes = cells.map(({ box }) => lines[box.start]?.box);
  if (
    !isFirst ||
    boxes.some((box) => box?.href !== undefined) ||
    texts.some((text) => isSound(nameInText(text)?.shape))
  )
    return false;
  return fields.length > 1 || areAllLabels || (cells.length > 2 && boxes.every((box) => box?.bold));
}

/** The headings that a row gives to its columns, if it is a row of headings. */
function headingsOf(tree: Tree, row: Row, lines: Line[], isFirst: boolean): string[] | undefined {
  const cells = [...new Set(row.cells)].filter((cell) => cell !== undefined);
  if (cells.some(({ box }) => box.end - box.start > LINES_OF_A_HEADING)) return undefined;
  const filled = cells.filter(({ box }) => textIn(lines, box));
  if (
    filled.length < 2 ||
    !areHeadings(
      filled,
      filled.map(({ box }) => textIn(lines, box)),
      lines,
      isFirst,
    )
  )
    return undefined;
  return row.cells.map((cell) =>
    cell && filled.includes(cell) ? headingOf(tree, cell.box.node).replace(/ ?:$/, '') : '',
  );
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
  if (tree.find(['table']).length === 0) return;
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
