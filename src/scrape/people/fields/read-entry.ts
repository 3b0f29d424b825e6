import { emailsInText, withoutEmails } from '../../contacts/index.js';
import type { Document } from '../../document.js';
import { tidy } from '../../text.js';
import { isInvitation } from '../../words/labels.js';
import type { Content } from '../mining/line-facts.js';
import type { SlottedPage } from '../mining/slots.js';
import { isAddressOf, type NameShape } from '../names/shape.js';
import { isOnlyDegrees } from '../names/western.js';
import type { Line } from '../outline/model.js';
import { digitsOf, isPlainlyPhone, numbersIn } from '../words/phones.js';
import { namesRole } from '../words/vocabulary.js';
import { linkOf } from './link.js';
import { Person } from './person.js';
import type { Segment } from './segments.js';
import { type Unlabelled, UnlabelledSorter } from './unlabelled.js';
import { type NamedLines, valuesOf } from './values.js';

/** Labels of numbers that are not for dialling. */
const NUMBERING =
  /\b(?:id|serial|code|account|iban|isbn|orcid|badge|licen[cs]e|reg\w*|(?:staff|employee|member|payroll) (?:no|number)|salary|zip|post\w*)\b|^no\b|nummer/i;
const LONGEST_NUMBER = 30;
const EDGES = /^[\s,;()–-]+|(?<![\s,;(–-])[\s,;(–-]+$/g;

/** What is left around the numbers that were taken out of a text, without their labels and the words of links. */
function withoutGaps(text: string): string {
  const pieces = text.split('|').map((piece) => piece.replace(EDGES, '').replace(/^([^(]*)\)$/, '$1'));
  return pieces.filter((piece) => piece && !isInvitation(piece)).join(' ');
}

/** Adds the numbers in a value, and gives the text that is left. */
function takeNumbers(person: Person, text: string, { label, field }: Segment): string {
  const isOther = label !== undefined && field === undefined;
  if (!/\d\d|[０-９]/.test(text) || (isOther && NUMBERING.test(label))) return text;
  if (field === 'Fax') {
    person.add('Fax', text);
    return '';
  }
  const isPhone = (number: string) => (isOther ? /^0|\D/.test(number) : field !== 'Room' || isPlainlyPhone(number));
  let left = text;
  for (const { number, isFax } of numbersIn(text)) {
    if (!isFax && !isPhone(number)) continue;
    person.add(isFax ? 'Fax' : 'Phone', number);
    if (number === text) return '';
    left = left.includes(number) ? left.replace(number, ' | ') : '';
  }
  if (left !== text) return withoutGaps(left);
  // An extension is a phone only by its label.
  if (field === 'Phone' && text.length <= LONGEST_NUMBER) person.add('Phone', text.replace(/[^\p{L}\d)]+$/u, ''));
  return text;
}

function takeValue(
  person: Person,
  value: Segment,
  line: Line,
  content: Content | undefined,
  unlabelled: Unlabelled[],
): void {
  const { label, field } = value;
  if (field === 'Relation' && label) person.add(label, value.text);
  if (field === 'Relation' || field === 'Shared') return;
  const emails = content?.emails.length === 0 ? content.emails : emailsInText(value.text);
  if (line.linkedEmails.length === 0) for (const email of emails) person.add('Email', email);
  const text = takeNumbers(person, emails.length > 0 ? tidy(withoutEmails(value.text, ' ')) : value.text, value);
  if (!/[\p{L}\p{N}]/u.test(text)) return;
  // An "Office" is a room, or a post.
  if (field === 'Room' && namesRole(text) && !/\d/.test(text)) person.fill('Title', text);
  else if (field === 'Title' || field === 'Department' || field === 'Room') {
    // A label vouches for every line under it, but a class may also stand on a whole biography.
    if (label) person.add(field, text);
    else person.fill(field, text);
  } else if (field === undefined && label === undefined)
    unlabelled.push({ text: text.replace(/^\(([^()]*)\)\W*$|^(.*?):$/, '$1$2'), line });
  else if (field === undefined && label && !(line.phrases.at(-1)?.box.href !== undefined && isInvitation(text)))
    person.add(label, text);
}

function takeLinked(person: Person, line: Line, { field }: Segment, shape: NameShape): void {
  if (field === 'Relation' || field === 'Shared') return;
  if (line.linkedEmails.length > 0) {
    // A link that was copied from the entry above still leads there, while its text was corrected.
    const shown = emailsInText(line.text);
    const isOwn = (email: string) => isAddressOf(email, shape);
    const trustsLink = shown.length < line.linkedEmails.length || (!shown.some(isOwn) && line.linkedEmails.some(isOwn));
    for (const email of trustsLink ? line.linkedEmails : shown) person.add('Email', email);
  }
  if (line.linkedPhones.length === 0 || field === 'Fax' || (digitsOf(line.text).length >= 7 && person.has('Phone')))
    return;
  for (const phone of line.linkedPhones) person.add('Phone', phone);
}

/** Reads the fields of a page's entries: by labels first, then by the type of each value, and last by its place. */
export class EntryReader {
  readonly #document: Document;
  readonly #contentAt: Content[];
  readonly #sorter: UnlabelledSorter;

  constructor(document: Document, page: SlottedPage) {
    this.#document = document;
    this.#contentAt = page.contentAt;
    this.#sorter = new UnlabelledSorter(page);
  }

  read(entry: NamedLines, hasSection = false): Person {
    const { shape } = entry.name;
    const person = new Person();
    const unlabelled: Unlabelled[] = [];
    person.add('Name', shape.name);
    for (const { line, values } of valuesOf(entry)) {
      for (const value of values) takeValue(person, value, line, this.#contentAt[line.index], unlabelled);
      takeLinked(person, line, values.at(-1) ?? { text: '' }, shape);
    }
    const others = unlabelled.filter(
      ({ text, line }) => !text.includes(shape.name) && line.index < (entry.guessesEnd ?? Infinity),
    );
    // A column "Title" may hold "Mrs" beside another that holds the post.
    const titles = person.values('Title');
    if (titles.length > 1) for (const title of titles.filter(isOnlyDegrees)) person.remove('Title', title);
    const { title, guess, department } = this.#sorter.sort(others, { hasTitle: person.has('Title'), hasSection });
    person.fill('Title', title ?? guess ?? shape.rank);
    person.fill('Department', department);
    const href = linkOf(entry);
    if (href) person.add('Link', this.#document.absolute(href));
    return person;
  }
}
