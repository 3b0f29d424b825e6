import { countOption, LegworkError, plural, warn } from '../core/index.js';
import { type Cell, cellText, quote, type Rows } from './cell.js';
import { columnIndex, findColumn, namesIn } from './columns.js';
import { Figures, MEASURES, type Measure } from './figures.js';
import { NumberColumn, type NumberOptions, type Origin } from './number-column.js';

/** What a tally works out for each group. With no `sum`, `mean`, `min` or `max`, it counts rows. */
export interface TallyOptions extends NumberOptions {
  /** Adds the count of rows to the other figures. */
  count?: boolean | undefined;
  sum?: string | readonly string[] | undefined;
  mean?: string | readonly string[] | undefined;
  min?: string | readonly string[] | undefined;
  max?: string | readonly string[] | undefined;
  /** Keeps so many groups, and gathers the rest in a last row, "Other". */
  top?: number | undefined;
  /** Groups to hold in memory before giving up: 1,000,000 by default. */
  maxGroups?: number | undefined;
}

interface Group {
  labels: Cell[];
  count: number;
  /** Two for each measured column: read with a decimal point, then with a decimal comma. */
  figures: Figures[];
}

/** A level of look-up for each column that is grouped by: joining the cells into one key costs far more. */
type Branch = Map<string, Branch | Group>;

interface Measured {
  name: string;
  index: number;
  reader: NumberColumn;
}

const OTHER = 'Other';
const COMBINING = /[\u0300-\uffff]/;

/** The text by which cells are grouped: an accent is the same whether or not it is stored apart from its letter. */
export function groupKey(cell: Cell | undefined): string {
  const text = cellText(cell);
  return COMBINING.test(text) ? text.normalize() : text;
}

/** V8 keeps a whole block of the file alive for as long as a slice of it lives; a copy lets the block go. */
const detached = (text: string) => ` ${text}`.slice(1);

/** Groups rows as they come, in memory that grows with the groups and not with the rows. */
export class Tally {
  readonly #columns: readonly string[];
  readonly #origin: Origin;
  readonly #options: TallyOptions;
  readonly #by: readonly string[];
  readonly #wanted: { measure: Measure; column: Measured }[];
  readonly #measured: Measured[] = [];
  readonly #root: Branch = new Map();
  readonly #groups: Group[] = [];
  readonly #top: number;
  readonly #maxGroups: number;

  /** `columns` may grow between batches, as it does in JSON Lines. */
  constructor(columns: readonly string[], by: string | readonly string[], options: TallyOptions, origin: Origin) {
    this.#columns = columns;
    this.#origin = origin;
    this.#options = options;
    this.#by = namesIn(by, columns);
    this.#top = countOption('top', options.top, Infinity);
    this.#maxGroups = countOption('maxGroups', options.maxGroups, 1_000_000);
    this.#wanted = MEASURES.flatMap((measure) =>
      namesIn(options[measure], columns).map((name) => ({ measure, column: this.#measure(name) })),
    );
    if (this.#by.length === 0) throw new LegworkError('BAD_INPUT', 'Name at least one column to tally by');
  }

  /** Throws unless every column that was asked for is there. */
  checkColumns(): void {
    for (const name of [...this.#by, ...this.#measured.map((column) => column.name)]) this.#realName(name);
  }

  /** `lines` has the line of each row, where they came from a file. */
  add(rows: Rows, lines?: readonly number[]): void {
    const by = this.#by.map((name) => findColumn(this.#columns, name));
    const measured = this.#measured;
    for (const column of measured) column.index = findColumn(this.#columns, column.name);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] as Cell[];
      const group = this.#groupOf(row, by);
      group.count++;
      for (let slot = 0; slot < measured.length; slot++) {
        const { reader, index } = measured[slot] as Measured;
        const value = reader.read(row[index], lines?.[at] ?? at + 1);
        if (!value) continue;
        group.figures[2 * slot]?.add(value.point);
        group.figures[2 * slot + 1]?.add(value.comma);
      }
    }
  }

  /** The columns and rows of the result, largest first by the first figure. */
  finish(): [string[], Cell[][]] {
    this.checkColumns();
    const counted = this.#options.count || this.#wanted.length === 0;
    const marks = this.#measured.map(({ reader }) => (reader.finish() === 'point' ? 0 : 1));
    const slots = this.#wanted.map(({ column }) => this.#measured.indexOf(column));
    const rowOf = (group: Group): Cell[] =>
      group.labels.concat(
        counted ? [group.count] : [],
        this.#wanted.map(({ measure }, at) => {
          const slot = slots[at] ?? 0;
          return group.figures[2 * slot + (marks[slot] ?? 0)]?.result(measure) ?? null;
        }),
      );
    const size = (row: Cell[]) => (row[this.#by.length] as number | null) ?? -Infinity;
    const ranked = this.#groups.map((group) => ({ group, row: rowOf(group) }));
    ranked.sort((a, b) => size(b.row) - size(a.row) || 0);
    const rows = this.#withOther(ranked, rowOf);
    const names = this.#wanted.map(({ measure, column }) => `${measure} of ${this.#realName(column.name)}`);
    const columns = [...this.#by.map((name) => this.#realName(name)), ...(counted ? ['count'] : []), ...names];
    this.#checkSize(columns, rows);
    return [columns, rows];
  }

  /** A group that is itself called "Other" joins the rest, so that the name stands once. */
  #withOther(ranked: { group: Group; row: Cell[] }[], rowOf: (group: Group) => Cell[]): Cell[][] {
    if (ranked.length <= this.#top) return ranked.map(({ row }) => row);
    const rest = this.#newGroup(this.#by.map(() => OTHER));
    const rows: Cell[][] = [];
    for (const { group, row } of ranked) {
      if (rows.length < this.#top && group.labels.some((label) => label !== OTHER)) rows.push(row);
      else {
        rest.count += group.count;
        for (const [slot, figures] of group.figures.entries()) rest.figures[slot]?.merge(figures);
      }
    }
    return [...rows, rowOf(rest)];
  }

  #checkSize(columns: string[], rows: Cell[][]): void {
    for (let index = this.#by.length; index < columns.length; index++) {
      const name = quote(columns[index]);
      if (rows.some((row) => !Number.isFinite(row[index] ?? 0))) {
        throw new LegworkError('LIMIT', `The ${name} is too large for a number; scale the column down`);
      }
      if (rows.some((row) => Math.abs(Number(row[index])) > Number.MAX_SAFE_INTEGER)) {
        (this.#options.onWarning ?? this.#origin.onWarning ?? warn)(`The ${name} is exact to 15 digits only`);
      }
    }
  }

  #groupOf(row: readonly Cell[], by: number[]): Group {
    let node: Branch | Group | undefined = this.#root;
    for (let at = 0; node && at < by.length; at++) node = (node as Branch).get(cellText(row[by[at] as number]));
    return (node as Group | undefined) ?? this.#place(by.map((index) => row[index] ?? null));
  }

  /** The slow way to a group: for a new one, or for a cell that is not in its normal form. */
  #place(cells: Cell[]): Group {
    const labels = cells.map((cell) => (typeof cell === 'string' ? detached(groupKey(cell)) : cell));
    let node: Branch | Group = this.#root;
    for (const [at, label] of labels.entries()) {
      const branch = node as Branch;
      node = branch.get(cellText(label)) ?? (at < labels.length - 1 ? new Map() : this.#addGroup(labels));
      branch.set(cellText(label), node);
    }
    return node as Group;
  }

  #addGroup(labels: Cell[]): Group {
    if (this.#groups.length >= this.#maxGroups) {
      const advice = 'tally by a coarser column, or raise --max-groups (the maxGroups option)';
      throw new LegworkError('LIMIT', `There are more than ${plural(this.#maxGroups, 'group')}; ${advice}`);
    }
    const group = this.#newGroup(labels);
    this.#groups.push(group);
    return group;
  }

  #newGroup(labels: Cell[]): Group {
    return { labels, count: 0, figures: this.#measured.flatMap(() => [new Figures(), new Figures()]) };
  }

  #measure(asked: string): Measured {
    const name = this.#columns[findColumn(this.#columns, asked)] ?? asked;
    const known = this.#measured.find((column) => column.name === name);
    if (known) return known;
    const column = { name, index: -1, reader: new NumberColumn(name, this.#origin, this.#options) };
    this.#measured.push(column);
    return column;
  }

  #realName(name: string): string {
    return this.#columns[columnIndex(this.#columns, name, this.#origin.name)] ?? name;
  }
}
