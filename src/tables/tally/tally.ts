import { countOption, LegworkError, plural, warn } from '../../core/index.js';
import { type Cell, quote, type Rows } from '../cells/cell.js';
import { columnIndex, findColumn, namesIn } from '../cells/columns.js';
import { fitsInHeap, MORE_HEAP } from '../cells/heap.js';
import { NumberColumn } from '../values/number-column.js';
import { type NumberOptions, type Origin, withOptions } from '../values/origin.js';
import { Figures, MEASURES, type Measure } from './figures.js';
import { Groups } from './groups.js';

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

interface Measured {
  name: string;
  reader: NumberColumn;
  /** The figures as read with a decimal point. */
  point: Figures;
  /** Those with a decimal comma, kept apart from the first value at which the two differ. */
  comma?: Figures;
}

/** One column of the result. */
interface Output {
  name: string;
  figure(group: number): number | null;
}

const OTHER = 'Other';

/** Groups rows as they come, in memory that grows with the groups and not with the rows. */
export class Tally {
  readonly #columns: readonly string[];
  readonly #origin: Origin;
  readonly #options: TallyOptions;
  #by: readonly string[];
  readonly #wanted: { measure: Measure; column: Measured }[];
  readonly #measured: Measured[] = [];
  readonly #groups: Groups;
  readonly #counts: number[] = [];
  readonly #top: number;
  readonly #maxGroups: number;

  /** `columns` may grow between batches, as it does in JSON Lines. */
  constructor(columns: readonly string[], by: string | readonly string[], options: TallyOptions, origin: Origin) {
    this.#columns = columns;
    this.#origin = origin;
    this.#options = options;
    this.#by = namesIn(by, columns);
    if (this.#by.length === 0) throw new LegworkError('BAD_INPUT', 'Name at least one column to tally by');
    this.#groups = new Groups(this.#by.length);
    this.#top = countOption('top', options.top, Infinity);
    this.#maxGroups = countOption('maxGroups', options.maxGroups, 1_000_000);
    this.#wanted = MEASURES.flatMap((measure) =>
      namesIn(options[measure], columns).map((name) => ({ measure, column: this.#measure(name) })),
    );
  }

  /** Throws unless every column that was asked for is there. */
  checkColumns(): void {
    for (const name of [...this.#by, ...this.#measured.map((column) => column.name)]) this.#realName(name);
  }

  /** `lines` has the line of each row, where they came from a file. */
  add(rows: Rows, lines?: readonly number[]): void {
    const by = this.#by.map((name) => findColumn(this.#columns, name));
    // Once found, a column stays chosen, even if a later key matches its name better.
    this.#by = this.#by.map((name, at) => this.#columns[by[at] as number] ?? name);
    const counts = this.#counts;
    const groups = rows.map((row) => {
      const group = this.#groups.numberOf(row, by);
      if (group >= this.#maxGroups) {
        const advice = 'tally by a coarser column, or raise --max-groups (the maxGroups option)';
        throw new LegworkError('LIMIT', `There are more than ${plural(this.#maxGroups, 'group')}; ${advice}`);
      }
      counts[group] = (counts[group] ?? 0) + 1;
      return group;
    });
    this.#checkRoom();
    for (const column of this.#measured) {
      const index = findColumn(this.#columns, column.name);
      column.name = this.#columns[index] ?? column.name;
      for (let at = 0; at < rows.length; at++) {
        const value = column.reader.read(rows[at]?.[index], lines?.[at] ?? at + 1);
        if (!value) continue;
        if (value.point !== value.comma && !Number.isNaN(value.comma)) column.comma ??= column.point.copy();
        column.point.add(groups[at] as number, value.point);
        column.comma?.add(groups[at] as number, value.comma);
      }
    }
  }

  /** The columns and rows of the result, largest first by the first figure. */
  finish(): [string[], Cell[][]] {
    this.checkColumns();
    const outputs = this.#outputs();
    const rowOf = (labels: Cell[], group: number) => labels.concat(outputs.map(({ figure }) => figure(group)));
    const sizes = Float64Array.from(this.#counts, (_, group) => outputs[0]?.figure(group) ?? -Infinity);
    const ranked = this.#counts.map((_, group) => group).sort((a, b) => Number(sizes[b]) - Number(sizes[a]) || 0);
    const other = ranked.length;
    const isCut = ranked.length > this.#top;
    const rows: Cell[][] = [];
    for (const group of ranked) {
      const labels = rows.length < this.#top && this.#groups.labelsOf(group);
      // A group that is itself called "Other" joins the rest, so that the name stands once.
      if (labels && !(isCut && labels.every((label) => label === OTHER))) rows.push(rowOf(labels, group));
      else this.#merge(group, other);
    }
    if (isCut) rows.push(rowOf(new Array<Cell>(this.#by.length).fill(OTHER), other));
    const columns = [...this.#by.map((name) => this.#realName(name)), ...outputs.map(({ name }) => name)];
    this.#checkSize(columns, rows);
    return [columns, rows];
  }

  #checkRoom(): void {
    const { entries, characters } = this.#groups.size();
    const groups = this.#counts.length;
    // Each entry costs about as much as a row, and each group will be a row of the result.
    if (fitsInHeap(entries + groups, groups * (this.#by.length + this.#wanted.length), characters)) return;
    const advice = `tally by a coarser column, or ${MORE_HEAP}`;
    throw new LegworkError('LIMIT', `There is no room for more than ${plural(groups, 'group')}; ${advice}`);
  }

  #outputs(): Output[] {
    const marks = new Map(this.#measured.map((column) => [column, column.reader.finish()]));
    const outputs = this.#wanted.map(({ measure, column }): Output => {
      const figures = column[marks.get(column) ?? 'point'] ?? column.point;
      return {
        name: `${measure} of ${this.#realName(column.name)}`,
        figure: (group) => figures.result(group, measure),
      };
    });
    if (outputs.length > 0 && !this.#options.count) return outputs;
    return [{ name: 'count', figure: (group) => this.#counts[group] ?? 0 }, ...outputs];
  }

  #merge(from: number, into: number): void {
    this.#counts[into] = (this.#counts[into] ?? 0) + (this.#counts[from] ?? 0);
    for (const { point, comma } of this.#measured) {
      point.merge(from, into);
      comma?.merge(from, into);
    }
  }

  #checkSize(columns: string[], rows: Cell[][]): void {
    for (let index = this.#by.length; index < columns.length; index++) {
      const name = quote(columns[index]);
      if (rows.some((row) => !Number.isFinite(row[index] ?? 0))) {
        throw new LegworkError('LIMIT', `The ${name} is too large for a number; scale the column down`);
      }
      // Not Number.MAX_SAFE_INTEGER: compiling a read of it allocates on another thread, and this runs just before
      // the command ends, when that can deadlock Node.js (nodejs/node#54918).
      if (rows.some((row) => Math.abs(Number(row[index])) >= 2 ** 53)) {
        (this.#options.onWarning ?? this.#origin.onWarning ?? warn)(`The ${name} is exact to 15 digits only`);
      }
    }
  }

  #measure(asked: string): Measured {
    const name = this.#columns[findColumn(this.#columns, asked)] ?? asked;
    const known = this.#measured.find((column) => column.name === name);
    if (known) return known;
    const column = {
      name,
      point: new Figures(),
      reader: new NumberColumn(name, withOptions(this.#origin, this.#options)),
    };
    this.#measured.push(column);
    return column;
  }

  #realName(name: string): string {
    return this.#columns[columnIndex(this.#columns, name, this.#origin.name)] ?? name;
  }
}
