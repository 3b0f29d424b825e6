import { LegworkError, type Warn, warn } from '../../core/index.js';
import { type Cell, cellText, quote } from '../cells/cell.js';
import { listOf } from '../cells/columns.js';
import { isBlank, type Readings, readingsOf } from './number-text.js';

/** How a column of text is read as numbers. */
export interface NumberOptions {
  /** The decimal mark. By default each column's own values show it. */
  decimal?: '.' | ',' | undefined;
  /** Words that stand for a gap, such as `n/a`, in any case. An empty cell and a lone dash always do. */
  gaps?: readonly string[] | undefined;
  onWarning?: Warn | undefined;
}

/** Where rows came from: it lets a message name the line, and holds the number options that the file was read with. */
export interface Origin extends NumberOptions {
  name?: string | undefined;
  separator?: string | undefined;
}

type Mark = 'point' | 'comma';
interface Sighting {
  cell: Cell;
  at: number;
}

const WHOLE = /^-?\d{1,15}$/;
const WITH_FRACTION = /^-?\d{1,15}\.(?:\d{1,2}|\d{4,20})$/;
const SETTLE = 'give the decimal mark with --decimal . or --decimal , (the decimal option)';

/** A test for the words that the `gaps` option names, if it names any. */
export function gapTest(gaps: NumberOptions['gaps']): ((text: string) => boolean) | undefined {
  const fold = (text: string) => text.trim().toLowerCase();
  const words = new Set(listOf(gaps).map(fold));
  return words.size > 0 ? (text) => words.has(fold(text)) : undefined;
}

/**
 * Reads one column, a cell at a time. `1,234` cannot be told until another cell shows the decimal mark, perhaps the
 * last, so each cell gives both readings and `finish` says which of them holds.
 */
export class NumberColumn {
  readonly #name: string;
  readonly #origin: Origin;
  readonly #isNamedGap: ((text: string) => boolean) | undefined;
  #mark: Mark | undefined;
  #markShown: Sighting | undefined;
  #unit: (Sighting & { unit: string }) | undefined;
  #doubt: Sighting | undefined;

  constructor(name: string, origin: Origin, options: NumberOptions = {}) {
    const decimal = options.decimal ?? origin.decimal;
    if (decimal !== undefined && decimal !== '.' && decimal !== ',') {
      throw new LegworkError('BAD_INPUT', `The decimal mark is "." or ",", not ${quote(decimal)}`);
    }
    this.#name = name;
    this.#origin = { ...origin, onWarning: options.onWarning ?? origin.onWarning };
    this.#isNamedGap = gapTest(options.gaps ?? origin.gaps);
    this.#mark = decimal && (decimal === '.' ? 'point' : 'comma');
  }

  /** Undefined for a gap. `at` is the line in a file, else the row counted from 1. */
  read(cell: Cell | undefined, at: number): Readings | undefined {
    if (cell === null || cell === undefined) return undefined;
    if (this.#isNamedGap?.(cellText(cell))) return undefined;
    const isText = typeof cell === 'string';
    const isPlain = isText
      ? WHOLE.test(cell) || (this.#mark === 'point' && WITH_FRACTION.test(cell))
      : typeof cell === 'number' || typeof cell === 'bigint';
    const value = isPlain ? Number(cell) + 0 : Number.NaN;
    if (Number.isFinite(value)) return { point: value, comma: value, unit: '' };
    if (isText && isBlank(cell)) return undefined;
    const readings = isText ? readingsOf(cell) : undefined;
    if (!readings) {
      throw this.#error({ cell, at }, 'is not a number; correct it, or name it as a gap with --gap (the gaps option)');
    }
    this.#noteMark(readings, { cell, at });
    if (readings.unit) this.#noteUnit(readings.unit, { cell, at });
    return readings;
  }

  /** Which reading holds for the whole column. */
  finish(): Mark {
    if (this.#mark || !this.#doubt) return this.#mark ?? 'point';
    const text = cellText(this.#doubt.cell);
    const { point, comma } = readingsOf(text) ?? {};
    const { separator, onWarning = warn } = this.#origin;
    // Semicolons are what spreadsheets write where the comma is the decimal mark, and commas where it is not.
    if (separator === ';') throw this.#error(this.#doubt, `could be ${point} or ${comma}; ${SETTLE}`);
    if (separator !== ',' && text.includes(',') && !/[$£¥]/.test(text)) {
      onWarning(this.#error(this.#doubt, `is read as ${point}, not ${comma}; to be sure, ${SETTLE}`).message);
    }
    return 'point';
  }

  #noteMark({ point, comma }: Readings, here: Sighting): void {
    const shown = Number.isNaN(comma) ? 'point' : Number.isNaN(point) ? 'comma' : undefined;
    if (!shown) {
      if (point !== comma) this.#doubt ??= here;
    } else if (!this.#mark) {
      this.#mark = shown;
      this.#markShown = here;
    } else if (shown !== this.#mark) {
      const other = this.#markShown ? `as in ${this.#mention(this.#markShown)}` : 'as --decimal has it';
      throw this.#error(here, `is not a number with a decimal ${this.#mark}, ${other}; write the column in one way`);
    }
  }

  #noteUnit(unit: string, here: Sighting): void {
    this.#unit ??= { ...here, unit };
    if (unit === this.#unit.unit) return;
    throw this.#error(here, `is in another unit than ${this.#mention(this.#unit)}; convert the column to one unit`);
  }

  #mention({ cell, at }: Sighting): string {
    return `${quote(cell)} ${this.#origin.name ? 'on line' : 'in row'} ${at}`;
  }

  #error({ cell, at }: Sighting, problem: string): LegworkError {
    const place = this.#origin.name ? `${this.#origin.name} line ${at}` : `Row ${at}`;
    return new LegworkError('BAD_INPUT', `${place}, column ${quote(this.#name)}: ${quote(cell)} ${problem}`);
  }
}
