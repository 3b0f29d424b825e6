import type { Node, Tree } from '../html/tree.js';
import { LIMITS, pastLimit } from '../limits.js';
import { isHidden, isUndisplayed } from '../text.js';

/** A table's cells by row and column. A cell stands in each slot that it spans; an empty slot is 0. */
export interface Grid {
  /** The <tr> of each row: head first and foot last, wherever they were written. */
  rowNodes: Node[];
  slots: Node[][];
  /** Columns in which no cell begins do not count at the right, where `colspan="99"` only means "to the edge". */
  width: number;
  /** How many of the rows are in <thead>. */
  headRows: number;
  spanning: Set<Node>;
}

/** How much one call may still read, over all its tables. */
export class Budget {
  #cells = LIMITS.cells;
  #characters = LIMITS.cellText;

  cells(count: number): void {
    this.#cells -= count;
    if (this.#cells < 0) throw pastLimit(LIMITS.cells, 'table cells, counting those that spans fill');
  }

  characters(count: number): void {
    this.#characters -= count;
    if (this.#characters < 0) throw pastLimit(LIMITS.cellText, 'characters in table cells, counting repeats');
  }
}

/** Browsers read the leading digits and ignore the rest, as in `colspan="2;"`. */
function span(tree: Tree, cell: Node, name: 'colspan' | 'rowspan'): number {
  const written = tree.attribute(cell, name);
  const value = written === undefined ? 1 : Number.parseInt(written, 10);
  if (value > LIMITS[name]) throw pastLimit(LIMITS[name], `${name === 'colspan' ? 'columns' : 'rows'} in one ${name}`);
  if (value === 0 && name === 'rowspan') return Infinity;
  return value > 0 ? value : 1;
}

function cellsOf(tree: Tree, row: Node): Node[] {
  return tree.children(row).filter((cell) => {
    const name = tree.name(cell);
    return (name === 'td' || name === 'th') && !isUndisplayed(tree, cell);
  });
}

function rowGroups(tree: Tree, table: Node): { head: Node[]; rest: Node[][] } {
  const shown = (parent: Node, name: RegExp) =>
    tree.children(parent).filter((child) => name.test(tree.name(child)) && !isHidden(tree, child));
  const groups = shown(table, /^t(head|body|foot)$/);
  const head = groups.find((group) => tree.name(group) === 'thead');
  const foot = groups.find((group) => tree.name(group) === 'tfoot');
  const rest = [...groups.filter((group) => group !== head && group !== foot), ...(foot ? [foot] : [])];
  return { head: head ? shown(head, /^tr$/) : [], rest: rest.map((group) => shown(group, /^tr$/)) };
}

/** Lays a table out by the HTML standard's table model. */
export function gridOf(tree: Tree, table: Node, budget: Budget): Grid {
  const { head, rest } = rowGroups(tree, table);
  const grid: Grid = { rowNodes: [], slots: [], width: 0, headRows: head.length, spanning: new Set() };
  /** For each column, the cell that reaches down into it, and the row before which it ends. */
  let reaching: ({ cell: Node; until: number } | undefined)[] = [];
  const from = (column: number): Node => {
    const above = reaching[column];
    return above && above.until > grid.slots.length ? above.cell : 0;
  };
  const slots: Node[] = [];

  const place = (row: Node) => {
    let column = 0;
    for (const cell of cellsOf(tree, row)) {
      for (; from(column); column++) slots[column] = from(column);
      grid.width = Math.max(grid.width, column + 1);
      const [across, down] = [span(tree, cell, 'colspan'), span(tree, cell, 'rowspan')];
      if (across > 1 || down > 1) grid.spanning.add(cell);
      budget.cells(across - 1);
      for (const end = column + across; column < end; column++) {
        slots[column] = cell;
        if (down > 1) reaching[column] = { cell, until: grid.slots.length + down };
      }
    }
    for (; column < reaching.length; column++) slots[column] = from(column);
    budget.cells(column);
    grid.slots.push(slots.slice(0, column));
    grid.rowNodes.push(row);
  };

  /** A span ends with its row group, but one from the head is kept where the first row of the body leaves it room. */
  const leavesRoom = (row: Node | undefined) => {
    const taken = reaching.filter((_, column) => from(column)).length;
    const own = row ? cellsOf(tree, row).reduce((sum, cell) => sum + span(tree, cell, 'colspan'), 0) : Infinity;
    return taken + own <= grid.width;
  };

  head.forEach(place);
  for (const [index, rows] of rest.entries()) {
    if (index > 0 || !leavesRoom(rows[0])) reaching = [];
    rows.forEach(place);
  }
  return grid;
}
