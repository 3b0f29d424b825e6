// Where a page has no element for each person, an entry runs on from its name. How far is told by the other entries.

import { announcesShared, fieldOf } from '../../words/labels.js';
import { isAddressOf, type NameShape } from '../names/shape.js';
import type { Box, Line } from '../outline/model.js';
import { median } from './containers.js';
import { emailsOn, type SlottedPage } from './slots.js';

export interface Run {
  name: Line;
  shape: NameShape;
  /** The lines that it may have at most, up to the names before and after it. */
  floor: number;
  limit: number;
  container: Box | undefined;
  /** Where its own element, or else its name, begins and ends. */
  start: number;
  end: number;
  lines: Line[];
}

const LONGEST_RUN = 40;
const LINES_TO_ADDRESS = 4;
/** Lines outside the cards belong to them only if this share of the cards is followed by the like. */
const USUAL = 0.4;

/** The lines after an entry's own element that stand beside it. */
function linesAfter({ name, container, end, limit }: Run, lines: Line[]): Line[] {
  const around = container?.parent?.block ?? name.box.block;
  const after: Line[] = [];
  for (let at = end; at < Math.min(limit, around.end); at++) {
    const line = lines[at];
    if (!line || line.box.margin !== name.box.margin || line.box.cell?.row.isHeading || announcesShared(line.text))
      break;
    after.push(line);
  }
  return after;
}

/** Whether a line is a heading that ranks with a name or above it. */
const outranks = ({ box }: Line, name: Line) => box.rank > 0 && (name.box.rank === 0 || box.rank <= name.box.rank);

const wordsBeforeNumber = ({ text }: Line) => text.replace(/[\d+(].*/, '');

/** What follows the entries of one style. */
class Pattern {
  readonly #page: SlottedPage;
  readonly #entries: number;
  /** In how many runs each style of line occurs, and each beginning of a line with a phone. */
  readonly #runsWith = new Map<string, number>();
  /** The most lines between two names. */
  readonly #longest: number;
  /** The entries have no more than their names to themselves. */
  readonly #isFlat: boolean;
  /** The line above the first name. Its like above other names is a section's heading, or a role. */
  readonly #above: Line | undefined;

  constructor(group: Run[], runs: Line[][], page: SlottedPage) {
    this.#page = page;
    this.#entries = group.length;
    this.#above = page.lines[(group[0]?.start ?? 0) - 1];
    const ownLines = median(group.map(({ lines }) => lines.filter(({ text }) => text).length));
    this.#isFlat = ownLines <= 1 && !/^(?:li|tr)$/.test(group[0]?.container?.tag ?? '');
    this.#longest = group.reduce(
      (most, { end, limit }, at) =>
        end + (runs[at]?.length ?? 0) === limit && at < group.length - 1 ? Math.max(most, limit - end) : most,
      0,
    );
    for (const run of runs) {
      const marks = run.flatMap((line) => [
        this.#styleOf(line),
        `gap ${line.afterGap}`,
        ...(page.contentAt[line.index]?.hasPhone ? [wordsBeforeNumber(line)] : []),
      ]);
      for (const mark of new Set(marks)) this.#runsWith.set(mark, (this.#runsWith.get(mark) ?? 0) + 1);
    }
  }

  /** Whether the line at this place in the run after an entry belongs to it, given that those before it do. */
  holds(entry: Run, run: Line[], place: number, isLast: boolean): boolean {
    const line = run[place];
    if (!line) return false;
    const { lines } = this.#page;
    // All that stands between a name and its own address is that person's.
    const isOwnAddress = (near: Line) => emailsOn(near, this.#page).some((email) => isAddressOf(email, entry.shape));
    if ((!line.text && line.linkedEmails.length === 0) || run.slice(place, place + LINES_TO_ADDRESS).some(isOwnAddress))
      return true;
    if (this.#introducesNext(line, entry.name, place === run.findLastIndex(({ text }) => text))) return false;
    if (!line.afterGap && line.box.block === lines[line.index - 1]?.box.block) return true;
    if (isLast && this.#entries > 1 && !this.#isLikeOthers(line, place)) return false;
    const isUsual = this.#count(this.#styleOf(line)) >= Math.max(2, USUAL * this.#entries);
    return isUsual || (this.#isFlat && !outranks(line, entry.name) && place < LONGEST_RUN);
  }

  #introducesNext(line: Line, name: Line, endsRun: boolean): boolean {
    const { box, afterGap, index } = line;
    const above = this.#above;
    if (outranks(line, name) && (endsRun || (above && this.#styleOf(above) === this.#styleOf(line)))) return true;
    if (!above || !endsRun || this.#styleOf(above) !== this.#styleOf(line)) return false;
    const { contentAt } = this.#page;
    return (
      box.bold ||
      box.block.marks.heading ||
      Boolean(afterGap && contentAt[index]?.hasRole && contentAt[above.index]?.hasRole)
    );
  }

  /** Nothing marks the end of a last entry, and what follows it is often the switchboard. */
  #isLikeOthers(line: Line, place: number): boolean {
    if (place >= this.#longest || this.#count(this.#styleOf(line)) < 2 || this.#count(`gap ${line.afterGap}`) < 2)
      return false;
    const words = wordsBeforeNumber(line);
    return (
      !this.#page.contentAt[line.index]?.hasPhone ||
      words === '' ||
      fieldOf(words) === 'Phone' ||
      this.#count(words) > 1
    );
  }

  #count(mark: string): number {
    return this.#runsWith.get(mark) ?? 0;
  }

  #styleOf(line: Line): string {
    return this.#page.slotAt[line.index]?.style ?? `${line.box.path}`;
  }
}

/** Adds to the entries of one style the lines after them that are theirs. */
export function extendRuns(group: Run[], page: SlottedPage): void {
  const runs = group.map((entry) => linesAfter(entry, page.lines));
  if (runs.every((run) => run.length === 0)) return;
  const pattern = new Pattern(group, runs, page);
  for (const [at, entry] of group.entries()) {
    const run = runs[at] ?? [];
    const isLast = at === group.length - 1 || entry.end + run.length < entry.limit;
    for (const [place, line] of run.entries()) {
      if (!pattern.holds(entry, run, place, isLast)) break;
      entry.lines.push(line);
    }
  }
}
