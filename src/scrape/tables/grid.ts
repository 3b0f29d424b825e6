import type { Node, Tree } from '../html/tree.js';
import { LIMITS, pastLimit } from '../limits.js';
import { isHidden, isUndisplayed } from '../text.js';

/** How much one call may still read, over all its tables. */
export class CellBudget {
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
  if (written === undefined) return 1;
  const value = Number.parseInt(written, 10);
  if (value > LIMITS[name]) throw pastLimit(LIMITS[name], `${name === 'colspan' ? 'columns' : 'rows'} in one ${name}`);
  if (value === 0 && name === 'rowspan') return Infinity;
  return value > 0 ? value : 1;
}

export function cellsOf(tree: Tree, row: Node): Node[] {
  const cells: Node[] = [];
  for (let cell = tree.first(row); cell; cell = tree.next(cell)) {
    const name = tree.name(cell);
    if ((name === 'td' || name === 'th') && !(tree.hasAttributes(cell) && isUndisplayed(tree, cell))) cells.push(cell);
  }
  return cells;
}

function rowGroups(tree: Tree, table: Node, isLeftOut: (node: Node) => boolean): { head: Node[]; rest: Node[][] } {
  const shown = (parent: Node, ...names: string[]) =>
    tree.children(parent).filter((child) => names.includes(tree.name(child)) && !isLeftOut(child));
  const groups = shown(table, 'thead', 'tbody', 'tfoot');
  const head = groups.find((group) => tree.name(group) === 'thead');
  const foot = groups.find((group) => tree.name(group) === 'tfoot');
  const rest = [...groups.filter((group) => group !== head && group !== foot), ...(foot ? [foot] : [])];
  return { head: head ? shown(head, 'tr') : [], rest: rest.map((group) => shown(group, 'tr')) };
}

/** A table's cells by row and column, laid out by the HTML standard's table model. */
export class Grid {
  /** The <tr> of each row: head first and foot last, wherever they were written. */
  readonly rowNodes: Node[] = [];
  /** How many of the rows are in <thead>. */
  readonly headRows: number;
  /** Columns in which no cell begins do not count at the right, where `colspan="99"` only means "to the edge". */
  width = 0;
  readonly spanning = new Set<Node>();
  /** The rows that were left out because the page hides them. */
  readonly hiddenRows: Node[] = [];
  readonly #tree: Tree;
  readonly #budget: CellBudget;
  /** The slots of the rows that spans touch. Those of any other row are just its cells, and are not kept. */
  readonly #spanned = new Map<number, Node[]>();
  /** For each column, the cell that reaches down into it, and the row before which it ends. */
  #reaching: ({ cell: Node; until: number } | undefined)[] = [];

  constructor(tree: Tree, table: Node, budget: CellBudget, withHiddenRows = false) {
    this.#tree = tree;
    this.#budget = budget;
    const { head, rest } = rowGroups(tree, table, (node) => {
      if (withHiddenRows || !isHidden(tree, node)) return false;
      for (const row of tree.name(node) === 'tr' ? [node] : tree.children(node)) this.hiddenRows.push(row);
      return true;
    });
    this.headRows = head.length;
    for (const row of head) this.#place(row);
    for (const [index, rows] of rest.entries()) {
      // A span ends with its row group, but one from the head is kept where the body leaves room for it.
      if (index > 0 || !this.#leavesRoom(rows[0])) this.#reaching = [];
      for (const row of rows) this.#place(row);
    }
  }

  get height(): number {
    return this.rowNodes.length;
  }

  /** The cell in each column of a row. A cell stands in each slot that it spans; an empty slot is 0 or missing. */
  slots(row: number): Node[] {
    return this.#spanned.get(row) ?? cellsOf(this.#tree, this.rowNodes[row] ?? 0);
  }

  /** The cells that begin in a row. */
  ownCells(row: number): Node[] {
    return cellsOf(this.#tree, this.rowNodes[row] ?? 0);
  }

  /** Whether one cell fills a row of several columns, as a title, a section heading or "No matches" does. */
  isBanner(row: number): boolean {
    const slots = this.#spanned.get(row) ?? [];
    return this.width > 1 && Boolean(slots[0]) && slots[0] === slots[this.width - 1];
  }

  #fromAbove(column: number): Node {
    const above = this.#reaching[column];
    return above && above.until > this.height ? above.cell : 0;
  }

  #leavesRoom(row: Node = 0): boolean {
    const taken = this.#reaching.filter((_, column) => this.#fromAbove(column)).length;
    return cellsOf(this.#tree, row).reduce((sum, cell) => sum + span(this.#tree, cell, 'colspan'), taken) <= this.width;
  }

  #place(row: Node): void {
    const tree = this.#tree;
    const cells = cellsOf(tree, row);
    while (this.#reaching.length > 0 && !this.#fromAbove(this.#reaching.length - 1)) this.#reaching.pop();
    if (this.#reaching.length > 0 || cells.some((cell) => tree.has(cell, 'colspan') || tree.has(cell, 'rowspan'))) {
      this.#spanned.set(this.height, this.#spread(cells));
    } else {
      this.#budget.cells(cells.length);
      this.width = Math.max(this.width, cells.length);
    }
    this.rowNodes.push(row);
  }

  #spread(cells: Node[]): Node[] {
    const slots: Node[] = [];
    const fill = (cell: Node) => {
      this.#budget.cells(1);
      slots.push(cell);
    };
    for (const cell of cells) {
      while (this.#fromAbove(slots.length)) fill(this.#fromAbove(slots.length));
      this.width = Math.max(this.width, slots.length + 1);
      const across = span(this.#tree, cell, 'colspan');
      const down = span(this.#tree, cell, 'rowspan');
      if (across > 1 || down > 1) this.spanning.add(cell);
      for (let count = 0; count < across; count++) {
        if (down > 1) this.#reaching[slots.length] = { cell, until: this.height + down };
        fill(cell);
      }
    }
    while (slots.length < this.#reaching.length) fill(this.#fromAbove(slots.length));
    return slots;
  }
}
