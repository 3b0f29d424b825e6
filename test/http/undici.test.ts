// What Legwork needs of undici beyond its documentation, and what it must not need.
import { createHash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPackage } from '../../src/http/load-package.js';
import { certPath, identity } from '../lab/certs.mjs';
import { ROOT, run, scratch } from '../support/run.js';
import { serve } from './servers.js';

const require = createRequire(import.meta.url);
const runScript = (script, ...flags) =>
  run(process.execPath, [...flags, '--input-type=module', '-e', script], { cwd: ROOT });

test("undici is pinned, and the file that is loaded in place of its index holds the index's Client", () => {
  expect(require('../../package.json').dependencies.undici).toBe(require('undici/package.json').version);
  expect(loadPackage('undici').Client).toBe(require('undici').Client);
});

/** Each changes undici's source as it loads, so that one step comes later than it does today. */
const DELAYS = [
  ['reads', 'client-h1.js', 'this[kParser]?.readMore()', 'setTimeout(() => this[kParser]?.readMore(), 1)'],
  [
    'hands on',
    'unwrap-handler.js',
    /this\.#handler\.onResponse(Start|Data|End|Error)\?\..*/g,
    'setImmediate(() => $&)',
  ],
];

test.each(DELAYS)('downloads are right even if undici %s the bytes later', async (_, file, step, delayed) => {
  const bodies = Array.from({ length: 4 }, () => randomBytes(3_000_000));
  const handler = ({ url }, response) => {
    const [, framing, index] = url.split('/');
    if (framing === 'length') response.setHeader('content-length', bodies[index].length);
    if (framing === 'close') response.removeHeader('transfer-encoding');
    response.write(bodies[index]);
    response.end();
  };
  const origins = [(await serve(handler)).url, (await serve(handler, identity())).url];
  const jobs = origins.flatMap((origin) =>
    ['length', 'chunked', 'close'].flatMap((framing) => bodies.map((_, index) => `${origin}/${framing}/${index}`)),
  );
  const folder = scratch();
  const { stdout, stderr } = await runScript(`
    import Module from 'node:module';
    import { getstore } from 'legwork/http';
    const compile = Module.prototype._compile;
    Module.prototype._compile = function (source, path, ...rest) {
      const changed = path.endsWith('${file}')
        ? source.replace(${typeof step === 'string' ? JSON.stringify(step) : step}, ${JSON.stringify(delayed)})
        : source;
      if (changed !== source) console.log('delayed');
      return compile.call(this, changed, path, ...rest);
    };
    const tls = { ca: ${JSON.stringify(certPath('ca'))} };
    const save = (url, at) => getstore(url, ${JSON.stringify(folder)} + '/' + at, { tls });
    await Promise.all(${JSON.stringify(jobs)}.map(save));`);
  expect({ stdout, stderr }).toEqual({ stdout: 'delayed\n', stderr: '' });
  const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
  const wrong = jobs.filter((_, at) => digest(readFileSync(join(folder, `${at}`))) !== digest(bodies[at % 4]));
  expect(wrong).toEqual([]);
});

test.each([
  ['undici', 'get(url, { retries: 2 })'],
  ['tough-cookie', "get(url + '/cookie')"],
  ['@exodus/bytes', 'decodeDocument(Buffer.of(0xe9))'],
  ['encoding-sniffer', "decodeDocument(Buffer.from('<meta charset=koi8-r>'))"],
])('a missing %s is named as such', async (name, call) => {
  const { url } = await serve((_, response) => response.setHeader('set-cookie', 'a=b').end());
  const { stdout } = await runScript(`
    import Module from 'node:module';
    import { decodeDocument, get } from 'legwork/http';
    const load = Module._load;
    Module._load = (name, ...rest) => load(name.startsWith('${name}') ? './absent' : name, ...rest);
    const url = '${url}';
    try { await ${call}; } catch (error) { console.log(error.code, error.message); }`);
  expect(stdout).toMatch(`CONFIG Cannot load the package ${name} (Cannot find module`);
});

test('a parser that cannot be compiled is no failure to connect', async () => {
  const { url } = await serve();
  const script = `
    import { get } from 'legwork/http';
    WebAssembly.Module = class { constructor() { throw new RangeError('Out of memory'); } };
    await get('${url}').catch((error) => console.log(error.code, error.message));`;
  expect((await runScript(script)).stdout).toMatch('CONFIG Cannot load the package undici (Out of memory)');
});
