import { isUtf8 } from 'node:buffer';

/** The Unicode encoding that the first bytes of a file show: by byte-order mark, or UTF-16 by its zero bytes. */
export function markedEncoding(start: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = start;
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** Bytes as text in a WHATWG encoding. Node.js 20's own decoder reads windows-1252 as Latin-1, so it is not used. */
export async function decodeAs(bytes: Uint8Array, encoding: string): Promise<string> {
  const { TextDecoder } = await import('@exodus/bytes/encoding.js');
  return new TextDecoder(encoding).decode(bytes);
}

/** The lines of a small settings file as any editor saved it: UTF-8, UTF-16 or windows-1252, with any line ending. */
export async function savedLines(bytes: Buffer): Promise<string[]> {
  const marked = markedEncoding(bytes);
  const text = !marked && isUtf8(bytes) ? bytes.toString() : await decodeAs(bytes, marked ?? 'windows-1252');
  return text.split(/\r*\n|\r/);
}
