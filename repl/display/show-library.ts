// The library's own results, as people want to read them.
import { formatBytes, plural, printable, printableLine, withoutPassword } from '../../src/core/index.js';
import { Chart, cutToWidth, describeMail, HttpResponse, type MailStatus, Page, Table } from '../../src/index.js';
import { inlineImage } from './inline-image.js';
import { screenSpace, styled } from './screen.js';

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
  if (body?.length && isText)
    lines.push(excerpt(response.text(), Math.min(screenSpace().width, BODY_WIDTH), BODY_LINES));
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
  const { width, height } = screenSpace();
  const title = styled('bold', excerpt(page.title || '(no title)', width, 1));
  return `${title}\n${excerpt([where, ...forms, ...tables].map(printableLine).join('\n'), width, height)}`;
}

function showTable(table: Table): string {
  return table.toText({ width: screenSpace().width, maxRows: screenSpace().height - 2 }) || '(an empty table)';
}

function showStatus(status: MailStatus): string {
  const sentence = printableLine(describeMail(status));
  return status.messages?.length ? `${sentence}\n${showTable(Table.from(status.messages))}` : sentence;
}

export function showMail(statuses: MailStatus[]): string {
  return statuses.map(showStatus).join('\n');
}

/** A table, response, page or chart as text; undefined for anything else. */
export async function showInstance(value: unknown): Promise<string | undefined> {
  if (value instanceof Table) return showTable(value);
  if (value instanceof HttpResponse) return showResponse(value);
  if (value instanceof Page) return showPage(value);
  if (!(value instanceof Chart)) return undefined;
  return inlineImage()?.(await value.png()) ?? value.text({ width: Math.min(screenSpace().width, 100) });
}
