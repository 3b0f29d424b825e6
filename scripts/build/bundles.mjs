// Turns the TypeScript into the JavaScript in dist/, each file with a source map. Node.js takes about a millisecond to
// load a module and Legwork has hundreds, so they are joined into a few bundles.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { build } from 'esbuild';
import { dbHostProgram } from './db-host.mjs';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true }).flatMap((file) => (file.endsWith(ending) ? `${folder}/${file}` : []));

/** Where dist/ has a source file that is no part of this folder's bundle: another folder's, a .cts, or the fonts. */
function builtApart(folder, source) {
  if (source.endsWith(`${sep}font-files.js`)) return 'dist/src/drawing/font-files.js';
  const isOutside = relative(folder, source).startsWith('..');
  return isOutside || source.endsWith('.cjs') ? join('dist', relative('.', source)) : undefined;
}

/** A plugin that keeps a bundle to its own folder. Nothing is doubled, so each class and each cache exists once. */
const onlyFolder = (folder) => ({
  name: `only ${folder}`,
  setup({ onResolve }) {
    onResolve({ filter: /^\.\.?\// }, ({ path, resolveDir, kind }) => {
      const built = kind !== 'entry-point' && builtApart(folder, join(resolveDir, path));
      if (!built) return undefined;
      const way = relative(join('dist', folder), built).replaceAll(sep, '/');
      return { path: way.startsWith('..') ? way : `./${way}`, external: true };
    });
  },
});

/**
 * esbuild calls a class that names itself `_Name`. Its keepNames would mend that, but at a cost on every closure.
 * The space keeps each column where the source map has it.
 */
function withClassNames(code) {
  const renamed = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  return renamed.reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), `${name} `), code);
}

async function compile(options) {
  const { outputFiles } = await build({
    platform: 'node',
    target: 'node20.19',
    format: 'esm',
    packages: 'external',
    sourcemap: true,
    // The package holds the sources themselves, so that the line that a stack names can be opened.
    sourcesContent: false,
    write: false,
    logLevel: 'warning',
    ...options,
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, withClassNames(text));
  }
}

/** One module for a library folder. */
function libraryFolder(name) {
  return compile({
    entryPoints: [`src/${name}/index.ts`],
    define: name === 'db' ? { DB_HOST_PROGRAM: JSON.stringify(dbHostProgram()) } : {},
    outbase: `src/${name}`,
    outdir: `dist/src/${name}`,
    bundle: true,
    plugins: [onlyFolder(`src/${name}`)],
  });
}

/** A few modules for the REPL, where what is imported late stays apart. The last two are loaded by their paths. */
function repl() {
  return compile({
    entryPoints: ['repl/index.ts', 'repl/modules/hooks.ts', 'repl/modules/module-source.ts'],
    entryNames: '[name]',
    outdir: 'dist/repl',
    bundle: true,
    splitting: true,
    plugins: [onlyFolder('repl')],
  });
}

/** A mail command as one CommonJS file, which spares it Node.js's module loader: cron runs it often, for little work. */
function mailCommand(entry, outfile) {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  return compile({
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: 'cjs',
    // commander is needed on every run, and its own files would add a twentieth to it.
    packages: 'bundle',
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== 'commander'),
    footer: { js: `/* Includes commander:\n\n${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/` },
  });
}

export async function writeBundles() {
  const folders = readdirSync('src').filter((name) => name !== 'cli' && !name.includes('.'));
  const fileByFile = { outbase: 'src', outdir: 'dist/src' };
  await Promise.all([
    ...folders.map(libraryFolder),
    repl(),
    mailCommand('src/cli/mailcheck/main.ts', 'dist/src/cli/mailcheck.cjs'),
    mailCommand('src/cli/legwork-mail.ts', 'dist/src/cli/legwork-mail.cjs'),
    compile({ ...fileByFile, entryPoints: ['src/index.ts', ...filesIn('src/cli', '.ts')] }),
    compile({ ...fileByFile, entryPoints: filesIn('src', '.cts'), format: 'cjs', outExtension: { '.js': '.cjs' } }),
  ]);
}
