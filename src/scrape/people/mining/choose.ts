import { isSameName } from '../names/shape.js';
import type { Box, Line } from '../outline/model.js';
import { containersOf, median, regionOf } from './containers.js';
import { type Facts, marginOf, NARROW_PASS, type Place, type Subject, type Verdict, weigh } from './evidence.js';
import { NameIndex } from './name-index.js';
import type { Slot, SlottedPage } from './slots.js';
import { SurroundingsReader } from './surroundings.js';

/** A name with the evidence on it. */
export interface Judged extends Facts {
  verdict: Verdict;
  taken: boolean;
  /** The entry of the same person, where this is only a second showing of it, as in a pop-up. */
  repeats: Judged | undefined;
}

/** Whether a name holds a word of the search that a page answers. */
export type IsSearched = (name: string) => boolean;

/** The entry that a line stands in. In a flat run, where entries have no element of their own, that is less sure. */
interface Owner {
  judged: Judged;
  inCard: boolean;
}

/** How far an entry in a flat run is taken to reach, when it is asked whether a name stands within it. */
const FLAT_REACH = 10;
/** So many entries in one slot are what the page is about. */
const DIRECTORY = 8;
/** What holds for this share of a slot holds for the slot. */
const MOST = 0.7;
/** So many citations make a page a list of publications. */
const BIBLIOGRAPHY = 5;

const passes = ({ repeats, verdict }: Judged) => !repeats && marginOf(verdict) >= 0;
/** The share of a slot that must be entries to vouch for the rest: the more it looks like names, the less. */
const shareToVouch = ({ isAllNames, likeness }: Slot) => (likeness > 0.85 ? 0.3 : isAllNames ? 0.5 : MOST);
/** A name under a picture is known again at any depth, as after a tag that was left open; any other only by its path. */
const markupOf = ({ box: { block, bold } }: Line, underPicture: boolean) =>
  `${block.marks.kind} ${underPicture ? `picture ${bold}` : block.path}`;
const looksAlike = ({ box: one }: Line, { box: other }: Line) =>
  one.block.tag === other.block.tag &&
  (one.rank > 0 || (one.bold === other.bold && (one.href === undefined) === (other.href === undefined)));

/** Decides slot by slot, the strongest first, since the entries of one slot explain the names within and beside them. */
class Chooser {
  readonly #lines: Line[];
  readonly #ownerAt: (Owner | undefined)[];
  readonly #taken = new NameIndex<Judged>();
  /** The markup of the blocks that entries begin with. */
  readonly #markups = new Set<string>();
  #region: Box | undefined;

  constructor(lines: Line[]) {
    this.#lines = lines;
    this.#ownerAt = new Array(lines.length).fill(undefined);
  }

  /** `isLast` if no later slot has names, so that nobody will ask whose entry a line is in. */
  decide(slot: Slot, names: Judged[], isLast: boolean): void {
    if (this.#taken.size > 0) this.#relateToEntries(slot, names);
    const passing = names.filter(passes).length;
    if (passing > 1 && passing >= shareToVouch(slot) * slot.lines.length) {
      for (const judged of names.filter((one) => !passes(one))) {
        judged.amongEntries = true;
        judged.verdict = weigh(judged);
      }
    }
    if (this.#taken.size > 0) this.#findRepeats(names.filter(passes));

    const taken = names.filter(passes);
    const lines = taken.map(({ candidate }) => candidate.line);
    if (this.#taken.size === 0 && taken.length >= DIRECTORY) this.#region = regionOf(lines, this.#lines);
    for (const judged of taken) {
      judged.taken = true;
      this.#taken.add(judged.candidate.shape, judged);
    }
    if (taken.length > 1 && !isLast) this.#claim(taken, lines);
  }

  #relateToEntries(slot: Slot, names: Judged[]): void {
    const ownerOf = ({ candidate }: Judged) => this.#ownerAt[candidate.line.index];
    const passingIn = new Map<Owner | undefined, number>();
    for (const judged of names.filter(passes))
      passingIn.set(ownerOf(judged), (passingIn.get(ownerOf(judged)) ?? 0) + 1);
    const owners = new Set(names.map(ownerOf).filter((owner) => owner !== undefined));
    const [ownersSlot] = [...owners].map(({ judged }) => judged.candidate.slot);
    const isMostlyNames = slot.likeness > 0.6 || slot.isAllNames;
    // People side by side are in one style; a second name in each card, such as a reading of the first, is in another.
    const isPeer = isMostlyNames && ownersSlot?.style === slot.style;
    // Known names, one to a block, that stand between the lines of a bare list are more of that list.
    const isOwnRun =
      slot.likeness > 0.9 &&
      names.length > 1 &&
      names.every(({ candidate: { line, before } }) => before === '' && line.box.block.start === line.index);
    const isFieldOfEach =
      !isPeer &&
      owners.size > 2 &&
      owners.size >= MOST * names.length &&
      owners.size * 2 >= (ownersSlot?.candidates.length ?? 0);

    for (const judged of names) {
      const owner = ownerOf(judged);
      const { line, shape } = judged.candidate;
      if (owner && isSameName(owner.judged.candidate.shape, shape)) judged.repeats = owner.judged;
      const isList = isMostlyNames && (passingIn.get(owner) ?? 0) > 2;
      judged.place = isFieldOfEach
        ? 'field of each entry'
        : this.#placeOf(
            line,
            (owner?.inCard ? isPeer || isList || judged.candidate.label === 'Name' : isOwnRun) ? undefined : owner,
          );
      judged.verdict = weigh(judged);
    }
  }

  #placeOf(line: Line, owner: Owner | undefined): Place | undefined {
    const beginsBlock = line.afterGap || line.box.block.start >= line.index - 1;
    if (owner?.inCard) return 'within an entry';
    if (owner)
      return beginsBlock && looksAlike(line, owner.judged.candidate.line) ? 'like the entries' : 'between entries';
    const region = this.#region;
    const isApart = region !== undefined && (line.index < region.start || line.index >= region.end);
    const isUnderPicture = this.#lines[line.index - 1]?.picture !== undefined;
    if (beginsBlock && this.#markups.has(markupOf(line, false))) return 'like the entries';
    if (isApart) return 'apart from the entries';
    if (isUnderPicture && this.#markups.has(markupOf(line, true))) return 'like the entries';
    return this.#taken.size > 2 ? 'beside entries' : undefined;
  }

  /** A slot that mostly says again what another has said is a second view: pop-ups, an index, a copy for phones. */
  #findRepeats(names: Judged[]): void {
    const firsts = names.map(({ candidate }) => this.#taken.similar(candidate.shape));
    const repeated = new Set(firsts.filter((first) => first !== undefined));
    const isSecondView = repeated.size > 1 && firsts.filter(Boolean).length >= MOST * names.length;
    for (const [at, judged] of names.entries()) {
      const { line, shape } = judged.candidate;
      const first = firsts[at];
      const isBeside =
        first &&
        Math.abs(first.candidate.line.index - line.index) <= 4 &&
        first.candidate.slot.style !== judged.candidate.slot.style;
      // A second view may spell a name differently.
      if (isSecondView) judged.repeats = first ?? this.#taken.related(shape).find((other) => !repeated.has(other));
      else if (isBeside || line.box.hidden) judged.repeats = this.#taken.exact(shape);
    }
  }

  #claim(names: Judged[], lines: Line[]): void {
    const containers = containersOf(lines);
    for (const [at, judged] of names.entries()) {
      const { line } = judged.candidate;
      this.#markups.add(markupOf(line, false)).add(markupOf(line, this.#lines[line.index - 1]?.picture !== undefined));
      const { start, end } = containers[at] ?? { start: line.index, end: line.index + 1 };
      const next = lines[at + 1]?.index ?? Infinity;
      const owner = { judged, inCard: end - start > 1 };
      const reach = !owner.inCard && next - line.index <= FLAT_REACH ? next : end;
      for (let index = start; index < reach; index++) this.#ownerAt[index] ??= owner;
    }
  }
}

/** Mostly the number of people. Of two views of the same people, the shown, labelled and better attested one is stronger. */
function strengthOf(names: Judged[]): number {
  const weights = new Map<string, number>();
  for (const { verdict, candidate } of names.filter(passes)) {
    const { hidden, cell } = candidate.line.box;
    weights.set(
      candidate.shape.name,
      (0.5 + verdict.name / 2 + verdict.entry + (cell?.label ? 2 : 0)) / (hidden ? 2 : 1),
    );
  }
  return [...weights.values()].reduce((sum, weight) => sum + weight, 0);
}

/** Judges every name on a page, whose title announces `titled`. They come back in the page's order. */
export function judgeNames(page: SlottedPage, titled: Subject | undefined, isSearched?: IsSearched): Judged[] {
  const surroundings = new SurroundingsReader(page);
  const groups = page.slots.map((slot) => ({
    slot,
    names: slot.candidates.map(
      (candidate): Judged => ({
        candidate,
        near: surroundings.of(candidate),
        subject: titled,
        place: undefined,
        isSearched: isSearched?.(candidate.shape.name) ?? false,
        amongEntries: false,
        isAlone: false,
        isThin: false,
        verdict: { name: 0, entry: 0 },
        taken: false,
        repeats: undefined,
      }),
    ),
  }));
  const all: Judged[] = [];
  for (const { names } of groups) for (const judged of names) all.push(judged);
  const isBibliography = titled === undefined && all.filter(({ near }) => near.citation).length >= BIBLIOGRAPHY;
  for (const judged of all) {
    if (isBibliography) judged.subject = 'other things';
    judged.verdict = weigh(judged);
  }
  const chooser = new Chooser(page.lines);
  const ranked = groups
    .filter(({ names }) => names.length > 0)
    .map((group) => ({ ...group, strength: strengthOf(group.names) }))
    .sort((one, other) => other.strength - one.strength);
  for (const [at, { slot, names }] of ranked.entries()) chooser.decide(slot, names, at === ranked.length - 1);
  const taken = all.filter((judged) => judged.taken);
  const isThin = median(taken.map(({ verdict }) => marginOf(verdict))) < NARROW_PASS;
  for (const judged of taken.length <= 2 || isThin ? taken : []) {
    judged.isAlone = taken.length <= 2;
    judged.isThin = isThin;
    judged.verdict = weigh(judged);
    judged.taken = passes(judged);
  }
  return all.sort((one, other) => one.candidate.line.index - other.candidate.line.index);
}
