import { realpath } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { exitStatus, printable, printableLine, readBytes, savedLines, withSourceLines } from '../../src/core/index.js';
import { errorLine } from '../display/show.js';
import { builtFile } from '../modules/built-files.js';
import { registerHooks } from '../modules/import-here.js';
import { loadNamedIn } from '../modules/library.js';
import { moduleSource } from '../modules/module-source.js';
import type { Script } from '../scope/host.js';
import { disposeUsed, leave, note, placeNoted } from '../scope/runtime.js';
import { installScope } from '../scope/variables.js';
import { withoutPrompted } from '../secrets/known-secrets.js';

const OWN_FILES = builtFile('..').href;
/** Node.js's own status for a module whose top-level await can never end. */
const UNSETTLED = 13;

/** The innermost place in the user's own files that an error came through, as `[url, line]`. */
function placeOf(error: unknown): [string, string] | undefined {
  const stack = error instanceof Error ? String(error.stack).replace(error.message, '') : '';
  const places = `${stack}\n${placeNoted(error)}`.matchAll(/(file:\/\/\S+?):(\d+)(?::\d+)?\)?$/gm);
  for (const [, url = '', line = ''] of places) {
    if (!url.startsWith(OWN_FILES) && !url.includes('/node_modules/')) return [url, line];
  }
  return undefined;
}

/** The script's text and the path that it runs under. Code and standard input stand in the current folder. */
async function read({ file, code }: Script): Promise<{ source: string; path: string }> {
  if (file === undefined) return { source: code ?? '', path: resolve('-e') };
  const bytes = await (file === '-' ? buffer(process.stdin) : readBytes(file));
  return { source: (await savedLines(bytes)).join('\n'), path: await realpath(file).catch(() => resolve(file)) };
}

/** Runs a script as a module with the REPL's scope. A failure, now or later, is one line and ends the process. */
export async function runScript(script: Script): Promise<void> {
  const { source, path } = await read(script);
  const url = pathToFileURL(path).href;
  const name = script.file ?? '-e';
  let failed = false;
  const fail = async (error: unknown, status = exitStatus(error, 1)) => {
    if (failed) return;
    failed = true;
    const [where = url, line] = placeOf(error) ?? [];
    const file = where === url ? name : relative('.', fileURLToPath(where));
    const text = script.stack ? printable(withSourceLines(inspect(error))) : errorLine(error);
    process.stderr.write(`legwork: ${printableLine(file)}${line ? `:${line}` : ''}: ${withoutPrompted(text)}\n`);
    await leave(status);
  };
  const unsettled = () => fail(new Error('The script waits for a promise that nothing will settle'), UNSETTLED);
  // A script that listens for these itself has taken charge of them.
  process.on('uncaughtException', (error) => process.listenerCount('uncaughtException') > 1 || fail(error));
  process.on('unhandledRejection', (error, promise) => {
    note(error, placeNoted(promise));
    const listeners = process.listenerCount('unhandledRejection');
    if (listeners === 1) process.emit('uncaughtException', error as Error);
  });
  process.once('beforeExit', unsettled);

  process.argv = [process.execPath, path, ...script.args];
  installScope(script, path);
  await loadNamedIn(source);
  try {
    if (!path.endsWith('.cjs')) registerHooks({ [url]: moduleSource(source, url) });
    await import(url);
    await disposeUsed();
  } catch (error) {
    await fail(error);
  }
  process.off('beforeExit', unsettled);
}
