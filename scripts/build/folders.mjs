// Joins the modules of each library folder into its index.js. Node.js takes about a millisecond to load a module, and
// the library has some two hundred. Folders reach each other only through index.js, so nothing is doubled.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Modules that are started by their path, and so stay files of their own. */
const PROGRAMS = { db: ['driver/host.js'] };

const otherFolders = {
  name: 'other folders',
  setup({ onResolve }) {
    onResolve({ filter: /^(\.\.\/)+\w+\/index\.js$/ }, ({ path }) => ({
      path: path.replace(/^(\.\.\/)+/, '../'),
      external: true,
    }));
    onResolve({ filter: /\/font-files\.js$/ }, () => ({ path: './font-files.js', external: true }));
    onResolve({ filter: /\.cjs$/ }, ({ path }) => ({ path: path.replace(/^(\.\.\/)+/, './'), external: true }));
  },
};

/** esbuild calls a class that names itself `_Name`. Its keepNames would mend that, but at a cost on every closure. */
function withClassNames(code) {
  const renamed = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  return renamed.reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), name), code);
}

for (const entry of readdirSync('dist/src', { withFileTypes: true })) {
  if (!entry.isDirectory() || entry.name === 'cli') continue;
  const folder = join('dist/src', entry.name);
  const { outputFiles } = await build({
    entryPoints: ['index.js', ...(PROGRAMS[entry.name] ?? [])].map((file) => join(folder, file)),
    outdir: folder,
    write: false,
    allowOverwrite: true,
    bundle: true,
    packages: 'external',
    plugins: [otherFolders],
    platform: 'node',
    format: 'esm',
    logLevel: 'warning',
  });
  for (const file of readdirSync(folder, { recursive: true })) if (file.endsWith('.js')) rmSync(join(folder, file));
  for (const { path, text } of outputFiles) writeFileSync(path, withClassNames(text));
}

const fonts = readdirSync('assets').filter((file) => file.endsWith('.ttf'));
const encoded = Object.fromEntries(fonts.map((file) => [file, readFileSync(`assets/${file}`, 'base64')]));
writeFileSync(
  'dist/src/charts/font-files.js',
  `const FONTS = ${JSON.stringify(encoded)};\nexport const fontFile = (name) => Buffer.from(FONTS[name], 'base64');\n`,
);
