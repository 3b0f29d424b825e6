// Compiles src/ and repl/ into dist/, then runs each step in scripts/build/ in the order of their names.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const compiler = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
if (compiler.status !== 0) process.exit(compiler.status ?? 1);
for (const step of readdirSync('scripts/build').sort()) await import(`./build/${step}`);
