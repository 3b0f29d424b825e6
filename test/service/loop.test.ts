import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ambient, LegworkError, sleep } from '../../src/core/index.js';
import { runService } from '../../src/service/index.js';
import { failure } from '../support/run.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const pass = (milliseconds) => vi.advanceTimersByTimeAsync(milliseconds);
const never = () => new Promise(() => {});

function start(options) {
  const began = performance.now();
  const seen = { starts: [], log: [], states: [] };
  const service = runService({
    every: 1000,
    processSignals: false,
    log: (line) => seen.log.push(line),
    onState: (state) => seen.states.push(state),
    ...options,
    run(context) {
      seen.starts.push(Math.round(performance.now() - began));
      return options.run?.(context, seen.starts.length);
    },
  });
  return { service, ...seen };
}

test('runs on the beat, and a slow run delays the next instead of overlapping it', async () => {
  const { starts } = start({ run: (_, n) => sleep(n === 2 ? 2500 : 100) });
  await pass(5000);
  expect(starts).toEqual([0, 1000, 3501, 4501]);
});

test('waits longer than one timer can', async () => {
  const month = 31 * 86_400_000;
  const { starts } = start({ every: month });
  await pass(month + 1);
  expect(starts).toEqual([0, month]);
});

test('a failed run is logged and retried with backoff, which a success resets', async () => {
  const run = (_, n) => (n === 5 ? undefined : Promise.reject(new Error('down')));
  const { starts, log } = start({ every: 60_000, maxRetryDelay: 5000, run });
  await pass(73_000);
  expect(starts).toEqual([0, 1000, 3000, 7000, 12_000, 72_000, 73_000]);
  expect(log[1]).toBe('The run failed: down; trying again in 2 s');
});

test('a run can put a floor under the next wait, even when it fails', async () => {
  const { starts } = start({
    run({ waitAtLeast }, n) {
      if (n <= 2) waitAtLeast(5000);
      if (n === 2) throw new Error('too soon');
    },
  });
  await pass(11_000);
  expect(starts).toEqual([0, 5000, 10_000, 11_000]);
});

test('passes through its states, and hooks take turns with runs', async () => {
  const events = [];
  const hooks = ['onStart', 'onPause', 'onReload', 'onContinue', 'onStop'].map((name) => [
    name,
    () => events.push(name),
  ]);
  const { service, states } = start({
    ...Object.fromEntries(hooks),
    run: () => sleep(100).then(() => events.push('ran')),
  });
  expect(service.state).toBe('starting');
  await pass(50);
  service.pause();
  service.reload();
  await pass(10_000);
  expect(service.state).toBe('paused');
  service.continue();
  await pass(200);
  await Promise.all([service.stop(), service.stop(), service.done]);
  expect(events).toEqual(['onStart', 'ran', 'onPause', 'onReload', 'onContinue', 'ran', 'onStop']);
  expect(states).toEqual(['starting', 'running', 'paused', 'running', 'stopping', 'stopped']);
  expect(vi.getTimerCount()).toBe(0);
});

test('a stop aborts the run, which is no failure, and onStop gets a live signal', async () => {
  const controller = new AbortController();
  const onStop = vi.fn(({ signal }) => signal.aborted);
  const { service, log } = start({ signal: controller.signal, onStop, run: ({ signal }) => sleep(1e6, { signal }) });
  await pass(10);
  controller.abort();
  await service.done;
  expect(log).toEqual([]);
  expect(onStop).toHaveReturnedWith(false);
});

test('a run that ignores the stop is given up after the grace period', async () => {
  const onStop = vi.fn();
  const { service } = start({ stopTimeout: 500, onStop, run: never });
  const ended = failure(service.done);
  await pass(10);
  service.stop();
  await pass(499);
  expect(service.state).toBe('stopping');
  await pass(1);
  expect((await ended).code).toBe('TIMEOUT');
  expect(onStop).toHaveBeenCalledOnce();
});

test.each(['before', 'during'])('the job can extend the grace period %s the stop', async (when) => {
  const { service } = start({
    stopTimeout: 500,
    run({ signal, extendStop }) {
      if (when === 'before') extendStop(3000);
      else signal.addEventListener('abort', () => extendStop(3000));
      return sleep(2000);
    },
  });
  await pass(10);
  service.stop();
  await pass(1500);
  expect(service.state).toBe('stopping');
  await pass(500);
  await expect(service.done).resolves.toBeUndefined();
});

test('a run can stop the service with an error', async () => {
  const refused = new LegworkError('AUTH', 'refused');
  const { service, starts, log } = start({ run: ({ stop }) => stop(refused) });
  expect(await failure(service.done)).toBe(refused);
  expect({ runs: starts.length, log }).toEqual({ runs: 1, log: [] });
});

test('a failed onStart ends the service, and is logged if nobody awaits it', async () => {
  const onStop = vi.fn();
  const { service, starts, log } = start({ onStop, onStart: () => Promise.reject(new Error('no database')) });
  await pass(10);
  expect({ state: service.state, starts, log }).toEqual({
    state: 'stopped',
    starts: [],
    log: ['The service failed: no database'],
  });
  expect(onStop).not.toHaveBeenCalled();
});

test('a failed onReload is logged, and the service goes on', async () => {
  const { service, starts, log } = start({ onReload: () => Promise.reject(new Error('bad file')) });
  service.reload();
  await pass(1000);
  expect({ runs: starts.length, log }).toEqual({ runs: 2, log: ['onReload failed: bad file'] });
});

test('a service that is stopped before it starts never runs', async () => {
  const { service, starts } = start({ signal: AbortSignal.abort() });
  await service.done;
  expect(starts).toEqual([]);
});

test('under an interactive host it leaves signals alone, and is closed with the host', async () => {
  const open = new Set();
  const handlers = process.listenerCount('SIGINT');
  ambient.open = open;
  const { service } = start({ processSignals: undefined });
  ambient.open = undefined;
  expect({ handlers: process.listenerCount('SIGINT'), open: [...open] }).toEqual({ handlers, open: [service] });
  await service[Symbol.asyncDispose]();
  expect(open.size).toBe(0);
});

test.each([[undefined], [{ run: 1 }], [{ run() {}, every: 0 }], [{ run() {}, every: '5' }], [{ run() {}, onStop: 1 }]])(
  'refuses the options %j',
  (options) => expect(() => runService(options)).toThrow(LegworkError),
);
