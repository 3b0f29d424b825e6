import type { Box } from '../outline/model.js';
import type { Candidate, Slot, SlottedPage } from './candidates.js';
import { type Facts, marginOf, type Verdict, weigh } from './evidence.js';
import { SurroundingsReader } from './surroundings.js';

/** A name with the evidence on it. */
export interface Judged extends Facts {
  verdict: Verdict;
  taken: boolean;
  /** The entry of the same person, where this is only a second showing of it, as in a pop-up. */
  repeats: Judged | undefined;
}

/** How far an entry in a flat run is taken to reach, when it is asked whether a name stands within it. */
const FLAT_REACH = 10;

export const median = (values: number[]) => values.toSorted((one, other) => one - other)[values.length >> 1] ?? 0;

/** The largest element around a name that stays within these lines, and is at least so deep. */
export function containerOf({ line }: Candidate, start: number, end: number, depth = 0): Box | undefined {
  let container: Box | undefined;
  for (let box: Box | undefined = line.box; box && box.start >= start && box.end <= end; box = box.parent) {
    if (container && box.depth < depth) break;
    container = box;
  }
  return container;
}

/** The element that each of these names has to itself. One that is alone in its section gets no more than the others. */
function containersOf(names: Judged[], lineCount: number): (Box | undefined)[] {
  const around = (depth: number) =>
    names.map(({ candidate }, at) =>
      containerOf(
        candidate,
        (names[at - 1]?.candidate.line.index ?? -1) + 1,
        names[at + 1]?.candidate.line.index ?? lineCount,
        depth,
      ),
    );
  return around(median(around(0).map((box) => box?.depth ?? Infinity)));
}

const keyOf = ({ candidate }: Judged) => candidate.shape.words.toSorted().join(' ');

/** Whether two names are the same but for a middle name, or one is the other's family name after an honorific. */
function isSamePerson(one: Judged, other: Judged): boolean {
  const [shorter = [], longer = []] = [one, other]
    .map(({ candidate }) => candidate.shape.words)
    .sort((a, b) => a.length - b.length);
  return shorter.every((word) => longer.includes(word));
}

/** Decides slot by slot, the strongest first, since the entries of one slot explain the names within them. */
class Chooser {
  readonly #lineCount: number;
  readonly #ownerAt: (Judged | undefined)[];
  readonly #byName = new Map<string, Judged>();

  constructor(lineCount: number) {
    this.#lineCount = lineCount;
    this.#ownerAt = new Array(lineCount).fill(undefined);
  }

  decide(slot: Slot, names: Judged[]): void {
    const perOwner = new Map<Judged | undefined, number>();
    for (const judged of names) {
      const owner = this.#ownerAt[judged.candidate.line.index];
      if (owner && marginOf(judged.verdict) >= 0) perOwner.set(owner, (perOwner.get(owner) ?? 0) + 1);
    }
    for (const judged of names) {
      const owner = this.#ownerAt[judged.candidate.line.index];
      if (owner && isSamePerson(owner, judged)) judged.repeats = owner;
      else if (owner) {
        const isPeer = owner.candidate.slot.style === slot.style && slot.likeness > 0.6;
        const isList = (perOwner.get(owner) ?? 0) > 2 && slot.likeness > 0.6;
        judged.insideEntry = !isPeer && !isList;
        judged.verdict = weigh(judged);
      }
      judged.taken = !judged.repeats && marginOf(judged.verdict) >= 0;
    }
    this.#dropEchoes(names.filter(({ taken }) => taken));
    const taken = names.filter((judged) => judged.taken);
    for (const judged of taken) if (!this.#byName.has(keyOf(judged))) this.#byName.set(keyOf(judged), judged);
    if (taken.length > 1) this.#claim(taken);
  }

  /** A slot that mostly says again what another has said is a second view: pop-ups, an index, a copy for phones. */
  #dropEchoes(names: Judged[]): void {
    const echoes = names.filter((judged) => this.#byName.has(keyOf(judged)));
    const isSecondView = echoes.length > 1 && echoes.length >= 0.7 * names.length;
    for (const judged of echoes) {
      const first = this.#byName.get(keyOf(judged));
      const isBeside = first && Math.abs(first.candidate.line.index - judged.candidate.line.index) <= 4;
      if (!isSecondView && !isBeside && !judged.candidate.line.box.hidden) continue;
      judged.repeats = first;
      judged.taken = false;
    }
  }

  #claim(names: Judged[]): void {
    const containers = containersOf(names, this.#lineCount);
    for (const [at, judged] of names.entries()) {
      const { index } = judged.candidate.line;
      const { start = index, end = index + 1 } = containers[at] ?? {};
      const next = names[at + 1]?.candidate.line.index ?? Infinity;
      const reach = end - start === 1 && next - index <= FLAT_REACH ? next : end;
      for (let line = start; line < reach; line++) this.#ownerAt[line] ??= judged;
    }
  }
}

/** Judges every name on a page. They come back in the page's order. */
export function judgeNames(page: SlottedPage, pageAnnounces: boolean): Judged[] {
  const surroundings = new SurroundingsReader(page);
  const groups = page.slots.map((slot) => {
    const names = slot.candidates.map((candidate) => {
      const judged: Judged = {
        candidate,
        near: surroundings.of(candidate),
        pageAnnounces,
        insideEntry: false,
        verdict: { name: 0, entry: 0 },
        taken: false,
        repeats: undefined,
      };
      judged.verdict = weigh(judged);
      return judged;
    });
    const strength = names.reduce(
      (sum, { verdict, candidate }) =>
        sum + (marginOf(verdict) < 0 ? 0 : (verdict.name + verdict.entry + 1) / (candidate.line.box.hidden ? 2 : 1)),
      0,
    );
    return { slot, names, strength };
  });
  const chooser = new Chooser(page.lines.length);
  for (const { slot, names } of groups.toSorted((one, other) => other.strength - one.strength))
    chooser.decide(slot, names);
  return groups
    .flatMap(({ names }) => names)
    .sort((one, other) => one.candidate.line.index - other.candidate.line.index);
}
