import type { Stats } from 'node:fs';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { codeOf, LegworkError, writeTarget } from '../../core/index.js';
import { sha256 } from './record.js';

/** Up to this size a file is known by its content, which a chmod or a backup leaves alone. */
const LARGEST_HASHED = 8 * 2 ** 20;

/** The parts that this process is writing now. */
const inUse = new Set<string>();

const statIfPresent = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

/** The one true path of the file to mirror to, so that every spelling of it shares a record. */
export async function mirrorTarget(file: string): Promise<string> {
  const path = await writeTarget(file);
  if ((await statIfPresent(path))?.isFile() === false) {
    throw new LegworkError('FILE', `Cannot mirror to ${file}, which is not a plain file; give a file's name`);
  }
  return join(await realpath(dirname(path)), basename(path));
}

/** Changes whenever the file's content may have. No program can set the change time back. */
async function fingerprintOf(file: FileHandle): Promise<string> {
  const { size, mtimeMs, ctimeMs, ino } = await file.stat();
  if (size > LARGEST_HASHED) return `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(size), 0, size, 0);
  return `${size} ${mtimeMs} ${sha256(buffer.subarray(0, bytesRead))}`;
}

/** The fingerprint of a file, or undefined if it cannot be read. */
export async function fingerprint(path: string): Promise<string | undefined> {
  const file = await open(path, 'r').catch(() => undefined);
  return file && fingerprintOf(file).finally(() => file.close());
}

function isBeingWritten(name: string): boolean {
  const writer = Number(/\.(\d+)-\w*\.part$/.exec(name)?.[1]);
  if (writer === process.pid) return inUse.has(name);
  try {
    return process.kill(writer, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** A download in progress, in a hidden file beside its target. Its name says which process is writing it. */
export class PartFile {
  readonly name: string;
  readonly #target: string;
  readonly #path: string;
  #file: FileHandle | undefined;

  constructor(target: string) {
    this.name = `.${basename(target).slice(0, 50)}.${process.pid}-${Math.random().toString(36).slice(2, 10)}.part`;
    this.#target = target;
    this.#path = join(dirname(target), this.name);
    inUse.add(this.name);
  }

  /** Takes over the part that an earlier run left, and returns its size. Of two who try, the rename lets one win. */
  async adopt(name: string): Promise<number | undefined> {
    if (isBeingWritten(name)) return undefined;
    const left = join(dirname(this.#target), name);
    return rename(left, this.#path).then(
      () => this.size(),
      () => undefined,
    );
  }

  async size(): Promise<number> {
    return (await statIfPresent(this.#path))?.size ?? 0;
  }

  /** Opens the part for appending after its first `keep` bytes. It is never more public than the file it replaces. */
  async open(keep: number): Promise<FileHandle> {
    const old = await statIfPresent(this.#target);
    this.#file = await open(this.#path, 'a+', old && (old.mode & 0o777) | 0o600);
    if (keep < (await this.#file.stat()).size) await this.#file.truncate(keep);
    return this.#file;
  }

  /** Puts the finished part in the target's place, with the old owner and permissions. Returns its fingerprint. */
  async install(file: FileHandle, modified: Date | undefined): Promise<string> {
    const old = await statIfPresent(this.#target);
    if (old) {
      await file.chown(old.uid, old.gid).catch(() => {});
      await file.chmod(old.mode & 0o7777);
    }
    if (modified) await file.utimes(new Date(), modified);
    await rename(this.#path, this.#target);
    return fingerprintOf(file);
  }

  async close(keep: boolean): Promise<void> {
    try {
      await this.#file?.close();
      if (!keep) await rm(this.#path, { force: true });
    } finally {
      inUse.delete(this.name);
    }
  }
}
