// All addresses and numbers here are made up.
import { expect, test } from 'vitest';
import { emailsInText, emailsOfLink, emailsOfScript, phoneOfLink } from '../../src/scrape/contacts/index.js';
import { parseHtml } from '../../src/scrape/html/parse.js';

test.each([
  'Write to odile@example.test.',
  'odile [at] example.test',
  'odile(at)example(dot)test',
  'odile {AT} example {DOT} test',
  'odile at example dot test',
  'Mail: odile at example.test',
  'odile AT example.test (work)',
  'odile @ example.test',
  'odile＠example.test',
  'odile★example.test',
  'odile_at_example.test',
  'odile@example[dot]test',
])('%s is an address', (text) => {
  expect(emailsInText(text)).toEqual(['odile@example.test']);
});

test.each(['She teaches at example.test on Mondays', 'photo@2x.png', 'Follow @odile', 'Open at 9.30'])(
  '%s holds no address',
  (text) => expect(emailsInText(text)).toEqual([]),
);

test.each([
  '<a href="mailto: %6Fdile%40example.test?subject=x@other.test">',
  '<a href="&#109;ailto:odile&#64;example.test">',
  '<a href="MAILTO:odile[at]example.test">',
  '<a href="odile@example.test">',
  '<a href="/cdn-cgi/l/email-protection#2a454e43464f6a4f524b475a464f045e4f595e">',
  '<a data-cfemail="2a454e43464f6a4f524b475a464f045e4f595e">',
  `<a href="javascript:linkTo_UnCryptMailto('nbjmup+pejmfAfybnqmf\\/uftu');">`,
  '<a href="#" data-mailto-token="nbjmup+pejmfAfybnqmf/uftu">',
  '<a data-user="odile" data-domain="example" data-tld="test">',
  `<a onclick="location.href='mai'+'lto:odile'+'@'+'example.test'">`,
])('%s leads to an address', (html) => {
  const tree = parseHtml(html);
  expect(emailsOfLink(tree, tree.find(['a'])[0])).toEqual(['odile@example.test']);
});

test.each([
  'var a="odile",b="example.test";document.write(a+"@"+b)',
  `<!--\nvar to = 'od&#105;le' + '&#64;'; to = to + 'example' + '&#46;' + 'test'; document.write('<a href="mailto:' + to + '">Mail</a>') //-->`,
  'document.write("odile"); document.write("\\x40example"); document.write(".test")',
  'var a = "odile@example.te"; a += "st"; box.innerHTML = a',
])('a script that joins strings gives its address: %s', (source) => {
  expect(emailsOfScript(source)).toEqual(['odile@example.test']);
});

test.each([
  'document.write(user() + "odile@example.test")',
  'document.write("odile@example.co" + ending)',
  'document.write("tset.elpmaxe@elido.xx".split("").reverse().join(""))',
])('a script that computes gives none: %s', (source) => {
  expect(emailsOfScript(source)).toEqual([]);
});

test('a tel: link gives its number', () => {
  expect(phoneOfLink('tel:%2B1%20555-0101;ext=12')).toBe('+1 555-0101 ext. 12');
  expect(phoneOfLink('tel:')).toBeUndefined();
  expect(phoneOfLink('/hotel:555')).toBeUndefined();
});
