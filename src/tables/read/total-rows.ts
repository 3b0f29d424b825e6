import { plural } from '../../core/index.js';
import { type Cell, quote } from '../cells/cell.js';
import { checkTotalsOption, hasOnlyFigures, totalLabelIn } from '../values/total-labels.js';
import { atLine, type Batch, type ReadContext } from './options.js';

/** Points out the rows of a file that are called totals, or leaves them out if so asked. */
export class TotalRows {
  readonly #reading: ReadContext;
  #first: { label: string; line: number } | undefined;
  #count = 0;
  #lastLine = 0;

  constructor(reading: ReadContext) {
    checkTotalsOption(reading.totals);
    this.#reading = reading;
  }

  filter(batch: Batch): Batch {
    const { totals, match } = this.#reading;
    if (totals === 'keep' || (totals === undefined && match !== undefined)) return batch;
    const isTotal = batch.rows.map((row, at) => this.#note(row, batch.lines[at] ?? 0));
    if (totals !== 'drop') return batch;
    return { rows: batch.rows.filter((_, at) => !isTotal[at]), lines: batch.lines.filter((_, at) => !isTotal[at]) };
  }

  finish(): void {
    if (!this.#first || this.#reading.totals !== undefined) return;
    const { label, line } = this.#first;
    const more = this.#count > 1 ? `, like ${plural(this.#count - 1, 'other')},` : '';
    const flags = `${line === this.#lastLine ? '--skip-last 1 or ' : ''}--totals drop`;
    const text = `the row ${quote(label)}${more} looks like a total; give ${flags}, or --totals keep (the totals option)`;
    this.#reading.onWarning(atLine(this.#reading, line, text));
  }

  #note(row: readonly Cell[], line: number): boolean {
    this.#lastLine = line;
    const label = totalLabelIn(row);
    if (!label?.isPlain || !(this.#reading.totals === 'drop' || hasOnlyFigures(row, label))) return false;
    this.#first ??= { label: label.text, line };
    this.#count++;
    return true;
  }
}
