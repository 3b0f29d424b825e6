import { emailsInText, phoneOfLink } from '../../contacts/index.js';
import type { Document } from '../../document.js';
import { parseHtml } from '../../html/parse.js';
import { lineOf, tidy } from '../../text.js';
import { type Field, fieldOf } from '../../words/labels.js';
import { Person } from '../fields/person.js';
import { isListOfPeople, type RecordFacts } from '../mining/evidence.js';
import { nameInText } from '../names/find.js';
import { isAddressOf } from '../names/shape.js';
import { embeddedData } from './embedded-data.js';

type Data = Record<string, unknown>;

/** People from a page's data: `typed` are schema.org's Person, and `listed` the lists of records that look like people. */
export interface DeclaredPeople {
  typed: Person[];
  listed: Person[];
}

const DEEPEST = 40;
/** Keys under which people are only mentioned. */
const MENTIONS =
  /^(?:authors?|creators?|contributors?|editors?|publisher|reviews?|comments?|testimonials?|actors?|director|performers?|founders?|knows|spouse|copyrightHolder)$/i;

const isData = (value: unknown): value is Data => typeof value === 'object' && value !== null && !Array.isArray(value);
const isTypedPerson = (data: Data) => [data['@type']].flat().some((type) => /(?:^|[/:])Person$/.test(String(type)));
const fieldOfKey = (key: string) =>
  key === 'workLocation' ? 'Room' : fieldOf(key.replace(/([a-z])([A-Z])/g, '$1 $2'));

function textsOf(value: unknown): string[] {
  return [value].flat().flatMap((one) => {
    const text = isData(one) ? (one.name ?? one.rendered ?? one.value) : one;
    if (typeof text !== 'string' && typeof text !== 'number') return [];
    if (!/<\w|&#?\w+;/.test(String(text))) return tidy(String(text));
    const tree = parseHtml(String(text));
    return lineOf(tree, tree.root);
  });
}

function fieldsOf(data: Data): Map<Field, string[]> {
  const fields = new Map<Field, string[]>();
  const nested = Object.entries(data).flatMap(([key, value]) =>
    /^(?:contact|attributes$|fields$|acf$)/i.test(key) ? [value].flat().filter(isData) : [],
  );
  for (const [key, value] of [data, ...nested].flatMap(Object.entries)) {
    const field = key.length > 1 ? fieldOfKey(key) : undefined;
    const texts = field ? textsOf(value).filter(Boolean) : [];
    if (field && texts.length > 0 && (field === 'Phone' || !fields.has(field)))
      fields.set(field, [...(fields.get(field) ?? []), ...texts]);
  }
  return fields;
}

function personOf(data: Data, document: Document): { person: Person; facts: RecordFacts } | undefined {
  const fields = fieldsOf(data);
  const first = (field: Field) => fields.get(field)?.[0];
  const parts = first('Family') && tidy([first('Given') ?? first('Name'), first('Middle'), first('Family')].join(' '));
  const written = first('Name')?.includes(first('Family') ?? '') ? first('Name') : (parts ?? first('Name'));
  if (!written) return undefined;
  const shape = nameInText(written, true)?.shape;
  const person = new Person();
  person.add('Name', shape?.name ?? written);
  for (const column of ['Title', 'Department', 'Room', 'Fax'] as const)
    for (const text of fields.get(column) ?? []) person.add(column, text);
  for (const text of fields.get('Phone') ?? []) person.add('Phone', phoneOfLink(text) ?? text);
  for (const email of (fields.get('Email') ?? []).flatMap(emailsInText)) person.add('Email', email);
  const link = first('Link');
  if (link) person.add('Link', document.absolute(link));
  const facts = {
    shape,
    hasNameParts: Boolean(parts),
    hasTitle: person.has('Title'),
    hasContact: person.has('Phone') || person.has('Email'),
    ownAddress: shape !== undefined && isAddressOf(person.text('Email'), shape),
  };
  return { person, facts };
}

/** The records of a list, if they are people's. */
function peopleOfList(list: Data[], document: Document): Person[] {
  const records = list.flatMap((data) => ('@type' in data ? [] : (personOf(data, document) ?? [])));
  const facts = records.map((record) => record.facts);
  return isListOfPeople(facts, list.length) ? records.map(({ person }) => person) : [];
}

/** The people in a page's JSON-LD, and in the data that it holds for its scripts. */
export function declaredPeople(document: Document): DeclaredPeople {
  const typed: Data[] = [];
  const lists: Person[][] = [];
  const mentioned = new Set<unknown>();
  const visit = (value: unknown, depth: number) => {
    if (typeof value !== 'object' || value === null || depth > DEEPEST) return;
    if (isData(value) && isTypedPerson(value)) typed.push(value);
    const members = Object.values(value).filter(isData);
    const people =
      Array.isArray(value) || members.length > 2
        ? peopleOfList(
            members.map((member) => (isData(member.node) ? member.node : member)),
            document,
          )
        : [];
    if (people.length > 0) lists.push(people);
    else {
      for (const [key, child] of Object.entries(value)) {
        if (!MENTIONS.test(key)) visit(child, depth + 1);
        else for (const one of [child].flat()) if (isData(one) && one['@id']) mentioned.add(one['@id']);
      }
    }
  };
  for (const data of embeddedData(document.tree)) visit(data, 0);

  const people = typed.flatMap((data) => (mentioned.has(data['@id']) ? [] : (personOf(data, document)?.person ?? [])));
  // Site builders name the site's owner as a bare Person on every page.
  const isOwner = people.length === 1 && !['Title', 'Phone', 'Email'].some((column) => people[0]?.has(column));
  return { typed: isOwner ? [] : people, listed: lists.flat() };
}
