import fc from 'fast-check';

const oneOf = (list: string) => fc.constantFrom(...list.split('|'));

const text = oneOf(
  'x|Zoë|two words| |\n|\r\n|\r|\t |\f|\0|😀|\ud800|&amp;|&nbsp;|&amp|&eacute;|&#65;|&#150;|&#13;|&#0;|&#x41;|& |&|&notit;|a < b|<|>|--|"|<3',
);
const attribute = oneOf(
  ` colspan=2| colspan="2;"| ROWSPAN='3'| rowspan=0| hidden| style="display:none"| href="/a?b&amp;c&copy=1"| href=/x/| class="a b"| class=c| a="1"b="2"| a = 1| a=| a=b"c| title='>'| title="\n\0"|/| | é=1| name=n| id=i| form=i| type=hidden| type=submit| selected| disabled`,
);
const inline = oneOf('a|A|b|i|font|span|div|br|img|center|strong');
const tableName = oneOf('table|tr|tr|td|td|TD|th|thead|tbody|tfoot|caption|colgroup|col');
const otherName = oneOf(
  'p|li|ul|h1|pre|form|input|select|option|textarea|button|label|fieldset|legend|script|style|title|template|frameset|svg|math|desc|noscript|nobr|body|html|head|base|meta|tdd|tr1|strongb|İ',
);
const start = (name) =>
  fc.tuple(name, fc.array(attribute, { maxLength: 2 })).map(([n, list]) => `<${n}${list.join('')}>`);
const end = (name) => name.map((n) => `</${n}>`);
const joined = (piece, maxLength) => fc.array(piece, { maxLength }).map((list) => list.join(''));

const anything = fc.oneof(
  text,
  ...[inline, tableName, otherName].flatMap((name) => [start(name), end(name)]),
  oneOf(
    '<!-- c -->|<!--|-->|<!-- a-b <!-- -->|<?x?>|</>|</td |<td|<![CDATA[x]]>|<script><!-- <script> </script> --></script>',
  ),
);
const wrapped = fc
  .tuple(inline, joined(attribute, 1), text)
  .map(([n, more, inside]) => `<${n}${more}>${inside}</${n}>`);
const content = joined(
  fc.oneof({ arbitrary: fc.oneof(oneOf('x|y z'), text, wrapped), weight: 8 }, start(inline), end(inline), anything),
  4,
);
const cell = fc.tuple(
  oneOf('||\n '),
  fc.oneof(oneOf('<td>|<th>'), start(oneOf('td|th'))),
  content,
  oneOf('|</td>|</td>|</th>'),
);
const row = fc.tuple(
  start(fc.constant('tr')),
  joined(
    cell.map((parts) => parts.join('')),
    4,
  ),
  oneOf('|</tr>|</tr>\n'),
);
const rows = joined(fc.oneof({ arbitrary: row.map((parts) => parts.join('')), weight: 6 }, anything), 5);

/** Tag soup around and within tables. */
export const sloppyHtml = fc
  .tuple(
    oneOf('|<!doctype html>'),
    joined(anything, 5),
    oneOf('<table>|<table><thead>|<table><form>'),
    rows,
    joined(anything, 5),
  )
  .map((parts) => parts.join(''));
