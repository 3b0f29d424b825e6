import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { failure } from '../support/run.js';
import { newAgent, serve } from './servers.js';

async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list.sort((a, b) => a.index - b.index);
}

test('a failure is one result among the others', async () => {
  const { url } = await serve(({ url, text }, response) =>
    url === '/cut' ? response.destroy() : response.writeHead(url === '/no' ? 404 : 200).end(text),
  );
  const results = await all(
    newAgent().fetchAll(['nonsense', `${url}/no`, null, `${url}/cut`, new URL(url), { url, json: 7 }]),
  );
  expect(results.map(({ response, error }) => error?.code ?? `${response.status} ${response.text()}`)).toEqual([
    'BAD_INPUT',
    '404 ',
    'BAD_INPUT',
    'CLOSED',
    '200 ',
    '200 7',
  ]);
  expect(results[1].url).toBe(`${url}/no`);
});

test('both limits are reached and kept, and a busy host does not block the others', async () => {
  const held = [];
  const peaks = { all: 0 };
  const hold = ({ headers: { host } }, response) => {
    held.push({ host, response });
    peaks.all = Math.max(peaks.all, held.length);
    peaks[host] = Math.max(peaks[host] ?? 0, held.filter((each) => each.host === host).length);
    // Nothing is answered until three requests are here at once, which takes both hosts.
    released ||= held.length === 3;
    if (released) delay(20).then(() => held.splice(0).map((each) => each.response.end()));
  };
  let released = false;
  const servers = [await serve(hold), await serve(hold)];
  const results = await all(
    newAgent().fetchAll(
      servers.flatMap(({ url }) => Array(6).fill(url)),
      { concurrency: 3, perHost: 2 },
    ),
  );
  expect(results.map(({ index }) => index)).toEqual([...Array(12).keys()]);
  expect(Object.values(peaks)).toEqual([3, 2, 2]);
});

test('the delay lies between the requests to one host', async () => {
  const times = [];
  const { url } = await serve((_, response) => times.push(performance.now()) && response.end());
  await all(newAgent().fetchAll([url, url, url], { perHost: 1, delay: 60 }));
  expect(Math.min(times[1] - times[0], times[2] - times[1])).toBeGreaterThanOrEqual(60);
});

test('an endless list is read as needed, and leaving the loop cancels the rest', async () => {
  const server = await serve(({ url }, response) => url.length < 3 && response.end());
  let read = 0;
  let closed = false;
  async function* urls() {
    try {
      for (;;) yield `${server.url}/${read++}`;
    } finally {
      closed = true;
    }
  }
  let taken = 0;
  const agent = newAgent();
  for await (const _ of agent.fetchAll(urls(), { concurrency: 4 })) if (++taken === 10) break;
  expect({ readLittle: read <= 15, closed }).toEqual({ readLittle: true, closed: true });
  await agent.close();
  await server.allClosed();
});

test('a signal, a failing list and a bad option end the loop with an error', async () => {
  const controller = new AbortController();
  const server = await serve(() => controller.abort());
  const agent = newAgent();
  expect((await failure(all(agent.fetchAll(Array(50).fill(server.url), { signal: controller.signal })))).code).toBe(
    'ABORTED',
  );
  await server.allClosed();
  const broken = { [Symbol.iterator]: () => ({ next: () => JSON.parse('{') }) };
  expect(await failure(all(agent.fetchAll(broken)))).toBeInstanceOf(SyntaxError);
  expect((await failure(all(agent.fetchAll([], { concurrency: 0 })))).code).toBe('BAD_INPUT');
  expect((await failure(all(agent.fetchAll(server.url)))).code).toBe('BAD_INPUT');
});
