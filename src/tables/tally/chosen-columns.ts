import { cellText, type Rows } from '../cells/cell.js';
import { columnIndex, findColumn } from '../cells/columns.js';
import { dateReadingsOf, isBareNumber } from '../values/dates/date-text.js';
import { quantityOf } from '../values/numbers/number-column.js';

/** The rows that show which column holds the dates or the numbers. */
const SAMPLE_ROWS = 100;

/** A column that was asked for by name. Each file may have it in another place, and JSON may show it late. */
export class ChosenColumn {
  /** As the first file that has it spells it. */
  name: string;
  /** Its place in the present file, or -1. */
  index = -1;
  #isFound = false;

  constructor(asked: string) {
    this.name = asked;
  }

  /** Once found, a column stays chosen, even if a later key matches its name better. */
  locate(columns: readonly string[]): void {
    this.index = findColumn(columns, this.name);
    if (this.index < 0 || this.#isFound) return;
    this.name = columns[this.index] ?? this.name;
    this.#isFound = true;
  }

  /** Throws unless it is among these columns. */
  check(columns: readonly string[], file: string | undefined): void {
    columnIndex(columns, this.name, file);
  }
}

const isWrittenDate = (text: string) => !isBareNumber(text) && dateReadingsOf(text);

/** Which of several columns is meant to be grouped by period or by range: the first that holds dates, or numbers. */
export function scaledPlace(columns: readonly ChosenColumn[], rows: Rows, kind: 'dates' | 'numbers'): number {
  const sample = rows.slice(0, SAMPLE_ROWS);
  for (const test of kind === 'dates' ? [isWrittenDate, dateReadingsOf] : [quantityOf]) {
    const fits = ({ index }: ChosenColumn) => {
      const texts = sample.map((row) => cellText(row[index])).filter(Boolean);
      return texts.filter((text) => test(text)).length * 2 > texts.length;
    };
    const place = columns.findIndex(fits);
    if (place >= 0) return place;
  }
  return 0;
}
