import { LegworkError, warn } from '../../../core/index.js';
import { type Cell, cellText, quote } from '../../cells/cell.js';
import { GapMarks, isBlank, isGapMark, namedGapTest } from '../gaps.js';
import { cellError, cellMessage, mention, type Origin, type PlacedCell } from '../origin.js';
import { durationOf, isDurationUnit, LONG_DURATION } from './duration.js';
import { plainValue, type Readings, readingsOf } from './number-text.js';

export type DecimalMark = 'point' | 'comma';

/** A cell that could be two numbers, with the separator of its file. */
type Doubt = PlacedCell & Pick<Origin, 'separator'>;

const LONG_FRACTION = /^-?\d{1,15}\.\d{4,20}$/;
const SETTLE = 'give the decimal mark with --decimal . or --decimal , (the decimal option)';

/** What a cell means as a number or as a duration in seconds, with no regard to the rest of its column. */
export function quantityOf(text: string): Readings | undefined {
  const duration = text.includes(':') ? durationOf(text) : undefined;
  return duration ? { point: duration.seconds, comma: duration.seconds, unit: duration.unit } : readingsOf(text);
}

/**
 * Reads one column, a cell at a time. `1,234` cannot be told until another cell shows the decimal mark, perhaps the
 * last, so each cell gives both readings and `finish` says which of them holds.
 */
export class NumberColumn {
  readonly #name: string;
  readonly #origin: Origin;
  readonly #isNamedGap: ((text: string) => boolean) | undefined;
  readonly #gapMarks = new GapMarks();
  #mark: DecimalMark | undefined;
  #markShown: PlacedCell | undefined;
  #unitShown: (PlacedCell & { unit: string }) | undefined;
  /** The first number, other than zero, that has no unit. */
  #bareNumber: PlacedCell | undefined;
  /** The first cell that the two marks read differently, and the first such that ends in a zero, as `12.500` does. */
  #doubt: Doubt | undefined;
  #paddedDoubt: PlacedCell | undefined;
  #largestWhole = 0;

  /** The origin's `name` may change between cells, as one file follows another. */
  constructor(name: string, origin: Origin) {
    const { decimal } = origin;
    if (decimal !== undefined && decimal !== '.' && decimal !== ',') {
      throw new LegworkError('BAD_INPUT', `The decimal mark is "." or ",", not ${quote(decimal)}`);
    }
    this.#name = name;
    this.#origin = origin;
    this.#isNamedGap = namedGapTest(origin.gaps);
    this.#mark = decimal && (decimal === '.' ? 'point' : 'comma');
  }

  /** `%`, a currency, the form of a duration, or empty. */
  get unit(): string {
    return this.#unitShown?.unit ?? '';
  }

  /** The decimal mark, where it is known by now. */
  get mark(): DecimalMark | undefined {
    return this.#mark;
  }

  /** Undefined for a gap. `at` is the line in a file, else the row counted from 1. */
  read(cell: Cell | undefined, at: number): Readings | undefined {
    if (cell === null || cell === undefined) return undefined;
    if (this.#isNamedGap?.(cellText(cell))) return undefined;
    const isText = typeof cell === 'string';
    const isNumber = typeof cell === 'number' || typeof cell === 'bigint';
    const value = isText ? plainValue(cell, this.#mark === 'point') : isNumber ? Number(cell) + 0 : Number.NaN;
    if (Number.isFinite(value)) {
      if (value !== 0) this.#bareNumber ??= this.#placed(cell, at);
      if (isText && !this.#mark) this.#largestWhole = Math.max(this.#largestWhole, Math.abs(value));
      return { point: value, comma: value, unit: '' };
    }
    if (isText && isBlank(cell)) return undefined;
    const here = this.#placed(cell, at);
    const readings = isText ? (this.#longValue(cell) ?? quantityOf(cell)) : undefined;
    if (readings) {
      this.#noteMark(readings, here);
      this.#noteUnit(readings, here);
    } else if (isText && isGapMark(cell)) this.#gapMarks.add(here);
    else throw this.#error(here, 'is not a number; correct it, or name it as a gap with --gap (the gaps option)');
    return readings;
  }

  /** Which reading holds for the whole column. */
  finish(): DecimalMark {
    if (this.#unitShown && this.#bareNumber && isDurationUnit(this.unit)) {
      throw this.#error(this.#bareNumber, `is not a duration as ${mention(this.#unitShown)} is; write them in one way`);
    }
    if (this.#mark || !this.#doubt) return this.#mark ?? 'point';
    return this.#guessMark(this.#doubt);
  }

  /** What to warn of, where cells such as `NA` were taken for gaps. */
  gapNote(): string | undefined {
    return this.#gapMarks.note(this.#name);
  }

  /** The many digits that programs print. */
  #longValue(text: string): Readings | undefined {
    if (this.#mark !== 'point' || !LONG_FRACTION.test(text)) return undefined;
    return { point: Number(text) + 0, comma: Number.NaN, unit: '' };
  }

  #guessMark(doubt: Doubt): DecimalMark {
    const text = cellText(doubt.cell);
    const { point, comma } = readingsOf(text) ?? {};
    const { separator } = doubt;
    const { commaShown, onWarning = warn } = this.#origin;
    const ownUp = (reading: string) => onWarning(cellMessage(this.#name, doubt, `${reading}; to be sure, ${SETTLE}`));
    const isDollarLike = /[$£¥]/.test(text);
    const proof = isDollarLike ? undefined : commaShown?.();
    if (proof !== undefined) {
      // Semicolons are what spreadsheets write where the comma is the decimal mark, and commas where it is not.
      if (separator === ',' || proof.isDisputed)
        ownUp(`is read as ${comma}, since ${quote(proof.cell)} has a decimal comma`);
      return 'comma';
    }
    if (separator === ';') throw this.#error(doubt, `could be ${point} or ${comma}; ${SETTLE}`);
    if (isDollarLike) return 'point';
    const hasPoint = text.includes('.');
    // Whoever pads 12.5 to 12.500 pads 950 too. Beside a bare 950, the point more likely marks thousands.
    const mayBeThousands = hasPoint && this.#largestWhole >= 100 && this.#largestWhole < 1000;
    if (mayBeThousands && this.#paddedDoubt) {
      const both = readingsOf(cellText(this.#paddedDoubt.cell));
      throw this.#error(this.#paddedDoubt, `could be ${both?.point} or ${both?.comma}; ${SETTLE}`);
    }
    const isOddlyPadded = hasPoint && this.#paddedDoubt && this.#largestWhole > 0 && this.#largestWhole < 100;
    if (mayBeThousands || isOddlyPadded || (!hasPoint && separator !== ',')) ownUp(`is read as ${point}, not ${comma}`);
    return 'point';
  }

  #noteMark({ point, comma }: Readings, here: PlacedCell): void {
    const shown = Number.isNaN(comma) ? 'point' : Number.isNaN(point) ? 'comma' : undefined;
    if (!shown) {
      if (point === comma) return;
      this.#doubt ??= { ...here, separator: this.#origin.separator };
      if (comma % 10 === 0) this.#paddedDoubt ??= here;
    } else if (!this.#mark) {
      this.#mark = shown;
      this.#markShown = here;
    } else if (shown !== this.#mark) {
      const other = this.#markShown ? `as in ${mention(this.#markShown, here.file)}` : 'as --decimal has it';
      throw this.#error(here, `is not a number with a decimal ${this.#mark}, ${other}; write the column in one way`);
    }
  }

  #noteUnit({ unit, point }: Readings, here: PlacedCell): void {
    if (unit === '') {
      if (point !== 0) this.#bareNumber ??= here;
      return;
    }
    this.#unitShown ??= { ...here, unit };
    if (unit === this.unit) return;
    if (isDurationUnit(unit) && isDurationUnit(this.unit)) this.#unitShown.unit = LONG_DURATION;
    else {
      const other = mention(this.#unitShown, here.file);
      throw this.#error(here, `is in another unit than ${other}; convert the column to one unit`);
    }
  }

  #placed(cell: Cell, at: number): PlacedCell {
    return { cell, at, file: this.#origin.name };
  }

  #error(placed: PlacedCell, problem: string): LegworkError {
    return cellError(this.#name, placed, problem);
  }
}
