import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { delay, HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { get, mirror } from '../../src/http/index.js';
import { failure, scratch } from '../support/run.js';
import { newAgent } from './servers.js';

const SITE = 'https://intranet.example';
const mock = setupServer(
  http.post(`${SITE}/login`, async ({ request }) => {
    const name = (await request.formData()).get('name');
    return new HttpResponse(null, { status: 303, headers: { location: '/me', 'set-cookie': `user=${name}` } });
  }),
  http.get(`${SITE}/me`, ({ request }) => HttpResponse.json(Object.fromEntries(request.headers))),
  http.get(`${SITE}/file`, ({ request }) =>
    request.headers.get('if-none-match') === '"1"'
      ? new HttpResponse(null, { status: 304 })
      : HttpResponse.text('x'.repeat(400_000), { headers: { etag: '"1"' } }),
  ),
  http.get(`${SITE}/down`, () => HttpResponse.error()),
  http.get(`${SITE}/slow`, () => delay('infinite')),
  http.get(`${SITE}/short`, () => new HttpResponse('ab', { headers: { 'content-length': '9' } })),
);
beforeAll(() => mock.listen({ onUnhandledRequest: 'error' }));
afterAll(() => mock.close());

test.each(['form', 'multipart'])('msw sees a %s, and redirects, cookies and logins still work', async (kind) => {
  const agent = newAgent({ fetch, auth: { token: 't' } });
  const response = await agent.post(`${SITE}/login`, { [kind]: { name: 'rufus' } });
  expect({ url: response.url, cookie: agent.cookies.header(SITE) }).toEqual({
    url: `${SITE}/me`,
    cookie: 'user=rufus',
  });
  expect(response.json()).toMatchObject({ authorization: 'Bearer t', cookie: expect.stringContaining('user=rufus') });
});

test('mirror works through msw', async () => {
  const file = join(scratch(), 'file');
  expect([await mirror(`${SITE}/file`, file, { fetch }), await mirror(`${SITE}/file`, file, { fetch })]).toEqual([
    200, 304,
  ]);
  expect(readFileSync(file).length).toBe(400_000);
});

test.each([
  ['/down', {}, 'CONNECT'],
  ['/slow', { timeout: 50 }, 'TIMEOUT'],
  ['/short', {}, 'TRUNCATED'],
  ['/file', { maxBytes: 10 }, 'LIMIT'],
])('%s with %o is %s', async (path, options, code) => {
  expect((await failure(get(SITE + path, { fetch, ...options }))).code).toBe(code);
});
