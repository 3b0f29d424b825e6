// The program that holds a database connection goes into the library as text. A script's bundle then carries it
// along, as it would not a file that is started by its path.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

/** That text, which src/db knows as DB_HOST_PROGRAM. */
export function dbHostProgram() {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL('../../src/db/driver/host.ts', import.meta.url))],
    platform: 'node',
    target: 'node20.19',
    format: 'cjs',
    write: false,
  });
  return outputFiles[0].text;
}
