import { emailsInText, withoutEmails } from '../../contacts/index.js';
import type { Document } from '../../document.js';
import { tidy } from '../../text.js';
import type { FoundName } from '../names/find.js';
import { isAddressOf } from '../names/shape.js';
import { isOnlyDegrees } from '../names/western.js';
import { classedField, type Line } from '../outline/model.js';
import { type Field, fieldOf, isInvitation } from '../words/labels.js';
import { namesRole, namesUnit } from '../words/vocabulary.js';
import { Person } from './person.js';
import { digitsOf, isPlainlyPhone, numbersIn } from './phones.js';
import { isLabelShaped, type Segment, segmentsOf } from './segments.js';

/** A name with the lines that belong to it. */
export interface NamedLines {
  name: FoundName & { line: Line; lastLine: Line };
  lines: Line[];
}

const LONGEST_TITLE = 120;
const LONGEST_GUESS = 60;
const EDUCATION = /^(?:[BM]\.? ?[A-Z][a-z]{0,3}\b|Ph\.? ?D\.?(?:,| in | \()|[A-Z]{3},? in )|\b(?:19|20)\d\d\b/;
/** Labels of numbers that are not for dialling. */
const NUMBERING =
  /\b(?:id|serial|code|account|iban|isbn|orcid|badge|licen[cs]e|reg\w*|(?:staff|employee|member|payroll) (?:no|number)|salary|zip|post\w*)\b|^no\b|nummer/i;
const INSTITUTION = /univer[sz]|college|大[学學]/i;

const isPage = (href: string | undefined): href is string =>
  href !== undefined &&
  !/^\s*(?:#|$|mailto:|tel:|callto:|javascript:)|\/email-protection|^[^/]*@|\.(?:jpe?g|png|gif|webp|vcf)$/i.test(href);

/** What the markup of a line says that it holds. */
function markedField(line: Line): Field | undefined {
  return line.phrases.length > 2 ? undefined : (line.phrases[0]?.icon ?? classedField(line));
}

/** Reads the fields of one entry: by labels first, then by the type of each value, and last by its place. */
class EntryReader {
  readonly person = new Person();
  readonly #name: NamedLines['name'];
  /** Short texts without a label, of which one may be the title and one the department. */
  readonly #loose: { text: string; isAfterName: boolean }[] = [];
  /** A label whose value is on the next line. */
  #waiting: Segment | undefined;

  constructor(name: NamedLines['name']) {
    this.#name = name;
    this.person.add('Name', name.shape.name);
  }

  read(line: Line, next: Line | undefined): void {
    const { line: first, lastLine, before, after } = this.#name;
    const isName = line === first || line === lastLine;
    const text = isName ? (line === first ? `${before} | ${after.replace(/^\s*\((.*)\)\s*$/, '$1')}` : '') : line.text;
    const { cell } = line.box;
    const inherited: Segment | undefined = isName
      ? undefined
      : (this.#waiting ?? (cell?.label ? { text: '', label: cell.label, field: cell.field } : undefined));
    if (line.text) this.#waiting = undefined;
    const isLinked = line.linkedEmails.length + line.linkedPhones.length > 0;

    if (!isName && !inherited && !isLinked && next && this.#isLabel(line, next)) {
      this.#waiting = { text: '', label: text, field: fieldOf(text) };
      return;
    }
    const marked = isName ? undefined : markedField(line);
    const segments = text ? (isName && line.phrases.length > 2 ? this.#phrasesAfterName(line) : segmentsOf(text)) : [];
    for (const segment of segments) {
      const isOwnLabel = segment.label !== undefined && (segment.field !== undefined || !inherited);
      const { label, field = label === undefined ? marked : undefined } = isOwnLabel ? segment : (inherited ?? segment);
      const value = isOwnLabel || segment.label === undefined ? segment.text : `${segment.label}: ${segment.text}`;
      if (!value && !isLinked) this.#waiting = segment;
      else this.#take({ text: value, label, field }, line);
    }
    const field = segments.at(-1)?.field ?? inherited?.field ?? marked;
    if (field === 'Relation' || field === 'Shared') return;
    this.#takeLinked(line, field);
  }

  #phrasesAfterName({ phrases }: Line): Segment[] {
    const { before, after } = this.#name;
    const rest = phrases.map(({ text }) => tidy(text)).filter((text) => text && after.includes(text));
    const areValues = rest.length > 1 && tidy(rest.join(' ')).length >= tidy(after).length - 1 && !/[:：]/.test(after);
    return segmentsOf(`${before} | ${areValues ? rest.join(' | ') : after}`);
  }

  /** Whether a line is the label of the next, as in a definition list or a table of two columns. */
  #isLabel({ text, box }: Line, next: Line): boolean {
    if (!isLabelShaped(text) || box.href !== undefined || (next === this.#name.line && fieldOf(text) !== 'Name'))
      return false;
    if (box.block.tag === 'dt' && next.box.block.tag === 'dd') return true;
    const isBeside = box.cell && next.box.cell?.row === box.cell.row && next.box.cell !== box.cell;
    const field = fieldOf(text);
    if (isBeside && box.cell?.box.tag === 'th') return true;
    return (
      field !== undefined &&
      text.length > 1 &&
      (/Phone|Email|Fax/.test(field) || !namesRole(text)) &&
      (Boolean(isBeside) || !namesUnit(text) || box.bold)
    );
  }

  #take({ text, label, field }: Segment, line: Line): void {
    const { person } = this;
    if (field === 'Shared' || field === 'Relation') {
      if (field === 'Relation' && label) person.add(label, text);
      return;
    }
    const emails = emailsInText(text);
    if (line.linkedEmails.length === 0) for (const email of emails) person.add('Email', email);
    const rest = emails.length > 0 ? tidy(withoutEmails(text, ' ')) : text;
    if (field === 'Fax') {
      if (/\d/.test(rest)) person.add('Fax', rest);
      return;
    }
    const { phones, faxes } = numbersIn(rest);
    for (const fax of faxes) person.add('Fax', fax);
    const isOther = label !== undefined && field === undefined;
    const taken =
      isOther && NUMBERING.test(label)
        ? []
        : phones.filter((phone) => (isOther ? /^0|\D/.test(phone) : field !== 'Room' || isPlainlyPhone(phone)));
    for (const phone of taken) person.add('Phone', phone);
    if (field === 'Phone' && phones.length + faxes.length === 0 && rest.length < 30 && /\d\d/.test(rest))
      person.add('Phone', rest);
    if (field === 'Phone' || field === 'Email' || field === 'Link' || field === 'Given' || field === 'Family') return;

    const words =
      taken.length + faxes.length + emails.length === 0
        ? rest
        : [...taken, ...faxes]
            .reduce((left, number) => left.replace(number, ''), rest)
            .replace(/^[\s,;(–-]+|[\s,;()–-]+$/g, '');
    if (!/[\p{L}\p{N}]/u.test(words)) return;
    if (field === 'Title' || field === 'Department' || field === 'Room') person.add(field, words);
    else if (isOther) person.add(label, words);
    else if (words.length <= LONGEST_TITLE && field !== 'Name')
      this.#loose.push({ text: words, isAfterName: line.index >= this.#name.line.index });
  }

  #takeLinked(line: Line, field: Field | undefined): void {
    const { person } = this;
    if (line.linkedEmails.length > 0) {
      // A link that was copied from the entry above still leads there, while its text was corrected.
      const shown = emailsInText(line.text);
      const isOwn = (email: string) => isAddressOf(email, this.#name.shape);
      const trustsLink =
        shown.length < line.linkedEmails.length || (line.linkedEmails.some(isOwn) && !shown.some(isOwn));
      for (const email of trustsLink ? line.linkedEmails : shown) person.add('Email', email);
    }
    if (field === 'Fax' || (digitsOf(line.text).length >= 7 && person.has('Phone'))) return;
    for (const phone of line.linkedPhones) person.add('Phone', phone);
  }

  /** Gives the texts without a label their fields. */
  finish(hasSection: boolean): void {
    const { person } = this;
    const { shape } = this.#name;
    const loose = this.#loose.filter(
      ({ text }) =>
        !isInvitation(text) &&
        !isOnlyDegrees(text) &&
        !text.includes(shape.name) &&
        !/^(?:https?:|www\.)|^(?:Mrs?|Ms|Mdm|Dr)\.?$|protected\]/.test(text) &&
        !fieldOf(text)?.match(/Email|Phone|Link|Fax/),
    );
    const isSentence = (text: string) => /\p{Ll}{3}[.!?]$/u.test(text) && text.split(' ').length > 5;
    const role = person.has('Title')
      ? undefined
      : loose.find(
          ({ text }) => namesRole(text) && !isSentence(text) && !(EDUCATION.test(text) && INSTITUTION.test(text)),
        );
    const plain = loose.filter(
      (value) =>
        value !== role && value.text.length <= LONGEST_GUESS && !EDUCATION.test(value.text) && !isSentence(value.text),
    );
    const unit = plain.find(
      ({ text }) => namesUnit(text) && !namesRole(text) && !/\d/.test(text) && !(hasSection && INSTITUTION.test(text)),
    );
    const [first] = plain;
    const guess =
      first && first !== unit && first === loose[0] && /^\D+$/.test(first.text) && !namesUnit(first.text)
        ? first
        : undefined;
    person.fill('Title', role?.text ?? (shape.rank || guess?.text));
    person.fill('Department', unit?.text);
  }
}

/** The link of the name itself, or else one that is labelled as the person's page, or that of a picture or "Read more". */
function linkOf({ name, lines }: NamedLines): string | undefined {
  const own = name.line.phrases.find(
    ({ box, text }) =>
      isPage(box.href) && (name.shape.name.includes(text.trim()) || text.includes(name.shape.name.slice(-4))),
  );
  if (own) return own.box.href;
  const links = lines.flatMap((line) =>
    (line.text ? line.phrases : [{ text: '', box: line.box }])
      .filter(({ box }) => isPage(box.href))
      .map(({ text, box }) => ({ line, text: tidy(text), href: box.href ?? '' })),
  );
  const isProfile = ({ line, text, href }: (typeof links)[number]) =>
    !/linkedin|twitter|\/x\.com|facebook|instagram|github\.com|youtube|scholar\.google|orcid|\.pdf$/i.test(href) &&
    (line.picture !== undefined ||
      line.box.cell?.field === 'Link' ||
      isInvitation(text) ||
      /^(?:https?:|www\.)/.test(text) ||
      fieldOf(line.text.split(':', 1)[0] ?? '') === 'Link' ||
      fieldOf(text) === 'Link');
  return links.find(isProfile)?.href;
}

/** The person that an entry describes. `section` becomes the department unless the entry names one. */
export function readEntry(document: Document, entry: NamedLines, section: string): Person {
  const reader = new EntryReader(entry.name);
  for (const [at, line] of entry.lines.entries()) reader.read(line, entry.lines[at + 1]);
  reader.finish(section !== '');
  const href = linkOf(entry);
  if (href) reader.person.add('Link', document.absolute(href));
  return reader.person;
}
