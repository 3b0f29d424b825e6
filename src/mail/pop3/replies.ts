import { type ErrorCode, LegworkError } from '../../core/index.js';
import { soundsPassing } from '../accounts/passing-faults.js';

/** A `-ERR` reply. The connection is still good. */
export class Refusal extends LegworkError {}

/** A mailbox's size, from STAT. */
export interface Pop3Stat {
  count: number;
  bytes: number;
}

/** A message's size, from LIST. */
export interface Pop3Size {
  number: number;
  bytes: number;
}

/** A message's lasting name, from UIDL. */
export interface Pop3Uid {
  number: number;
  uid: string;
}

/** A server's capabilities by upper-case name, each with its upper-case parameters. */
export type Capabilities = ReadonlyMap<string, readonly string[]>;

// The codes of RFC 2449 section 8 and RFC 3206, and how older servers say that another session holds the mailbox.
const TEMPORARY =
  /^\[(?:IN-USE|LOGIN-DELAY|SYS\/TEMP)[\]/]|^(?!\[).*(?:mail(?:box|drop) (?:is )?(?:already )?(?:locked|busy|in use)|(?:unable to|can't|cannot) (?:get )?lock|lock busy)/i;

/** `+OK`, `-ERR` or a SASL challenge with the text after it, or undefined for any other line. */
export function parseStatus(line: string): { kind: string; text: string } | undefined {
  const [, kind, text = ''] = /^(\+OK|-ERR|\+(?= |$))(?![a-z])(.*)$/is.exec(line) ?? [];
  return kind === undefined ? undefined : { kind: kind.toUpperCase(), text: text.trim() };
}

/** What kind of failure the text of a `-ERR` is. */
export function refusalCode(text: string, atLogin: boolean): ErrorCode {
  if (TEMPORARY.test(text) || (!text.startsWith('[') && soundsPassing(text))) return 'TEMPORARY';
  return atLogin && !/^\[SYS\/PERM/i.test(text) ? 'AUTH' : 'REFUSED';
}

/** The size may come out below zero, where a server's sum has overflowed. */
export function parseStat(text: string): Pop3Stat | undefined {
  const [, count, bytes] = /^\s*(\d{1,15})\s+(-?\d{1,15})(?:\s|$)/.exec(text) ?? [];
  return count === undefined ? undefined : { count: Number(count), bytes: Number(bytes) };
}

export function parseSize(text: string): Pop3Size | undefined {
  const [, number, bytes] = /^\s*(\d{1,15})\s+(\d{1,15})(?:\s|$)/.exec(text) ?? [];
  return number === undefined ? undefined : { number: Number(number), bytes: Number(bytes) };
}

/** RFC 1939 allows a UID no spaces, yet some servers send them: the whole rest of the line names the message. */
export function parseUid(text: string): Pop3Uid | undefined {
  const [, number, uid] = /^(\d{1,15})[ \t]+(\S.*)$/s.exec(text.trim()) ?? [];
  return uid === undefined ? undefined : { number: Number(number), uid };
}

export function parseLast(text: string): number | undefined {
  const digits = /^(\d{1,15})(?:\s|$)/.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The lines of a block that are not blank. Latin-1 keeps different bytes different. */
export function blockLines(block: Buffer): string[] {
  return block
    .toString('latin1')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

export function parseCapabilities(block: Buffer): Capabilities {
  return new Map(
    blockLines(block).map((line) => {
      const [name = '', ...parameters] = line.toUpperCase().split(/\s+/);
      return [name, parameters];
    }),
  );
}
