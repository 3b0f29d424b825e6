import { Script } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../repl/evaluate/compile.ts';
import { SecretNames, withSecretsFromEnvironment } from '../../repl/save/secrets-from-environment.ts';
import { KnownSecrets } from '../../repl/secrets/known-secrets.ts';
import { parseEntry } from '../../repl/syntax/entry.ts';
import { CodeError } from '../../repl/syntax/parse.ts';

const WITH_SECRETS = [
  "mailcheck('pop3://rufus@corp.example:§@mail.example:110')",
  `get(\`https://u:§@\${host}/\`)`,
  "openPop3(box, { password: '§' })",
  'openPop3(box, { "token": `§` })',
  "const dbPassword: string = '§'",
  "process.env.MAILCHECK_PASSWORD = '§'",
  "const pw = process.env.PW ?? '§'",
  "get(url, { headers: { 'X-Api-Key': '§' } })",
  "headers.set('Authorization', 'Bearer §')",
  "get('https://h.example/?user=a&access_token=§&page=2')",
  "openDatabase('DSN=x;UID=me;PWD=§;')",
  `agent.post(url, { body: '{"user":"a","password":"§"}' })`,
  "talk.ask('PASS §')",
  "talk.write('USER a\\r\\nPASS §\\r\\n')",
  "talk.ask('a1 LOGIN rufus §')",
  "talk.ask('AUTH PLAIN §')",
  "talk.ask('pass §')",
  "talk.writeLine('§', { secret: true })",
  "f({ password: process.env.MAIL ?? '§' })",
  "f({ password: given || other || ('§') })",
  "f({ password: live ? real : '§' })",
  "f({ token: async () => '§' })",
  "f({ Authorization: 'Basic ' + btoa('§') })",
  `f(\`pop3://\${user}:§@\${host}\`)`,
  "f('pop3://' + user + ':§@host')",
  "f('pop3://u:' + '§' + '@host')",
  "/'/.test(x) && f({ pass: '§' })",
];

test.each(WITH_SECRETS)('masks %s', (code) => {
  expect(new KnownSecrets().maskCode(code.replace('§', 'hunter2'))).toBe(code.replace('§', '********'));
});

test.each(WITH_SECRETS.filter((code) => !code.includes(': string')))('saves %s as code that parses', (code) => {
  const saved = withSecretsFromEnvironment(code.replace('§', 'hunter2'), new KnownSecrets(), new SecretNames());
  expect(saved).toContain('process.env.LEGWORK_');
  expect(saved).not.toContain('hunter2');
  expect(() => new Script(saved)).not.toThrow();
});

test.each([
  "get('http://localhost:8080/a@b')",
  "const compass = 'north', passed = 'yes'",
  "talk.ask('AUTH LOGIN')",
  "table.select('password', 'user')",
  "const token = await secret('API_TOKEN')",
  "talk.expect('Password: ')",
  "const token = await get(site + '/token'), password = fs.readFileSync('pw.txt', 'utf8')",
  "f({ password, name: given ?? 'rufus' }, token ? 'yes' : 'no')",
  "get('http://' + host + ':8080/a@b')",
  "f('Please login to continue', 'Basic Plan')",
  "f({ passwordCommand: 'pass show mail' })",
])('leaves %s alone', (code) => {
  expect(new KnownSecrets().maskCode(code)).toBe(code);
});

test.each([
  "f({ password: 'hunter2 })",
  "f('a, { password: 'hunter2' })",
  'get(http://u:hunter2@h)',
  'PASS hunter2',
  "f('pop3://u:my hunter2@h')",
])('masks the mistyped %s', (code) => {
  expect(new KnownSecrets().maskCode(code, true)).not.toContain('hunter2');
});

const WORDS =
  `const let var using await async function class import export from default for of if else a b _ secret( password
  ( ) { } [ ] < > , ; : = => . ... ? 1 'x' \` \${ // /* */ / ' " \n`.split(/ +/);

test('any entry is a syntax error of ours or compiles, and masking never fails', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...WORDS), { maxLength: 7 }), (words) => {
      const text = words.join(' ');
      expect(new KnownSecrets().maskCode(text, true)).toBeTypeOf('string');
      let entry;
      try {
        entry = parseEntry(text);
      } catch (error) {
        return void expect(error).toBeInstanceOf(CodeError);
      }
      expect(() => new Script(compile(entry, 'entry', true).script)).not.toThrow();
    }),
    { numRuns: 1500 },
  );
});

test.each(['//a:', 'a', '<a', 'token=', "'a',", ' ', 'pw: '])('a long run of %j is handled in one pass', (piece) => {
  const code = JSON.stringify(piece.repeat(4e5 / piece.length));
  expect(new KnownSecrets().maskCode(code, true).length).toBeGreaterThan(8);
  expect(parseEntry(code).result).toBeDefined();
});
