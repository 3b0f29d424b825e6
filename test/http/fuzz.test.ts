import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMirrorList } from '../../src/cli/shared/mirror-list.js';
import { LegworkError } from '../../src/core/index.js';
import { ChunkLines } from '../../src/http/connections/http1/chunk-lines.js';
import { ReplyMender } from '../../src/http/connections/http1/reply-mender.js';
import { bypasses } from '../../src/http/connections/proxy.js';
import { formatCookieFile, parseCookieFile } from '../../src/http/cookies/cookie-file.js';
import { decodeDocument } from '../../src/http/index.js';
import { parseChallenges } from '../../src/http/message/challenge.js';
import { maskedUrl } from '../../src/http/message/masking.js';

const soup = (...words) =>
  fc
    .array(
      fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...words) }, fc.string({ unit: 'binary-ascii', maxLength: 3 })),
      { maxLength: 24, size: 'max' },
    )
    .map((parts) => parts.join(''));

function outcome(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof LegworkError) return error.code;
    throw error;
  }
}

function readHead(text, size) {
  const mender = new ReplyMender('GET', 'peer');
  const bytes = Buffer.from(text, 'latin1');
  let mended = '';
  for (let at = 0; at < bytes.length; at += size)
    mended += mender.mend(bytes.subarray(at, at + size))?.toString('latin1') ?? '';
  return mender.head && { status: mender.head.status, headers: [...mender.head.headers], mended };
}

test('a head reads the same however it is cut', () => {
  const words = soup(
    'HTTP/1.1 200 OK\n',
    '\r\n',
    '\n',
    ' ',
    'A: b\n',
    'Content-Length: ',
    '3',
    'Transfer-Encoding: chunked',
    '\xe9',
    'x'.repeat(700),
  );
  const starts = fc.constantFrom('', 'HTTP/1.0 200 OK\r\n', 'HTTP/1.1 100 Go\n\n');
  const same = (start, text, size) => {
    const whole = `${start}${text}\n\n`;
    expect(outcome(() => readHead(whole, size))).toEqual(outcome(() => readHead(whole, whole.length)));
  };
  fc.assert(fc.property(starts, words, fc.integer({ min: 1, max: 9 }), same), { numRuns: 500 });
});

test('mending chunk lines gives the regular form and leaves the data alone, however it is cut', () => {
  const ending = fc.constantFrom('\r\n', '\n', '  \r\n');
  const chunks = fc.array(fc.tuple(soup('\r', '\n', ' ', '0', 'a').filter(Boolean), ending));
  const regular = (parts, size) => {
    const written = (end = undefined) =>
      [...parts, ['', '\n']].map(([data, own]) => [data.length.toString(16), data, ''].join(end ?? own)).join('');
    const lines = new ChunkLines('peer');
    const bytes = Buffer.from(written());
    let mended = '';
    for (let at = 0; at < bytes.length; at += size) mended += lines.mend(bytes.subarray(at, at + size));
    expect(mended).toBe(written('\r\n'));
  };
  fc.assert(fc.property(chunks, fc.integer({ min: 1, max: 60 }), regular), { numRuns: 500 });
});

test('whatever a cookies.txt gives can be saved and read again', () => {
  const text = soup(
    'a.example\tTRUE\t/\tFALSE\t',
    '#HttpOnly_',
    '0\t',
    '9999999999999999\t',
    '-1.5\t',
    'n\tv',
    '\t',
    ' ',
    '\n',
    '#',
    '.',
  );
  const survives = (content) => {
    const cookies = outcome(() => parseCookieFile(content, 'file'));
    if (cookies !== 'BAD_INPUT') expect(parseCookieFile(formatCookieFile(cookies), 'file')).toEqual(cookies);
  };
  fc.assert(fc.property(text, survives), { numRuns: 2000 });
});

test('no line of a mirror list names a file outside the folder', () => {
  const inside = (text) => {
    for (const { name } of parseMirrorList([`http://a.example/${text}`])) {
      if (name !== undefined) expect(resolve('/top/folder', name)).toMatch(/^\/top\/folder\/[^\p{Cc}]+$/u);
    }
  };
  fc.assert(fc.property(soup('..', '/', '%2F', '%2e', '%00', ' ', '\\', '"', 'a', '?', '#'), inside), {
    numRuns: 2000,
  });
});

const READERS = {
  challenges: parseChallenges,
  noProxy: (text) => ['http://10.0.0.1', 'http://[::1]', 'http://a.b'].map((url) => bypasses(text, new URL(url))),
  document: (text) => decodeDocument(Buffer.from(text, 'latin1'), { contentType: text.slice(0, 200_000) }),
  chunks: (text) => new ChunkLines('peer').mend(Buffer.from(`${text}x\n`)),
  masking: maskedUrl,
  cookies: (text) => parseCookieFile(text, 'file'),
  head: (text) => readHead(`HTTP/1.1 200 OK\nContent-Length:${text}\n\n`, 1000),
  list: (text) => parseMirrorList([`http://a.example/ a${text}b`]),
};

test.each(Object.entries(READERS))('%s: noise and long runs give a value or a LegworkError', (_, read) => {
  const words = [
    'Digest ',
    'a=',
    '"',
    '\\',
    ',',
    ' ',
    ':',
    '[',
    ']',
    '::1',
    '/',
    '10.0.0.0',
    '%',
    '<meta charset=',
    '<?xml ',
    ';',
    '?',
    '\xff',
  ];
  const check = (text) => void outcome(() => read(text));
  expect(fc.check(fc.property(soup(...words), check), { numRuns: 500 })).toMatchObject({ failed: false });
  // Quadratic work on these would outlast the test's time limit.
  for (const word of words) check(word.repeat(200_000 / word.length));
});
