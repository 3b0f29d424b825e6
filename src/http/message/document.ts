import { isUtf8 } from 'node:buffer';
import { LegworkError, type OptionNames, warnOfUnknownOptions } from '../../core/index.js';
import { loadPackage } from '../load-package.js';

/** The standard looks at 1024 bytes, but browsers start again when they meet a later `<meta>`. */
const DECLARATION_WINDOW = 65_536;
const NOT_MARKUP = /^(text\/(plain|csv|css|tab-separated-values)|[^;]*(json|javascript))/i;
/** How most pages begin. Knowing it spares them the sniffer. */
const USUAL_OPENING = /^(?:<(?:!doctype|html|head)[^<>"']*(?:"[^<>"]*")?>\s*)*<meta charset=["']?utf-8["'\s>]/i;
const XML = /^(?![^;]*html)[^;]*[/+]xml/i;

/** What is known about a document besides its bytes. */
export interface DecodeDocumentOptions {
  /** The Content-Type that came with it. */
  contentType?: string | null | undefined;
  /** An encoding that overrules every declaration but a byte-order mark. */
  encoding?: string | undefined;
}

const OPTION_NAMES: OptionNames<DecodeDocumentOptions> = { contentType: true, encoding: true };

function named(label: string): string | undefined {
  return /^utf-?8$/i.test(label) ? 'utf-8' : (loadPackage('@exodus/bytes').normalizeEncoding(label) ?? undefined);
}

/** The WHATWG name for an `encoding` option. */
export function chosenEncoding(label: string): string {
  const name = named(String(label));
  if (name && name !== 'replacement') return name;
  throw new LegworkError('BAD_INPUT', `There is no encoding "${label}"; try utf-8, windows-1252 or shift_jis`);
}

function byMark([a, b, c]: Buffer): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  return a === 0xfe && b === 0xff ? 'utf-16be' : undefined;
}

function byHeader(contentType: string): string | undefined {
  const label = /;\s*charset\s*=\s*["']?([^\s"';,]+)/i.exec(contentType)?.[1];
  return label && named(label);
}

/** Scripts that write feeds often let a blank line slip out before the XML declaration. */
function fromXmlDeclaration(bytes: Buffer): Buffer {
  const blanks = /^\s+(?=<\?xml)/.exec(bytes.toString('latin1', 0, 64));
  return blanks ? bytes.subarray(blanks[0].length) : bytes;
}

function byDeclaration(document: Buffer, contentType: string): string | undefined {
  if (NOT_MARKUP.test(contentType)) return undefined;
  const xml = XML.test(contentType);
  const bytes = xml ? fromXmlDeclaration(document) : document;
  // In XML only the opening declaration counts: a feed may quote whole HTML pages.
  const end = xml ? bytes.indexOf('>') + 1 : DECLARATION_WINDOW;
  if (USUAL_OPENING.test(bytes.toString('latin1', 0, Math.min(end, 160)))) return 'utf-8';
  const start = bytes.toString('latin1', 0, Math.min(end, DECLARATION_WINDOW));
  if (!/charset|^\0?<\0?\?\0?x/i.test(start)) return undefined;
  const { Sniffer, ResultType } = loadPackage('encoding-sniffer');
  const sniffer = new Sniffer({ maxBytes: DECLARATION_WINDOW });
  // The sniffer reads all that it is given, so it is given little at a time.
  for (let at = 0; at < start.length && sniffer.resultType > ResultType.META_TAG; at += 64) {
    sniffer.write(bytes.subarray(at, Math.min(at + 64, start.length)));
  }
  return sniffer.resultType === ResultType.DEFAULT ? undefined : sniffer.encoding.toLowerCase();
}

/**
 * Reads bytes as a browser does: by byte-order mark, Content-Type, then `<meta>` or the XML declaration. With none
 * that is usable, valid UTF-8 is UTF-8 and all else windows-1252. `encoding` in the result is the WHATWG name.
 * @example decodeDocument(await readFile('saved.html')).text
 */
export function decodeDocument(
  bytes: Uint8Array,
  options: DecodeDocumentOptions = {},
): { text: string; encoding: string } {
  warnOfUnknownOptions('decodeDocument', options, OPTION_NAMES);
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const contentType = options.contentType?.trim() ?? '';
  const chosen = options.encoding === undefined ? undefined : chosenEncoding(options.encoding);
  const marked = byMark(buffer);
  const encoding =
    marked ??
    chosen ??
    byHeader(contentType) ??
    byDeclaration(buffer, contentType) ??
    (isUtf8(buffer) ? 'utf-8' : 'windows-1252');
  const legacy = encoding === 'utf-8' ? undefined : loadPackage('@exodus/bytes');
  try {
    const text = legacy ? legacy.legacyHookDecode(buffer, encoding) : buffer.toString('utf8', marked ? 3 : 0);
    return { text, encoding };
  } catch (cause) {
    throw new LegworkError('LIMIT', `${buffer.length} bytes are too many for one string; read them in pieces`, {
      cause,
    });
  }
}
