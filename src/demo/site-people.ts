// The same staff as a modern site shows them: cards under an A to Z index, with the rest on a page for each person.
import { escaped, framed } from './site-pages.js';
import { findStaff, type Person } from './site-staff.js';

const ALPHABET = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const SWITCHBOARD =
  'Switchboard <a href="tel:555-0100">555-0100</a>, <a href="mailto:office@freedonia.example">office@freedonia.example</a>.';

const pathOf = ({ email }: Person) => `/people/${email.split('@', 1)[0]?.replace('.', '-')}`;
const givenNameFirst = ({ name }: Person) => escaped(name.split(', ').reverse().join(' '));
const under = (letter: string) => findStaff('').filter(({ name }) => name.startsWith(letter));

const card = (person: Person) => `<div class="person">
<h3 class="name"><a href="${pathOf(person)}">${givenNameFirst(person)}</a></h3>
<p class="job-title">${person.title}</p>
<p class="department">${person.department}</p>
</div>`;

export function cardsPage(query: URLSearchParams): string {
  const shown = query.get('letter') ?? 'A';
  const index = ALPHABET.map((letter) => {
    if (letter === shown) return `<b>${letter}</b>`;
    return under(letter).length > 0 ? `<a href="/people?letter=${letter}">${letter}</a>` : letter;
  });
  const cards = under(shown).map(card).join('\n') || '<p>No matches.</p>';
  return framed('Our people', `<nav>${index.join(' ')}</nav>\n<div class="cards">\n${cards}\n</div>`, SWITCHBOARD);
}

/** The personal page at this path, if there is one. */
export function personalPage(path: string): string | undefined {
  const person = findStaff('').find((one) => pathOf(one) === path);
  if (!person) return undefined;
  const body = `<p>${person.title}</p>
<dl>
<dt>Department<dd>${person.department}
<dt>Phone<dd>ext. ${person.extension}
<dt>Room<dd>${person.room}
</dl>
<p><a href="mailto:${person.email}">Email</a></p>`;
  return framed(givenNameFirst(person), body, SWITCHBOARD);
}
