import { anyOf, plainWord } from '../../words/word-list.js';
import { isAddressOf, likenessOf } from '../names/shape.js';
import { type Box, type Line, linesIn } from '../outline/model.js';
import { announcesPeople } from '../words/vocabulary.js';
import type { Candidate, SlottedPage } from './slots.js';

/** What stands near a name, before it is known where its entry ends. */
export interface Surroundings {
  contact: boolean;
  ownAddress: boolean;
  role: boolean;
  picture: boolean;
  ownPicture: boolean;
  date: boolean;
  price: boolean;
  citation: boolean;
  /** The nearest heading above it announces people. */
  announced: boolean;
  /** How many words of the name the page also writes in lower case. */
  lowerCaseWords: number;
}

const LINES_BEFORE = 2;
/** A role or a date counts only close to a name; a phone or an address may stand further down. */
const LINES_AFTER = { close: 4, all: 9 };
const MOST_SIDE_BY_SIDE = 12;
const TEXT_SAMPLE = 200_000;

const DATE = anyOf([
  /\d \w+ ago\b|\bvor \d+ \w+en\b|\bil y a \d/,
  /\b\d\d?[./-]\d\d?[./-](?:19|20)?\d\d\b(?![ .-]\d)/,
  /\b(?:19|20)\d\d[./年-] ?\d\d?[./月-] ?\d/,
  /\b\d\d?(?:\.|th|st|nd|rd| de)? \p{L}{3,10}\.?,?(?: de)? (?:19|20)\d\d/u,
  /\p{L}{3}\.? \d\d?(?:th|st|nd|rd)?, (?:19|20)\d\d/u,
]);
const PRICE = /[$€£¥] ?\d|\d ?(?:[€円]|EUR\b|USD\b|CHF\b|kr\b|zł|Kč)/;
const CITATION = anyOf([
  /\bet al\b|\bpp?\. ?\d|\b[Vv]ol\. ?\d|\bdoi\b|\bDOI\b|\bar[Xx]iv\b|\bProceedings\b|\bISBN\b|\b97[89]\d{10}\b|\b[Ii]n press\b/,
  /\d ?\(\d+\)[,:] ?\d|\[(?:pdf|PDF|bib\w*)\]/,
  /\p{Lu}\.,? \(?(?:19|20)\d\d[a-z]?\)?[.,:] \S+ \S/u,
]);
const MORE_AUTHORS = anyOf([
  /^[\s*†]*(?:,|;|and|&)\s*(?:and |& )?(?:\p{Lu}[\p{L}.-]* ){1,3}\p{Lu}[\p{L}-]+[*†]?(?:,|;| and\b| &)/u,
  /^[\s*]*[,;] ?(?:& )?\p{Lu}[\p{L}-]+,? \p{Lu}\./u,
]);

/** The words that a page writes in lower case, which tells common words from names in any language. */
function lowerCaseWordsOf(lines: Line[]): Set<string> {
  const words = new Set<string>();
  let read = 0;
  for (const { text } of lines) {
    if (read > TEXT_SAMPLE) break;
    read += text.length;
    if (/@|\bat\b/.test(text) && text.length < 100) continue;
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
      if (box.rank === 0 || box.margin || page.contentAt[index]?.hasRole) continue;
      const candidate = page.candidateAt[index];
      if (!candidate || likenessOf(candidate.shape) < 0.5) announced = announcesPeople(text);
    }
  }

  of(candidate: Candidate): Surroundings {
    const { contentAt } = this.#page;
    const { line, shape, before, after } = candidate;
    const found: Surroundings = {
      contact: false,
      ownAddress: false,
      role: shape.rank !== '',
      picture: false,
      ownPicture: false,
      date: false,
      price: false,
      citation: after !== '' && !contentAt[line.index]?.hasRole && MORE_AUTHORS.test(after),
      announced: this.#announced[line.index] ?? false,
      lowerCaseWords: shape.words.reduce((count, word) => count + Number(this.#lowerCase.has(word)), 0),
    };
    const notePicture = ({ picture }: Line) => {
      found.picture ||= picture !== undefined;
      if (picture) found.ownPicture ||= plainWord(picture).includes(shape.words.at(-1) ?? '\0');
    };
    for (const near of this.#linesAbove(candidate)) {
      notePicture(near);
      found.role ||=
        near.index === line.index - 1 && near.joinDepth <= line.joinDepth && Boolean(contentAt[near.index]?.hasRole);
    }
    let place = 0;
    for (const near of this.#linesBelow(candidate)) {
      const { text, box, linkedEmails } = near;
      const content = contentAt[near.index];
      const emails = linkedEmails.length > 0 ? linkedEmails : (content?.emails ?? []);
      found.contact ||=
        emails.length > 0 || content?.hasPhone || near.linkedPhones.length > 0 || box.cell?.field === 'Phone';
      for (const email of emails) found.ownAddress ||= isAddressOf(email, shape);
      if (++place > LINES_AFTER.close) continue;
      if (place === 2) notePicture(near);
      found.role ||= Boolean(content?.hasRole) && (near !== line || before !== '' || after !== '');
      found.citation ||= box.block === line.box.block && text.length > 20 && CITATION.test(text);
      if (text.length >= 80 || content?.hasPhone || !/\d/.test(text)) continue;
      found.date ||= DATE.test(text);
      found.price ||= PRICE.test(text);
    }
    return found;
  }

  #isAnotherName({ index }: Line, { slot, shape }: Candidate): boolean {
    const other = this.#page.candidateAt[index];
    if (this.#page.slotAt[index]?.style === slot.style && (this.#page.slotAt[index]?.likeness ?? 0) >= 0.5) return true;
    return other !== undefined && other.shape.name !== shape.name && likenessOf(other.shape) === 1;
  }

  /** The nearest first. */
  #linesAbove(candidate: Candidate): Line[] {
    const above: Line[] = [];
    for (let at = candidate.line.index - 1; above.length < LINES_BEFORE; at--) {
      const near = this.#page.lines[at];
      if (!near || this.#isAnotherName(near, candidate)) break;
      above.push(near);
    }
    return above;
  }

  /** Where a row of a table holds nothing but names, the lines in the cells below one. */
  #cellsBelow({ line, slot }: Candidate): Line[] | undefined {
    const { lines, slotAt } = this.#page;
    const { cell } = line.box;
    if (!cell || cell.label || cell.row.cells.length > MOST_SIDE_BY_SIDE) return undefined;
    const filled = cell.row.cells.flatMap((other) => (other && other.box.start < other.box.end ? other.box : []));
    const isName = ({ start, end }: Box) =>
      end - start === 1 && slotAt[start]?.style === slot.style && (slotAt[start]?.likeness ?? 0) >= 0.5;
    if (new Set(filled).size < 2 || !filled.every(isName)) return undefined;
    const below: Line[] = [];
    for (let row = cell.row.next, rows = 0; row && rows < LINES_AFTER.close; row = row.next, rows++) {
      const under = row.cells[cell.column];
      if (under) below.push(...linesIn(lines, under.box).slice(0, LINES_AFTER.close));
    }
    return below;
  }

  /** The name's own line, and those that follow it. */
  #linesBelow(candidate: Candidate): Line[] {
    const { line, lastLine } = candidate;
    const following =
      this.#cellsBelow(candidate) ?? this.#page.lines.slice(lastLine.index + 1, lastLine.index + LINES_AFTER.all);
    const end = following.findIndex(
      (near) => near.box.margin !== line.box.margin || this.#isAnotherName(near, candidate),
    );
    return [line, ...(end < 0 ? following : following.slice(0, end))];
  }
}
