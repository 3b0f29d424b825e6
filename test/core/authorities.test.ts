import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readAuthorities } from '../../src/core/index.js';
import { certPath } from '../lab/certs.mjs';

const path = certPath('ca');
const pem = readFileSync(path, 'utf8');

test('a ca is a path, text, bytes, or a list of them', () => {
  for (const ca of [path, pem, pem.trimEnd(), new Uint8Array(Buffer.from(pem))]) expect(readAuthorities(ca)).toBe(pem);
  expect(readAuthorities([pem.trimEnd(), path])).toBe(pem + pem);
  expect(readAuthorities(undefined)).toBeUndefined();
});

test('an empty list does not stand for the usual authorities', () => {
  expect(readAuthorities([])).toBe('\n');
});

test("a ca with no certificate is refused under the caller's code, and is never quoted", () => {
  const key = certPath('key');
  const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringContaining(message) });
  expect(() => readAuthorities(key, 'CONFIG')).toThrow(refusal('CONFIG', key));
  for (const ca of [readFileSync(key, 'utf8'), [pem, 'two\nlines'], 5, null]) {
    expect(() => readAuthorities(ca)).toThrow(refusal('BAD_INPUT', 'The ca option (--ca) holds no certificate'));
  }
  expect(() => readAuthorities('absent.pem', 'CONFIG')).toThrow(refusal('BAD_INPUT', 'Cannot read absent.pem'));
});
