import { execFile } from 'node:child_process';
import { dirname, join, resolve } from 'node:path';
import { bindingError } from './errors.js';

const NPM_WAIT = 15_000;

/** Looks for the package as an import in `file` would, and on NODE_PATH. */
function bindingFrom(file: string | undefined): string | undefined {
  try {
    // An imported `createRequire` would clash with the one that many add to the top of an esbuild bundle.
    return file && process.getBuiltinModule('node:module').createRequire(file).resolve('odbc');
  } catch {
    return undefined;
  }
}

/** A file from which the global packages are in sight, given a program in the `bin` folder of their prefix. */
const globalsBeside = (program: string) => join(dirname(program), '../lib/node_modules/odbc');

/** npm alone knows a prefix that is set in one of its files. */
function npmGlobals(): Promise<string | undefined> {
  const options = { timeout: NPM_WAIT, shell: process.platform === 'win32' };
  return new Promise((done) => {
    execFile('npm', ['root', '--global'], options, (error, folder) => {
      done(error ? undefined : join(folder.trim(), 'odbc'));
    });
  });
}

/**
 * The binding's file: beside Legwork, beside the running script or bundle, or among npm's global packages. A global
 * Legwork that was installed from a folder is a link to it, so those are not beside it.
 */
export async function findBinding(): Promise<string> {
  const script = process.argv[1] && resolve(process.argv[1]);
  // In a CommonJS bundle there is no `import.meta.url`, and there is a `__filename`.
  const here = typeof __filename === 'string' && !import.meta.url ? __filename : import.meta.url;
  for (const file of [here, script, script && globalsBeside(script), globalsBeside(process.execPath)]) {
    const found = bindingFrom(file);
    if (found) return found;
  }
  const found = bindingFrom(await npmGlobals());
  if (found) return found;
  throw bindingError('is not installed');
}
