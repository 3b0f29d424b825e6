import { countOption, LegworkError, plural, type Warn } from '../../core/index.js';
import { type Cell, cellText, type Rows } from '../cells/cell.js';
import { findColumn, namesIn } from '../cells/columns.js';
import { fitsInHeap, MORE_HEAP } from '../cells/heap.js';
import { dateReadingsOf } from '../values/dates/date-text.js';
import { CommaEvidence } from '../values/numbers/comma-evidence.js';
import { quantityOf } from '../values/numbers/number-column.js';
import type { Readings } from '../values/numbers/number-text.js';
import { type Origin, withOptions } from '../values/origin.js';
import { totalLabelIn } from '../values/total-labels.js';
import type { GroupFigures } from './arrange.js';
import { BinScale } from './bin-scale.js';
import { ChosenColumn, scaledPlace } from './chosen-columns.js';
import { MEASURES, type Measure } from './figures.js';
import { Groups } from './groups.js';
import { type HeldRow, HeldTotals } from './held-totals.js';
import { MeasuredColumn } from './measures.js';
import { checkTallyOptions } from './options.js';
import { PeriodScale } from './period-scale.js';
import { type ResultFigure, type ResultOptions, resultOf, type TallyResult } from './result.js';
import type { Scale } from './scale.js';
import { type Condition, conditionsOf } from './where.js';

/** The file or the table that rows come from. */
export interface RowSource {
  /** May grow between batches, as it does in JSON Lines. */
  columns: readonly string[];
  origin: Origin;
  /** The unit of a column whose cells are bare numbers, as a workbook's are. */
  unitOf?: ((index: number) => string | undefined) | undefined;
  /** False while it is known that no cell holds a comma. */
  mayHoldCommas?: boolean | undefined;
}

interface ChosenMeasure {
  column: ChosenColumn;
  figures: MeasuredColumn;
  unit?: string | undefined;
}

/** Groups rows as they come, in memory that grows with the groups and not with the rows. */
export class Tally {
  readonly #options: ResultOptions;
  /** Shared with the readers of each column, and kept up to date with the present file. */
  readonly #origin: Origin & { onWarning: Warn };
  readonly #keys: ChosenColumn[];
  readonly #measured: ChosenMeasure[] = [];
  readonly #wanted: { measure: Measure; measured: ChosenMeasure }[];
  readonly #conditions: { column: ChosenColumn; condition: Condition }[];
  readonly #groups: Groups;
  readonly #counts: number[] = [];
  readonly #maxGroups: number;
  readonly #commas = new CommaEvidence();
  #scale: { place: number; keys: Scale } | undefined;
  #totals: HeldTotals | undefined;
  #rowsSeen = 0;

  constructor({ columns, origin }: RowSource, by: string | readonly string[], options: ResultOptions) {
    this.#options = options;
    this.#origin = withOptions({ ...origin, commaShown: () => origin.commaShown?.() ?? this.#commas.proof() }, options);
    const names = namesIn(by, columns);
    if (names.length === 0) throw new LegworkError('BAD_INPUT', 'Name at least one column to tally by');
    this.#keys = [...names, ...(options.across === undefined ? [] : [options.across])].map(
      (name) => new ChosenColumn(name),
    );
    this.#groups = new Groups(this.#keys.length);
    this.#maxGroups = countOption('maxGroups', options.maxGroups, 1_000_000);
    this.#wanted = MEASURES.flatMap((measure) =>
      namesIn(options[measure], columns).map((name) => ({ measure, measured: this.#measure(name, columns) })),
    );
    this.#conditions = conditionsOf(options.where, this.#origin).map((condition) => ({
      column: new ChosenColumn(condition.column),
      condition,
    }));
    this.#totals =
      options.totals === 'keep' ? undefined : new HeldTotals(options.totals === 'drop', this.#origin.onWarning);
    checkTallyOptions(options, this.#wanted.length + Number(Boolean(options.count)));
  }

  /** Throws unless every column that was asked for is there. */
  checkColumns({ columns, origin }: RowSource): void {
    for (const column of this.#chosenColumns()) column.check(columns, origin.name);
  }

  /** `lines` has the line of each row, where they came from a file. */
  add(source: RowSource, rows: Rows, lines?: readonly number[]): void {
    Object.assign(this.#origin, { name: source.origin.name, separator: source.origin.separator });
    for (const column of this.#chosenColumns()) column.locate(source.columns);
    for (const each of this.#measured) each.unit ||= source.unitOf?.(each.column.index);
    if (this.#rowsSeen === 0) this.#scale = this.#scaleFor(rows);
    const hasOtherNumbers = this.#options.bins !== undefined || this.#conditions.length > 0;
    if (hasOtherNumbers || this.#measured.some(({ figures }) => !figures.numbers.mark))
      this.#commas.add(rows, source.mayHoldCommas);
    this.#rowsSeen += rows.length;
    const indexes = [...this.#keys, ...this.#measured.map(({ column }) => column)].map(({ index }) => index);
    const cells = new Array<Cell>(indexes.length).fill(null);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] as readonly Cell[];
      const line = lines?.[at] ?? at + 1;
      for (let place = 0; place < indexes.length; place++) cells[place] = row[indexes[place] as number] ?? null;
      const label = this.#options.totals === 'keep' ? undefined : totalLabelIn(row);
      if (label?.isPlain && this.#options.totals === 'drop') continue;
      if (this.#conditions.length > 0 && !this.#isChosen(row, line, label?.text)) continue;
      if (label && this.#totals)
        this.#holdBack({ row: [...cells], label, place: { at: line, file: source.origin.name } });
      else {
        const figure = this.#count(cells, line);
        this.#totals?.addPart(figure, (cells[0] ?? '') === '' ? { at: line, file: source.origin.name } : undefined);
      }
    }
    this.#checkRoom();
  }

  finish(): TallyResult {
    const origin = this.#origin;
    this.#releaseTotals();
    for (const { condition } of this.#conditions) condition.finish?.();
    for (const { figures } of this.#measured) figures.finish();
    const keysAt = (place: number) => this.#groups.labelsAt(place).filter((key) => key !== null);
    const scale = this.#scale && {
      place: this.#scale.place,
      steps: this.#scale.keys.finish(keysAt(this.#scale.place)),
    };
    this.#warnOfGaps();
    if (this.#conditions.length > 0 && this.#counts.length === 0 && this.#rowsSeen > 0) {
      origin.onWarning(
        `None of the ${plural(this.#rowsSeen, 'row')} meets the conditions of --where (the where option)`,
      );
    }
    const entries = this.#counts.map((_, group) => ({ labels: this.#groups.labelsOf(group), group }));
    const outputs = this.#outputs();
    const figures: GroupFigures = {
      newGroup: () => this.#counts.push(0) - 1,
      merge: (from, into) => this.#merge(from, into),
      sizeOf: (group) => outputs[0]?.figure(group) ?? null,
    };
    const names = this.#keys.map(({ name }) => name);
    const top = this.#options.top ?? Infinity;
    return resultOf(
      { names, entries, figures, outputs, scale, top, maxGroups: this.#maxGroups, origin },
      this.#options,
    );
  }

  /** One warning tells of all columns, each of them once. */
  #warnOfGaps(): void {
    const readers = [
      ...this.#conditions.map(({ column, condition }) => ({ name: column.name, note: condition.gapNote?.() })),
      { name: this.#keys[this.#scale?.place ?? 0]?.name, note: this.#scale?.keys.gapNote() },
      ...this.#measured.map(({ column, figures }) => ({ name: column.name, note: figures.numbers.gapNote() })),
    ];
    const notes = new Map(readers.filter(({ note }) => note).map(({ name, note }) => [name, note]));
    if (notes.size > 0) this.#origin.onWarning([...notes.values()].join('; '));
  }

  /** A gap meets no condition on numbers or dates, and neither does the label of a total in their column. */
  #isChosen(row: readonly Cell[], line: number, label: string | undefined): boolean {
    return this.#conditions.every(({ column, condition }) => {
      const cell = row[column.index];
      return !(condition.finish && label !== undefined && cell === label) && condition.holds(cell, line);
    });
  }

  /** Counts a row, given as the cells of its keys and then of its measured columns. Returns the first of its figures. */
  #count(cells: Cell[], line: number): Readings | undefined {
    const scale = this.#scale;
    if (scale) cells[scale.place] = scale.keys.keyOf(cells[scale.place], line);
    const group = this.#groups.numberOf(cells);
    if (group >= this.#maxGroups) throw this.#tooManyGroups(`There are more than ${plural(this.#maxGroups, 'group')}`);
    this.#counts[group] = (this.#counts[group] ?? 0) + 1;
    let first: Readings | undefined;
    for (let at = this.#measured.length - 1; at >= 0; at--) {
      first = this.#measured[at]?.figures.add(group, cells[this.#keys.length + at], line);
    }
    return first;
  }

  #holdBack(held: Omit<HeldRow, 'figure'>): void {
    this.#totals?.hold({ ...held, figure: quantityOf(cellText(held.row[this.#keys.length])) });
    if (this.#totals?.isFull) this.#releaseTotals();
  }

  /** Counts the rows that were held back, and did not prove to be totals. */
  #releaseTotals(): void {
    const { name } = this.#origin;
    const place = this.#options.per === undefined ? undefined : this.#scale?.place;
    // What is called a total and has no date belongs to no period.
    const isUndated = ({ row, label }: HeldRow) =>
      place !== undefined && (label.isPlain || row[place] === label.text) && !dateReadingsOf(cellText(row[place]));
    for (const held of this.#totals?.release(isUndated) ?? []) {
      this.#origin.name = held.place.file;
      this.#count(held.row, held.place.at);
    }
    this.#origin.name = name;
    this.#totals = undefined;
  }

  #scaleFor(rows: Rows): { place: number; keys: Scale } | undefined {
    const { per, bins } = this.#options;
    if (per === undefined && bins === undefined) return undefined;
    const place = scaledPlace(this.#keys, rows, per === undefined ? 'numbers' : 'dates');
    const name = this.#keys[place]?.name ?? '';
    return {
      place,
      keys: per === undefined ? new BinScale(name, bins ?? 1, this.#origin) : new PeriodScale(name, per, this.#origin),
    };
  }

  #chosenColumns(): ChosenColumn[] {
    return [...this.#keys, ...[...this.#measured, ...this.#conditions].map(({ column }) => column)];
  }

  #checkRoom(): void {
    const { entries, characters } = this.#groups.size();
    const groups = this.#counts.length;
    // Each entry costs about as much as a row, and each group will be a row of the result.
    if (fitsInHeap(entries + groups, groups * (this.#keys.length + this.#wanted.length), characters)) return;
    throw this.#tooManyGroups(`There is no room for more than ${plural(groups, 'group')}`, MORE_HEAP);
  }

  #tooManyGroups(problem: string, remedy = 'raise --max-groups (the maxGroups option)'): LegworkError {
    const fewer = typeof this.#options.bins === 'number' ? 'give the edges of the bins' : 'tally by a coarser column';
    return new LegworkError('LIMIT', `${problem}; ${fewer}, or ${remedy}`);
  }

  #outputs(): ResultFigure[] {
    const outputs = this.#wanted.map(({ measure, measured: { column, figures, unit = '' } }): ResultFigure => {
      const { hasFractions, numbers } = figures;
      return {
        name: `${measure} of ${column.name}`,
        source: { name: column.name, unit: numbers.unit || unit, hasFractions, isMean: measure === 'mean' },
        figure: (group) => figures.result(group, measure),
      };
    });
    if (outputs.length > 0 && !this.#options.count) return outputs;
    return [{ name: 'count', figure: (group) => this.#counts[group] ?? 0 }, ...outputs];
  }

  #merge(from: number, into: number): void {
    this.#counts[into] = (this.#counts[into] ?? 0) + (this.#counts[from] ?? 0);
    for (const { figures } of this.#measured) figures.merge(from, into);
  }

  #measure(asked: string, columns: readonly string[]): ChosenMeasure {
    const name = columns[findColumn(columns, asked)] ?? asked;
    const known = this.#measured.find(({ column }) => column.name === name);
    if (known) return known;
    const measured = { column: new ChosenColumn(name), figures: new MeasuredColumn(name, this.#origin) };
    this.#measured.push(measured);
    return measured;
  }
}
