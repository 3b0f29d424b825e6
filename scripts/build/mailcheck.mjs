// mailcheck runs at every login, so it is one CommonJS file: loading it as ES modules takes longer than the check.
import { chmodSync, readFileSync } from 'node:fs';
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

const outfile = 'dist/mailcheck.cjs';
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
await build({
  entryPoints: ['src/cli/mailcheck/main.ts'],
  outfile,
  bundle: true,
  external: Object.keys(dependencies).filter((name) => name !== 'commander'),
  plugins: [lateChildProcess],
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  minifyWhitespace: true,
  lineLimit: 120,
  banner: { js: '#!/usr/bin/env node' },
  footer: { js: `/* Includes commander:\n\n${readFileSync('node_modules/commander/LICENSE', 'utf8')}*/` },
  logLevel: 'warning',
});
chmodSync(outfile, 0o755);
