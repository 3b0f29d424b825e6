import { isAddressOf, likenessOf } from '../names/shape.js';
import type { Line } from '../outline/model.js';
import { announcesPeople } from '../words/vocabulary.js';
import { plainWord } from '../words/word-list.js';
import type { Candidate, SlottedPage } from './slots.js';

/** What stands near a name, before it is known where its entry ends. */
export interface Surroundings {
  contact: boolean;
  ownAddress: boolean;
  role: boolean;
  picture: boolean;
  ownPicture: boolean;
  date: boolean;
  citation: boolean;
  /** The nearest heading above it announces people. */
  announced: boolean;
  /** How many words of the name the page also writes in lower case. */
  lowerCaseWords: number;
}

const LINES_AFTER = 8;
const LINES_BEFORE = 2;
const TEXT_SAMPLE = 200_000;
const DATE =
  /\b(?:\d\d?[./-]\d\d?[./-](?:19|20)?\d\d|(?:19|20)\d\d[./年-] ?\d\d?[./月-] ?\d|\d\d?(?:\.|th|st|nd|rd| de)? \p{L}{3,10}\.?,?(?: de)? (?:19|20)\d\d|\p{L}{3,9}\.? \d\d?(?:th|st|nd|rd)?, (?:19|20)\d\d)/u;
const CITATION =
  /\bet al\b|\bpp?\. ?\d|\bvol\. ?\d|\bdoi\b|\barxiv\b|\bproceedings\b|\bISBN\b|\d ?\(\d+\)[,:] ?\d|\[(?:pdf|bib(?:tex)?)\]|\bin press\b|\p{Lu}\.,? \(?(?:19|20)\d\d[a-z]?\)?[.,:] \S+ \S/iu;
const MORE_AUTHORS =
  /^[\s*†]*(?:,|;|and|&)\s*(?:and |& )?(?:\p{Lu}[\p{L}.-]* ){1,3}\p{Lu}[\p{L}-]+[*†]?(?:,|;| and\b| &)|^[\s*]*[,;] ?(?:& )?\p{Lu}[\p{L}-]+,? \p{Lu}\./u;

/** The words that a page writes in lower case, which tells common words from names in any language. */
function lowerCaseWordsOf(lines: Line[]): Set<string> {
  const words = new Set<string>();
  let read = 0;
  for (const { text } of lines) {
    if (read > TEXT_SAMPLE) break;
    read += text.length;
    if (text.includes('@') || / at |\[at\]|\(at\)/.test(text)) continue;
    for (const word of text.match(/(?<= )\p{Ll}{4,}(?=[ ,]|\.?$|\. )/gu) ?? []) words.add(plainWord(word));
  }
  return words;
}

/** Looks around the names of one page. */
export class SurroundingsReader {
  readonly #page: SlottedPage;
  readonly #lowerCase: Set<string>;
  readonly #announced: boolean[] = [];

  constructor(page: SlottedPage) {
    this.#page = page;
    this.#lowerCase = lowerCaseWordsOf(page.lines);
    let announced = false;
    for (const { box, text, index } of page.lines) {
      this.#announced.push(announced);
      const candidate = page.candidateAt[index];
      const isName = candidate && likenessOf(candidate.shape) >= 0.5;
      if (box.rank > 0 && !isName && !box.margin && !page.contentAt[index]?.hasRole) announced = announcesPeople(text);
    }
  }

  of(candidate: Candidate): Surroundings {
    const { lines, contentAt, slotAt, candidateAt } = this.#page;
    const { line, lastLine, shape, slot, before, after } = candidate;
    const found: Surroundings = {
      contact: false,
      ownAddress: false,
      role: shape.rank !== '',
      picture: false,
      ownPicture: false,
      date: false,
      citation: !contentAt[line.index]?.hasRole && MORE_AUTHORS.test(after),
      announced: this.#announced[line.index] ?? false,
      lowerCaseWords: shape.words.filter((word) => this.#lowerCase.has(word)).length,
    };
    const isAnotherName = ({ index }: Line) => {
      const other = candidateAt[index];
      if (index >= line.index && index <= lastLine.index) return false;
      return (
        (slotAt[index] === slot && slot.likeness > 0.5) ||
        (other && other.shape.name !== shape.name && likenessOf(other.shape) === 1)
      );
    };

    for (let at = line.index - 1; at >= line.index - LINES_BEFORE; at--) {
      const near = lines[at];
      if (!near || isAnotherName(near)) break;
      if (near.picture !== undefined) this.#notePicture(near.picture, candidate, found);
      found.role ||= at === line.index - 1 && near.joinDepth <= line.joinDepth && Boolean(contentAt[at]?.hasRole);
    }
    for (let at = line.index; at <= lastLine.index + LINES_AFTER; at++) {
      const [near, content] = [lines[at], contentAt[at]];
      if (!near || !content || near.box.margin !== line.box.margin || isAnotherName(near)) break;
      const emails = near.linkedEmails.length > 0 ? near.linkedEmails : content.emails;
      found.contact ||=
        emails.length > 0 || content.hasPhone || near.linkedPhones.length > 0 || near.box.cell?.field === 'Phone';
      found.ownAddress ||= emails.some((email) => isAddressOf(email, shape));
      if (at > lastLine.index + 3) continue;
      found.role ||= content.hasRole && (near !== line || before !== '' || after !== '');
      found.date ||= near.text.length < 80 && DATE.test(near.text);
      found.citation ||= near.box.block === line.box.block && CITATION.test(near.text);
      if (near.picture && at === lastLine.index + 1) this.#notePicture(near.picture, candidate, found);
    }
    return found;
  }

  #notePicture(description: string, { shape }: Candidate, found: Surroundings): void {
    found.picture = true;
    found.ownPicture ||= description.length > 0 && plainWord(description).includes(shape.words.at(-1) ?? '\0');
  }
}
