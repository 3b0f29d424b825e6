import { type Cell, type Line, linesIn, type Row } from '../outline/model.js';
import type { Judged } from './choose.js';

const cellsOf = (row: Row) => [...new Set(row.cells)].filter((cell) => cell !== undefined);
const hasContent = (line: Line) => line.text !== '' || line.linkedEmails.length > 0;

/** "Marsh<br>Wren | Sales<br>Stores": each name gets its own line of the other cells, or a line that all share. */
function shareRow(names: Judged[], own: Cell, lines: Line[], found: Map<Judged, Line[]>): void {
  if (linesIn(lines, own.box).filter(hasContent).length !== names.length) return;
  const others = cellsOf(own.row)
    .filter((cell) => cell !== own)
    .map((cell) => linesIn(lines, cell.box).filter(hasContent));
  for (const [at, judged] of names.entries()) {
    const beside = others.flatMap((cell) =>
      cell.length === names.length
        ? cell.slice(at, at + 1)
        : cell.length === 1 && own.label
          ? cell.filter(({ box }) => box.cell?.field === 'Department')
          : [],
    );
    found.set(judged, [judged.candidate.line, ...beside]);
  }
}

/** The lines of the entries that a table's grid decides, and not the order of its markup. */
export function tableLinesOf(names: Judged[], lines: Line[]): Map<Judged, Line[]> {
  const byRow = new Map<Row, Judged[]>();
  const cellsWithNames = new Set<Cell>();
  for (const judged of names) {
    const { cell } = judged.candidate.line.box;
    if (!cell) continue;
    cellsWithNames.add(cell);
    if (!byRow.get(cell.row)?.push(judged)) byRow.set(cell.row, [judged]);
  }

  const found = new Map<Judged, Line[]>();
  for (const [row, inRow] of byRow) {
    const own = inRow.map(({ candidate }) => candidate.line.box.cell).filter((cell) => cell !== undefined);
    const [first] = own;
    if (!first) continue;
    const distinct = new Set(own).size;
    if (inRow.length > 1 && distinct === 1) shareRow(inRow, first, lines, found);
    else if (inRow.length === 1 && (first.label || row.cells.some((cell) => cell && cell.row !== row))) {
      const cells = cellsOf(row).filter((cell) => cell === first || !cellsWithNames.has(cell));
      const [judged] = inRow;
      if (judged && (first.label || !row.next || byRow.has(row.next)))
        found.set(
          judged,
          cells.flatMap((cell) => linesIn(lines, cell.box)),
        );
    } else if (
      inRow.length > 1 &&
      distinct === inRow.length &&
      cellsOf(row).every((cell) => cellsWithNames.has(cell) || !linesIn(lines, cell.box).some(hasContent))
    ) {
      // People side by side: what stands below a name, down to the next row of names, is that person's.
      for (const [at, judged] of inRow.entries()) {
        const cell = own[at] ?? first;
        const column = linesIn(lines, cell.box);
        for (let below = row.next; below && !byRow.has(below); below = below.next) {
          const under = below.cells[cell.column];
          if (!under || own.some((other) => other !== cell && below.cells[other.column] === under)) break;
          if (under.row === below) column.push(...linesIn(lines, under.box));
        }
        found.set(judged, column);
      }
    }
  }
  return found;
}
