// What holds for every public call: it names an option that it does not know, and its errors show its caller.
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as http from '../../src/http/index.js';
import { failure, scratch } from '../support/run.js';
import { newAgent, serve, serveRaw } from './servers.js';

afterEach(() => void vi.restoreAllMocks());

const file = () => join(scratch(), 'file');

async function firstOf(results) {
  for await (const { error } of results) if (error) throw error;
}

const METHODS = ['get', 'head', 'post', 'put', 'patch', 'delete'];
const CALLS = {
  get: (url, options) => http.get(url, options),
  head: (url, options) => http.head(url, options),
  getstore: (url, options) => http.getstore(url, file(), options),
  getprint: (url, options) => http.getprint(url, options),
  mirror: (url, options) => http.mirror(url, file(), options),
  ...Object.fromEntries(METHODS.map((name) => [`agent.${name}`, (url, options) => newAgent()[name](url, options)])),
  'agent.request': (url, options) => newAgent().request({ url, ...options }),
  'agent.mirror': (url, options) => newAgent().mirror(url, file(), options),
  'agent.fetchAll': (url, options) => firstOf(newAgent().fetchAll([url, url], options)),
  'agent.mirrorAll': (url, options) => firstOf(newAgent().mirrorAll([{ url, file: file() }], options)),
  'a request of agent.fetchAll': (url, options) => firstOf(newAgent().fetchAll([{ url, ...options }])),
  'a job of agent.mirrorAll': (url, options) => firstOf(newAgent().mirrorAll([{ url, file: file(), ...options }])),
  UserAgent: (url, options) => newAgent(options).get(url),
  'agent.extend': (url, options) => newAgent().extend(options).get(url),
};

test('every method of an agent is in the list', () => {
  const methods = Object.getOwnPropertyNames(http.UserAgent.prototype);
  expect(methods.filter((name) => !(`agent.${name}` in CALLS))).toEqual(['constructor', 'cookies', 'close']);
});

describe.each(Object.entries(CALLS))('%s', (name, call) => {
  test('names each unknown option once, and goes on', async () => {
    const { url, seen } = await serve((_, response) => response.end());
    const onWarning = vi.fn();
    const options = { timout: 5, retries: 1, tls: { CA: 'x' }, auth: { token: 't', digets: true }, onWarning };
    await call(url, options);
    await call(url, options);
    expect(onWarning.mock.calls.flat()).toEqual([
      `${name} has no option "timout", so it is ignored; the nearest is "timeout"`,
      `${name}'s tls has no option "CA", so it is ignored; the nearest is "ca"`,
      `${name}'s auth has no option "digets", so it is ignored; the nearest is "digest"`,
    ]);
    expect(seen[0].headers.authorization).toBe('Bearer t');
  });

  test("shows the script's own function in a timeout", async () => {
    const { url } = await serveRaw(() => {});
    // It does not await, so V8 itself would not know of it.
    function nightlyJob() {
      return call(url, { timeout: 30 });
    }
    const error = await failure(nightlyJob());
    expect(error.code).toBe('TIMEOUT');
    expect(error.stack).toContain('at nightlyJob');
  });
});

test("a request's typo goes to its agent's onWarning, with our name for what other libraries call it", async () => {
  const { url } = await serve();
  const onWarning = vi.fn();
  const agent = newAgent({ onWarning });
  await agent.post(url, { data: { a: 1 } });
  await agent.get(url, { params: { a: 1 } });
  await agent.put(url, { multipart: { report: { data: 'x', fileName: 'a.txt' }, title: 'May', blob: new Blob([]) } });
  await agent.patch(url, { multipart: [['report', { data: 'x', mimeType: 'text/plain' }]] });
  expect(onWarning.mock.calls.flat()).toEqual([
    'agent.post has no option "data", so it is ignored; the nearest is "form"',
    'agent.get has no option "params", so it is ignored; the nearest is "query"',
    `agent.put's upload has no option "fileName", so it is ignored; the nearest is "filename"`,
    `agent.patch's upload has no option "mimeType", so it is ignored; the nearest is "type"`,
  ]);
});

test('decodeDocument names an unknown option', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  http.decodeDocument(Buffer.of(), { charset: 'latin1' });
  expect(write.mock.calls).toEqual([
    ['warning: decodeDocument has no option "charset", so it is ignored; the nearest is "encoding"\n'],
  ]);
});

test("a cancelled list and a refused page show the script's own function", async () => {
  const { url } = await serve((_, response) => response.writeHead(404).end());
  const startList = () => newAgent().fetchAll([url], { signal: AbortSignal.abort() });
  const readPage = () => http.get(url);
  expect((await failure(firstOf(startList()))).stack).toContain('at startList');
  expect((await failure(readPage())).stack).toContain('at readPage');
});
