import { constants, type FileHandle, open } from 'node:fs/promises';
import { codeOf } from '../../core/index.js';

/** Opens an mbox without moving its access time, by which shells tell new mail. Only its owner may do so, on Linux. */
export function openKeepingAtime(path: string, flags: number): Promise<FileHandle> {
  return open(path, flags | (constants.O_NOATIME ?? 0), 0o600).catch((error: unknown) =>
    codeOf(error) === 'EPERM' ? open(path, flags, 0o600) : Promise.reject(error),
  );
}
