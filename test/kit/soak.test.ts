import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../support/run.js';

test('100,000 requests and 5,000 dialogues keep memory and descriptors flat', { timeout: 300_000 }, async () => {
  const { stdout, stderr, status } = await run(process.execPath, ['--expose-gc', join(ROOT, 'test/kit/soak.mjs')]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const { counts, samples } = JSON.parse(stdout);
  expect(counts).toEqual({ ok: 99_800, failed: 200, dialogues: 5000 });
  // Over the last 60,000 requests and 3,000 dialogues: under 35 bytes a request.
  expect(samples[4].mb - samples[1].mb).toBeLessThan(2);
  // Both ends of the 16 pooled connections may be open or not.
  expect(samples[4].descriptors - samples[0].descriptors).toBeLessThanOrEqual(32);
});
