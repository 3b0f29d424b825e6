import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { each, mail, read, STAFF } from './support.js';

const cell = (p) => `<b>${p.Name}</b><br>${p.Title}<br>${p.Phone}<br>${mail(p)}`;
const pairs = (people) => [people.slice(0, 2), people.slice(2)].filter((pair) => pair.length > 0);
const row = (write, people) => `<tr>${each((p) => `<td>${write(p)}</td>`, people)}</tr>`;
const table = (headings, cells) => (people) =>
  `<table>${headings}${each((p) => `<tr><td>${cells(p).join('<td>')}`, people)}</table>`;
const run =
  (write, around = 'div') =>
  (people) =>
    `<${around}>${each(write, people)}</${around}>`;
const plain = (p) => [p.Name, p.Title, p.Phone, mail(p)];

const LAYOUTS = {
  'a data table': table('<tr><th>Name<th>Position<th>Phone<th>Mail', plain),
  'a table without headings': table('', plain),
  'a table with plain headings in German': table('<tr><td>Name<td>Funktion<td>Telefon<td>E-Mail', plain),
  'first and last names in columns': table('<tr><th>Surname<th>First name<th>Role<th>Tel<th>E-mail', (p) => [
    ...p.Name.split(' ').reverse(),
    p.Title,
    p.Phone,
    p.Email,
  ]),
  'headings in a table of their own': (people) =>
    `<table><tr><th>Name<th>Job<th>Ext<th>Mail</table>${table('', plain)(people)}`,
  'people side by side': (people) => `<table>${each((pair) => row(cell, pair), pairs(people))}</table>`,
  'people side by side, a row for each field': (people) =>
    `<table>${each((pair) => [() => '<img src=p.jpg>', (p) => `<b>${p.Name}</b>`, (p) => p.Title, (p) => p.Phone, mail].map((write) => row(write, pair)).join(''), pairs(people))}</table>`,
  'four side by side, a row for each field': (people) =>
    `<table>${[(p) => p.Name, (p) => p.Title, (p) => p.Phone, (p) => p.Email].map((write) => row(write, people)).join('')}</table>`,
  'a table for each person': run((p) => `<table><tr><td><img src=p.jpg><td>${cell(p)}</table>`),
  'a table of labels for each person': run(
    (p) =>
      `<table><tr><th>Name<td>${p.Name}<tr><th>Title<td>${p.Title}<tr><th>Phone<td>${p.Phone}<tr><th>Email<td>${p.Email}</table>`,
  ),
  'two rows for each person': run(
    (p) => `<tr><td colspan=2><b>${p.Name}</b>, ${p.Title}<tr><td>${p.Phone}<td>${p.Email}`,
    'table',
  ),
  cards: run((p) => `<div class=c><img src=p.jpg><h3>${p.Name}</h3><p>${p.Title}<p>Tel. ${p.Phone}<p>${mail(p)}</div>`),
  'cards with the title first, and icons': run(
    (p) =>
      `<article><header><p>${p.Title}<h3>${p.Name}</h3></header><footer><a href="tel:${p.Phone}"><i class="fa fa-phone"></i></a>${mail(p, '<i class="fa fa-envelope"></i>')}</footer></article>`,
  ),
  'cards of inline elements': run(
    (p) =>
      `<span class=person><span class=a>${p.Name}</span><span class=b>${p.Title}</span><span class=c>${p.Phone}</span> ${mail(p)}</span>`,
  ),
  'a list': run((p) => `<li>${p.Name}, ${p.Title}, ${p.Phone}, ${p.Email}`, 'ul'),
  'a list with the role first': run((p) => `<li>${p.Title}: ${mail(p, p.Name)} (${p.Phone})`, 'ul'),
  'a definition list': run((p) => `<dt>${p.Name}<dd>${p.Title}<dd>${p.Phone}<dd>${p.Email}`, 'dl'),
  'a run of headings': run((p) => `<h3>${p.Name}</h3><p>${p.Title}<p>Phone: ${p.Phone} | Email: ${p.Email}`),
  'a run of paragraphs': run((p) => `<p>${p.Name}<p>${p.Title}<p>${p.Phone}<p>${p.Email}`),
  'lines between breaks': run((p) => `${p.Name}<br>${p.Title}<br>${p.Phone}<br>${p.Email}<br><br>`),
  'lines with the role above the name': run(
    (p) => `${p.Title}<br><b>${p.Name}</b><br>${p.Phone}<br>${p.Email}<br><br>`,
  ),
  'lines with the address above the name': run(
    (p) => `${p.Email}<br><b>${p.Name}</b><br>${p.Title}<br>${p.Phone}<br><br>`,
  ),
  'preformatted columns': run((p) => `${p.Name.padEnd(20)}${p.Title.padEnd(12)}${p.Phone}  ${p.Email}`, 'pre'),
  'cards behind "Show more"': (people) =>
    `${each((p, at) => `<div class=c ${at ? 'style="display:none"' : ''}>${cell(p)}</div>`, people)}<button>Show more</button>`,
  microdata: run(
    (p) =>
      `<div itemscope itemtype="https://schema.org/Person"><span itemprop=name>${p.Name}</span> <span itemprop=jobTitle>${p.Title}</span><meta itemprop=telephone content="${p.Phone}"><link itemprop=email href="mailto:${p.Email}"></div>`,
  ),
  'h-card': run(
    (p) =>
      `<p class=h-card><span class=p-name>${p.Name}</span> <span class=p-job-title>${p.Title}</span> <span class=p-tel>${p.Phone}</span> ${mail(p)}`,
  ),
};

describe.each(Object.entries(LAYOUTS))('%s', (_, layout) => {
  test('gives each person with their fields, and no warning', () => {
    expect(read(layout(STAFF))).toMatchObject({ people: STAFF, warnings: [] });
    expect(read(layout(STAFF)).people).toEqual(STAFF);
  });

  test("never gives anybody a neighbour's phone or address, or the footer's", () => {
    fc.assert(
      fc.property(
        fc.shuffledSubarray(STAFF, { minLength: 4 }),
        fc.subarray([0, 1, 2, 3], { maxLength: 2 }),
        (order, without) => {
          // Addresses that are not made from names leave only the structure to go by.
          const staff = order.map((p, at) => ({
            ...p,
            Email: /above the name/.test(_) ? p.Email : `x${at}@example.test`,
          }));
          const html = without.reduce(
            (text, at) => text.replaceAll(staff[at].Email, '').replaceAll(staff[at].Phone, ''),
            layout(staff),
          );
          for (const { Name, Phone, Email } of read(html).people) {
            const own = staff.find((p) => p.Name === Name);
            expect({ Name, Phone: Phone ?? own?.Phone, Email: Email ?? own?.Email }).toEqual({
              Name: own?.Name,
              Phone: own?.Phone,
              Email: own?.Email,
            });
          }
        },
      ),
      { numRuns: 12 },
    );
  });
});

test('the columns are the usual seven, then the other labelled fields', () => {
  const { columns, people } = read(
    each(
      (p) =>
        `<div><h3><a href="${p.Title}.html">${p.Name}</a></h3><p>${p.Title}<p>Room 2.14<p><b>Languages:</b> Welsh<p>Fax: 555-0190</div>`,
    ),
  );
  expect(columns).toEqual(['Name', 'Title', 'Department', 'Phone', 'Email', 'Room', 'Link', 'Languages', 'Fax']);
  expect(people[0]).toEqual({
    Name: 'Zorana Brisk',
    Title: 'Buyer',
    Room: '2.14',
    Link: 'https://example.test/staff/Buyer.html',
    Languages: 'Welsh',
    Fax: '555-0190',
  });
});

describe('sections', () => {
  const [first, second] = pairs(STAFF);
  const departments = (html) => read(html).people.map(({ Name, Department }) => `${Name}: ${Department}`);
  const expected = ['Zorana Brisk: Sales', 'Quillon Varda: Sales', 'Isaura Tolk: Yard', 'Ferrin Oakshott: Yard'];

  test.each(Object.keys(LAYOUTS))('of cards and of %s are joined, under their headings', (name) => {
    expect(departments(`<h2>Sales</h2>${LAYOUTS.cards(first)}<h2>Yard</h2>${LAYOUTS[name](second)}`)).toEqual(expected);
  });

  test('may be rows across a table', () => {
    const rows = (name, people) =>
      `<tr><td colspan=4>${name}${each((p) => `<tr><td>${plain(p).join('<td>')}`, people)}`;
    expect(
      departments(`<table><tr><th>Name<th>Job<th>Tel<th>Mail${rows('Sales', first)}${rows('Yard', second)}</table>`),
    ).toEqual(expected);
  });

  test('may be cells that span rows', () => {
    const rows = (name, [one, other]) =>
      `<tr><td rowspan=2>${name}<td>${one.Name}<td>${one.Phone}<tr><td>${other.Name}<td>${other.Phone}`;
    expect(
      departments(`<table><tr><th>Department<th>Name<th>Tel${rows('Sales', first)}${rows('Yard', second)}</table>`),
    ).toEqual(expected);
  });

  test('may be tabs', () => {
    const tabs = '<ul class=tabs><li><a href="#a">Sales</a><li><a href="#b">Yard</a></ul>';
    expect(
      departments(`${tabs}<div id=a>${LAYOUTS.cards(first)}</div><div id=b hidden>${LAYOUTS.cards(second)}</div>`),
    ).toEqual(expected);
  });

  test("give way to an entry's own department", () => {
    const html = `<h2>Sales</h2>${each((p, at) => `<div><h3>${p.Name}</h3><p>${p.Email}${at ? '' : '<p>Department: Export'}</div>`)}`;
    expect(read(html).people.map(({ Department }) => Department)).toEqual(['Export', 'Sales', 'Sales', 'Sales']);
  });

  test.each(['Our team', 'B'])('are not named by "%s"', (heading) => {
    expect(read(`<h2>${heading}</h2>${LAYOUTS.cards(STAFF)}`).people).toEqual(STAFF);
  });
});

test('two people in one row each get their own line of it', () => {
  const html =
    '<table><tr><th>Name<th>Phone<tr><td>Brisk, Zorana<br>Varda, Quillon<td>555-0101<br>555-0102<tr><td>Tolk, Isaura<td>555-0103</table>';
  expect(read(html).people).toEqual([
    { Name: 'Brisk, Zorana', Phone: '555-0101' },
    { Name: 'Varda, Quillon', Phone: '555-0102' },
    { Name: 'Tolk, Isaura', Phone: '555-0103' },
  ]);
});

test('a pop-up for each card adds its fields, and no rows', () => {
  const cards = each((p) => `<div class=c><img src=p.jpg><h3>${p.Name}</h3><p>${p.Title}</div>`);
  const popUps = each((p) => `<div class=modal hidden><h2>${p.Name}</h2><p>${p.Phone}<p>${p.Email}</div>`);
  expect(read(`<div>${cards}</div><div>${popUps}</div>`).people).toEqual(STAFF);
});

test('namesakes, and one person with two posts, keep their rows', () => {
  expect(read(LAYOUTS.cards([...STAFF, { ...STAFF[0], Title: 'Treasurer' }])).names).toHaveLength(5);
});

test('a single result is found', () => {
  expect(read(LAYOUTS.cards(STAFF.slice(0, 1)), { title: 'Search' }).people).toEqual(STAFF.slice(0, 1));
  expect(read(LAYOUTS['a data table'](STAFF.slice(0, 1)), { title: 'Search' }).people).toEqual(STAFF.slice(0, 1));
});
