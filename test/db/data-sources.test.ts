import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { addDataSource, changeDataSource, dataSources, readDataSource, removeDataSource } from '../../src/db/index.js';
import { failure, legwork, scratch } from '../support/run.js';

afterEach(() => vi.unstubAllEnvs());

function files(user = undefined) {
  const folder = scratch();
  const paths = { folder, user: join(folder, 'user.ini'), system: join(folder, 'odbc.ini') };
  vi.stubEnv('ODBCSYSINI', folder);
  vi.stubEnv('ODBCINI', paths.user);
  if (user) writeFileSync(paths.user, user, { mode: 0o600 });
  return paths;
}

const OLD =
  '; Zürich\r\n[ODBC]\r\nTrace=no\r\n\r\n[Pay]\r\ndriver\t=  Old\r\n# keep\r\nDescription = Zürich\r\nPassword = s3cret\r\n';

test('adding, changing and removing leave every other byte as it was', async () => {
  const before = Buffer.from(OLD, 'latin1');
  const { user } = files(before);
  await addDataSource('site', { Driver: 'SQLite3', Database: '/a=b;c.db', Timeout: 5 });
  await changeDataSource('SITE', { database: '/new.db', Timeout: null, StepAPI: 1 });
  expect(readFileSync(user, 'latin1')).toBe(
    `${OLD}\r\n[site]\r\nDriver = SQLite3\r\nDatabase = /new.db\r\nStepAPI = 1\r\n`,
  );
  expect((await dataSources()).rows).toEqual([
    ['Pay', 'user', 'Old', 'Zürich'],
    ['site', 'user', 'SQLite3', null],
  ]);
  await removeDataSource('site');
  expect(readFileSync(user)).toEqual(before);
});

test('a password can be read, but is not printed', async () => {
  files(OLD);
  const source = await readDataSource('pay');
  expect(source.settings.Password).toBe('s3cret');
  expect(inspect(source) + JSON.stringify(source)).not.toMatch('s3cret');
});

test("a user's new file is private; a password that others can read is warned of", async () => {
  const { user, system } = files();
  const onWarning = vi.fn();
  await addDataSource('a', { Driver: 'X', PWD: 'p' }, { onWarning });
  expect([statSync(user).mode & 0o777, onWarning.mock.calls]).toEqual([0o600, []]);
  await addDataSource('a', { Driver: 'Y', PWD: 'p' }, { onWarning, scope: 'system' });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining(system));
  expect((await readDataSource('a')).settings.Driver).toBe('X');
  expect((await readDataSource('a', { scope: 'system' })).settings.Driver).toBe('Y');
  chmodSync(system, 0o640);
  await removeDataSource('a', { scope: 'system' });
  expect(statSync(system).mode & 0o777).toBe(0o640);
});

test('edits made at once are all kept', async () => {
  const { folder } = files('[last]\nDriver=X');
  await Promise.all(['a', 'b', 'c', 'd'].map((name) => addDataSource(name, { Driver: name })));
  expect((await dataSources()).column('driver').sort()).toEqual(['X', 'a', 'b', 'c', 'd']);
  expect(readdirSync(folder)).toEqual(['user.ini']);
});

test.each([
  ['already', () => addDataSource('PAY', { Driver: 'X' })],
  ['needs a Driver', () => addDataSource('new', { Database: 'x' })],
  ['needs a Driver', () => changeDataSource('pay', { Driver: null })],
  ['one line', () => changeDataSource('pay', { Password: 'a\n[other]' })],
  ['cannot name a setting', () => changeDataSource('pay', { 'a=b': 'c' })],
  ['cannot be the name', () => addDataSource('a]\n[b', { Driver: 'X' })],
  ['cannot be the name', () => addDataSource('odbc', { Driver: 'X' })],
  ['no data source', () => removeDataSource('absent')],
])('refuses, and changes nothing: %s', async (message, edit) => {
  const { user } = files(OLD);
  expect((await failure(edit())).message).toMatch(message);
  expect(readFileSync(user, 'utf8')).toBe(OLD);
});

test('a file in UTF-16 is reported and kept', async () => {
  files(Buffer.from(`\ufeff${OLD}`, 'utf16le'));
  expect((await failure(addDataSource('a', { Driver: 'X' }))).message).toMatch('UTF-16');
});

test('whatever a file holds, a new data source can be read back and the old bytes stay', async () => {
  const { user } = files();
  const junk = fc.string({ unit: fc.constantFrom(...'[]=;# \r\nab\xff'), maxLength: 40 });
  const property = fc.asyncProperty(junk, async (text) => {
    writeFileSync(user, text, 'latin1');
    await addDataSource('site', { Driver: 'X' });
    expect((await readDataSource('site')).settings).toEqual({ Driver: 'X' });
    expect(readFileSync(user, 'latin1').startsWith(text)).toBe(true);
  });
  await fc.assert(property, { numRuns: 40 });
});

test('legwork sql lists drivers and data sources without the binding', async () => {
  const { folder } = files(OLD);
  writeFileSync(join(folder, 'odbcinst.ini'), '[ODBC]\nPooling=no\n[Old]\nDriver=libold.so\n');
  expect((await legwork(['sql', '--dsns'])).stdout).toMatch(
    /^name,scope,driver,description\r?\nPay,user,Old,Zürich\r?\n$/,
  );
  expect((await legwork(['sql', '--drivers'])).stdout).toMatch(/\nOld,libold.so,/);
});
