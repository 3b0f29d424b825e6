// Writes the two commands. They are CommonJS, which starts sooner than an ES module. For mail, loading modules would
// take longer than the work, so each mail command is one script with V8's bytecode beside it.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';

/** commander loads child_process for a feature that the mail commands do not use. */
const lateChildProcess = {
  name: 'late child_process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'child_process', namespace: 'late' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'late' }, () => ({
      contents: "exports.spawn = (...args) => process.getBuiltinModule('node:child_process').spawn(...args);",
    }));
  },
};

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const licence = `/* Includes commander:\n\n${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/`;

/**
 * The bytecode is used only by the very binary that made it; any other compiles the script as usual. V8's own check
 * is too weak: Node.js 20.19 accepts the bytecode of 20.20, and then misbehaves.
 */
const binary = ({ size, mtimeMs }) => `${process.version} ${size} ${mtimeMs}`;

/** Writes NAME.script and NAME.bytecode, and returns the code that runs them. */
async function precompile(name, entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    write: false,
    bundle: true,
    external: Object.keys(dependencies).filter((dependency) => dependency !== 'commander'),
    plugins: [lateChildProcess],
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // A script has no module loader; `require` takes ES modules too.
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    lineLimit: 120,
    logLevel: 'warning',
  });
  const source = `(function (require) {${outputFiles[0].text}})\n${licence}\n`;
  writeFileSync(`dist/${name}.script`, source);

  // Every function is compiled now, and not at its first call.
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename: `${name}.script` });
  setFlagsFromString('--lazy');
  writeFileSync(`dist/${name}.bytecode`, script.createCachedData());

  return `const fs = require('node:fs');
const read = (file) => fs.readFileSync(__dirname + '/' + file);
const binary = ${binary};
const fits = binary(fs.statSync(process.execPath)) === '${binary(statSync(process.execPath))}';
const options = { filename: '${name}.script', cachedData: fits ? read('${name}.bytecode') : undefined };
new (require('node:vm').Script)(read(options.filename).toString(), options).runInThisContext()(require);`;
}

const launchers = {
  mailcheck: await precompile('mailcheck', 'src/cli/mailcheck/main.ts'),
  legwork: `if (process.argv[2] === 'mail') {
${await precompile('mail', 'src/cli/legwork-mail.ts')}
} else require('./src/cli/legwork.js');`,
};
for (const [name, code] of Object.entries(launchers)) {
  writeFileSync(`dist/${name}.cjs`, `#!/usr/bin/env node\n${code}\n`, { mode: 0o755 });
}
