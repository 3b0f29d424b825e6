/**
 * How the size of a message as it came compares with the server's listing: `e`xact, exact with `u`nix line ends,
 * `n`ear enough for line ends or dots to explain, `s`horter or `l`onger.
 */
export type SizeFit = 'e' | 'u' | 'n' | 's' | 'l';

/** Bytes by which a size may be off for counting doubled dots, the final dot, or a last line end. */
const SLACK = 8;
/** The fits of this many messages are kept for later runs. */
const REMEMBERED = 32;

/** `crlfs` is how many of its lines end in CRLF. */
export function sizeFit(bytes: number, crlfs: number, listed: number | undefined): SizeFit {
  if (listed === undefined) return 'l';
  if (bytes === listed) return 'e';
  if (bytes - crlfs === listed) return 'u';
  if (listed > bytes + Math.max(SLACK, crlfs)) return 's';
  return listed < bytes - crlfs - SLACK ? 'l' : 'n';
}

/** What a server's listed sizes are worth as evidence, judged by the mail that it has sent. */
export class SizeHabit {
  readonly #counts = { e: 0, u: 0, n: 0, s: 0, l: 0 };
  #fits = '';

  constructor(fits: string) {
    for (const fit of fits) if (fit in this.#counts) this.add(fit as SizeFit);
  }

  add(fit: SizeFit): void {
    this.#counts[fit]++;
    this.#fits += fit;
  }

  /** The habit as it would be with these messages too. */
  with(fits: readonly SizeFit[]): SizeHabit {
    const habit = new SizeHabit('');
    Object.assign(habit.#counts, this.#counts);
    for (const fit of fits) habit.#counts[fit]++;
    return habit;
  }

  /** Whether the server counts bytes, but for the odd message. Exchange, for one, only estimates. */
  get isExact(): boolean {
    const { e, u, s, l } = this.#counts;
    return e + u > 4 * l && s <= Math.max(1, (e + u) / 2);
  }

  /** Whether a message that fits so is, by its size alone, whole. */
  vouchesFor(fit: SizeFit): boolean {
    return this.isExact && fit === (this.#counts.u > this.#counts.e ? 'u' : 'e');
  }

  /** Whether a message that fits so has most likely lost its end. */
  suggestsCut(fit: SizeFit): boolean {
    return this.isExact && fit === 's';
  }

  get latestFits(): string {
    return this.#fits.slice(-REMEMBERED);
  }
}
