import { LegworkError, messageOf } from '../../core/index.js';
import { urlEncoded } from './fields.js';
import { type Encode, multipartPayload } from './multipart.js';

/** A request body. A stream can be sent only once; a function that opens one can be redirected and retried. */
export type HttpBody =
  | string
  | Uint8Array
  | ArrayBuffer
  | Blob
  | URLSearchParams
  | FormData
  | AsyncIterable<Uint8Array | string>
  | (() => AsyncIterable<Uint8Array | string>);

/** The options of a request that describe its body. */
interface BodyOptions {
  form?: object | undefined;
  json?: unknown;
  multipart?: object | undefined;
  encodeText?: Encode | undefined;
  body?: HttpBody | undefined;
}

/** A request body, ready for a transport. */
export interface Payload {
  readonly type: string | undefined;
  readonly length: number | undefined;
  /** Whether `open` may be called more than once. */
  readonly replayable: boolean;
  open(): Buffer | AsyncIterable<Uint8Array>;
  /** Lets go of the user's stream once the call is over. */
  close?(): void;
}

const FORM = 'application/x-www-form-urlencoded';
/** A longer body goes out in slices, so that a slow upload is seen to move and is not taken for silence. */
const SLICE = 65_536;

/** The pieces of a user's stream as bytes. Its failure is the user's input failing, not the network. */
async function* pieces(
  open: () => AsyncIterable<Uint8Array | string> | Iterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  try {
    for await (const piece of open()) {
      const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
      if (!(bytes instanceof Uint8Array)) throw new TypeError('a piece is neither text nor bytes');
      for (let at = 0; at < bytes.length; at += SLICE) yield bytes.subarray(at, at + SLICE);
    }
  } catch (cause) {
    if (cause instanceof LegworkError) throw cause;
    throw new LegworkError('BAD_INPUT', `Cannot read the request body: ${messageOf(cause)}`, { cause });
  }
}

function fixed(content: string | Uint8Array, type?: string): Payload {
  const bytes =
    typeof content === 'string'
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  return {
    type,
    length: bytes.length,
    replayable: true,
    open: () => (bytes.length > SLICE ? pieces(() => [bytes]) : bytes),
  };
}

function streamed(stream: AsyncIterable<Uint8Array | string> & { on?: unknown; destroy?: unknown }): Payload {
  // A file stream can fail before the connection is ready to read it. Reading then reports the error.
  if (typeof stream.on === 'function') stream.on('error', () => {});
  const close = () => typeof stream.destroy === 'function' && stream.destroy();
  return { type: undefined, length: undefined, replayable: false, open: () => pieces(() => stream), close };
}

function multipart(fields: object, encodeText?: Encode): Payload {
  const { type, length, read } = multipartPayload(fields, encodeText);
  return { type, length, replayable: true, open: () => pieces(read) };
}

function fromBody(body: HttpBody): Payload {
  if (typeof body === 'string') return fixed(body, 'text/plain; charset=utf-8');
  if (body instanceof Uint8Array) return fixed(body);
  if (body instanceof ArrayBuffer) return fixed(new Uint8Array(body));
  if (body instanceof URLSearchParams) return fixed(body.toString(), FORM);
  if (typeof body === 'function')
    return { type: undefined, length: undefined, replayable: true, open: () => pieces(body) };
  if (body instanceof Blob) {
    return {
      type: body.type || undefined,
      length: body.size,
      replayable: true,
      open: () => pieces(() => body.stream()),
    };
  }
  if (typeof body === 'object' && Symbol.asyncIterator in body) return streamed(body);
  if (String(body) === '[object FormData]') return multipart(body);
  throw new LegworkError('BAD_INPUT', 'body must be text, bytes, a Blob or a stream; for an object use json or form');
}

function jsonText(value: unknown): string {
  try {
    const text: string | undefined = JSON.stringify(value);
    if (text === undefined) throw new TypeError(`a ${typeof value} has no JSON form`);
    return text;
  } catch (cause) {
    throw new LegworkError('BAD_INPUT', `Cannot send json: ${messageOf(cause).split('\n')[0]}`, { cause });
  }
}

/** The body that a request's options describe, if any. */
export function payloadOf({ form, json, multipart: parts, encodeText, body }: BodyOptions): Payload | undefined {
  if (Number(form != null) + Number(json !== undefined) + Number(parts != null) + Number(body != null) > 1) {
    throw new LegworkError('BAD_INPUT', 'A request has one body: give only one of form, json, multipart and body');
  }
  if (form != null) return fixed(urlEncoded(form, 'form'), FORM);
  if (json !== undefined) return fixed(jsonText(json), 'application/json');
  if (parts != null) return multipart(parts, encodeText);
  return body == null ? undefined : fromBody(body);
}
