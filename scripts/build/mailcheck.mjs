// mailcheck runs at every login, and loading it as modules takes longer than a check. So it is one script, with V8's
// bytecode beside it. Another version of Node.js rejects the bytecode and compiles the script as usual.
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';

/** commander loads child_process for a feature that mailcheck does not use. */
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
const { outputFiles } = await build({
  entryPoints: ['src/cli/mailcheck/main.ts'],
  write: false,
  bundle: true,
  external: Object.keys(dependencies).filter((name) => name !== 'commander'),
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
const licence = `/* Includes commander:\n\n${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/`;
const source = `(function (require) {${outputFiles[0].text}})\n${licence}\n`;
writeFileSync('dist/mailcheck.script', source);

// Every function is compiled now, and not at its first call.
setFlagsFromString('--no-lazy');
const script = new Script(source, { filename: 'mailcheck.script' });
setFlagsFromString('--lazy');
writeFileSync('dist/mailcheck.bytecode', script.createCachedData());

const launcher = `#!/usr/bin/env node
const read = (name) => require('node:fs').readFileSync(\`\${__dirname}/\${name}\`);
const options = { filename: 'mailcheck.script', cachedData: read('mailcheck.bytecode') };
new (require('node:vm').Script)(read(options.filename).toString(), options).runInThisContext()(require);
`;
writeFileSync('dist/mailcheck.cjs', launcher, { mode: 0o755 });
