import { getEventListeners } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  LegworkError,
  pickOptions,
  unlessAborted,
  warnOfUnknownOptions,
  withCallerStack,
} from '../../src/core/index.js';

describe('unknown options', () => {
  const known = { form: true, query: true, timeout: true, maxRedirects: true, onWarning: true } as const;

  test.each([
    ['data', 'form'],
    ['params', 'query'],
    ['timout', 'timeout'],
    ['timeoutMs', 'timeout'],
    ['max_redirects', 'maxRedirects'],
  ])('%s is answered with %s, once', (name, nearest) => {
    const onWarning = vi.fn();
    for (const _ of [1, 2]) warnOfUnknownOptions('post', { [name]: 1, timeout: 5, onWarning }, known);
    expect(onWarning.mock.calls).toEqual([
      [`post has no option "${name}", so it is ignored; the nearest is "${nearest}"`],
    ]);
  });

  test('only known options are handed on', () => {
    expect(pickOptions({ timeout: 5, other: 1 }, known)).toEqual({ timeout: 5 });
  });
});

describe('unlessAborted', () => {
  test('gives the result, and stops listening', async () => {
    const { signal } = new AbortController();
    expect(await unlessAborted(signal, 'adding', () => 2)).toBe(2);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('ends a wait', async () => {
    const waiting = unlessAborted(AbortSignal.timeout(1), 'waiting', () => new Promise(() => {}));
    await expect(waiting).rejects.toMatchObject({ code: 'ABORTED', message: 'Cancelled while waiting' });
  });

  test('starts nothing once aborted', async () => {
    const start = vi.fn();
    await expect(unlessAborted(AbortSignal.abort(), 'waiting', start)).rejects.toMatchObject({ code: 'ABORTED' });
    expect(start).not.toHaveBeenCalled();
  });
});

test("an error raised by a timer shows the caller's frame", async () => {
  const late = () => new Promise((_, reject) => setTimeout(() => reject(new LegworkError('TIMEOUT', 'Too late'))));
  const usersFunction = () => withCallerStack(late()).catch((error) => error);
  expect((await usersFunction()).stack).toMatch(/^LegworkError: Too late\n.*at usersFunction/s);
});

test('in a flood of calls, an error still shows the function that awaits it', async () => {
  vi.spyOn(process, 'uptime').mockReturnValue(1e6);
  onTestFinished(() => void vi.restoreAllMocks());
  const late = () => new Promise((_, reject) => setTimeout(() => reject(new LegworkError('TIMEOUT', 'Too late'))));
  async function usersLoop() {
    for (let count = 0; count < 2000; count++) await withCallerStack(Promise.resolve());
    await withCallerStack(late());
  }
  expect((await usersLoop().catch((error) => error)).stack).toMatch(/at async usersLoop/);
});

test('in a burst of calls that nothing awaits, every error shows the function that made them', async () => {
  vi.spyOn(process, 'uptime').mockReturnValue(2e6);
  onTestFinished(() => void vi.restoreAllMocks());
  const late = () => new Promise((_, reject) => setTimeout(() => reject(new LegworkError('TIMEOUT', 'Too late'))));
  const stacks = [];
  function usersBurst() {
    for (let count = 0; count < 1000; count++) withCallerStack(late()).catch((error) => stacks.push(error.stack));
  }
  usersBurst();
  await vi.waitFor(() => expect(stacks).toHaveLength(1000), { timeout: 5000 });
  expect(stacks.filter((stack) => !stack.includes('at usersBurst'))).toEqual([]);
});
