// usage: node pinned-copies.mjs FOLDER
// Fails unless the Legwork in that folder finds each of its pinned dependencies at the pinned version.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const legwork = realpathSync(process.argv[2]);
const searched = createRequire(join(legwork, 'dist/src/index.js')).resolve;

for (const [name, wanted] of Object.entries(manifestIn(legwork).dependencies)) {
  if (!/^\d/.test(wanted)) continue;
  const folders = searched.paths(name).map((modules) => join(modules, name));
  assert.equal(`${name} ${manifestIn(folders.find(existsSync)).version}`, `${name} ${wanted}`);
  console.log(`${name} is ${wanted}`);
}
