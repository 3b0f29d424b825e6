// Answers to a search that hold one made-up person, or none.
import { expect, test } from 'vitest';
import { lookUp } from './site.js';

const FORM = '<title>Freedonia</title><h1>Freedonia</h1><form action=/found><input name=q></form>';
const search = (q, answer) => lookUp({ '/': FORM, '/found': FORM + answer }, { q });

test.each([
  ['Firefly', 'Rufus Firefly'],
  ['tumble', 'Una Tumblewick'],
  ['Winter', 'Nell Winter'],
  ['Chicolini', 'Chicolini'],
])('a search for %s finds a card with only a name and a title', async (q, Name) => {
  const { records, warnings } = await search(q, `<h2>Results for ${q}</h2><div><h3>${Name}</h3><p>Clerk</p></div>`);
  expect({ records, warnings }).toMatchObject({ records: [{ Name, Title: 'Clerk', Department: '' }], warnings: [] });
});

test.each([
  '<h2>Rufus Firefly</h2><p>No results found.</p>',
  '<p>You searched for <b>Rufus Firefly</b></p>',
  '<h2>Search: Rufus Firefly</h2>',
])('the question said again is nobody: %s', async (answer) => {
  expect((await search('Rufus Firefly', answer)).rows).toEqual([]);
});

test('a first row whose links say "Email" and "Phone" is no row of headings', async () => {
  const row = (name) => `<tr><td>${name}<td><a href=/a>Email</a><td><a href=/b>Phone</a>`;
  const { rows } = await search('Firefly', `<table>${row('Rufus Firefly')}${row('Pinky Firefly')}</table>`);
  expect(rows.map(([name]) => name)).toEqual(['Rufus Firefly', 'Pinky Firefly']);
});

test('plain headings are known in every language that labels are', async () => {
  const { columns } = await search(
    'Firefly',
    '<table><tr><td>Nimi<td>Puhelin<tr><td>Rufus Firefly<td>555-0101</table>',
  );
  expect(columns).toEqual(['Nimi', 'Puhelin']);
});
