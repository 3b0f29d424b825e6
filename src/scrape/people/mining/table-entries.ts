import { type Cell, type Line, linesIn, type Row } from '../outline/model.js';
import type { Judged } from './choose.js';
import { grouped } from './slots.js';

type Found = Map<Judged, Line[]>;

const cellsOf = (row: Row) => [...new Set(row.cells)].filter((cell) => cell !== undefined);
const hasContent = (line: Line) => line.text !== '' || line.linkedEmails.length > 0;

/** Reads the entries that a table's grid decides, and not the order of its markup. */
class TableEntries {
  readonly found: Found = new Map();
  readonly #lines: Line[];
  readonly #begins: Uint8Array;

  constructor(lines: Line[], begins: Uint8Array) {
    this.#lines = lines;
    this.#begins = begins;
  }

  read(names: Judged[], first: Cell): void {
    const { row } = first;
    const withNames = cellsOf(row).filter((cell) => cell.row === row && this.#namesIn(cell) > 0);
    const [only] = names;
    if (withNames.length > 1) this.#sideBySide(names, row, withNames);
    else if (this.#namesIn(first) > 1) this.#shareRow(names, first);
    else if (
      only &&
      (first.label || (row.cells.some((cell) => cell && cell.row !== row) && !this.#continues(row.next)))
    ) {
      const own = cellsOf(row).filter((cell) => cell === first || this.#namesIn(cell) === 0);
      this.found.set(
        only,
        own.flatMap((cell) => this.#linesOf(cell)),
      );
    }
  }

  #linesOf({ box }: Cell): Line[] {
    return linesIn(this.#lines, box);
  }

  #namesIn({ box }: Cell): number {
    return this.#begins.subarray(box.start, box.end).reduce((sum, begins) => sum + begins, 0);
  }

  /** Whether a row has no name, and so may say more of those above it. */
  #continues(row: Row | undefined): row is Row {
    return (
      row !== undefined && !row.isHeading && cellsOf(row).every((cell) => cell.row !== row || this.#namesIn(cell) === 0)
    );
  }

  /** What stands below a name, down to the next row of names, is that person's. */
  #sideBySide(names: Judged[], row: Row, withNames: Cell[]): void {
    const isOnlyNames = cellsOf(row).every(
      (cell) => this.#namesIn(cell) === 1 || !this.#linesOf(cell).some(hasContent),
    );
    for (const judged of isOnlyNames ? names : []) {
      const { cell } = judged.candidate.line.box;
      if (!cell) continue;
      const own = this.#linesOf(cell);
      for (let below = row.next; this.#continues(below); below = below.next) {
        const { cells } = below;
        const under = cells[cell.column];
        if (!under || withNames.some((other) => other !== cell && cells[other.column] === under)) break;
        if (under.row === below) own.push(...this.#linesOf(under));
      }
      this.found.set(judged, own);
    }
  }

  /** "Marsh<br>Wren | Sales<br>Stores": each name gets its own line of the other cells, and a department that all share. */
  #shareRow(names: Judged[], own: Cell): void {
    const listed = this.#linesOf(own).filter(hasContent);
    if (listed.length !== this.#namesIn(own)) return;
    const others = cellsOf(own.row).flatMap((cell) =>
      cell === own || this.#namesIn(cell) > 0 ? [] : [this.#linesOf(cell).filter(hasContent)],
    );
    const placeOf = new Map(listed.map((line, at) => [line, at]));
    for (const judged of names) {
      const { line } = judged.candidate;
      const at = placeOf.get(line) ?? 0;
      const beside = others.flatMap((cell) =>
        cell.length === listed.length
          ? cell.slice(at, at + 1)
          : cell.length === 1 && cell[0]?.box.cell?.field === 'Department'
            ? cell
            : [],
      );
      this.found.set(judged, [line, ...beside]);
    }
  }
}

/** The lines of those names whose entries a table decides. `begins` marks every line where an entry may begin. */
export function tableLinesOf(names: Judged[], lines: Line[], begins: Uint8Array): Found {
  const tables = new TableEntries(lines, begins);
  for (const inRow of grouped(
    names.filter(({ candidate }) => candidate.line.box.cell),
    ({ candidate }) => candidate.line.box.cell?.row,
  )) {
    const first = inRow[0]?.candidate.line.box.cell;
    if (first) tables.read(inRow, first);
  }
  return tables.found;
}
