import { plainWords } from '../../words/word-list.js';
import type { Person } from '../fields/person.js';
import type { DeclaredPeople } from './declared-people.js';

const keyOf = (person: Person) => plainWords(person.text('Name')).sort().join(' ');

/** With fewer entries than this on the page, a list in its data is what a script would have shown. */
const FEW_ENTRIES = 3;
/** Each is compared with every other. */
const MOST_NAMESAKES = 100;

/**
 * Joins the people that a page shows with those in its data. Data fills the fields that an entry lacks. People who are only
 * in the data come last; `passedOver` are those of a list that has nothing to do with the entries shown.
 */
export function withDeclared(
  shown: Person[],
  { typed, listed }: DeclaredPeople,
): { people: Person[]; passedOver: Person[] } {
  if (typed.length + listed.length === 0) return { people: shown, passedOver: [] };
  const byName = new Map<string, Person[]>();
  const index = (person: Person) => {
    if (!byName.get(keyOf(person))?.push(person)) byName.set(keyOf(person), [person]);
  };
  shown.forEach(index);
  const isShown = new Set(shown);
  const isKnown = (person: Person) => {
    const namesakes = byName.get(keyOf(person))?.slice(0, MOST_NAMESAKES) ?? [];
    const agrees = (other: Person) =>
      !person.has('Email') || !other.has('Email') || other.text('Email') === person.text('Email');
    const same = namesakes.filter(agrees);
    if (same.length === 1) same[0]?.fillFrom(person);
    return same.length > 0 || namesakes.some((other) => isShown.has(other));
  };
  const unknown = (people: Person[]) => {
    const found: Person[] = [];
    for (const person of people) {
      if (isKnown(person)) continue;
      index(person);
      found.push(person);
    }
    return found;
  };

  const continuesPage = shown.length < FEW_ENTRIES || listed.some((person) => byName.has(keyOf(person)));
  const [moreTyped, moreListed] = [unknown(typed), unknown(listed)];
  return continuesPage
    ? { people: [...shown, ...moreTyped, ...moreListed], passedOver: [] }
    : { people: [...shown, ...moreTyped], passedOver: moreListed };
}
