// How the text of an existing file is stored, so that what is added to it is stored alike.
import { isUtf8 } from 'node:buffer';
import type { FileHandle } from 'node:fs/promises';
import { decodeAs, LegworkError, markedEncoding } from '../../core/index.js';
import { quote } from '../cells/cell.js';

export interface SavedText {
  /** The text of the file, or the first lines of a long one. */
  start: string;
  /** Whether `start` is all of it. */
  isWhole: boolean;
  lineEnd: string;
  /** Whether the last line lacks its end. */
  isLineOpen: boolean;
  encode(text: string): Buffer;
}

/** Room for the widest header that can be read, and some rows. */
const START_BYTES = 1 << 19;
const NOT_TEXT = /^(?:PK\x03\x04|\xd0\xcf\x11\xe0|\x1f\x8b)/;

async function bytesAt(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

async function westernEncoder(file: string): Promise<SavedText['encode']> {
  const characters = await decodeAs(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    'windows-1252',
  );
  const byteOf = (character: string) => {
    if (characters.includes(character)) return characters.indexOf(character);
    const problem = `it is not in UTF-8, and windows-1252 has no ${quote(character)}`;
    throw new LegworkError('BAD_INPUT', `Cannot append to ${file}: ${problem}; save the file as UTF-8`);
  };
  return (text) => Buffer.from(Array.from(text, byteOf));
}

async function encoderFor(encoding: string, file: string): Promise<SavedText['encode']> {
  if (encoding === 'utf-16le') return (text) => Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return (text) => Buffer.from(text, 'utf16le').swap16();
  return encoding === 'utf-8' ? (text) => Buffer.from(text) : westernEncoder(file);
}

export async function savedText(handle: FileHandle, size: number, file: string): Promise<SavedText> {
  const bytes = await bytesAt(handle, 0, Math.min(size, START_BYTES));
  if (NOT_TEXT.test(bytes.toString('latin1', 0, 4))) {
    throw new LegworkError(
      'BAD_INPUT',
      `Cannot append to ${file}, which is a workbook or compressed, whatever its name`,
    );
  }
  const isWhole = size <= START_BYTES;
  // The cut may have gone through a character.
  const uncut = isWhole ? bytes : bytes.subarray(0, bytes.findLastIndex((byte) => byte < 0x80) + 1);
  const encoding = markedEncoding(bytes) ?? (isUtf8(uncut) ? 'utf-8' : 'windows-1252');
  const text = encoding === 'utf-8' ? bytes.toString().replace(/^\ufeff/, '') : await decodeAs(bytes, encoding);
  const encode = await encoderFor(encoding, file);
  const width = encode('\n').length;
  const last = await bytesAt(handle, Math.max(0, size - width), width);
  const endOfLines = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
  return {
    start: isWhole || endOfLines === 0 ? text : text.slice(0, endOfLines),
    isWhole,
    lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? '\n',
    isLineOpen: text !== '' && !last.equals(encode('\n')) && !last.equals(encode('\r')),
    encode,
  };
}
