// Checks the parts that a report is given, and turns them into blocks.
import { basename, dirname, resolve } from 'node:path';
import { Chart } from '../../charts/index.js';
import { readBytes, type Warn, warnOfUnknownOptions } from '../../core/index.js';
import { Table } from '../../tables/index.js';
import { refuse } from '../options.js';
import type { Block } from './blocks.js';
import { markdownBlocks } from './markdown.js';
import { pictureOf } from './pictures.js';
import { savedText } from './saved-text.js';

/** A picture in PNG, JPEG, GIF, WebP or SVG. */
export interface ReportPicture {
  /** The name of its file, or its bytes. */
  picture: string | Uint8Array;
  /** What it shows, for a reader who cannot see it. */
  description?: string | undefined;
}

/** Markdown text or a file of it, a chart, a table, or a picture or its bytes. `false` and `null` are passed over. */
export type ReportPart = string | { markdownFile: string } | Chart | Table | ReportPicture | Uint8Array | false | null;

export type CheckedPart =
  | Extract<Block, { kind: 'chart' | 'table' }>
  | { kind: 'text'; markdown: string; folder: string }
  | { kind: 'text file'; file: string }
  | { kind: 'picture'; source: string | Buffer; name: string; description: string };

const FILE_NAME = /^[^\s[\]()]+\.(png|jpe?g|gif|webp|svg|md|csv|tsv|xlsx)$/i;
const KINDS = 'give Markdown, a chart, a Table, { picture } or { markdownFile }';

/** A copy with its figures as people are shown them. A mean that came through a CSV file has lost its rounding. */
function shownTable(table: Table): Table {
  const shown = table.formatted();
  const isBare = (name: string) => shown.column(name).some((cell) => /^-?\d+\.\d{7,}$/.test(String(cell)));
  const means = shown.columns.filter((name) => /^mean of /.test(name) && isBare(name) && shown.isNumeric(name));
  return means.reduce((rounded, name) => {
    const [numbers, { format }] = [shown.numbers(name, { onWarning() {} }), shown.display(name)];
    return rounded.with(name, (record, row) =>
      typeof numbers[row] === 'number' ? format(numbers[row]) : record[name],
    );
  }, shown);
}

function checkedPart(part: unknown, place: string, warn: Warn): CheckedPart {
  if (typeof part === 'string') {
    if (FILE_NAME.test(part)) {
      warn(
        `${place}, "${part}", is shown as text; for the file, give { picture }, { markdownFile } or readTable's result`,
      );
    }
    return { kind: 'text', markdown: part, folder: resolve() };
  }
  if (part instanceof Chart) return { kind: 'chart', chart: part };
  if (part instanceof Table) return { kind: 'table', table: shownTable(part) };
  if (part instanceof Promise) throw refuse(`${place} is a promise; did you forget an await?`);
  if (Array.isArray(part)) throw refuse(`${place} is a list; spread it, or make a table of it with Table.from`);
  const given: Record<string, unknown> = part instanceof Uint8Array ? { picture: part } : Object(part);
  const { picture, description = '', markdownFile } = given;
  if (typeof markdownFile === 'string') {
    warnOfUnknownOptions('A Markdown file of a report', given, { markdownFile: true }, warn);
    return { kind: 'text file', file: resolve(markdownFile) };
  }
  if (typeof picture !== 'string' && !(picture instanceof Uint8Array)) {
    throw refuse(`${place} is ${part === undefined ? 'undefined' : 'of no kind that a report takes'}; ${KINDS}`);
  }
  warnOfUnknownOptions('A picture of a report', given, { picture: true, description: true }, warn);
  const [source, name] = typeof picture === 'string' ? [resolve(picture), picture] : [Buffer.from(picture), place];
  return { kind: 'picture', source, name, description: String(description) };
}

/** The parts as they are now: a later change to a table, or of the working folder, does not reach the report. */
export function checkedParts(parts: readonly ReportPart[], warn: Warn): CheckedPart[] {
  if (!Array.isArray(parts)) throw refuse(`A report takes a list of parts, such as ['# Heading', chart, table]`);
  const checked = Array.from(parts).flatMap((part: unknown, at) =>
    part === false || part === null ? [] : checkedPart(part, `Part ${at + 1} of the report`, warn),
  );
  if (checked.length === 0) throw refuse(`A report needs at least one part; ${KINDS}`);
  return checked;
}

async function blocksOfPart(part: CheckedPart, warn: Warn): Promise<Block[]> {
  switch (part.kind) {
    case 'text':
      return markdownBlocks(part.markdown, part.folder, warn);
    case 'text file':
      return markdownBlocks(await savedText(part.file, warn), dirname(part.file), warn);
    case 'picture': {
      const { source, name, description } = part;
      const [bytes, fallback] = typeof source === 'string' ? [await readBytes(source), basename(source)] : [source, ''];
      return [{ kind: 'picture', picture: await pictureOf(bytes, name, description || fallback) }];
    }
    default:
      return [part];
  }
}

/** Reads the files that the parts name, and parses their Markdown. */
export async function blocksOf(parts: readonly CheckedPart[], warn: Warn): Promise<Block[]> {
  const blocks: Block[][] = [];
  for (const part of parts) blocks.push(await blocksOfPart(part, warn));
  return blocks.flat();
}
