// Writes the two commands. A mail command does so little that compiling it would take a tenth of its time, so V8's
// bytecode for it is stored beside it.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

// The launchers hold the text of these two functions.
/** V8's own check of whose bytecode it is given is too weak: Node.js 20.19 accepts that of 20.20, and then misbehaves. */
const nameOfBinary = ({ size, mtimeMs }) => `${process.version} ${size} ${mtimeMs}`;
const asFunction = (code) => `(function (require) {${code}\n})`;

function writeBytecode(bundle) {
  // Every function is compiled now, and not at its first call.
  setFlagsFromString('--no-lazy');
  const script = new Script(asFunction(readFileSync(`dist/${bundle}`, 'utf8')), { filename: bundle });
  setFlagsFromString('--lazy');
  writeFileSync(`dist/${bundle}.bytecode`, script.createCachedData());
}

/** Only the binary that made the bytecode runs it. Its frames have no full path to find a source map by, so a stack goes without. */
const RUN_BUNDLE = `function runBundle(bundle) {
  const { readFileSync, statSync } = require('node:fs');
  const file = __dirname + '/' + bundle;
  const isSameBinary = (${nameOfBinary})(statSync(process.execPath)) === '${nameOfBinary(statSync(process.execPath))}';
  if (!isSameBinary || process.env.LEGWORK_STACK || !statSync(file + '.bytecode', { throwIfNoEntry: false })) return require(file);
  const code = (${asFunction})(readFileSync(file, 'utf8'));
  const options = { filename: bundle, cachedData: readFileSync(file + '.bytecode') };
  new (require('node:vm').Script)(code, options).runInThisContext()(require);
}`;

const MAILCHECK = 'src/cli/mailcheck.cjs';
const LEGWORK_MAIL = 'src/cli/legwork-mail.cjs';
const COMMANDS = {
  legwork: `if (process.argv[2] === 'mail') runBundle('${LEGWORK_MAIL}');\nelse require('./src/cli/legwork.js');`,
  mailcheck: `runBundle('${MAILCHECK}');`,
};

export function writeLaunchers() {
  for (const bundle of [MAILCHECK, LEGWORK_MAIL]) writeBytecode(bundle);
  for (const [name, code] of Object.entries(COMMANDS)) {
    writeFileSync(`dist/${name}.cjs`, `#!/usr/bin/env node\n${RUN_BUNDLE}\n${code}\n`, { mode: 0o755 });
  }
}
