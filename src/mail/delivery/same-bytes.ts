import { type FileHandle, open } from 'node:fs/promises';

const PIECE = 256 << 10;

export async function readAt(file: FileHandle, buffer: Buffer, position: number, most: number): Promise<Buffer> {
  const { bytesRead } = await file.read(buffer, 0, Math.min(buffer.length, most), position);
  return buffer.subarray(0, bytesRead);
}

/** Whether `file` from `offset` agrees with the file at `path`, for `length` bytes or else to the end of both. */
export async function sameBytes(file: FileHandle, path: string, offset = 0, length = Infinity): Promise<boolean> {
  const other = await open(path).catch(() => undefined);
  if (!other) return false;
  const [ours, theirs] = [Buffer.allocUnsafe(PIECE), Buffer.allocUnsafe(PIECE)];
  try {
    for (let at = 0; at < length; at += PIECE) {
      const [a, b] = await Promise.all([
        readAt(other, ours, at, length - at),
        readAt(file, theirs, offset + at, length - at),
      ]);
      if (!a.equals(b)) return false;
      if (a.length === 0) break;
    }
    return true;
  } finally {
    await other.close();
  }
}
