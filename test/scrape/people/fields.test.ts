import { describe, expect, test } from 'vitest';
import { parsePage } from '../../../src/index.js';
import { each, read, STAFF } from './support.js';

const card = (name, more) => `<div class=c><h3>${name}</h3>${more}</div>`;
const OTHERS = each((p) => card(p.Name, `<p>${p.Title}<p>${p.Email}`), STAFF.slice(1));
const first = (name, more = '<p>Buyer<p>zb@example.test') => read(card(name, more) + OTHERS).people[0];

test.each([
  ['Prof. Dr.-Ing. habil. Zorana Brisk', 'Zorana Brisk'],
  ['Zorana Brisk, Ph.D., FRS', 'Zorana Brisk'],
  ['Cllr Zorana Brisk (Chair)', 'Zorana Brisk'],
  ['Zorana Brisk <small>she/her</small>', 'Zorana Brisk'],
  ['Zorana<br>Brisk', 'Zorana Brisk'],
  ['Brisk, Dr Zorana A.', 'Brisk, Zorana A.'],
  ['Zorana "Zee" van der Brisk-Tolk Jr.', 'Zorana "Zee" van der Brisk-Tolk Jr.'],
  ['María José de los Ríos y Brisk', 'María José de los Ríos y Brisk'],
  ['Dr.Z.Brisk', 'Z. Brisk'],
  ['The Hon Zorana BRISK OBE BSc PharmS MLC', 'Zorana BRISK'],
  ['Zorana BRISK MHK', 'Zorana BRISK'],
  ['Phil Dean', 'Phil Dean'],
  ['Þórunn Ægisdóttir', 'Þórunn Ægisdóttir'],
  ['Зорана Брискова', 'Зорана Брискова'],
  ['准教授　山田 花緒', '山田 花緒'],
  ['王晓岚教授', '王晓岚'],
])('the name in "%s" is "%s"', (written, name) => {
  expect(first(written).Name).toBe(name);
});

test.each([
  ['German', 'Vorname|Name|Funktion|Abteilung|Durchwahl|Raum', 'Zorana|Brisk', 'Zorana Brisk'],
  ['French', 'Nom|Prénom|Fonction|Service|Téléphone|Bureau', 'Brisk|Zorana', 'Zorana Brisk'],
  ['Spanish', 'Nombre|Apellidos|Cargo|Departamento|Teléfono|Despacho', 'Zorana|Brisk Tolk', 'Zorana Brisk Tolk'],
  ['Italian', 'Cognome|Nome|Ruolo|Dipartimento|Telefono|Stanza', 'Brisk|Zorana', 'Zorana Brisk'],
  ['Dutch', 'Naam|Functie|Afdeling|Telefoon|Kamer', 'Zorana Brisk', 'Zorana Brisk'],
  ['Polish', 'Imię i nazwisko|Stanowisko|Dział|Telefon|Pokój', 'Zorana Brisk', 'Zorana Brisk'],
  ['Japanese', '姓|名|役職|所属|内線|居室', '山田|花緒', '山田 花緒'],
  ['Chinese', '姓名|职称|部门|电话|办公室', '王晓岚', '王晓岚'],
])('headings in %s are understood', (_, headings, cells, Name) => {
  const html = `<table><tr><th>${headings.replaceAll('|', '<th>')}<tr><td>${cells.replaceAll('|', '<td>')}<td>T1<td>D1<td>4410<td>B2</table>`;
  expect(read(html).people).toEqual([{ Name, Title: 'T1', Department: 'D1', Phone: '4410', Room: 'B2' }]);
});

describe('phones and addresses', () => {
  test.each([
    ['Tel: 555-0101 Fax: 555-0190', { Phone: '555-0101', Fax: '555-0190' }],
    ['<a href="tel:+441632960101">01632 960101</a>', { Phone: '01632 960101' }],
    ['<a href="tel:%2B441632960101">Call</a>', { Phone: '+441632960101' }],
    ['+44 1632 960101 / +44 7700 900101', { Phone: '+44 1632 960101; +44 7700 900101' }],
    ['TEL 03-5555-0101／FAX 03-5555-0190', { Phone: '03-5555-0101', Fax: '03-5555-0190' }],
    ['<span>E-post</span><a href="mailto:zb@example.test">zb@example.test</a>', { Email: 'zb@example.test' }],
    ['Ext. 4410', { Phone: '4410' }],
    ['Tél. : 01 99 00 01 01', { Phone: '01 99 00 01 01' }],
    ['電話：０３-５５５５-０１０１', { Phone: '03-5555-0101' }],
    ['2019-2024<br>12.03.2021<br>ORCID 0000-0002-1825-0097', {}],
    ['Staff ID: 555-0101', { 'Staff ID': '555-0101' }],
    ['zb [at] example [dot] test<br>zb@other.test', { Email: 'zb@example.test; zb@other.test' }],
    ['zb<span style="display:none">nospam</span>@example.test', { Email: 'zb@example.test' }],
    ['zb<img src="at.gif" alt="@">example.test', { Email: 'zb@example.test' }],
    ['<script>document.write("zb" + "@" + "example.test")</script>', { Email: 'zb@example.test' }],
    [
      '<a href="/cdn-cgi/l/email-protection#2a50486a4f524b475a464f045e4f595e">[email&#160;protected]</a>',
      { Email: 'zb@example.test' },
    ],
    ['<a href="mailto:qvarda@example.test">zbrisk@example.test</a>', { Email: 'zbrisk@example.test' }],
    ['Supervisor: Maria Tolk', { Supervisor: 'Maria Tolk' }],
  ])('%s', (html, fields) => {
    expect(first('Zorana Brisk', `<p>Buyer<p>${html}`)).toEqual({ Name: 'Zorana Brisk', Title: 'Buyer', ...fields });
  });

  test("a link that was copied from the neighbour's card is left out, with a warning", () => {
    const { people, warnings } = read(
      card('Zorana Brisk', '<p>Buyer<p><a href="mailto:qvarda@example.test">Email</a>') + OTHERS,
    );
    expect(people[0]).toEqual({ Name: 'Zorana Brisk', Title: 'Buyer' });
    expect(warnings).toEqual([expect.stringContaining('left out the address of "Zorana Brisk"')]);
  });

  test('an address that only running a script would give gets a warning', () => {
    const { warnings } = read(
      card('Zorana Brisk', '<p>Buyer<p><script>document.write(decode("x1"))</script>') + OTHERS,
    );
    expect(warnings).toEqual([expect.stringContaining('only a script would show the address of "Zorana Brisk"')]);
  });

  test.each([
    '<p>Switchboard: 555-0100',
    '<p>For anything else, ring 555-0100',
    '<div>Example Ltd, 1 High Street<br>Tel: 555-0100</div>',
    '<hr><p>555-0100',
  ])('the last person of a run does not get "%s"', (ending) => {
    const html = each((p, at) => `<h3>${p.Name}</h3><p>${p.Title}${at < 3 ? `<p>${p.Phone}` : ''}`);
    expect(read(html + ending).people.at(-1)).toEqual({ Name: 'Ferrin Oakshott', Title: 'Driver' });
  });
});

describe('what a page declares', () => {
  const records = STAFF.map((p) => ({
    name: p.Name,
    jobTitle: p.Title,
    telephone: p.Phone,
    email: `mailto:${p.Email}`,
  }));
  const typed = records.map((record) => ({ '@type': 'Person', ...record }));
  const script = (type, data) => `<script type="${type}">${JSON.stringify(data)}</script>`;

  test.each([
    ['JSON-LD', script('application/ld+json', { '@type': 'Organization', name: 'Example Ltd', employee: typed })],
    [
      'JSON',
      script('application/json', { props: { menu: [{ name: 'Home' }, { name: 'Latest News' }], staff: records } }),
    ],
    [
      'a literal in a script',
      `<script>const staff = [${each((p) => `{ first_name: '${p.Name.split(' ').join("', last_name: '")}', role: '${p.Title}', phone: "${p.Phone}", mail: '${p.Email}' },`)}]; show(staff)</script>`,
    ],
    ['JSON in a string', `<script>window.state = JSON.parse(${JSON.stringify(JSON.stringify({ records }))})</script>`],
  ])('%s gives people', (_, html) => {
    expect(read(html)).toMatchObject({ people: STAFF, warnings: [] });
  });

  test('fills in the entries that are shown, and adds those that are not', () => {
    const shown = each((p) => card(p.Name, `<p>${p.Title}`), STAFF.slice(0, 3));
    expect(read(shown + script('application/json', records)).people).toEqual(STAFF);
  });

  test("an article's author and a list of products are not people", () => {
    const article = {
      '@graph': [
        { '@type': 'Article', author: { '@id': '#a' } },
        { ...typed[0], '@id': '#a' },
      ],
    };
    const products = ['Garden Table', 'Office Chair', 'Water Filter'].map((name) => ({ name, title: name }));
    expect(read(script('application/ld+json', article) + script('application/json', products)).people).toEqual([]);
  });
});

describe('pages without people', () => {
  const AUTHORS = ['Maria Tolk', 'Peter Brisk', 'Anna Varda', 'David Oakshott', 'Laura Penn'];
  test.each([
    [
      'a menu',
      'Example Ltd',
      `<ul>${each((text) => `<li><a href="/x">${text}</a>`, ['About Us', 'Annual Report', 'Student Life', 'Open Days', 'Victoria Campus'])}</ul>`,
    ],
    [
      'news',
      'News',
      each(
        (name, at) =>
          `<article><h2><a href="/${at}">${name} wins the yearly prize</a></h2><p class=byline>${AUTHORS.at(at - 1)}<p>3 March 2024</article>`,
        AUTHORS,
      ),
    ],
    [
      'products',
      'Example Ltd',
      each(
        (name) => `<div class=c><img src=p.jpg><h3>${name}</h3><p>£49.00<p><a href="/b">Add to basket</a></div>`,
        ['Oslo Armchair', 'Victoria Sofa', 'Nordic Lamp', 'Bergen Shelf'],
      ),
    ],
    [
      'publications',
      'Example Ltd',
      `<ol>${each((name, at) => `<li><b>${name}</b>, ${AUTHORS.at(at - 1)}, and ${AUTHORS.at(at - 2)}. On sorting. <i>Journal of Examples</i> 4(2), 2021.`, AUTHORS)}</ol>`,
    ],
    [
      'offices',
      'Contact',
      `<table><tr><th>Name<th>Phone${each((name, at) => `<tr><td>${name}<td>555-010${at}`, ['Admissions Office', 'Library', 'Campus Security', 'Human Resources'])}</table>`,
    ],
    [
      'testimonials',
      'Example Ltd',
      each((name) => `<blockquote><p>They were very good to us.<cite>${name}</cite></blockquote>`, AUTHORS),
    ],
  ])('%s gives no rows', (_, title, html) => {
    expect(read(html, { title }).people).toEqual([]);
  });
});

describe('doubts', () => {
  test('an entry that is passed over is named', () => {
    const { names, warnings } = read(OTHERS + card('Night Line Zentrum West', '<p>Clerk'));
    expect(names).toHaveLength(3);
    expect(warnings).toEqual([expect.stringContaining('"Night Line Zentrum West"')]);
  });

  test('a vacant post is neither a person nor a doubt', () => {
    expect(read(OTHERS + card('Vacant', '<p>Clerk'))).toMatchObject({
      names: STAFF.slice(1).map((p) => p.Name),
      warnings: [],
    });
  });

  test('an address that went to nobody is named', () => {
    expect(read(`${OTHERS}<p>Or try zb77@example.test`).warnings).toEqual([
      expect.stringContaining('found no person for "zb77@example.test"'),
    ]);
  });
});

test('a page in UTF-8 that still declares its old encoding is read, with a warning', () => {
  const html = `<meta charset=Shift_JIS><h1>教員の一覧です</h1>${each((name) => card(name, '<p>准教授'), ['山田 花緒', '鈴木 朔也'])}`;
  const warnings = [];
  const page = parsePage(Buffer.from(html), { onWarning: (warning) => warnings.push(warning) });
  expect(page.people().column('Name')).toEqual(['山田 花緒', '鈴木 朔也']);
  expect(warnings).toEqual([expect.stringContaining('written in UTF-8')]);
});
