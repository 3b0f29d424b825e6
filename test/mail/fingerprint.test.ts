import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Fingerprinter, headingOf, headingOfStart } from '../../src/mail/messages/fingerprint.js';

test.each([1000, 33_000, 1 << 20, 5 << 20])('a fingerprint is the same in pieces of %d bytes', (size) => {
  const fingerprinter = new Fingerprinter();
  for (const bodyBytes of [0, 40_000, 3 << 20, 10]) {
    const lasting = `Subject: one\r\n\r\n${'x'.repeat(bodyBytes)}`;
    const message = Buffer.from(`Status: RO\r\n${lasting}`);
    for (let at = 0; at < message.length; at += size) fingerprinter.update(message.subarray(at, at + size));
    const { fingerprint } = fingerprinter.finish();
    expect(headingOf(fingerprint)).toBe(headingOfStart(Buffer.from('Subject: one\r\n\r\n')));
    expect(fingerprint.slice(8)).toBe(createHash('sha256').update(lasting).digest('hex').slice(0, 40));
  }
});
