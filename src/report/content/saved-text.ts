import { isUtf8 } from 'node:buffer';
import { markedEncoding, readBytes, savedLines, type Warn } from '../../core/index.js';
import { refuse } from '../options.js';

/** The text of a file as any editor saved it. */
export async function savedText(file: string, warn: Warn): Promise<string> {
  const bytes = await readBytes(file);
  const isMarked = markedEncoding(bytes) !== undefined;
  if (!isMarked && bytes.includes(0)) throw refuse(`${file} is not text; save it as UTF-8`);
  if (!isMarked && !isUtf8(bytes)) {
    warn(`${file} is not UTF-8, so it is read as Windows-1252; if its letters come out wrong, save it as UTF-8`);
  }
  const text = (await savedLines(bytes)).join('\n');
  if (text.trim() === '') warn(`${file} is empty`);
  return text;
}
