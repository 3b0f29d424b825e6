// Builds dist/: the declarations by tsc, the JavaScript by esbuild, and then the fonts, the commands and the REPL's help.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeBundles } from './build/bundles.mjs';
import { writeFonts } from './build/fonts.mjs';

const COMMANDS = {
  legwork: "require(process.argv[2] === 'mail' ? './src/cli/legwork-mail.cjs' : './src/cli/legwork.js');",
  mailcheck: "require('./src/cli/mailcheck.cjs');",
};

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
const tsc = ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'];
const { status } = spawnSync(process.execPath, tsc, { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

await writeBundles();
writeFonts();
for (const [name, code] of Object.entries(COMMANDS)) {
  writeFileSync(`dist/${name}.cjs`, `#!/usr/bin/env node\n${code}\n`, { mode: 0o755 });
}
// This step reads the library that has just been built.
await import('./build/repl-help.mjs');
