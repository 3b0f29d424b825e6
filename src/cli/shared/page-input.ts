import { createReadStream } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type Command, InvalidArgumentError } from 'commander';
import { codeOf, LegworkError, messageOf, readError } from '../../core/index.js';
import {
  type BrowseOptions,
  browse,
  MAX_PAGE_BYTES,
  type Page,
  type PageTableOptions,
  parsePage,
  type TableChoice,
} from '../../scrape/index.js';
import { addAgentOptions, withAgent } from './agent-options.js';
import { repeatable, wholeNumber } from './values.js';

interface PageFlags {
  url?: string;
  encoding?: string;
  refresh: boolean;
  anyStatus?: boolean;
}

/** The flags that `addTableChoice` adds. */
export interface TableChoiceFlags extends PageTableOptions {
  table?: string;
  column?: string[];
}

/** Parses a flag that is a regular expression. */
export function pattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`);
  }
}

/** A flag that is an index if it is all digits, and otherwise a name. */
export function indexOrName(text: string): string | number {
  return /^\d{1,3}$/.test(text) ? Number(text) : text;
}

/** Adds the flags that say which table to read, and how. */
export function addTableChoice(command: Command): Command {
  return command
    .option('-t, --table <which>', 'the table: its index from 0, caption, id or CSS selector')
    .option('--column <name>', 'the table that has this column (repeatable)', repeatable)
    .option('--links', 'after each column that holds links, add one with their addresses')
    .option('--header-rows <count>', 'how many rows hold the headings; 0 for none', wholeNumber(0))
    .option('--line-break <text>', 'what stands for a line break within a cell (default: a space)')
    .option('--all-rows', 'keep the rows that the page hides, and those that add detail to the row above');
}

export function tableChoice(
  command: Command,
  flags: TableChoiceFlags,
): { table: TableChoice | undefined } & PageTableOptions {
  const { table, column, links, headerRows, lineBreak, allRows } = flags;
  if (table !== undefined && column) command.error('Give --table or --column, not both');
  return { table: table === undefined ? column : indexOrName(table), links, headerRows, lineBreak, allRows };
}

/** Adds the flags of a command that reads a page. Add the command's own flags first. */
export function addPageOptions(command: Command): Command {
  command
    .option('--url <address>', 'where a saved page came from, for its links and forms')
    .option('--encoding <name>', "the page's encoding, overruling what it declares")
    .option('--any-status', 'read the page even if the server calls it an error')
    .option('--no-refresh', 'stay on a page that has a meta refresh');
  return addAgentOptions(command);
}

/** Stops reading once past the limit, so that `parsePage` refuses an endless input quickly. */
async function savedPage(source: string): Promise<Buffer> {
  if (source === '-' && process.stdin.isTTY) {
    throw new LegworkError('BAD_INPUT', 'There is no page to read; give a URL or a file, or pipe one in');
  }
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const path = source.startsWith('file://') ? fileURLToPath(source) : source;
    for await (const chunk of source === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 24 })) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_PAGE_BYTES) break;
    }
  } catch (cause) {
    if (codeOf(cause) !== 'ENOENT') throw readError(cause, source);
    // The name is not quoted back if it may be a mistyped URL with a password.
    const message = `There is no file ${source.replace(/^.*@/s, '...@')}; a web address starts with http:// or https://`;
    throw new LegworkError('BAD_INPUT', message, { cause });
  }
  return chunks[0] && chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** Runs `work` on a URL as it is, or on the page in a file or stdin, with the options that the flags give. */
export async function withPageSource<T>(
  command: Command,
  source: string,
  work: (page: string | Page, options: BrowseOptions) => Promise<T>,
): Promise<T> {
  const { url, encoding, refresh, anyStatus } = command.opts<PageFlags>();
  const fetched = /^https?:\/\//i.test(source);
  if (fetched && url !== undefined) command.error('--url is for a saved page');
  const saved = fetched ? undefined : await savedPage(source);
  return withAgent(command, (agent) =>
    saved
      ? work(parsePage(saved, { url, encoding, agent }), { refresh, anyStatus })
      : work(source, { agent, encoding, refresh, anyStatus }),
  );
}

/** The page at a URL, in a file, or on stdin. */
export function readPage(command: Command, source = '-'): Promise<Page> {
  return withPageSource(command, source, async (page, options) =>
    typeof page === 'string' ? browse(page, options) : page,
  );
}
