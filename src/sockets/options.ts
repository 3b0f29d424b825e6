import type { LookupFunction } from 'node:net';
import { countOption, LegworkError, type OptionNames, type TraceOption, timeoutOption } from '../core/index.js';
import type { DialogueTls } from './tls-options.js';

export type WireEncoding = 'utf8' | 'latin1';

/** Options of one wait. */
export interface WaitOptions {
  /** Milliseconds, in place of the dialogue's own. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface WriteOptions extends WaitOptions {
  /** Keeps the text out of traces and errors. Known login commands and answers to password prompts need no flag. */
  secret?: boolean | undefined;
}

export interface BlockOptions extends WaitOptions {
  /** The most bytes of content. Default: the dialogue's `maxBuffer`, or no limit where it comes in pieces. */
  maxBytes?: number | undefined;
  /** `true` makes `timeout` a deadline for the whole of a `readBlock`, and not for each silence in it. */
  deadline?: boolean | undefined;
  /** `true` is for a careless peer: a lone dot ends the block after a bare LF too, and a dot that is not doubled stays. */
  lenient?: boolean | undefined;
}

/** What `connect` and `listen` share. */
export interface DialogueOptions {
  /** Milliseconds for each reply or write. Default 30,000. */
  timeout?: number | undefined;
  /** Milliseconds to connect, and for a TLS handshake. Default 10,000, or `timeout` where that is given. */
  connectTimeout?: number | undefined;
  /** Default `utf8`. `latin1` maps each byte to one character. */
  encoding?: WireEncoding | 'utf-8' | undefined;
  /** What `writeLine` ends a line with. Default CRLF. */
  newline?: '\r\n' | '\n' | '\r' | undefined;
  /** The longest line, in bytes. Default 8 MiB. */
  maxLine?: number | undefined;
  /** The most bytes that one `expect`, `read` or `readBlock` may gather. Default 64 MiB. */
  maxBuffer?: number | undefined;
  trace?: TraceOption | undefined;
  /** Aborting it closes the connection, at any time in its life. */
  signal?: AbortSignal | undefined;
}

export interface ConnectOptions extends DialogueOptions {
  /** A name or an address. Default `localhost`. */
  host?: string | undefined;
  port: number;
  /** TLS from the first byte. */
  tls?: boolean | DialogueTls | undefined;
  /** Replaces `dns.lookup`. */
  lookup?: LookupFunction | undefined;
}

export const WAIT_OPTIONS: OptionNames<WaitOptions> = { timeout: true, signal: true };
export const WRITE_OPTIONS: OptionNames<WriteOptions> = { ...WAIT_OPTIONS, secret: true };
export const BLOCK_OPTIONS: OptionNames<BlockOptions> = {
  ...WAIT_OPTIONS,
  maxBytes: true,
  deadline: true,
  lenient: true,
};
export const DIALOGUE_OPTIONS: OptionNames<DialogueOptions> = {
  ...WAIT_OPTIONS,
  connectTimeout: true,
  encoding: true,
  newline: true,
  maxLine: true,
  maxBuffer: true,
  trace: true,
};
export const CONNECT_OPTIONS: OptionNames<ConnectOptions> = {
  ...DIALOGUE_OPTIONS,
  host: true,
  port: true,
  tls: true,
  lookup: true,
};

export type Settings = ReturnType<typeof settingsOf>;

/** Checks the options and fills in the defaults. */
export function settingsOf(options: DialogueOptions) {
  const encoding = options.encoding === 'utf-8' ? 'utf8' : (options.encoding ?? 'utf8');
  if (encoding !== 'utf8' && encoding !== 'latin1') {
    throw new LegworkError('BAD_INPUT', `encoding must be utf8 or latin1, not ${encoding}; read other text as bytes`);
  }
  const timeout = timeoutOption('timeout', options.timeout, 30_000);
  return {
    timeout,
    connectTimeout: timeoutOption('connectTimeout', options.connectTimeout, options.timeout ? timeout : 10_000),
    encoding: encoding as WireEncoding,
    newline: options.newline ?? '\r\n',
    maxLine: countOption('maxLine', options.maxLine, 8 << 20),
    maxBuffer: countOption('maxBuffer', options.maxBuffer, 64 << 20),
    trace: options.trace,
    signal: options.signal,
  };
}

export function checkPort(port: number, least: number): void {
  if (Number.isInteger(port) && port >= least && port <= 65535) return;
  throw new LegworkError('BAD_INPUT', `The port must be a number from ${least} to 65535, not ${String(port)}`);
}

/** `host:port`, with an IPv6 address in brackets. */
export function peerName(host: string, port: number | undefined): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Splits `host:port` or `[::1]:port`. */
export function parseAddress(address: string): { host: string; port: number } {
  const [, host, port] = /^(\[[^\]]+\]|[^\s:/@]+):(\d+)$/.exec(address) ?? [];
  if (!host) throw new LegworkError('BAD_INPUT', 'Give the address as HOST:PORT, such as mail.example:110 or [::1]:25');
  return { host, port: Number(port) };
}
