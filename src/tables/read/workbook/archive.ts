// A workbook is a ZIP archive of XML parts (ECMA-376).
import type { Entry, ZipFile } from 'yauzl';
import { abortError, countOption, formatBytes, LegworkError, messageOf, signalFor } from '../../../core/index.js';
import { LONGEST_RECORD, type ReadContext } from '../options.js';

/** What is told of a part's XML. Names come without their prefix. */
export interface XmlHandler {
  open?(name: string, attributes: Record<string, string>): void;
  /** `text` is what stands in an element that holds no other. */
  close?(name: string, text: string): void;
}

const MOST_BYTES = 250_000_000;
const DEEPEST = 100;

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

export function damaged(reading: ReadContext, problem: string, cause?: unknown): LegworkError {
  const advice = 'check that it is whole, or save it again as .xlsx';
  return new LegworkError('BAD_INPUT', `${reading.name} is a damaged workbook or archive (${problem}); ${advice}`, {
    cause,
  });
}

async function xmlParser(handler: XmlHandler, reading: ReadContext) {
  const { Parser } = await import('htmlparser2');
  let [text, depth] = ['', 0];
  const onopentag = (name: string, attributes: Record<string, string>) => {
    if (++depth > DEEPEST) throw damaged(reading, 'its XML is nested too deeply');
    text = '';
    handler.open?.(localName(name), attributes);
  };
  const ontext = (more: string) => {
    text += more;
    if (text.length > LONGEST_RECORD) throw damaged(reading, `a cell is over ${formatBytes(LONGEST_RECORD)}`);
  };
  const onclosetag = (name: string) => {
    depth--;
    handler.close?.(localName(name), text);
    text = '';
  };
  const parser = new Parser({ onopentag, ontext, onclosetag }, { xmlMode: true });
  return { write: (xml: string) => parser.write(xml), isOpen: () => depth > 0 };
}

/** The parts of a workbook. Their stated sizes are checked before anything is unpacked, and held to as it is. */
export class WorkbookArchive {
  readonly #zip: ZipFile;
  readonly #entries: Map<string, Entry>;
  readonly #reading: ReadContext;

  private constructor(zip: ZipFile, entries: Map<string, Entry>, reading: ReadContext) {
    this.#zip = zip;
    this.#entries = entries;
    this.#reading = reading;
  }

  static async open(chunks: AsyncIterable<Buffer>, reading: ReadContext): Promise<WorkbookArchive> {
    const limit = countOption('maxWorkbookBytes', reading.maxWorkbookBytes, MOST_BYTES);
    const checkSize = (bytes: number) => {
      if (bytes <= limit) return;
      const advice = 'save the sheet as CSV, or raise --max-workbook-bytes (the maxWorkbookBytes option)';
      throw new LegworkError('LIMIT', `${reading.name} unpacks to more than ${formatBytes(limit)}; ${advice}`);
    };
    const copies: Buffer[] = [];
    let [packed, stated] = [0, 0];
    for await (const chunk of chunks) {
      copies.push(Buffer.from(chunk));
      packed += chunk.length;
      checkSize(packed);
    }
    const { default: yauzl } = await import('yauzl');
    try {
      const zip = await yauzl.fromBufferPromise(Buffer.concat(copies));
      const entries = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) {
        stated += entry.uncompressedSize;
        checkSize(stated);
        entries.set(entry.fileName.toLowerCase(), entry);
      }
      return new WorkbookArchive(zip, entries, reading);
    } catch (cause) {
      throw cause instanceof LegworkError ? cause : damaged(reading, messageOf(cause), cause);
    }
  }

  has(part: string): boolean {
    return this.#entries.has(part.toLowerCase());
  }

  /** Tells `handler` of a whole part, if there is one. */
  async read(part: string, handler: XmlHandler): Promise<void> {
    if (this.has(part)) for await (const _ of this.readInSteps(part, handler));
  }

  /** Tells `handler` of a part, and yields after each chunk of it. */
  async *readInSteps(part: string, handler: XmlHandler): AsyncGenerator<void> {
    const reading = this.#reading;
    const entry = this.#entries.get(part.toLowerCase());
    if (!entry) throw damaged(reading, `it lacks ${part}`);
    const signal = signalFor(reading.signal);
    const parser = await xmlParser(handler, reading);
    const decoder = new TextDecoder('utf-8', { fatal: true });
    const { crc32 } = process.getBuiltinModule('node:zlib');
    let checksum = 0;
    try {
      for await (const chunk of await this.#zip.openReadStreamPromise(entry)) {
        if (signal?.aborted) throw abortError(signal, `reading ${reading.name}`);
        checksum = crc32(chunk, checksum);
        // XML reads a CRLF as one line feed.
        parser.write(decoder.decode(chunk, { stream: true }).replaceAll('\r\n', '\n'));
        yield;
      }
    } catch (cause) {
      throw cause instanceof LegworkError ? cause : damaged(reading, `${part}: ${messageOf(cause)}`, cause);
    }
    if (checksum !== entry.crc32) throw damaged(reading, `the checksum of ${part} is wrong`);
    if (parser.isOpen()) throw damaged(reading, `${part} breaks off`);
  }
}
