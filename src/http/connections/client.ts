// The seam between a connection and the request that uses it: a request goes down, and events come up.
import type { HttpHeaders } from '../message/headers.js';

/** A request as it is written. `headers` holds names and values in turn. */
export interface WireRequest {
  method: string;
  path: string;
  headers: string[];
  body: Buffer | AsyncIterable<Uint8Array> | undefined;
}

/** The status line and headers of a reply. */
export interface Head {
  httpVersion: string;
  status: number;
  message: string;
  headers: HttpHeaders;
}

/** Hears what becomes of one request. It must not throw, and it passes over whatever follows `onEnd` or `onError`. */
export interface ReplyListener {
  /** The request begins to go out, so the server may act on it. */
  onSending(): void;
  /** The server has sent something, if only part of a line. */
  onActivity(): void;
  onHead(head: Head): void;
  /** `chunk` is only lent: its memory may be used again afterwards. False pauses the body until `resume`. */
  onData(chunk: Buffer): boolean;
  /** The body has ended, and is whole. */
  onEnd(): void;
  onError(error: unknown): void;
}

/** Speaks one version of HTTP on an open socket, for one request at a time. */
export interface ProtocolClient {
  /** Whether the server would take another request. */
  readonly usable: boolean;
  send(request: WireRequest, listener: ReplyListener): void;
  /** Goes on with a body that `onData` paused. */
  resume(): void;
  close(): void;
}
