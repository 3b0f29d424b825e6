// What lookup, table and extract make of directories in many layouts. The people are made up.
import { describe, expect, test } from 'vitest';
import { parsePage } from '../../src/scrape/index.js';
import { lookUp } from './site.js';

const STAFF = [
  { Name: 'Helen Brook', Title: 'Director', Phone: '555-0141', Email: 'helen@works.example' },
  { Name: 'Martin Vale', Title: 'Engineer', Phone: '555-0142', Email: 'martin@works.example' },
  { Name: 'Laura Finch', Title: 'Secretary', Phone: '555-0143', Email: 'laura@works.example' },
];
const NAMES = STAFF.map(({ Name }) => Name);
const PEOPLE_COLUMNS = ['Name', 'Title', 'Department', 'Phone', 'Email', 'Room', 'Link'];
const each = (html, people = STAFF) => people.map(html).join('\n');
const lines = ({ Name, Title, Phone, Email }) => `<b>${Name}</b><br>${Title}<br>Tel: ${Phone}<br>${Email}`;
const card = ({ Name, Title, Phone, Email }) =>
  `<div class=card><h3>${Name}</h3><p>${Title}<p>${Phone}<p><a href="mailto:${Email}">Email</a></div>`;
const ownTable = (person) => `<div><table><tr><td><img src=a.jpg><td>${lines(person)}</table></div>`;
const phones = (people = STAFF) =>
  `<table><tr><th>Name<th>Phone${each(({ Name, Phone }) => `<tr><td>${Name}<td>${Phone}`, people)}</table>`;
const FORM = '<form action=/find><input name=name></form>';
const HOURS =
  '<table><tr><th>Day<th>Open<tr><td>Monday<td>9<tr><td>Tuesday<td>9<tr><td>Friday<td>10<tr><td>Sunday<td>11</table>';
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

function withWarnings(html, read) {
  const warnings = [];
  const table = read(parsePage(html, { onWarning: (text) => warnings.push(text) }));
  return { columns: table.columns, rows: table.rows, warnings };
}

describe.each([
  ['cards', each(card)],
  ['cards beside a table of something else', each(card) + HOURS],
  ['a table for each person', each(ownTable)],
  [
    'the same beside a box',
    `<table><tr><td>${each(ownTable)}<td><table><tr><th>Tip<tr><td>Lunch is at noon.</table></table>`,
  ],
  ['fields fused in a cell', `<table>${each((person) => `<tr><td><img src=a.jpg><td>${lines(person)}`)}</table>`],
  ['people side by side', `<table><tr>${each((person) => `<td>${lines(person)}`)}</table>`],
  ['cards folded away', each(card).replaceAll('</div>\n<div', '</div><div style="display:none"')],
  [
    'data for a script',
    `<div id=app></div><script type=application/json>${JSON.stringify(STAFF)}</script><script src=a.js></script>`,
  ],
])('%s', (_, html) => {
  const page = `<h1>Our people</h1>${html}`;
  const expected = { columns: PEOPLE_COLUMNS, records: STAFF, warnings: [] };
  test('as a page', async () => expect(await lookUp(page)).toMatchObject(expected));
  test('as an answer', async () =>
    expect(await lookUp({ '/': FORM, '/find': page }, { name: '555' })).toMatchObject(expected));
  test('with people', async () => expect(await lookUp(page, {}, { people: true })).toMatchObject(expected));
});

test('an option for tables keeps a layout table as it is, and is ignored for people with a warning', async () => {
  const html = `<table>${each((person) => `<tr><td>1<td>${lines(person)}`)}</table>`;
  expect((await lookUp(html, {}, { lineBreak: '|' })).rows[0]).toEqual([
    '1',
    'Helen Brook|Director|Tel: 555-0141|helen@works.example',
  ]);
  expect((await lookUp(html, {}, { lineBreak: '|', people: true })).warnings).toEqual(matching(/lineBreak .* ignored/));
});

test('two people in one row are parted', async () => {
  const html = '<table><tr><td>Brook, Helen<br>Vale, Martin<td>Sales<br>Stores<tr><td>Finch, Laura<td>Office</table>';
  const rows = [
    ['Brook, Helen', 'Sales'],
    ['Vale, Martin', 'Stores'],
    ['Finch, Laura', 'Office'],
  ];
  expect((await lookUp(html.replace('<table>', '<table><tr><th>Name<th>Unit'))).rows).toEqual(rows);
  expect((await lookUp(html)).rows.map(([name]) => name)).toEqual(rows.map(([name]) => name));
  const twoLines = '<table><tr><th>Name<th>Phone<tr><td>Helen Brook<br>Senior Buyer<td>555-0141<br>555-0142</table>';
  expect((await lookUp(twoLines)).rows).toHaveLength(1);
});

describe('a table of data', () => {
  test('keeps its columns, with or without headings, unless people are asked for', async () => {
    expect(await lookUp(phones())).toMatchObject({ columns: ['Name', 'Phone'], names: NAMES, warnings: [] });
    const bare = phones().replace('<tr><th>Name<th>Phone', '');
    expect(await lookUp(bare)).toMatchObject({ columns: ['column1', 'column2'], warnings: [] });
    expect(await lookUp(phones(), {}, { people: true })).toMatchObject({ columns: PEOPLE_COLUMNS, names: NAMES });
  });

  test('is joined with a group that has one more column', async () => {
    const heads = '<table><tr><th>Name<th>Role<th>Phone<tr><td>Peter Lund<td>Head<td>555-0140</table>';
    expect(await lookUp(heads + phones())).toMatchObject({
      columns: ['Name', 'Phone', 'Role'],
      names: ['Peter Lund', ...NAMES],
      warnings: [],
    });
  });

  const [HELEN, ...OTHERS] = STAFF;
  test.each([
    [
      'a table with other columns',
      `<table><tr><th>Name<th>Room<tr><td>Helen Brook<td>12</table>${phones(OTHERS)}`,
      /1 other table/,
    ],
    ['a table behind a tab', `${phones(OTHERS)}<div hidden>${phones([HELEN])}</div>`, /1 other table/],
    ['rows behind "Show more"', phones().replace(/<tr>(?=<td>[ML])/g, '<tr hidden>'), /2 rows that the page hides/],
    [
      'cards beside it',
      phones() +
        each(card, [
          { ...HELEN, Name: 'Peter Lund' },
          { ...OTHERS[0], Name: 'Anna Holt' },
        ]),
      /2 people outside/,
    ],
    [
      'people side by side under headings',
      '<h1>Our staff</h1><table><tr><th>Days<th>Nights<tr><td>Helen Brook<td>Peter Lund<tr><td>Martin Vale<td>Anna Holt<tr><td>Laura Finch<td>Simon Cross</table>',
      /several people in a row/,
    ],
  ])('warns of %s', async (_, html, warning) => {
    expect((await lookUp(html)).warnings).toContainEqual(expect.stringMatching(warning));
  });

  test('warns of its twins where only one table is taken', async () => {
    const html = phones(OTHERS) + phones([HELEN]);
    expect(withWarnings(html, (page) => page.table()).warnings).toEqual(matching(/1 table like this one/));
    expect(withWarnings(each(ownTable), (page) => page.table()).warnings).toEqual(matching(/2 tables like this one/));
    expect((await lookUp(html, {}, { table: ['Phone'] })).warnings).toEqual(matching(/1 table like this one/));
    expect(withWarnings(html, (page) => page.table(1)).warnings).toEqual([]);
    expect(withWarnings(HOURS + phones(), (page) => page.table()).warnings).toEqual([]);
  });

  const body = each(({ Name, Title, Phone }) => `<tr><td>${Name}<td>${Title}<td>${Phone}`);
  const sortable = (text) => `<td class=gridHeader><table><tr><td>${text}<td><img src=sort.gif></table>`;
  test.each([
    [
      'in plain cells, of which one is known',
      `<table><tr><td>Name<td>Grade<td>Line${body}</table>`,
      ['Name', 'Grade', 'Line'],
    ],
    [
      'in two bold rows',
      `<table><tr><td><td><b>Job</b><td><b>Desk</b><tr><td><b>Who</b><td><b>title</b><td><b>line</b>${body}</table>`,
      ['Who', 'Job title', 'Desk line'],
    ],
    [
      'in a table of their own, over boxes to filter by',
      `<table><tr>${['Who', 'Job', 'Line'].map(sortable).join('')}<tr>${'<td><input>'.repeat(3)}</table><div><table>${body}</table></div>`,
      ['Who', 'Job', 'Line'],
    ],
    [
      'with hints on sorting',
      `<table><tr><th>Name <span class=sr-only>sort down</span><th>Job ▲<th>Line${body}</table>`,
      ['Name', 'Job', 'Line'],
    ],
  ])('has headings %s', async (_, html, columns) => {
    const rows = STAFF.map(({ Name, Title, Phone }) => [Name, Title, Phone]);
    expect(await lookUp(html)).toMatchObject({ columns, rows, warnings: [] });
  });

  test('does not lose a first person in bold to the headings', () => {
    const html =
      '<table><tr><td><b>Who</b><td><b>Job</b><tr><td><b>Helen Brook</b><td><b>Director</b><tr><td>Martin Vale<td>Engineer<tr><td>Laura Finch<td>Secretary';
    expect(parsePage(html).table().rows).toContainEqual(['Helen Brook', 'Director']);
  });

  test('leaves out rows of detail with a warning, unless all rows are asked for', async () => {
    const html = phones().replace(/(555-014\d)/g, '$1<tr><td colspan=2>Joined in 1999');
    expect(withWarnings(html, (page) => page.table())).toMatchObject({
      rows: { length: 3 },
      warnings: matching(/3 rows of detail/),
    });
    expect(withWarnings(html, (page) => page.table({ allRows: true }))).toMatchObject({
      rows: { length: 6 },
      warnings: [],
    });
    expect((await lookUp(html, {}, { allRows: true })).rows).toHaveLength(6);
    const sections = phones().replace(/<tr><td>/g, '<tr><td colspan=2>Sales<tr><td>');
    expect(withWarnings(sections, (page) => page.table())).toMatchObject({ rows: { length: 6 }, warnings: [] });
  });
});

describe('a cell that stands for an address', () => {
  const MAIL = 'helen@works.example';
  const cloudflare = Buffer.from([0x31, ...Buffer.from(MAIL).map((byte) => byte ^ 0x31)]).toString('hex');
  const withCell = (cell) => `<table><tr><th>Name<th>Mail<tr><td>Helen Brook<td>${cell}</table>`;

  test.each([
    [`<a href="mailto:${MAIL}">Email</a>`, MAIL],
    [`<a href="mailto:${MAIL}?subject=Hello">Write to Helen</a>`, MAIL],
    [`<a href="mailto: %68elen%40works.example"><img src=envelope.png></a>`, MAIL],
    [`<a href="mailto:${MAIL}"><i class=material-icons>mail_outline</i></a>`, MAIL],
    [`<a href="mailto:${MAIL}">✉</a> <a href="mailto:hb@home.example">✉</a>`, `${MAIL}; hb@home.example`],
    [`<a href="mailto:${MAIL}">helen@wor…</a>`, MAIL],
    [
      `<a href="/cdn-cgi/l/email-protection"><span data-cfemail="${cloudflare}">[email&#160;protected]</span></a> (mornings)`,
      `${MAIL} (mornings)`,
    ],
    [`<script>var user = 'helen'; document.write(user + '@' + 'works.example')</script>`, MAIL],
    [`555-0141 <a href="mailto:${MAIL}">email</a>`, `555-0141 ${MAIL}`],
    ['helen [at] works [dot] example', MAIL],
    ['<a href="tel:+15550141"><img src=phone.png></a>', '+15550141'],
    [
      '<a href="https://works.example/staff/helen/home">https://wor.../home</a>',
      'https://works.example/staff/helen/home',
    ],
    [`<a href="mailto:${MAIL}">klikk her</a>`, MAIL],
    [
      `<span>This email address is being protected from spambots. You need JavaScript enabled to view it.</span><script>var a = 'helen' + '&#64;' + 'works.example'</script>`,
      MAIL,
    ],
    [`Mail room <a href="mailto:${MAIL}"><img src=envelope.png></a>`, 'Mail room'],
  ])('%s', async (cell, value) => {
    expect(await lookUp(withCell(cell))).toMatchObject({ rows: [['Helen Brook', value]], warnings: [] });
  });

  test.each([['<script>document.write(decode(7))</script>'], ['<a href=/contact/7>Email</a>']])(
    '%s gets a warning',
    async (cell) => {
      expect((await lookUp(withCell(cell))).warnings).toEqual(matching(/hides addresses in the column "Mail"/));
    },
  );

  test('under another heading, only a label gives way', async () => {
    const texts = ['Email', 'Send a message', 'Email Helen', 'Call, Helen', 'Contact Centre'];
    const rows = texts.map((text) => `<tr><td>Helen Brook<td><a href="mailto:${MAIL}">${text}</a>`).join('');
    const { records } = await lookUp(`<table><tr><th>Name<th>Contact${rows}</table>`);
    expect(records.map(({ Contact }) => Contact)).toEqual([MAIL, MAIL, MAIL, 'Call, Helen', 'Contact Centre']);
  });

  test('stays as it is in table, and its link stays a link', async () => {
    const html = withCell(`<a href="mailto:${MAIL}">Email</a>`);
    expect(parsePage(html).table().rows).toEqual([['Helen Brook', 'Email']]);
    expect((await lookUp(html, {}, { links: true })).rows).toEqual([['Helen Brook', MAIL, `mailto:${MAIL}`]]);
    expect(withWarnings(withCell('[email&#160;protected]'), (page) => page.table()).warnings).toEqual(
      matching(/hides its mail addresses/),
    );
  });
});

describe('extract', () => {
  const html = each(
    ({ Name, Title, Email }) => `<p>${Name}<br>${Title}<br><a href="mailto: ${encodeURIComponent(Email)}">mail</a>`,
  );

  test('takes one line, or the addresses', () => {
    const fields = { name: '::line(1)', job: '::line(-2)', mail: '::email', link: 'a@href' };
    expect(withWarnings(html, (page) => page.extract({ each: 'p', fields }))).toMatchObject({
      rows: STAFF.map(({ Name, Title, Email }) => [Name, Title, Email, `mailto:${Email}`]),
      warnings: [],
    });
  });

  test('takes a sibling', () => {
    const list = `<dl>${each(({ Name, Phone }) => `<dt>${Name}<dd>${Phone}`)}</dl>`;
    expect(
      parsePage(list)
        .extract({ each: 'dt', fields: { phone: '+ dd' } })
        .column('phone'),
    ).toEqual(STAFF.map(({ Phone }) => Phone));
  });

  test('warns of a selector that finds nothing, and of hidden cards', async () => {
    expect((await lookUp(html, {}, { extract: { each: 'p', fields: { phone: '.typo' } } })).warnings).toEqual(
      matching(/".typo" finds nothing/),
    );
    const folded = html.replaceAll('\n<p>', '<p hidden>');
    const extract = { each: 'p', fields: { Name: '::line(1)', link: 'a' } };
    expect(await lookUp(folded, {}, { extract })).toMatchObject({
      names: ['Helen Brook'],
      warnings: matching(/left out 2 elements/),
    });
    expect(await lookUp(folded, {}, { extract, allRows: true })).toMatchObject({ names: NAMES, warnings: [] });
  });
});

describe.each([[{}], [{ people: true }]])('people as the answer to a search, with %o', (options) => {
  const HELP = each(card, [
    { Name: 'Peter Lund', Title: 'Webmaster', Phone: '555-0150', Email: 'peter@works.example' },
    { Name: 'Anna Holt', Title: 'Receptionist', Phone: '555-0151', Email: 'anna@works.example' },
  ]);
  const asking = (formPage, answer, name) => lookUp({ '/': FORM + formPage, '/find': answer }, { name }, options);

  test('one person is an answer', async () => {
    expect(await asking('', card(STAFF[0]), 'Brook')).toMatchObject({ records: [STAFF[0]], warnings: [] });
  });

  test('the contacts on every page are not among them', async () => {
    expect(await asking(HELP, each(card) + HELP, 'Brook')).toMatchObject({ names: NAMES, warnings: [] });
    expect(await asking(HELP, `<p>No matches.</p>${HELP}`, 'Zeppo')).toMatchObject({ names: [], warnings: [] });
  });

  test('a list of everyone may be narrowed down', async () => {
    expect(await asking(each(card) + HELP, each(card), 'Brook')).toMatchObject({ names: NAMES, warnings: [] });
  });

  test('people who do not show the words are a guess', async () => {
    expect(await asking('', each(card), 'Bruck')).toMatchObject({ names: NAMES, warnings: matching(/a guess/) });
  });

  test('a page with nobody on it gets a warning that names the ways out', async () => {
    expect(await asking('', '<p>Done.', 'Brook')).toMatchObject({ rows: [], warnings: matching(/--each.*--grep/) });
  });
});

test('the explanation says what was taken and left, and why', async () => {
  const { explanation } = await lookUp({ '/': FORM + HOURS, '/find': HOURS + phones() }, { name: 'Brook' });
  expect(explanation).toEqual(
    expect.arrayContaining(
      matching(
        /Took the table of 3 rows \("Name", "Phone"\): it shows what was asked for/,
        /Left the table of 4 rows \("Day", "Open"\): the form's page showed it too/,
      ),
    ),
  );
  expect((await lookUp(each(ownTable))).explanation).toContainEqual(expect.stringMatching(/only lay the people out/));
});
