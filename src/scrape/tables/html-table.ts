import { countOption, type OptionNames, plural, type Warn } from '../../core/index.js';
import { Table } from '../../tables/index.js';
import type { Document } from '../document.js';
import type { Node, Tree } from '../html/tree.js';
import { folded, isHidden, lineOf } from '../text.js';
import { addressIn } from './cell-address.js';
import { isMailColumn } from './column-names.js';
import { detailRowsOf } from './detail-rows.js';
import { CellBudget, cellsOf, Grid } from './grid.js';
import { findHeader, type Header, headingOf } from './header.js';

export interface PageTableOptions {
  /** After each column that holds links, add one with their addresses, such as `Mail link`. */
  links?: boolean | undefined;
  /** How many rows hold the headings; 0 for none. By default this is read from the markup. */
  headerRows?: number | undefined;
  /** What stands for a <br> or the edge of a block within a cell. A space by default. */
  lineBreak?: string | undefined;
  /** Keeps the rows that the page hides, and those that only add detail to the row above. */
  allRows?: boolean | undefined;
  onWarning?: Warn | undefined;
}

export const TABLE_OPTION_NAMES: OptionNames<PageTableOptions> = {
  links: true,
  headerRows: true,
  lineBreak: true,
  allRows: true,
  onWarning: true,
};

/**
 * A `Table` of strings that was read from a page, with the `caption` that it had there.
 * @example page.tables().map((table) => [table.caption, table.columns])
 */
export class PageTable extends Table {
  readonly #caption: string;

  constructor(columns: readonly string[], rows: Iterable<readonly string[]>, caption = '') {
    super(columns, rows);
    this.#caption = caption;
  }

  /** The table's <caption>, or else the title row above its headings, or else ''. */
  get caption(): string {
    return this.#caption;
  }
}

/** One <table>, laid out. The text of its rows is read only on request. */
export class HtmlTable {
  readonly node: Node;
  readonly grid: Grid;
  header: Header;
  readonly #document: Document;
  readonly #options: PageTableOptions;
  readonly #budget: CellBudget;
  readonly #spanningText = new Map<Node, string>();
  #details: { header: Header; rows: ReadonlySet<number> } | undefined;

  constructor(document: Document, node: Node, options: PageTableOptions, budget = new CellBudget()) {
    this.node = node;
    this.#document = document;
    this.#options = options;
    this.#budget = budget;
    this.grid = new Grid(document.tree, node, budget, options.allRows);
    const { headerRows } = options;
    this.header =
      headerRows === undefined
        ? findHeader(document.tree, this.grid)
        : { start: 0, end: Math.min(countOption('headerRows', headerRows, 0, 0), this.grid.height) };
  }

  get tree(): Tree {
    return this.#document.tree;
  }

  get hasHeader(): boolean {
    return this.header.end > this.header.start;
  }

  /** The same table, to be read with another text between the lines of a cell. */
  withLineBreak(lineBreak: string): HtmlTable {
    const table = new HtmlTable(this.#document, this.node, { ...this.#options, lineBreak });
    table.header = this.header;
    return table;
  }

  caption(): string {
    const { tree } = this;
    const caption = tree.children(this.node).find((child) => tree.name(child) === 'caption');
    const titles = this.#slots({ start: 0, end: this.header.start }).map(([cell = 0]) => this.#text(cell));
    return (caption && lineOf(tree, caption)) || titles.find(Boolean) || '';
  }

  /** A name for each column: its headings from the top down, or '' where it has none. */
  headings(header = this.header): string[] {
    const rows = this.#slots(header);
    return Array.from({ length: this.grid.width }, (_, column) => {
      const parts = rows.map((slots) => this.#heading(slots[column] ?? 0)).filter(Boolean);
      return parts.filter((part, index) => part !== parts[index - 1]).join(' ');
    });
  }

  /** Whether the table has all these columns. A plain first row that holds the names becomes its header. */
  claim(columns: readonly string[]): boolean {
    const header = this.hasHeader || this.#options.headerRows === 0 ? this.header : { start: 0, end: 1 };
    const cells = this.#slots(header).flat();
    const names = new Set(
      [...this.headings(header), ...cells.flatMap((cell) => [this.#heading(cell), lineOf(this.tree, cell)])].map(
        folded,
      ),
    );
    if (!columns.every((column) => names.has(folded(column)))) return false;
    this.header = header;
    return true;
  }

  /** What `read` leaves out that may be data, as warnings. */
  omissions(): string[] {
    const { tree, grid } = this;
    const isRecord = (row: Node) => cellsOf(tree, row).length === grid.width && lineOf(tree, row) !== '';
    // A single hidden row is a script's template, or its "No matches".
    const hidden = grid.hiddenRows.filter(isRecord).length;
    const details = this.#detailRows().size;
    return [
      ...(hidden > 1 ? [`${hidden} rows that the page hides`] : []),
      ...(details > 0 ? [`${plural(details, 'row')} of detail below other rows`] : []),
    ].map((rows) => `left out ${rows} in ${this.#document.name}; allRows (--all-rows) keeps them`);
  }

  /**
   * The rows below the header, without spacers, details and repeats of the header. As `records`, they also lack section
   * headings, and a cell that only stands for an address gives that address.
   */
  read({ records = false, details: keepsDetails = false } = {}): PageTable {
    const details = keepsDetails ? new Set() : this.#detailRows();
    const headings = this.headings();
    const mailColumns = headings.map(isMailColumn);
    const skipsBanners = (at: number) => records && !(this.#options.allRows && this.#allDetailRows().has(at));
    const headerRows = this.#slots(this.header).map((slots) => this.#texts(slots));
    const starts = new Set(headerRows.map(([first]) => first));
    const repeats = new Set(headerRows.map((row) => row.join('\n')));
    const rows: string[][] = [];
    const addresses: string[][] = [];
    for (let at = this.header.end; at < this.grid.height; at++) {
      if (details.has(at) || (this.grid.isBanner(at) && skipsBanners(at))) continue;
      const slots = this.grid.slots(at);
      const row = this.#texts(slots);
      if (starts.has(row[0]) && repeats.has(row.join('\n'))) continue;
      if (records) this.#putAddresses(row, slots, mailColumns);
      const links = this.#options.links ? row.map((_, column) => this.#address(slots[column] ?? 0)) : undefined;
      if (!row.some(Boolean) && !links?.some(Boolean)) continue;
      rows.push(row);
      if (links) addresses.push(links);
    }
    const table = new PageTable(headings, rows, this.caption());
    return addresses.length > 0 ? withAddresses(table, rows, addresses) : table;
  }

  #allDetailRows(): ReadonlySet<number> {
    if (this.#details?.header !== this.header) {
      this.#details = {
        header: this.header,
        rows: this.hasHeader ? detailRowsOf(this.tree, this.grid, this.header.end) : new Set(),
      };
    }
    return this.#details.rows;
  }

  #detailRows(): ReadonlySet<number> {
    return this.#options.allRows ? new Set() : this.#allDetailRows();
  }

  #putAddresses(row: string[], slots: Node[], mailColumns: boolean[]): void {
    for (let column = 0; column < row.length; column++) {
      const cell = { node: slots[column] ?? 0, text: row[column] ?? '', isInMailColumn: Boolean(mailColumns[column]) };
      if (cell.node) row[column] = addressIn(this.#document, cell, this.#options.lineBreak) ?? cell.text;
    }
  }

  #slots({ start, end }: Header): Node[][] {
    return Array.from({ length: end - start }, (_, row) => this.grid.slots(start + row));
  }

  #texts(slots: Node[]): string[] {
    this.#budget.cells(Math.max(0, this.grid.width - slots.length));
    const texts = new Array<string>(this.grid.width);
    for (let column = 0; column < texts.length; column++) texts[column] = this.#text(slots[column] ?? 0);
    return texts;
  }

  #text(cell: Node): string {
    if (!cell || isHidden(this.tree, cell)) return '';
    const spans = this.grid.spanning.size > 0 && this.grid.spanning.has(cell);
    const text = (spans ? this.#spanningText.get(cell) : undefined) ?? lineOf(this.tree, cell, this.#options.lineBreak);
    if (spans) this.#spanningText.set(cell, text);
    this.#budget.characters(text.length);
    return text;
  }

  #heading(cell: Node): string {
    return this.#text(cell) && headingOf(this.tree, cell);
  }

  /** Where a cell's first link leads. */
  #address(cell: Node): string {
    const { tree } = this;
    let href: string | undefined;
    if (cell && !isHidden(tree, cell)) {
      tree.walk(cell, (node) => {
        if (href !== undefined || isHidden(tree, node)) return false;
        if (tree.name(node) === 'a') href = tree.attribute(node, 'href');
        return true;
      });
    }
    const address = href === undefined ? '' : this.#document.absolute(href);
    this.#budget.characters(address.length);
    return address;
  }
}

function withAddresses(table: PageTable, rows: string[][], addresses: string[][]): PageTable {
  const linked = table.columns.map((_, column) => addresses.some((row) => row[column]));
  const weave = (texts: string[], extra: string[] = []) =>
    texts.flatMap((text, column) => (linked[column] ? [text, extra[column] ?? ''] : text));
  const columns = weave(
    table.columns,
    table.columns.map((name) => `${name} link`),
  );
  return new PageTable(
    columns,
    rows.map((row, at) => weave(row, addresses[at])),
    table.caption,
  );
}

/** No layout puts more tables than this inside one another. */
const USUAL_NESTING = 10;

/** Each table repeats the text of those within it. Adding that up is far quicker than reading up to the limit. */
function checkNesting(tree: Tree): void {
  const budget = new CellBudget();
  let depth = 0;
  const enter = (node: Node) => {
    if (isHidden(tree, node)) return false;
    if (tree.name(node) === 'table') depth++;
    if (depth > USUAL_NESTING && tree.name(node) === '#text') budget.characters(depth * tree.data(node).length);
    return true;
  };
  tree.walk(tree.root, enter, (node) => {
    if (tree.name(node) === 'table') depth--;
  });
}

/** The tables that a reader can see, in the order in which they begin. */
export function shownTables(document: Document, options: PageTableOptions): HtmlTable[] {
  const { tree } = document;
  const nodes: Node[] = [];
  const last = tree.find(['table']).at(-1);
  tree.walk(tree.root, (node) => {
    if (nodes.at(-1) === last || isHidden(tree, node)) return false;
    if (tree.name(node) === 'table') nodes.push(node);
    return node !== last;
  });
  if (nodes.length > USUAL_NESTING) checkNesting(tree);
  const budget = new CellBudget();
  return nodes.map((node) => new HtmlTable(document, node, options, budget));
}
