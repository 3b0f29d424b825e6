// Pages of one to three made-up people, where there is little repetition to go by.
import { describe, expect, test } from 'vitest';
import { parsePage } from '../../../src/index.js';
import { visitOf } from '../../../src/scrape/page.js';
import { readProfile } from '../../../src/scrape/people/index.js';
import { each, mail, read, STAFF } from './support.js';

const TWO = STAFF.slice(0, 2);
const card = (one) => `<div class="c"><h3>${one.Name}</h3><p>${one.Title}</p><p>${one.Phone}</p>${mail(one)}</div>`;
const expectClean = (body, expected) => {
  const { people, warnings } = read(body);
  expect({ people, warnings }).toEqual({ people: expected, warnings: [] });
};

describe('names', () => {
  test.each(['Una Tumblewick', 'Can Varda', 'Nell Winter'])('%s', (Name) => {
    const people = [{ ...STAFF[0], Name, Email: `${Name.split(' ')[1].toLowerCase()}@example.test` }, STAFF[2]];
    expectClean(each(card, people), people);
    expectClean(`<script type="application/json">${JSON.stringify(people)}</script>`, people);
  });

  test('two with an unlisted title and no contacts, on a page about people', () => {
    const { people, warnings } = read(
      each(({ Name }) => `<div><h3>${Name}</h3><p>Tenor</p></div>`, TWO),
      { title: 'Staff' },
    );
    expect({ people, warnings }).toEqual({ people: TWO.map(({ Name }) => ({ Name, Title: 'Tenor' })), warnings: [] });
  });

  test('given, middle and family name in three columns, beside an honorific', () => {
    expectClean(
      `<table><tr><th>Title<th>First name<th>Middle<th>Surname<th>Job
      <tr><td>Mr<td>Rufus<td>T.<td>Firefly<td>President<tr><td>Dr<td>Hugo<td><td>Hackenbush<td>Vet</table>`,
      [
        { Name: 'Rufus T. Firefly', Title: 'President' },
        { Name: 'Hugo Hackenbush', Title: 'Vet' },
      ],
    );
  });

  test.each([
    ['cards', card],
    ['list items', (one) => `<li>${one.Name}, ${one.Title}, ${one.Phone}, ${one.Email}</li>`],
  ])('one that is not recognised keeps its contacts from its neighbour, in %s', (_, write) => {
    const { people, warnings } = read(each(write, [STAFF[0], { ...STAFF[1], Name: 'The Other' }]));
    expect(people[0]).toEqual(STAFF[0]);
    expect(warnings.join()).toContain(STAFF[1].Email);
  });
});

describe('several values in the line of the name', () => {
  test.each([
    ['brackets', (one) => `<li>${mail(one, one.Name)} (${one.Title}), tel. ${one.Phone}`],
    [
      'bare spans',
      (one) => `<li><span>${one.Name}</span> <span>${one.Title}</span> <span>${one.Phone}</span> ${mail(one)}`,
    ],
    ['a label after the role', (one) => `<li><b>${one.Name}</b> ${one.Title} Tel: ${one.Phone} ${mail(one)}`],
  ])('%s', (_, write) => expectClean(`<ul>${each(write, TWO)}</ul>`, TWO));

  test('a room and an extension between commas', () => {
    expectClean(
      each((one, at) => `<p>${one.Name}, ${one.Title}, Room 1${at}, ext. 410${at}, ${mail(one)}</p>`, TWO),
      TWO.map((one, at) => ({ ...one, Room: `1${at}`, Phone: `410${at}` })),
    );
  });

  test('classed spans', () => {
    const span = (kind, text) => `<span class="${kind}">${text}</span> `;
    expectClean(
      each(
        ({ Name }, at) =>
          `<div class="person">${span('name', Name)}${span('title', 'Tenor')}${span('dept', 'Opera')}${span('phone', `410${at}`)}</div>`,
        TWO,
      ),
      TWO.map(({ Name }, at) => ({ Name, Title: 'Tenor', Department: 'Opera', Phone: `410${at}` })),
    );
  });
});

describe('fields', () => {
  test.each([
    ['555-0101 / 555-0111', '555-0101; 555-0111'],
    ['030 / 123 45 67', '030 / 123 45 67'],
    ['x4103', '4103'],
  ])('the phone %s', (written, Phone) => {
    expect(read(each(card, [{ ...STAFF[0], Phone: written }, STAFF[1]])).people[0].Phone).toBe(Phone);
  });

  test("an assistant's phone is not the person's", () => {
    const first = card(STAFF[0]).replace('</div>', '<p>Assistant: Bob Roland, 555-0109</p></div>');
    expectClean(first + card(STAFF[1]), [{ ...STAFF[0], Assistant: 'Bob Roland, 555-0109' }, STAFF[1]]);
  });

  test.each(['Search results', '2 matches', 'Contact us', 'Suchergebnisse'])('"%s" is no department', (heading) => {
    expectClean(`<h2>${heading}</h2>${each(card, TWO)}`, TWO);
  });

  test('a section that is named after a role is the department of one who has a title', () => {
    const sections = ['Head Office', 'Office of the President'];
    expectClean(
      each((one, at) => `<h2>${sections[at]}</h2>${card(one)}`, TWO),
      TWO.map((one, at) => ({ ...one, Department: sections[at] })),
    );
  });

  test('labels without end are left out, with a warning', () => {
    const word = (at) => `Q${at.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}ux`;
    const cards = Array.from({ length: 400 }, (_, at) => `<div><h3>Anna ${word(at)}</h3><p>L${word(at)}: 1</p></div>`);
    const { columns, names, warnings } = read(cards.join(''));
    expect({ columns: columns.length, names: names.length }).toEqual({ columns: 300, names: 400 });
    expect(warnings.join()).toContain('too many different labels');
  });
});

describe('a personal page', () => {
  const Name = 'Rufus T. Firefly';
  const top = `<h1>${Name}</h1><p>Phone: 555-0101</p>`;
  test.each([
    ['schools and papers', `${top}<h2>Education</h2><p>Huxley College</p><p>Firefly and the Director</p>`],
    ['colleagues', `${top}<h2>Colleagues</h2><ul><li>Otis B. Driftwood 555-0102 o@example.test</ul>`],
    ['a relative', `${top}<p>See also <a href="mailto:pinky.firefly@example.test">Pinky Firefly</a></p>`],
    ['a footer that is not marked', `${top}<div>Freedonia Ltd · Tel 555-0100 · info@example.test</div>`],
    ['what follows the main part', `<main>${top}</main><div>Tel 555-0100</div>`],
    ['nothing, with the phone in an aside', `<article><h1>${Name}</h1><aside>Phone: 555-0101</aside></article>`],
  ])('leaves out %s', (_, html) => {
    expect(readProfile(visitOf(parsePage(html)).document, Name)).toEqual({ Name, Phone: '555-0101' });
  });
});
