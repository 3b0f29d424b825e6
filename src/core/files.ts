import { type FileHandle, open, readFile, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { codeOf, isSystemError, LegworkError, messageOf } from './errors.js';

/** The system's words for a file error, without the call and path that Node.js adds. */
function reasonOf(cause: unknown): string {
  return /^[A-Z]+: ([^,]+)/.exec(messageOf(cause))?.[1] ?? messageOf(cause);
}

/** Translates a failure to read a file that the user named. */
export function readError(cause: unknown, path: string): LegworkError {
  if (cause instanceof LegworkError) return cause;
  return new LegworkError('BAD_INPUT', `Cannot read ${path}: ${reasonOf(cause)}`, { cause });
}

/** Translates a failure to write, such as a full disk. */
export function writeError(cause: unknown, path: string): LegworkError {
  if (cause instanceof LegworkError) return cause;
  return new LegworkError('FILE', `Cannot write ${path}: ${reasonOf(cause)}`, { cause });
}

/** A file's bytes, with a failure translated. */
export function readBytes(path: string): Promise<Buffer> {
  return readFile(path).catch((error: unknown) => Promise.reject(readError(error, path)));
}

/** A file's bytes, or undefined where there is no such file. */
export function readIfPresent(path: string): Promise<Buffer | undefined> {
  return readFile(path).catch((error: unknown) =>
    codeOf(error) === 'ENOENT' ? undefined : Promise.reject(readError(error, path)),
  );
}

/** A path under `$XDG_STATE_HOME/legwork`. The XDG specification has a relative value ignored. */
export function statePath(...parts: string[]): string {
  const home = process.env.XDG_STATE_HOME;
  return join(home && isAbsolute(home) ? home : join(homedir(), '.local', 'state'), 'legwork', ...parts);
}

/** Makes the creations, renames and removals in a folder survive a power cut. Windows has no such call. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** The file that a write to `path` would reach, through symbolic links, dangling ones included. */
export async function writeTarget(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    const link = await readlink(path).catch(() => undefined);
    return link === undefined ? path : writeTarget(resolve(dirname(path), link));
  }
}

export interface ReplaceOptions {
  /** Permissions of the result. By default an existing file keeps its own. */
  mode?: number | undefined;
  /** Modification time of the result. */
  modified?: Date | undefined;
  /** `false` skips the flush to disk: the replacement is still whole after a kill, but not after a power cut. */
  durable?: boolean | undefined;
}

/**
 * Replaces a file atomically with `content`, or with what the function writes. On any failure the old file stays.
 * Owner, permissions and symbolic links are kept. A device or pipe, such as /dev/null, is written in place.
 */
export async function replaceFile(
  path: string,
  content: string | Uint8Array | ((file: FileHandle) => Promise<unknown>),
  options: ReplaceOptions = {},
): Promise<void> {
  const fill = typeof content === 'function' ? content : (file: FileHandle) => file.writeFile(content);
  let temporary: string | undefined;
  try {
    const old = await stat(path).catch(() => undefined);
    if (old && !old.isFile()) {
      const device = await open(path, 'w');
      await fill(device).finally(() => device.close());
      return;
    }
    const target = await writeTarget(path);
    const mode = options.mode ?? (old && old.mode & 0o7777);
    const name = `.${basename(target).slice(0, 50)}.${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`;
    const file = await open(join(dirname(target), name), 'wx', mode);
    temporary = join(dirname(target), name);
    try {
      await fill(file);
      // Only root may give a file away; anyone else becomes its owner, as with any editor.
      if (old) await file.chown(old.uid, old.gid).catch(() => {});
      if (mode !== undefined) await file.chmod(mode);
      if (options.modified) await file.utimes(new Date(), options.modified);
      if (options.durable !== false) await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
    temporary = undefined;
    if (options.durable !== false) await syncFolder(dirname(target));
  } catch (error) {
    if (temporary) await rm(temporary, { force: true });
    throw isSystemError(error) ? writeError(error, path) : error;
  }
}
