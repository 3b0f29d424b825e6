import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BlockDecoder, encodeBlock } from '../../src/sockets/block.js';
import { Matcher, UnreadText } from '../../src/sockets/matcher.js';
import { ReadBuffer } from '../../src/sockets/read-buffer.js';

const cuts = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((list) => list.join(''));

function* packets(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; at += sizes[turn++ % sizes.length]) {
    yield bytes.subarray(at, at + sizes[turn % sizes.length]);
  }
}

function decode(wire, sizes = [Infinity], crlfPeer = true) {
  const received = new ReadBuffer();
  const decoder = new BlockDecoder(crlfPeer);
  const parts = [];
  for (const packet of packets(Buffer.from(wire, 'latin1'), sizes)) {
    received.add(packet);
    if (!decoder.done) received.take(decoder.decode(Buffer.from(received.bytes), parts));
  }
  return {
    content: Buffer.concat(parts).toString('latin1'),
    done: decoder.done,
    rest: received.bytes.toString('latin1'),
  };
}

describe('blocks', () => {
  test.each([
    ['an empty block', '.\r\n', ''],
    ['stuffed dots', '..\r\n...a\r\n.\r\n', '.\r\n..a\r\n'],
    ['a line that ends in a dot', 'end.\r\n.\r\n', 'end.\r\n'],
    ['a dot after a bare LF', 'a\r\nb\n.\r\nc\n.\n..\r\n.\r\n', 'a\r\nb\n.\r\nc\n.\n..\r\n'],
    ['Unix text from a CRLF server', 'a\n..b\n.\nc\n.\r\n', 'a\n.b\n.\nc\n'],
  ])('%s', (_, wire, content) => {
    for (const size of [1, 2, 3, Infinity])
      expect(decode(`${wire}+OK`, [size])).toEqual({ content, done: true, rest: '+OK' });
  });

  test('a peer that uses LF alone', () => {
    expect(decode('a\n..\n.\n', [1], false)).toEqual({ content: 'a\n.\n', done: true, rest: '' });
  });

  test('any content comes back, however it is cut', () => {
    fc.assert(
      fc.property(textOf('.', '\r', '\n', '\r\n', 'a', '\xff'), cuts, (body, sizes) => {
        const content = `Subject: x\r\n${body}\r\n`;
        const wire = encodeBlock(Buffer.from(content, 'latin1')).toString('latin1');
        expect(decode(`${wire}next`, sizes)).toEqual({ content, done: true, rest: 'next' });
      }),
      { numRuns: 2000 },
    );
  });

  test('any bytes at all read the same, however they are cut', () => {
    fc.assert(
      fc.property(textOf('.', '\r', '\n', 'a'), cuts, fc.boolean(), (wire, sizes, crlf) => {
        expect(decode(wire, sizes, crlf)).toEqual(decode(wire, [Infinity], crlf));
      }),
      { numRuns: 2000 },
    );
  });
});

test('lines are the same however they are cut', () => {
  fc.assert(
    fc.property(textOf('\r', '\n', 'a', 'é'), cuts, (text, sizes) => {
      const received = new ReadBuffer();
      const lines = [];
      for (const packet of packets(Buffer.from(text), sizes)) {
        received.add(packet);
        for (let length = received.lineLength(); length; length = received.lineLength())
          lines.push(String(received.take(length)));
      }
      expect(lines).toEqual(text.match(/[^\n]*\n/g) ?? []);
    }),
  );
});

test('a match takes exactly its bytes, broken UTF-8 included', () => {
  const noise = fc.array(
    fc.constantFrom(0x61, 0xc3, 0xa9, 0xe2, 0x82, 0xef, 0xbf, 0xbd, 0xf0, 0x9f, 0x98, 0x80, 0xff, 0xed),
  );
  fc.assert(
    fc.property(noise, noise, cuts, (before, after, sizes) => {
      const received = new ReadBuffer();
      const unread = new UnreadText(received, 'utf8');
      for (const packet of packets(Buffer.from([...before, 0x24, ...after]), sizes)) {
        received.add(packet);
        unread.refresh();
      }
      const match = new Matcher('$').search(unread.text);
      unread.take(match.before.length + 1);
      expect({ before: match.before, after: [...received.bytes] }).toEqual({
        before: Buffer.from(before).toString(),
        after,
      });
    }),
    { numRuns: 1000 },
  );
});

test('the text searched for each packet does not grow with what came before', () => {
  const searched = [];
  const { test: original } = RegExp.prototype;
  const matcher = new Matcher(/never/);
  RegExp.prototype.test = function (text) {
    searched.push(text.length);
    return original.call(this, text);
  };
  try {
    for (let packet = 0; packet < 5000; packet++) matcher.spots('x'.repeat(100));
  } finally {
    RegExp.prototype.test = original;
  }
  expect(searched).toHaveLength(5000);
  expect(Math.max(...searched)).toBeLessThan(1200);
});
