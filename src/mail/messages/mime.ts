import { isUtf8 } from 'node:buffer';
import type { Address, Email } from 'postal-mime';
import { decodeAs, LegworkError, messageOf } from '../../core/index.js';

/** Who sent a message, about what, and when. */
export interface MailSummary {
  /** What tells this message from the others in its mailbox, such as its UID. */
  id: string;
  from: string;
  subject: string;
  /** In ISO 8601, or as the sender wrote it where that is no date. */
  date: string;
}

/** Headers beyond this are not read for a summary. */
export const LONGEST_HEADERS = 1 << 20;

/** postal-mime uses Node.js's decoder, which in version 20 gives control characters for windows-1252's €, “ and the like. */
async function mended<T extends string | null | undefined>(text: T): Promise<T | string> {
  if (!text || !/[\x80-\x9f]/.test(text)) return text;
  const table = await decodeAs(
    Uint8Array.from({ length: 32 }, (_, index) => 0x80 + index),
    'windows-1252',
  );
  return text.replace(/[\x80-\x9f]/g, (control) => table.charAt(control.charCodeAt(0) - 0x80));
}

/** Where the headers end, blank line included; the whole length where there is no body. */
export function headersEnd(message: Buffer): number {
  const blank = /(?:^|\n)\r?\n/.exec(message.toString('latin1', 0, LONGEST_HEADERS));
  return blank ? blank.index + blank[0].length : Math.min(message.length, LONGEST_HEADERS);
}

/** Old mailers put raw 8-bit text in headers, in the charset of the body or else in a Western one. */
async function withUtf8Headers(message: Buffer): Promise<Buffer> {
  const headers = message.subarray(0, headersEnd(message));
  if (isUtf8(headers)) return message;
  const declared = /charset\s*=\s*"?((?!utf|us-ascii)[\w-]+)/i.exec(headers.toString('latin1'))?.[1] ?? 'windows-1252';
  const lines: Buffer[] = [];
  for (const line of headers.toString('latin1').split(/(?<=\n)/)) {
    const bytes = Buffer.from(line, 'latin1');
    lines.push(
      isUtf8(bytes) ? bytes : Buffer.from(await decodeAs(bytes, declared).catch(() => decodeAs(bytes, 'latin1'))),
    );
  }
  return Buffer.concat([...lines, message.subarray(headers.length)]);
}

export async function parseMime(message: Buffer): Promise<Email> {
  const { default: PostalMime } = await import('postal-mime');
  const email = await PostalMime.parse(await withUtf8Headers(message)).catch((cause: unknown) => {
    throw new LegworkError('BAD_INPUT', `Cannot parse the message: ${messageOf(cause)}`, { cause });
  });
  for (const key of ['subject', 'text', 'html'] as const) if (email[key]) email[key] = await mended(email[key]);
  for (const person of [email.from, email.sender, email.to, email.cc, email.bcc, email.replyTo].flat()) {
    for (const named of person ? [person, ...(person.group ?? [])] : []) named.name = await mended(named.name);
  }
  for (const attachment of email.attachments) attachment.filename = await mended(attachment.filename);
  return email;
}

function displayed(sender: Address | undefined): string {
  if (!sender) return '';
  return sender.name && sender.address ? `${sender.name} <${sender.address}>` : sender.address || sender.name;
}

/** A summary from headers alone. One message that cannot be parsed must not hide the others, so this does not fail. */
export async function summarise(id: string, message: Buffer): Promise<MailSummary> {
  const email = await parseMime(message.subarray(0, headersEnd(message))).catch(() => undefined);
  return { id, from: displayed(email?.from), subject: email?.subject ?? '', date: email?.date ?? '' };
}
