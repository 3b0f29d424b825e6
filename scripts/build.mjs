// Builds dist/: the declarations by tsc, the JavaScript by esbuild, and then the fonts, the commands and the REPL's help.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeBundles } from './build/bundles.mjs';
import { writeFonts } from './build/fonts.mjs';
import { writeLaunchers } from './build/launchers.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
const tsc = ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly'];
const { status } = spawnSync(process.execPath, tsc, { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

await writeBundles();
writeFonts();
writeLaunchers();
// This step reads the library that has just been built.
await import('./build/repl-help.mjs');
