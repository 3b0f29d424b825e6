// npm runs this whenever Legwork is installed from a folder or a git URL, and before it is packed. For a folder npm only
// makes a link and installs nothing inside it, so a fresh clone has to fetch its dependencies and build tools itself.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

function refuse(message) {
  console.error(message);
  process.exit(1);
}

/** Given -g and a git URL, npm links the commands to a temporary clone, deletes the clone, and reports success. */
function isDoomedGlobalLink() {
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const installed = join(process.env.npm_config_global_prefix ?? '', modules, 'legwork');
  const isTemporaryClone = /_cacache.tmp.git-clone/.test(process.cwd());
  return isTemporaryClone && existsSync(installed) && realpathSync(installed) === process.cwd();
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (isDoomedGlobalLink()) refuse('From a git URL, npm needs one more flag: npm install -g --install-links GIT-URL');

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const needed = [...Object.keys(dependencies), 'typescript', 'esbuild', '@types/node'];

if (!needed.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  // The outer npm hands its settings down in the environment, and these flags undo those that would misdirect this one.
  const here = '--global=false --location=project --prefix=. --dry-run=false --include=dev --include=optional';
  const command = `npm ci ${here} --ignore-scripts --no-audit --no-fund`;
  // Its output goes to stderr, since the stdout of `npm pack` is read by programs.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0)
    refuse(`Legwork could not install its build tools. Run "npm ci" in ${process.cwd()}, and try again.`);
}
await import('./build.mjs');
