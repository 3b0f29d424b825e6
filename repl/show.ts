// Results and errors as people want to read them.
import { inspect } from 'node:util';
import {
  formatBytes,
  LegworkError,
  messageOf,
  plural,
  printable,
  printableLine,
  withoutPassword,
} from '../src/core/index.js';
import { Chart, cutToWidth, describeMail, HttpResponse, type MailStatus, Page, Table } from '../src/index.js';
import { inlineImage } from './image.js';
import { hasColour, room, styled } from './screen.js';
import { withoutPrompted } from './secrets.js';

const BODY_LINES = 10;
const BODY_WIDTH = 200;

/** The first lines of a text, each cut to the width, and how many were left out. */
function excerpt(text: string, width: number, height: number): string {
  const lines = text.trimEnd().split(/\r?\n/);
  const shown = lines.slice(0, height).map((line) => {
    return width === Infinity
      ? printable(line)
      : cutToWidth(printable(line.slice(0, 16 * width)).replaceAll('\t', '  '), width);
  });
  if (lines.length > height) shown.push(styled('dim', `… ${plural(lines.length - height, 'more line')}`));
  return shown.join('\n');
}

/** On a terminal, long lines wrap until the screen is full. */
function showText(text: string): string {
  const { width, height } = room();
  if (width === Infinity) return printable(text.replace(/\r?\n$/, ''));
  let rows = 0;
  let end = 0;
  while (end < text.length && rows++ < height) {
    const newline = text.slice(end, end + width + 1).indexOf('\n');
    end += newline < 0 ? width : newline + 1;
  }
  const shown = printable(text.slice(0, end).trimEnd());
  if (text.slice(end).trim() === '') return shown;
  return `${shown}\n${styled('dim', `… ${plural(text.length - end, 'more character')}; console.log(_) prints all`)}`;
}

/** A query may hold a token, or what was typed into a password field. */
const withoutQuery = (url: string) => withoutPassword(url.replace(/\?.*/s, '?…'));

function keptBody(response: HttpResponse): Buffer | undefined {
  try {
    return response.bytes();
  } catch {
    return undefined;
  }
}

function showResponse(response: HttpResponse): string {
  const body = keptBody(response);
  const type = response.headers.get('content-type') ?? 'no type';
  const size = body ? formatBytes(body.length) : 'body not kept';
  const lines = [styled('bold', printableLine(`${response.status} ${response.message}, ${type}, ${size}`))];
  if (response.redirects.length > 0) {
    const address = printableLine(withoutQuery(response.url));
    lines.push(`from ${address}, after ${plural(response.redirects.length, 'redirect')}`);
  }
  const isText = /^text\/|json|xml|javascript|urlencoded/i.test(type) || !/[\0-\x08]/.test(`${body?.subarray(0, 512)}`);
  if (body?.length && isText) lines.push(excerpt(response.text(), Math.min(room().width, BODY_WIDTH), BODY_LINES));
  return lines.join('\n');
}

function showPage(page: Page): string {
  const forms = page.forms().map(({ index, method, action, fields, buttons }) => {
    const names = new Set(fields.flatMap(({ name, type }) => (name && type !== 'hidden' ? name : [])));
    const labels = buttons.map(({ label, value }) => ` [${label || value || 'Submit'}]`).join('');
    return `form ${index}: ${method.toUpperCase()} ${withoutQuery(action)}: ${[...names].join(', ')}${labels}`;
  });
  const tables = page.tables().map(({ caption, length, columns }, index) => {
    return `table ${index}: ${caption && `${caption}, `}${plural(length, 'row')}: ${columns.join(', ')}`;
  });
  const where = `${page.url ? `${withoutQuery(page.url)}, ` : ''}${plural(page.links().length, 'link')}`;
  const { width, height } = room();
  const title = styled('bold', excerpt(page.title || '(no title)', width, 1));
  return `${title}\n${excerpt([where, ...forms, ...tables].map(printableLine).join('\n'), width, height)}`;
}

function showTable(table: Table): string {
  return table.toText({ width: room().width, maxRows: room().height - 2 }) || '(an empty table)';
}

function isMailStatus(value: unknown): value is MailStatus {
  const status = value as Partial<MailStatus> | null | undefined;
  return typeof status?.mailbox === 'string' && [status.total, status.new, status.bytes].every(Number.isInteger);
}

function showMail(status: MailStatus): string {
  const sentence = printableLine(describeMail(status));
  return status.messages?.length ? `${sentence}\n${showTable(Table.from(status.messages))}` : sentence;
}

function showOther(value: unknown): string {
  const text = inspect(value, { colors: hasColour(), breakLength: Math.min(room().width, 100) });
  // Colours are the only escapes that are ours: an error's message or a function's name may hold a server's.
  return text
    .split(/(\x1b\[\d{1,2}m)/)
    .map((piece, index) => (index % 2 && hasColour() ? piece : printable(piece)))
    .join('');
}

function showValue(value: unknown): string {
  if (typeof value === 'string' && (value.includes('\n') || value.length > 200)) return showText(value);
  if (value instanceof Table) return showTable(value);
  if (value instanceof HttpResponse) return showResponse(value);
  if (value instanceof Page) return showPage(value);
  if (value instanceof Chart) return value.text({ width: Math.min(room().width, 100) });
  if (isMailStatus(value)) return showMail(value);
  if (Array.isArray(value) && value.length > 0 && value.every(isMailStatus)) return value.map(showMail).join('\n');
  return showOther(value);
}

/** A result as the text to print, without its final line end. */
export async function show(value: unknown): Promise<string> {
  const image = value instanceof Chart && inlineImage();
  return image ? image(await value.png()) : withoutPrompted(showValue(value));
}

/** Anything that was thrown, as one line. */
export function errorLine(error: unknown): string {
  if (!(error instanceof Error)) return `Thrown: ${printableLine(inspect(error, { breakLength: Infinity, depth: 1 }))}`;
  const cause = error instanceof LegworkError || !(error.cause instanceof Error) ? '' : `: ${messageOf(error.cause)}`;
  const message = `${messageOf(error)}${cause}`.slice(0, 2000).replace(/\s*\n\s*/g, ' ');
  return printableLine(`${error instanceof LegworkError ? error.code : error.name}: ${message}`);
}
