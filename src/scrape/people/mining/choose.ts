import { isSameName } from '../names/shape.js';
import type { Box } from '../outline/model.js';
import { type Facts, marginOf, type Verdict, weigh } from './evidence.js';
import type { Candidate, Slot, SlottedPage } from './slots.js';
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
/** What holds for this share of a slot holds for the slot. */
const MOST = 0.7;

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
  const indexAt = (at: number) => names[at]?.candidate.line.index;
  const around = (depth: number) =>
    names.map(({ candidate }, at) =>
      containerOf(candidate, (indexAt(at - 1) ?? -1) + 1, indexAt(at + 1) ?? lineCount, depth),
    );
  return around(median(around(0).map((box) => box?.depth ?? Infinity)));
}

const keyOf = ({ candidate }: Judged) => candidate.shape.words.toSorted().join(' ');
const kindOf = ({ candidate }: Judged) => candidate.line.box.block.marks.kind;

/** Decides slot by slot, the strongest first, since the entries of one slot explain the names within and beside them. */
class Chooser {
  readonly #ownerAt: ({ judged: Judged; inCard: boolean } | undefined)[];
  readonly #byName = new Map<string, Judged>();
  /** For each kind of element, the paths at which entries begin with one. */
  readonly #pathsOfKind = new Map<number, Set<number>>();

  constructor(lineCount: number) {
    this.#ownerAt = new Array(lineCount).fill(undefined);
  }

  decide(slot: Slot, names: Judged[]): void {
    if (this.#byName.size > 0) this.#relateToEntries(slot, names);
    for (const judged of names) judged.taken = !judged.repeats && marginOf(judged.verdict) >= 0;
    this.#dropEchoes(names.filter(({ taken }) => taken));
    const taken = names.filter((judged) => judged.taken);
    for (const judged of taken) if (!this.#byName.has(keyOf(judged))) this.#byName.set(keyOf(judged), judged);
    if (taken.length > 1) this.#claim(taken);
  }

  #relateToEntries(slot: Slot, names: Judged[]): void {
    const ownerOf = ({ candidate }: Judged) => this.#ownerAt[candidate.line.index];
    const perOwner = new Map<unknown, number>();
    for (const judged of names)
      if (marginOf(judged.verdict) >= 0) perOwner.set(ownerOf(judged), (perOwner.get(ownerOf(judged)) ?? 0) + 1);
    const owners = new Set(names.map(ownerOf).filter((owner) => owner !== undefined));
    const isFieldOfEach = owners.size > 2 && owners.size >= MOST * names.length;

    for (const judged of names) {
      const owner = ownerOf(judged);
      const { line, shape } = judged.candidate;
      if (owner && isSameName(owner.judged.candidate.shape, shape)) judged.repeats = owner.judged;
      const beginsBlock = line.afterGap || line.box.block.start >= line.index - 1;
      const isAkin = beginsBlock && (this.#pathsOfKind.get(kindOf(judged))?.has(line.box.block.path) ?? false);
      const isList = slot.likeness > 0.6 && (perOwner.get(owner) ?? 0) > 2;
      const isPeer = slot.likeness > 0.6 && owner?.judged.candidate.slot.style === slot.style;
      if (!owner || isList || isPeer) judged.place = isAkin ? 'like the entries' : 'beside entries';
      else if (!owner.inCard && !isFieldOfEach) judged.place = 'between entries';
      else judged.place = isFieldOfEach ? 'field of each entry' : 'within an entry';
      if (judged.place === 'beside entries' && this.#byName.size < 3) judged.place = undefined;
      judged.verdict = weigh(judged);
    }
  }

  /** A slot that mostly says again what another has said is a second view: pop-ups, an index, a copy for phones. */
  #dropEchoes(names: Judged[]): void {
    const echoes = names.filter((judged) => this.#byName.has(keyOf(judged)));
    const isSecondView = echoes.length > 1 && echoes.length >= MOST * names.length;
    for (const judged of echoes) {
      const first = this.#byName.get(keyOf(judged));
      const isBeside = first && Math.abs(first.candidate.line.index - judged.candidate.line.index) <= 4;
      if (!isSecondView && !isBeside && !judged.candidate.line.box.hidden) continue;
      judged.repeats = first;
      judged.taken = false;
    }
  }

  #claim(names: Judged[]): void {
    const containers = containersOf(names, this.#ownerAt.length);
    for (const [at, judged] of names.entries()) {
      const { index, box } = judged.candidate.line;
      this.#pathsOfKind.set(
        kindOf(judged),
        (this.#pathsOfKind.get(kindOf(judged)) ?? new Set<number>()).add(box.block.path),
      );
      const { start = index, end = index + 1 } = containers[at] ?? {};
      const next = names[at + 1]?.candidate.line.index ?? Infinity;
      const owner = { judged, inCard: end - start > 1 };
      const reach = !owner.inCard && next - index <= FLAT_REACH ? next : end;
      for (let line = start; line < reach; line++) this.#ownerAt[line] ??= owner;
    }
  }
}

function strengthOf(names: Judged[]): number {
  let strength = 0;
  for (const { verdict, candidate } of names) {
    if (marginOf(verdict) >= 0) strength += (verdict.name + verdict.entry + 1) / (candidate.line.box.hidden ? 2 : 1);
  }
  return strength;
}

/** Judges every name on a page. They come back in the page's order. */
export function judgeNames(page: SlottedPage, pageAnnounces: boolean): Judged[] {
  const surroundings = new SurroundingsReader(page);
  const groups = page.slots.map((slot) => {
    const names = slot.candidates.map((candidate): Judged => {
      const near = surroundings.of(candidate);
      const verdict = weigh({ candidate, near, pageAnnounces, place: undefined });
      return { candidate, near, pageAnnounces, place: undefined, verdict, taken: false, repeats: undefined };
    });
    return { slot, names, strength: strengthOf(names) };
  });
  const chooser = new Chooser(page.lines.length);
  for (const { slot, names } of groups.toSorted((one, other) => other.strength - one.strength))
    chooser.decide(slot, names);
  return groups
    .flatMap(({ names }) => names)
    .sort((one, other) => one.candidate.line.index - other.candidate.line.index);
}
