import { isAscii, isUtf8 } from 'node:buffer';
import { parseUrl, type Warn } from '../core/index.js';
import { decodeDocument } from '../http/index.js';
import { Document } from './document.js';
import { badInput } from './errors.js';
import { parseHtml, parsePlain } from './html/parse.js';
import { MAX_PAGE_BYTES, pastLimit } from './limits.js';

export interface SourceOptions {
  /** Where the page came from, for its relative links and forms. */
  url?: string | URL | undefined;
  /** The Content-Type that it came with. */
  contentType?: string | null | undefined;
  /** The page's encoding, overruling what it declares. */
  encoding?: string | undefined;
}

const START = 65_536;
const TAG = /<(?:[a-z][a-z\d]{0,20}[\s/>]|\/[a-z]|!doctype|!--)|&(?:#\d{1,7}|[a-z]{2,8});/i;
const NOT_HTML = /^\s*(?:text\/(?!html|xml)|[^;]*json)/i;

/** Old programs send plain lines under any Content-Type, and some send HTML as text/plain. */
function isPlain(text: string, contentType: string): boolean {
  return NOT_HTML.test(contentType) ? !/^\s*<(?:!doctype html|html)/i.test(text) : !TAG.test(text);
}

/** Text in an older encoding is never valid UTF-8 for this many characters beyond ASCII. */
const PROOF_OF_UTF8 = /^(?:[\0-\x7f]*[^\0-\x7f]){20}/;

/** The text of a page that was converted to UTF-8 and still has its old `<meta>`, which only a server's header overruled. */
function convertedText(source: Uint8Array, declared: string, options: SourceOptions): string | undefined {
  const isByMeta = options.encoding === undefined && !/charset/i.test(options.contentType ?? '');
  if (!isByMeta || /^utf-/.test(declared) || isAscii(source) || !isUtf8(source)) return undefined;
  const text = new TextDecoder().decode(source);
  return PROOF_OF_UTF8.test(text) ? text : undefined;
}

function decoded(
  source: string | Uint8Array,
  given: SourceOptions,
  onWarning: Warn,
): { text: string; encoding: string } {
  const options = { contentType: given.contentType, encoding: given.encoding };
  if (typeof source === 'string') {
    const { encoding } = decodeDocument(Buffer.from(source.slice(0, START)), options);
    return { text: source.replace(/^\ufeff/, ''), encoding };
  }
  const { text, encoding } = decodeDocument(source, options);
  const converted = convertedText(source, encoding, options);
  if (converted !== undefined) {
    onWarning(
      `the page declares ${encoding} but is written in UTF-8, and was read as that; the encoding option overrules both`,
    );
    return { text: converted, encoding };
  }
  if (encoding !== 'utf-8' || !isAscii(source)) return { text, encoding };
  // Browsers send the forms of an ASCII page that declares nothing in windows-1252. One byte that cannot be UTF-8
  // shows whether it was declared.
  const probe = Buffer.concat([source.subarray(0, START), Buffer.of(0xff)]);
  return { text, encoding: decodeDocument(probe, options).encoding };
}

/** Decodes and parses a page. */
export function documentOf(source: string | Uint8Array, options: SourceOptions, onWarning: Warn): Document {
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    throw badInput('A page is made of text or bytes; to fetch one, use browse(url)');
  }
  if (source.length > MAX_PAGE_BYTES) throw pastLimit(MAX_PAGE_BYTES, 'bytes');
  const url = options.url === undefined ? undefined : (parseUrl(options.url) ?? null);
  if (url === null) throw badInput("The page's url must be a whole address, such as https://host/path");
  if (url) Object.assign(url, { username: '', password: '' });
  const { text, encoding } = decoded(
    source,
    { contentType: options.contentType, encoding: options.encoding },
    onWarning,
  );
  const plain = isPlain(text, options.contentType ?? '');
  return new Document(plain ? parsePlain(text) : parseHtml(text), { url: url?.href, encoding, plain });
}
