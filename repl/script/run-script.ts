import { realpath } from 'node:fs/promises';
import { basename, relative, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import {
  codeOf,
  exitStatus,
  messageOf,
  printable,
  printableLine,
  readBytes,
  savedLines,
  withSourceLines,
} from '../../src/core/index.js';
import { errorLine } from '../display/show.js';
import { promiseState } from '../evaluate/held-promises.js';
import { registerHooks } from '../modules/import-here.js';
import { loadNamedIn } from '../modules/library.js';
import { moduleSource } from '../modules/module-source.js';
import { notePlace, placeNoted, userPlaceOf } from '../scope/error-places.js';
import type { Script } from '../scope/host.js';
import { disposeUsed, leave, runtime } from '../scope/runtime.js';
import { installScope } from '../scope/variables.js';
import { withoutPrompted } from '../secrets/known-secrets.js';

/** Node.js's own status for a module whose top-level await can never end. */
const UNSETTLED = 13;

/** The line that imports a module which could not be loaded. Node.js names only the module. */
function lineOfFailedImport(error: unknown, source: string): number | undefined {
  if (!/^ERR_(MODULE_NOT_FOUND|UNKNOWN_\w+|UNSUPPORTED_DIR_IMPORT|IMPORT_\w+)$/.test(codeOf(error) ?? ''))
    return undefined;
  const [complaint = ''] = messageOf(error).split(' imported from ');
  const words = complaint.split(/['"\s/\\]/);
  const index = source.split('\n').findIndex((line) => {
    const [, specifier] = /\b(?:from|import)\s*['"]([^'"]+)['"]/.exec(line) ?? [];
    return specifier !== undefined && words.includes(basename(specifier));
  });
  return index < 0 ? undefined : index + 1;
}

function endlessWait(): Error {
  const error = new Error('The script waits for a promise that nothing will settle');
  const { value, place } = runtime.lastWait ?? {};
  if (value instanceof Promise && promiseState(value) === 'pending') notePlace(error, place);
  return error;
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
    const place = userPlaceOf(error) ?? { file: path, line: lineOfFailedImport(error, source) };
    const { line } = place;
    const file = place.file === path ? name : relative('.', place.file);
    const text = script.stack ? printable(withSourceLines(inspect(error))) : errorLine(error);
    process.stderr.write(`legwork: ${printableLine(file)}${line ? `:${line}` : ''}: ${withoutPrompted(text)}\n`);
    await leave(status);
  };
  const unsettled = () => fail(endlessWait(), UNSETTLED);
  // A script that listens for these itself has taken charge of them.
  process.on('uncaughtException', (error) => process.listenerCount('uncaughtException') > 1 || fail(error));
  process.on('unhandledRejection', (error, promise) => {
    notePlace(error, placeNoted(promise));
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
