// Joins the REPL's modules into a few files, for the same reason as folders.mjs. What it imports late is still split off.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'dist/repl';

const { outputFiles } = await build({
  // The module hooks and the script compiler are loaded by their paths.
  entryPoints: ['index.js', 'modules/hooks.js', 'modules/module-source.js'].map((file) => `${FOLDER}/${file}`),
  entryNames: '[name]',
  outdir: FOLDER,
  write: false,
  allowOverwrite: true,
  bundle: true,
  splitting: true,
  keepNames: true,
  packages: 'external',
  plugins: [
    {
      name: 'library',
      setup: ({ onResolve }) =>
        onResolve({ filter: /^(\.\.\/)+src\// }, ({ path }) => ({
          path: path.replace(/^(\.\.\/)+/, '../'),
          external: true,
        })),
    },
  ],
  platform: 'node',
  format: 'esm',
  logLevel: 'warning',
});
for (const file of readdirSync(FOLDER, { recursive: true })) if (file.endsWith('.js')) rmSync(`${FOLDER}/${file}`);
for (const { path, contents } of outputFiles) writeFileSync(path, contents);
