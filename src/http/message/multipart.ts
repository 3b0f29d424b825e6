import { createReadStream, statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { LegworkError, readError } from '../../core/index.js';
import { pairsOf, textOf } from './fields.js';

/** A file in a multipart form: one on disk, or `data` from memory. */
export type HttpUpload = ({ file: string } | { data: string | Uint8Array }) & {
  filename?: string | undefined;
  type?: string | undefined;
};

export type Encode = (text: string) => Uint8Array;

interface Piece {
  length: number;
  read(): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

interface Part {
  content: Piece;
  filename?: string;
  type?: string | undefined;
}

const TYPES: Record<string, string> = {
  '.csv': 'text/csv',
  '.gif': 'image/gif',
  '.gz': 'application/gzip',
  '.htm': 'text/html',
  '.html': 'text/html',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.json': 'application/json',
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
  '.xml': 'application/xml',
  '.zip': 'application/zip',
};

function inMemory(content: string | Uint8Array): Piece {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return { length: bytes.length, read: () => [bytes] };
}

function onDisk(path: string): Piece {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a plain file');
    // A log may grow during the upload; the length that was announced is what is sent.
    return { length: stats.size, read: () => (stats.size > 0 ? createReadStream(path, { end: stats.size - 1 }) : []) };
  } catch (error) {
    throw readError(error, path);
  }
}

function partOf(name: string, value: unknown, encode: Encode): Part {
  if (value instanceof Uint8Array) return { content: inMemory(value), filename: 'blob' };
  if (value instanceof Blob) {
    const filename = 'name' in value ? String(value.name) : 'blob';
    return { content: { length: value.size, read: () => value.stream() }, filename, type: value.type };
  }
  if (typeof value !== 'object' || value instanceof URL) return { content: inMemory(encode(textOf(value, name))) };
  const upload = value as HttpUpload;
  const { filename, type } = upload;
  if ('file' in upload) return { content: onDisk(upload.file), filename: filename ?? basename(upload.file), type };
  if ('data' in upload && (typeof upload.data === 'string' || upload.data instanceof Uint8Array)) {
    return { content: inMemory(upload.data), filename: filename ?? 'blob', type };
  }
  throw new LegworkError('BAD_INPUT', `The part "${name}" must be text, bytes, a Blob, { file } or { data, filename }`);
}

/** The HTML standard's escaping, which keeps a name from ending its quotes or its line. */
function escaped(text: string): string {
  return text.replace(/["\r\n]/g, encodeURIComponent);
}

function headOf(name: string, { filename, type }: Part): string {
  const disposition = `Content-Disposition: form-data; name="${escaped(name)}"`;
  if (filename === undefined) return disposition;
  const known = type || TYPES[extname(filename).toLowerCase()] || 'application/octet-stream';
  return `${disposition}; filename="${escaped(filename)}"\r\nContent-Type: ${known.replace(/[\r\n]/g, ' ')}`;
}

/** Fields as multipart/form-data. The length is known beforehand, since old servers take no chunked requests. */
export function multipartPayload(
  fields: object,
  encode: Encode = Buffer.from,
): { type: string; length: number; read(): AsyncIterable<Uint8Array> } {
  const boundary = `legwork-${crypto.randomUUID()}`;
  const all = pairsOf(fields, 'multipart').flatMap(([name, value]) => {
    if (value == null) return [];
    const part = partOf(name, value, encode);
    return [inMemory(encode(`--${boundary}\r\n${headOf(name, part)}\r\n\r\n`)), part.content, inMemory('\r\n')];
  });
  all.push(inMemory(`--${boundary}--\r\n`));
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    length: all.reduce((sum, piece) => sum + piece.length, 0),
    async *read() {
      for (const piece of all) yield* piece.read();
    },
  };
}
