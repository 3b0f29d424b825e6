import { isUtf8 } from 'node:buffer';
import { formatBytes, LegworkError, markedEncoding } from '../../core/index.js';
import { quote } from '../cells/cell.js';
import { countLineEnds } from './lines.js';
import { atLine, LONGEST_RECORD, lineError, type ReadContext } from './options.js';

const NOT_TEXT: [RegExp, string][] = [
  [/^\xd0\xcf\x11\xe0/, 'an old .xls workbook, or one with a password; save it as .xlsx without one, or as CSV'],
  [/^(\x1f\x8b|\xfd7zXZ|\x28\xb5\x2f\xfd|BZh\d1AY)/, 'compressed, and not by gzip alone; unpack it into a pipe'],
  [/^(%PDF-|\x89PNG|\xff\xd8\xff|SQLite format 3\0)/, 'not text; export its rows as CSV'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'in UTF-32; save it as UTF-8'],
];
const START = 16;
/** What Western text lacks: bytes unassigned in windows-1252, a word of accents only, Shift JIS kana, and UTF-8. */
const NOT_WESTERN =
  /[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}|[\x82\x83].[\x82\x83]|[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]/;

async function decoderFor(label: string) {
  const { TextDecoder } = await import('@exodus/bytes/encoding.js');
  try {
    // Windows names its code pages by number.
    const aliases: Record<string, string> = {
      932: 'shift_jis',
      936: 'gbk',
      949: 'euc-kr',
      950: 'big5',
      874: 'tis-620',
    };
    return new TextDecoder(aliases[/^(?:cp|windows-)(\d+)$/i.exec(label)?.[1] ?? ''] ?? label);
  } catch (cause) {
    const message = `There is no encoding ${quote(label)}; give one such as utf-8, windows-1251 or shift_jis`;
    throw new LegworkError('BAD_INPUT', message, { cause });
  }
}

/** Recodes to UTF-8 where a byte-order mark or the caller names the encoding. Other bytes pass as they are. */
async function* recoded(chunks: AsyncIterable<Buffer>, reading: ReadContext): AsyncGenerator<Buffer> {
  let decoder = reading.encoding === undefined ? undefined : await decoderFor(reading.encoding);
  const recode = (bytes: Buffer, stream: boolean) => (decoder ? Buffer.from(decoder.decode(bytes, { stream })) : bytes);
  const begin = async (start: Buffer) => {
    const problem = NOT_TEXT.find(([signature]) => signature.test(start.toString('latin1', 0, START)))?.[1];
    if (problem) throw new LegworkError('BAD_INPUT', `${reading.name} is ${problem}`);
    const marked = markedEncoding(start);
    if (marked) decoder = marked === 'utf-8' && !decoder ? undefined : await decoderFor(marked);
    return marked === 'utf-8' ? start.subarray(3) : start;
  };
  let start: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (!start) yield recode(chunk, true);
    else {
      start = Buffer.concat([start, chunk]);
      if (start.length < START) continue;
      yield recode(await begin(start), true);
      start = undefined;
    }
  }
  yield recode(start ? await begin(start) : Buffer.alloc(0), false);
}

/** Decodes a block that is not UTF-8 a line at a time, since files get added to by more than one program. */
async function decodeMixed(bytes: Buffer, firstLine: number, reading: ReadContext, guessed: (line: number) => void) {
  const western = await decoderFor('windows-1252');
  let text = '';
  for (const [index, line] of bytes
    .toString('latin1')
    .split(/(?<=\n|\r(?!\n))/)
    .entries()) {
    const lineBytes = Buffer.from(line, 'latin1');
    if (isUtf8(lineBytes)) {
      text += lineBytes.toString();
      continue;
    }
    // A log holds whatever strangers sent, and one such line must not stop the report.
    if (NOT_WESTERN.test(line) && reading.match === undefined) {
      const column = lineBytes.toString().indexOf('\ufffd') + 1;
      const advice = 'name the code page with --encoding (the encoding option), such as windows-1251 or shift_jis';
      throw lineError(reading, firstLine + index, `character ${column} is neither UTF-8 nor windows-1252; ${advice}`);
    }
    guessed(firstLine + index);
    text += western.decode(lineBytes);
  }
  return text;
}

/** Where the whole lines of a chunk end. A last CR waits, because its LF may be in the next chunk. */
function endOfLines(chunk: Buffer): number {
  const afterLf = chunk.lastIndexOf(0x0a) + 1;
  return afterLf + chunk.subarray(afterLf, -1).lastIndexOf(0x0d) + 1;
}

/** The text of a file as people save it, in blocks of whole lines. */
export async function* textBlocks(chunks: AsyncIterable<Buffer>, reading: ReadContext): AsyncGenerator<string> {
  let line = 1;
  let warned = false;
  const guessed = (at: number) => {
    const text = 'this is not UTF-8, and is read as windows-1252; if letters come out wrong, give --encoding';
    if (!warned) reading.onWarning(atLine(reading, at, text));
    warned = true;
  };
  const decode = async (bytes: Buffer) => {
    const text = isUtf8(bytes) ? bytes.toString() : await decodeMixed(bytes, line, reading, guessed);
    line += countLineEnds(text);
    return text;
  };
  let pending: Buffer[] = [];
  let size = 0;
  for await (const chunk of recoded(chunks, reading)) {
    const end = endOfLines(chunk);
    if (end > 0) {
      yield await decode(Buffer.concat([...pending, chunk.subarray(0, end)]));
      pending = [];
      size = 0;
    }
    // A copy, since a stream may use its buffer again.
    pending.push(Buffer.from(chunk.subarray(end)));
    size += chunk.length - end;
    if (size > LONGEST_RECORD) {
      throw lineError(reading, line, `the line is over ${formatBytes(LONGEST_RECORD)}; put one row on each`, 'LIMIT');
    }
  }
  // DOS programs end a file with Ctrl-Z.
  const last = (await decode(Buffer.concat(pending))).replace(/^\x1a$/, '');
  if (last !== '') yield last;
}
