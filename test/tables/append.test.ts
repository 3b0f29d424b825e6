import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readTable, Table } from '../../src/tables/index.js';
import { failure, ROOT, run, scratch } from '../support/run.js';

const zoe = Table.from([{ name: 'Zoë', pay: 1.5 }]);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const western = (text) => Buffer.from(text, 'latin1');

function saved(content, name = 'log.csv') {
  const file = join(scratch(), name);
  if (content !== undefined) writeFileSync(file, content);
  return file;
}

test.each([
  ['log.csv', 'name,pay\nZoë,1.5\nZoë,1.5\n'],
  ['log.tsv', 'name\tpay\nZoë\t1.5\nZoë\t1.5\n'],
  ['log.jsonl', '{"name":"Zoë","pay":1.5}\n{"name":"Zoë","pay":1.5}\n'],
])('%s is begun by the first append, and gets its header once', async (name, expected) => {
  const file = saved(undefined, name);
  await zoe.save(file, { append: true });
  await zoe.save(file, { append: true });
  expect(readFileSync(file, 'utf8')).toBe(expected);
  expect(readdirSync(dirname(file))).toEqual([name]);
});

test.each([
  ['nothing in it', '', 'name,pay\nZoë,1.5\n'],
  ['only a byte-order mark', '\ufeff', 'name,pay\nZoë,1.5\n'],
  ['only a header', 'name,pay', '\nZoë,1.5\n'],
  ['a byte-order mark and CRLF', '\ufeffname,pay\r\na,1\r\n', 'Zoë,1.5\r\n'],
  ['no last line end', 'name,pay\r\na,1', '\r\nZoë,1.5\r\n'],
  ['another order and case', 'Pay,Name\n1,a\n', '1.5,Zoë\n'],
  ['semicolons', 'name;pay\na;1\n', 'Zoë;1.5\n'],
  ['decimal commas', 'name;pay\na;2,5\n', 'Zoë;"1,5"\n'],
  ['a title', 'Wages\n\nname,pay\na,1\n', 'Zoë,1.5\n'],
  ['a sep= line', 'sep=|\nname|pay\na|1\n', 'Zoë|1.5\n'],
  ['UTF-16', utf16('\ufeffname\tpay\r\na\t1'), utf16('\r\nZoë\t1.5\r\n')],
  ['big-endian UTF-16', utf16('\ufeffname,pay\n').swap16(), utf16('Zoë,1.5\n').swap16()],
  ['windows-1252', western('name,pay\nRené,1\n'), western('Zoë,1.5\n')],
  ['many rows', `name,pay\n${'"é\né",1\n'.repeat(100_000)}a,1`, '\nZoë,1.5\n'],
])('a file with %s is continued in its own way', async (_, content, added) => {
  const file = saved(content);
  await zoe.save(file, { append: true });
  expect(readFileSync(file).equals(Buffer.concat([Buffer.from(content), Buffer.from(added)]))).toBe(true);
});

test('a column that the rows lack is left empty, with a warning', async () => {
  const file = saved('name,site,pay\n');
  const warnings = [];
  await zoe.save(file, { append: true, onWarning: (message) => warnings.push(message) });
  expect(readFileSync(file, 'utf8')).toBe('name,site,pay\nZoë,,1.5\n');
  expect(warnings).toEqual([expect.stringMatching(/no "site", which is left empty/)]);
});

test.each([
  ['log.csv', 'name,site\na,b\n', /no column "pay"; its columns are "name", "site"/],
  ['log.csv', 'name,pay\n"a,1\n', /line 2: the quote .* never closed/],
  ['log.csv', 'PK\x03\x04', /a workbook or compressed/],
  ['log.jsonl', '[\n{"name":"a"}\n]\n', /one JSON record on each line/],
  ['log.jsonl', '{\n"name":"a"\n}\n', /one JSON record on each line/],
  ['log.json', '[]\n', /append works for .csv, .tsv and .jsonl/],
  ['log.md', '| a |\n', /append works for/],
])('%s holding %j is refused and left as it is', async (name, content, message) => {
  const file = saved(content, name);
  expect(await failure(zoe.save(file, { append: true }))).toMatchObject({
    code: 'BAD_INPUT',
    message: expect.stringMatching(message),
  });
  expect(readFileSync(file, 'utf8')).toBe(content);
});

test('a letter that the code page lacks is refused', async () => {
  const file = saved(western('name\nRené\n'));
  expect((await failure(Table.from([{ name: '東' }]).save(file, { append: true }))).message).toMatch(/has no "東"/);
});

test('appends that are not awaited keep their order, and a link leads to its file', async () => {
  const file = saved('');
  symlinkSync(file, `${file}.link.csv`);
  const numbers = Array.from({ length: 30 }, (_, n) => n);
  await Promise.all(numbers.map((n) => Table.from([{ n }]).save(`${file}.link.csv`, { append: true })));
  expect((await readTable(file)).numbers('n')).toEqual(numbers);
});

const inProcess = (code, file, shell = 'exec "$@"') =>
  run('bash', ['-c', shell, 'bash', process.execPath, '--input-type=module', '-e', code, file], { cwd: ROOT });

test('several processes write one header and whole rows', async () => {
  const file = saved(undefined);
  const code = `import { Table } from 'legwork/tables';
    for (let turn = 0; turn < 8; turn++) {
      const rows = Array.from({ length: 70 }, () => [process.pid, String(process.pid).padEnd(9000, 'x')]);
      await new Table(['writer', 'text'], rows).save(process.argv[1], { append: true });
    }`;
  const results = await Promise.all([1, 2, 3, 4].map(() => inProcess(code, file)));
  expect(results.map(({ stderr }) => stderr).join('')).toBe('');
  const table = await readTable(file);
  expect(readFileSync(file, 'utf8').match(/^writer/gm)).toHaveLength(1);
  expect(table.tally('writer').column('count')).toEqual([560, 560, 560, 560]);
  expect(table.filter(({ writer, text }) => text !== writer.padEnd(9000, 'x')).length).toBe(0);
});

test('a write that fails half way leaves no part of a row', async () => {
  const file = saved('text\nfirst\n');
  const code = `import { Table } from 'legwork/tables';
    process.on('SIGXFSZ', () => {});
    await new Table(['text'], [['x'.repeat(5000)]]).save(process.argv[1], { append: true }).catch((error) => console.log(error.code));`;
  expect((await inProcess(code, file, 'ulimit -f 1; exec "$@"')).stdout).toBe('FILE\n');
  expect(readFileSync(file, 'utf8')).toBe('text\nfirst\n');
});
