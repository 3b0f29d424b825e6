// mailcheck runs at every login, so it is one CommonJS file: loading it as ES modules takes longer than the check.
import { chmodSync } from 'node:fs';
import { build } from 'esbuild';

const outfile = 'dist/mailcheck.cjs';
await build({
  entryPoints: ['src/cli/mailcheck/main.ts'],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  banner: { js: '#!/usr/bin/env node' },
  logLevel: 'warning',
});
chmodSync(outfile, 0o755);
