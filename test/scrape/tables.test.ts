import { describe, expect, test } from 'vitest';
import { parsePage } from '../../src/scrape/index.js';

const shown = (table) => [table.columns, ...table.rows].map((row) => row.join('|')).join(' / ');

test.each([
  ['omitted end tags', '<tr><th>A<th>B<tr><td>0042<td>2<tr><td>3', 'A|B / 0042|2 / 3|'],
  ['no header', '<tr><td>a<td>b<tr><td>c<td>d', 'column1|column2 / a|b / c|d'],
  ['row headings are data', '<tr><th>Name<td>Ada<tr><th>Room<td>12', 'column1|column2 / Name|Ada / Room|12'],
  ['an empty corner', '<tr><td><th>Mon<tr><th>Ada<td>9', 'column1|Mon / Ada|9'],
  ['a row heading with empty cells', '<tr><th>A<th>B<tr><th>Ada<td><tr><th>Bo<td>1', 'A|B / Ada| / Bo|1'],
  ['<td> in <thead>', '<thead><tr><td>A<td>B<tbody><tr><td>1<td>2', 'A|B / 1|2'],
  ['a <thead> never closed', '<thead><tr><th>A<th>B<tr><td>1<td>2', 'A|B / 1|2'],
  ['bold headings', '<tr><td><b>A</b><td><font><b>B</b></font><tr><td><b>1</b><td>2', 'A|B / 1|2'],
  ['all in bold', '<tr><td><b>a</b><td><b>b</b><tr><td><b>c</b><td><b>d</b>', 'column1|column2 / a|b / c|d'],
  ['all in <th>', '<tr><th>A<th>B<tr><th>1<th>2', 'A|B / 1|2'],
  ['duplicate headings', '<tr><th>Tel<th>Tel<th>Tel 2<tr><td>1<td>2<td>3', 'Tel|Tel 3|Tel 2 / 1|2|3'],
  [
    'two rows of headings',
    '<tr><th rowspan=2>Name<th colspan=2>Tel<tr><th>Work<th>Home<tr><td>Ada<td>1<td>2',
    'Name|Tel Work|Tel Home / Ada|1|2',
  ],
  ['a title and a spacer', '<tr><th colspan=2>Staff<tr><td>&nbsp;<tr><th>A<th>B<tr><td>1<td>2', 'A|B / 1|2'],
  ['a section below the header', '<tr><th>A<th>B<tr><th colspan=2>Sales<tr><td>1<td>2', 'A|B / Sales|Sales / 1|2'],
  ['a repeated header', '<tr><th>A<th>B<tr><td>1<td>2<tr><th>A<th>B<tr><td>3<td>4', 'A|B / 1|2 / 3|4'],
  ['a header span into the body', '<tr><th rowspan=2>A<th>B<tr><td>1<tr><td>C<td>2', 'A|B / A|1 / C|2'],
  ['the same from <thead>', '<thead><tr><th rowspan=2>A<th>B<tbody><tr><td>1<tr><td>C<td>2', 'A|B / A|1 / C|2'],
  ['but not into a full row', '<thead><tr><th rowspan=2>A<th>B<tbody><tr><td>C<td>2', 'A|B / C|2'],
  ['colspan="2;"', '<tr><th colspan="2;">A<tr><td>1<td>2', 'A|A 2 / 1|2'],
  ['odd spans', '<tr><th colspan=0>A<th colspan=x rowspan=-1>B<tr><td>1<td>2', 'A|B / 1|2'],
  ['colspan to the edge', '<tr><th>A<th>B<tr><td>1<td colspan=99>2', 'A|B / 1|2'],
  [
    'rowspan="0" ends with its group',
    '<thead><tr><th>A<th>B<tbody><tr><td rowspan=0>x<td>1<tr><td>2<tbody><tr><td>y<td>3',
    'A|B / x|1 / x|2 / y|3',
  ],
  ['a span past a short row', '<tr><th>A<th>B<th>C<tr><td>1<td>2<td rowspan=9>3<tr><td>4', 'A|B|C / 1|2|3 / 4||3'],
  ['both spans', '<tr><th>A<th>B<th>C<tr><td rowspan=2 colspan=2>x<td>1<tr><td>2', 'A|B|C / x|x|1 / x|x|2'],
  ['the foot comes last', '<tfoot><tr><td>sum<td>3<thead><tr><th>A<th>B<tbody><tr><td>1<td>2', 'A|B / 1|2 / sum|3'],
  ['breaks and blocks', '<tr><th>A<th>B<tr><td>1<br>2<td><p>3</p><p>4</p>5<b>6</b>', 'A|B / 1 2|3 4 56'],
  ['spaces', '<tr><th>&nbsp;A\n<th>B<tr><td>x&nbsp;&nbsp;y <td>co&shy;op', 'A|B / x y|coop'],
  [
    'hidden things',
    `<tr><th>A<th hidden>id<th>B<tr><td><span style="DISPLAY: none">key</span>1<script>x</script><style>y</style><!--z-->
     <td style="display:none">7<td>2<tr hidden><td>no<td>no<tr><td style="visibility:hidden">no<td>3`,
    'A|B / 1|2 / |3',
  ],
  ['a nested table', '<tr><th>A<th>B<tr><td>1<td><table><tr><td>x<td>y</table><tr><td>2<td>3', 'A|B / 1|x y / 2|3'],
  ['a form between rows', '<form><tr><th>A<th>B</tr><input type=hidden><tr><td>1<td>2</tr></form>', 'A|B / 1|2'],
  ['a header alone', '<tr><th>A<th>B', 'A|B'],
])('%s', (_, html, expected) => {
  expect(shown(parsePage(`<table>${html}</table>`).table())).toBe(expected);
});

test('options: links, line breaks and header rows', () => {
  const html =
    '<table><tr><th>Full<br>name<th>Mail<tr><td>Ada<br>Bo<td><a href="mailto:a@x.example">Email</a><tr><td>Cy<td>';
  const page = parsePage(html);
  expect(shown(page.table({ links: true, lineBreak: '; ' }))).toBe(
    'Full name|Mail|Mail link / Ada; Bo|Email|mailto:a@x.example / Cy||',
  );
  expect(page.table(0, { headerRows: 0 }).rows).toHaveLength(3);
  expect(() => page.table({ headerRows: -1 })).toThrow(/headerRows/);
});

describe('choosing', () => {
  const menu = Array.from({ length: 30 }, (_, at) => `<tr><td><a href="/${at}">Section ${at}</a>`).join('');
  const page = parsePage(`
    <table><tr><td><table>${menu}</table><td><h1>Staff</h1>
      <form><table><tr><td>Name<td><input name=n><tr><td>Room<td><input name=r></table></form>
      <div id=main><table class=people><caption>People found</caption><tr><th>Name<th>Ext<tr><td><a href=/a>Ada</a><td>1</table></div>
      <table id=plain><tr><td>Day<td>Hours<tr><td>Mon<td>9-5</table>
      <table hidden id=secret><tr><th>Name<th>Ext${'<tr><td>x<td>y'.repeat(9)}</table>
    </table>
    <footer><table><tr><th>Office<th>Tel${'<tr><td>x<td>y'.repeat(9)}</table></footer>`);

  test.each([
    [undefined],
    [3],
    ['#main'],
    ['main'],
    ['table.people'],
    ['people found'],
    ['Ext'],
    [/^People/],
    [['ext', 'Name']],
    [{ caption: 'found' }],
    [{ selector: 'table', columns: ['Ext'], index: 3 }],
  ])('%j', (which) => {
    expect(shown(page.table(which))).toBe('Name|Ext / Ada|1');
  });

  test('tables() has every visible one, with its caption and its own names', () => {
    expect(page.tables().map((table) => table.caption)).toEqual(['', '', '', 'People found', '', '']);
    expect(page.table('#secret').columns).toEqual(['Name', 'Ext']);
  });

  test('column names make a plain first row the header', () => {
    expect(shown(page.table(['Day', 'Hours']))).toBe('Day|Hours / Mon|9-5');
  });

  test('a miss lists the tables', () => {
    expect(() => page.table(['Salary'])).toThrow(/fits \["Salary"\].*3: "People found" \("Name", "Ext"\)/);
    expect(() => page.table(9)).toThrow(/fits 9/);
    expect(() => page.table({ selector: 'a[' })).toThrow(/not a CSS selector/);
    expect(() => parsePage('<p>Just words').table()).toThrow(/no table/);
  });

  test('a login page and a script shell are said to be so', () => {
    const login = '<form><table><tr><td>User<td><input name=u><tr><td>Password<td><input type=password name=p></table>';
    expect(() => parsePage(login).table()).toThrow(expect.objectContaining({ code: 'AUTH' }));
    expect(() => parsePage('<div id=app></div><script src=app.js></script>').table()).toThrow(/needs JavaScript/);
  });
});
