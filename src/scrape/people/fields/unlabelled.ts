// Cards seldom label a title or a department. They are told by their words, and by those of the same line in other cards.

import { fieldOf, isInvitation } from '../../words/labels.js';
import { remembering } from '../../words/remembering.js';
import type { Slot, SlottedPage } from '../mining/slots.js';
import { isOnlyDegrees } from '../names/western.js';
import type { Line } from '../outline/model.js';
import { namesRole, namesUnit } from '../words/vocabulary.js';

/** A short text of an entry that has no label and is no phone or address. */
export interface Unlabelled {
  text: string;
  line: Line;
}

const LONGEST_TITLE = 120;
const LONGEST_GUESS = 70;
/** A slot has a type if this share of its lines shows it. */
const TYPICAL = 0.3;
/** So many lines in one place without a single role among them hold something else. */
const ENOUGH_TO_TELL = 8;
const DEGREE = /^(?:[BM]\.? ?[A-Z][A-Za-z]{0,2}\b|Ph\.? ?D\.?(?:,| in | \()|[A-Z]{3},? in )/;
const INSTITUTION = /univer[sz]|college|大[学學]/i;
const NO_VALUE = /^(?:https?:|www\.)|^\S+\.\S+\/|protected\]|^\P{L}*$/u;

const isSentence = (text: string) => /\p{Ll}{3}[.!?]+$/u.test(text) && text.split(' ').length > 5;

/** `role` and `unit` if the words say so, `plain` if they say nothing, and `none` for what is neither title nor department. */
type Kind = 'role' | 'unit' | 'plain' | 'none';

function kindOf(text: string): Kind {
  if (
    text.length > LONGEST_TITLE ||
    NO_VALUE.test(text) ||
    isSentence(text) ||
    isInvitation(text) ||
    isOnlyDegrees(text)
  )
    return 'none';
  if (
    (/^(?:Email|Phone|Link|Fax|Room)$/.test(fieldOf(text) ?? '') && !namesUnit(text)) ||
    (DEGREE.test(text) && INSTITUTION.test(text))
  )
    return 'none';
  if (namesRole(text)) return 'role';
  if (text.length > LONGEST_GUESS || DEGREE.test(text) || /\d|^\(|,.*,/.test(text)) return 'none';
  return namesUnit(text) ? 'unit' : 'plain';
}

/** Sorts the unlabelled texts of one page's entries. */
export class UnlabelledSorter {
  readonly #page: SlottedPage;
  readonly #ofText = remembering(kindOf);
  readonly #kindOfSlot = new Map<Slot, Kind>();

  constructor(page: SlottedPage) {
    this.#page = page;
  }

  /** The title and the department among an entry's texts. A university is a department only where no section names one. */
  sort(
    texts: Unlabelled[],
    { hasTitle, hasSection }: { hasTitle: boolean; hasSection: boolean },
  ): { title?: string; guess?: string; department?: string } {
    const kept = texts.filter(({ text }) => this.#ofText(text) !== 'none');
    const isOf = (kind: Kind) => (one: Unlabelled) => this.#kind(one) === kind;
    const title = hasTitle ? undefined : kept.find(isOf('role'));
    const unit = kept.slice(0, 4).find((one) => isOf('unit')(one) && !(hasSection && INSTITUTION.test(one.text)));
    const guess = kept.slice(0, 1).find((one) => one === texts[0] && isOf('plain')(one));
    return { title: title?.text, guess: guess?.text, department: unit?.text };
  }

  #kind({ text, line }: Unlabelled): Kind {
    const own = this.#ofText(text);
    const slot = this.#page.slotAt[line.index];
    return own === 'plain' && slot && text === line.text ? this.#ofSlot(slot) : own;
  }

  #ofSlot(slot: Slot): Kind {
    const known = this.#kindOfSlot.get(slot);
    if (known) return known;
    const kinds = slot.lines.map(({ text }) => this.#ofText(text));
    const [roles = 0, units = 0] = (['role', 'unit'] as const).map(
      (wanted) => kinds.filter((kind) => kind === wanted).length / kinds.length,
    );
    const kind =
      units >= TYPICAL && roles < TYPICAL / 3
        ? 'unit'
        : roles === 0 && kinds.length >= ENOUGH_TO_TELL
          ? 'none'
          : 'plain';
    this.#kindOfSlot.set(slot, kind);
    return kind;
  }
}
