import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { printable, replaceFile, withoutPassword } from '../../src/core/index.js';
import { failure, scratch } from '../support/run.js';

test('a replaced file keeps its permissions and the link to it', async () => {
  const folder = scratch();
  const [file, link] = [join(folder, 'file'), join(folder, 'link')];
  fs.writeFileSync(file, 'old', { mode: 0o640 });
  fs.symlinkSync(file, link);
  await replaceFile(link, 'new');
  expect({
    text: fs.readFileSync(file, 'utf8'),
    mode: fs.statSync(file).mode & 0o777,
    isLink: fs.lstatSync(link).isSymbolicLink(),
  }).toEqual({ text: 'new', mode: 0o640, isLink: true });
});

test('a failed replacement leaves the old file and nothing else', async () => {
  const folder = scratch();
  fs.writeFileSync(join(folder, 'file'), 'old');
  await failure(
    replaceFile(join(folder, 'file'), (file) => file.write('half').then(() => Promise.reject(new Error('cut')))),
  );
  expect({ names: fs.readdirSync(folder), text: fs.readFileSync(join(folder, 'file'), 'utf8') }).toEqual({
    names: ['file'],
    text: 'old',
  });
  expect((await failure(replaceFile(join(folder, 'no/file'), ''))).code).toBe('FILE');
});

test('printed text holds no control character and no password', () => {
  expect(printable('a\tb\r\n\x1b[2J\rc\x9b\u202e')).toBe('a\tb\r\n\\x1b[2J\\rc\\x9b\\u202e');
  expect(['http://u:p@s@h/', 'http://h:80/a@b'].map(withoutPassword)).toEqual(['http://u@h/', 'http://h:80/a@b']);
});
