import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeDocument, get, getstore, mirror } from '../../src/http/index.js';
import { failure, scratch } from '../support/run.js';
import { newAgent, replay, serve, serveRaw } from './servers.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const coded = (coding, body) => serve((_, response) => response.setHeader('content-encoding', coding).end(body));

describe('compression', () => {
  const text = 'Hail, Freedonia! '.repeat(20_000);

  test.each([
    ['gzip', gzipSync],
    ['X-GZIP', (body) => Buffer.concat([gzipSync(body), Buffer.from('\0\0junk')])],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
    ['gzip, br', (body) => brotliCompressSync(gzipSync(body))],
    ['utf-8', (body) => body],
  ])('%s (%#)', async (coding, compress) => {
    const { url } = await coded(coding, compress(text));
    const file = join(scratch(), 'page.txt');
    await getstore(url, file);
    expect({ rightInMemory: (await get(url)) === text, rightInFile: readFileSync(file, 'utf8') === text }).toEqual({
      rightInMemory: true,
      rightInFile: true,
    });
  });

  test('a byte at a time, and an empty body', async () => {
    const { url } = await replay(
      `HTTP/1.0 200 OK\nContent-Encoding: deflate\n\n${deflateSync('abc').toString('latin1')}`,
      true,
    );
    expect({ bytewise: await get(url), emptyGzip: await get((await coded('gzip', '')).url) }).toEqual({
      bytewise: 'abc',
      emptyGzip: '',
    });
  });

  test.each([
    ['gzip', gzipSync(text).subarray(0, -4), 'TRUNCATED'],
    ['br', brotliCompressSync(text).subarray(0, -2), 'TRUNCATED'],
    ['gzip', 'not gzip', 'PROTOCOL'],
    ['br', '\xff not brotli at all', 'PROTOCOL'],
    ['zstd', 'x', 'PROTOCOL'],
    ['gzip', gzipSync(Buffer.alloc(20_000_000)), 'LIMIT'],
  ])('a bad %s body (%#)', async (coding, body, code) => {
    expect((await failure(get((await coded(coding, body)).url, { maxBytes: 1_000_000 }))).code).toBe(code);
  });

  test('maxBytes is exact', async () => {
    const { url } = await serve();
    expect({
      atLimit: await get(url, { maxBytes: 2 }),
      overLimit: (await failure(get(url, { maxBytes: 1 }))).code,
    }).toEqual({ atLimit: 'ok', overLimit: 'LIMIT' });
  });

  describe.each([getstore, mirror])('%o', (save) => {
    const archive = gzipSync(text);
    test.each([
      ['/a.tar.gz', 'copy', archive, archive],
      ['/download', 'a.tgz', archive, archive],
      ['/a.tar.gz', 'a.tar.gz', gzipSync(archive), archive],
      ['/a.txt', 'a.txt', archive, Buffer.from(text)],
    ])('stores %s as %s rightly (%#)', async (path, name, sent, stored) => {
      const file = join(scratch(), name);
      await save((await coded('gzip', sent)).url + path, file);
      expect(readFileSync(file).equals(stored)).toBe(true);
    });
  });
});

describe('text', () => {
  const meta = '<meta charset=koi8-r>';

  test.each([
    ['the mark beats the header', latin1('\xef\xbb\xbf\xc3\xa9'), 'text/html; charset=latin1', 'é', 'utf-8'],
    ['UTF-16', Buffer.from('\ufeffé', 'utf16le'), '', 'é', 'utf-16le'],
    ['latin1 is windows-1252', latin1('\x80'), 'text/plain;charset="ISO-8859-1"', '€', 'windows-1252'],
    ['the header beats meta', latin1(`${meta}\xc1`), 'text/html; charset=latin1', '>Á', 'windows-1252'],
    ['meta', latin1(`${meta}\xc1`), 'text/html', '>а', 'koi8-r'],
    [
      'the usual opening',
      latin1('<!DOCTYPE html>\n<html lang="en"><meta charset="UTF-8">\xc1'),
      'text/html',
      '>\ufffd',
      'utf-8',
    ],
    ['a late meta', latin1(`<!--${'-'.repeat(3000)}-->${meta}\xc1`), 'text/html', '>а', 'koi8-r'],
    ['a misspelt header', latin1(`${meta}\xc1`), 'text/html; charset=uft-8', '>а', 'koi8-r'],
    ['a misspelt meta', Buffer.from('<meta charset=uft8>é'), 'text/html', '>é', 'utf-8'],
    ['meta in a comment', Buffer.from(`<!--${meta}-->é`), 'text/html', '>é', 'utf-8'],
    ['meta inside JSON', Buffer.from(`"${meta}é`), 'application/json', '>é', 'utf-8'],
    ['meta inside a feed', Buffer.from(`<?xml version="1.0"?>${meta}é`), 'application/rss+xml', '>é', 'utf-8'],
    ['XML', latin1('<?xml version="1.0" encoding="Shift_JIS"?>\x82\xa0'), 'text/xml', '>あ', 'shift_jis'],
    ['XML after a blank line', latin1('\r\n<?xml version="1.0" encoding="KOI8-R"?>\xc6'), 'text/xml', '>ф', 'koi8-r'],
    ['undeclared and not UTF-8', latin1('\x93\xe9'), undefined, '“é', 'windows-1252'],
  ])('%s', (_, bytes, contentType, ending, encoding) => {
    const decoded = decodeDocument(bytes, { contentType });
    expect({ ending: decoded.text.slice(-2), encoding: decoded.encoding }).toEqual({ ending, encoding });
  });

  test('a response tells its encoding, takes another, and explains bad JSON', async () => {
    const { url } = await serve((_, response) =>
      response.setHeader('content-type', 'text/html; charset=latin1').end(latin1('\xc1')),
    );
    const response = await newAgent().get(url);
    expect({
      text: response.text(),
      encoding: response.encoding,
      overruled: await get(url, { encoding: 'KOI8-R' }),
    }).toEqual({ text: 'Á', encoding: 'windows-1252', overruled: 'а' });
    expect(() => response.json()).toThrow(/is not JSON \(200, text\/html/);
  });
});

describe.each([false, true])('old servers, a byte at a time: %s', (bytewise) => {
  test.each([
    ['HTTP/1.0 that ends at close', 'HTTP/1.0 200 OK\r\nA: b c\r\n\r\nx\n\ny'],
    ['bare LF', 'HTTP/1.1 200 OK\nA: b c\nContent-Length: 4\n\nx\n\ny'],
    ['mixed line ends and no reason', '\r\nHTTP/1.1 200\nA:b c\r\n\nx\n\ny'],
    ['a folded line, and lines that are no header', 'HTTP/1.0 200 OK\r\njunk\r\nA : b\r\n\tc\r\n: x\r\n\r\nx\n\ny'],
    ['interim replies', 'HTTP/1.1 100 Continue\n\nHTTP/1.1 103 Hints\nA: no\n\nHTTP/1.1 200 OK\nA: b c\n\nx\n\ny'],
    [
      'a repeated length, and too much body',
      'HTTP/1.1 200 OK\nA: b c\nContent-Length: 4\nContent-Length: 4\n\nx\n\ny\r\n',
    ],
    [
      'chunks beside a length',
      'HTTP/1.1 200 OK\nA: b c\nContent-Length: 1\nTransfer-Encoding: chunked\n\n4\r\nx\n\ny\r\n0\r\nT: 1\r\n\r\n',
    ],
  ])('%s', async (_, reply) => {
    const response = await newAgent().get((await replay(reply, bytewise)).url);
    expect({
      status: response.status,
      message: response.message,
      header: response.headers.get('a'),
      text: response.text(),
    }).toEqual({ status: 200, message: 'OK', header: 'b c', text: 'x\n\ny' });
  });

  test('bare LF on a kept connection, and a 304 that states a length', async () => {
    const replies = ['HTTP/1.1 304 Same\nContent-Length: 9\n\n', 'HTTP/1.1 200 OK\nContent-Length: 1\n\n\n'];
    const server = await serveRaw(async (socket) => {
      const reply = replies.shift();
      for (const piece of bytewise ? reply : [reply])
        await new Promise((resolve) => socket.write(piece, () => setImmediate(resolve)));
    });
    const agent = newAgent();
    expect({
      firstStatus: (await agent.get(server.url)).status,
      secondText: (await agent.get(server.url)).text(),
      connections: server.connections(),
    }).toEqual({ firstStatus: 304, secondText: '\n', connections: 1 });
  });
});
