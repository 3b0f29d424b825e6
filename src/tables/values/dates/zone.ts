import { LegworkError } from '../../../core/index.js';
import { quote } from '../../cells/cell.js';
import { DAY, HOUR, MINUTE } from './calendar.js';

const OFFSET = /^(?:UTC|UT|GMT|Z)?(?:([-+−])(\d\d?)(?::?([0-5]\d))?(?::([0-5]\d))?)?$/i;
/** In hours. The American names are those of RFC 5322. Names that several countries share, such as IST, are left out. */
const NAMED_OFFSETS = new Map(
  Object.entries({
    ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10 },
    ...{ WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3, MSK: 3 },
    ...{ HKT: 8, SGT: 8, JST: 9, KST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  }),
);
const MOST_REMEMBERED = 100_000;

function numericOffset(text: string): number | undefined {
  const [whole, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  if (!whole || Number(hours) > 18) return undefined;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * 1000;
  return sign === '+' ? size : 0 - size;
}

/** How many milliseconds `Z`, `+05:30`, `GMT-8` or `CEST` is ahead of UTC. */
export function offsetOf(text: string): number | undefined {
  const hours = NAMED_OFFSETS.get(text);
  return hours === undefined ? numericOffset(text) : hours * HOUR;
}

/** Turns instants into the clock times of one place, and back. */
export class Zone {
  readonly #lookUp: (instant: number) => number;
  /** Intl is slow, so each answer is kept. */
  readonly #offsets = new Map<number, number>();

  /** A name such as `Europe/Berlin`, `+05:30` or `local`, or an offset in milliseconds. */
  constructor(name: string | number) {
    const fixed = typeof name === 'number' ? name : numericOffset(name);
    this.#lookUp = fixed === undefined ? offsetsIn(String(name)) : () => fixed;
  }

  clockTimeAt(instant: number): number {
    return instant + this.#offsetAt(instant);
  }

  /** The instants at which the clock shows a time: none where it is put forward over it, and two where it is put back. */
  instantsOf(clockTime: number): number[] {
    const offsets = new Set([this.#offsetAt(clockTime - DAY), this.#offsetAt(clockTime + DAY)]);
    return [...offsets]
      .map((offset) => clockTime - offset)
      .filter((instant) => this.clockTimeAt(instant) === clockTime);
  }

  /** The first instant at which the clock shows a time, or would have but for being put forward. */
  instantOf(clockTime: number): number {
    return this.instantsOf(clockTime)[0] ?? clockTime - this.#offsetAt(clockTime - DAY);
  }

  #offsetAt(instant: number): number {
    const midnight = Math.floor(instant / DAY) * DAY;
    const offset = this.#remembered(midnight);
    return offset === this.#remembered(midnight + DAY)
      ? offset
      : this.#remembered(Math.floor(instant / MINUTE) * MINUTE);
  }

  #remembered(instant: number): number {
    const minute = instant / MINUTE;
    let offset = this.#offsets.get(minute);
    if (offset === undefined) {
      if (this.#offsets.size >= MOST_REMEMBERED) this.#offsets.clear();
      offset = this.#lookUp(instant);
      this.#offsets.set(minute, offset);
    }
    return offset;
  }
}

function offsetsIn(name: string): (instant: number) => number {
  try {
    const timeZone = name === 'local' ? undefined : name;
    const { format } = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    return (instant) => numericOffset(/GMT.*/.exec(format(instant))?.[0] ?? '') ?? 0;
  } catch (cause) {
    const advice = 'give one such as Europe/Berlin, America/New_York, UTC, +05:30 or local';
    throw new LegworkError('BAD_INPUT', `There is no time zone ${quote(name)}; ${advice}`, { cause });
  }
}
