import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findNetrc, parseNetrc } from '../../src/core/netrc.js';

const parse = (text) => parseNetrc(text.split('\n'), 'netrc');

test('entries are found by host and login, with the default last', () => {
  const entries = parse(`default login anonymous password any
# machine mail.example login a password commented
machine Mail.Example login a password "two \\"words\\"" # note
macdef init
password not-this

machine mail.example
  user b
  password #hash\\x`);
  const password = (...who) => findNetrc(entries, ...who)?.password;
  expect({
    byHost: password('MAIL.example'),
    byUser: password('mail.example', 'b'),
    otherHost: password('other'),
    otherUser: password('mail.example', 'c'),
  }).toEqual({ byHost: 'two "words"', byUser: '#hash\\x', otherHost: 'any', otherUser: undefined });
});

test.each([
  ['machine h\npassword "hunter2', 'line 2: a quote is not closed'],
  ['machine h password two hunter2', 'line 1: expected machine'],
  ['machine h password', 'line 1: "password" has no value'],
])('%j names its line and not its content', (text, message) => {
  expect(() => parse(text)).toThrow(message);
  expect(() => parse(text)).not.toThrow('hunter2');
});

test('any text gives entries or a LegworkError', () => {
  const word = fc.constantFrom(
    'machine ',
    'login ',
    'password ',
    'default ',
    'macdef ',
    '"',
    '\\',
    '#',
    '\n',
    'x',
    ' ',
  );
  fc.assert(
    fc.property(fc.array(word), (words) => {
      try {
        return Array.isArray(parse(words.join('')));
      } catch (error) {
        return error.code === 'CONFIG';
      }
    }),
    { numRuns: 1000 },
  );
});
