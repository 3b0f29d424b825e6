import { expect, test } from 'vitest';
import { ROOT, run } from '../support/run.js';

const inBuild = async (code) =>
  JSON.parse((await run(process.execPath, ['--input-type=module', '-e', code], { cwd: ROOT })).stdout);

test('each built function and class has the name under which it is exported', async () => {
  const names = await inBuild(`import * as kit from 'legwork';
    console.log(JSON.stringify(Object.entries(kit).flatMap(([name, value]) => (typeof value === 'function' ? [[name, value.name]] : []))));`);
  expect(names.length).toBeGreaterThan(40);
  expect(names.filter(([exported, own]) => exported !== own)).toEqual([]);
});

test('importing the library loads no dependency', async () => {
  const loaded = await inBuild(`import { Session } from 'node:inspector';
    await import('legwork');
    const session = new Session(); const urls = [];
    session.connect(); session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url)); session.post('Debugger.enable');
    console.log(JSON.stringify(urls));`);
  expect(loaded.some((url) => url.endsWith('/mail/index.js'))).toBe(true);
  expect(loaded.filter((url) => url.includes('/node_modules/'))).toEqual([]);
});
