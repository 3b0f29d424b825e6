// The parts of a workbook that its sheets refer to.
import { posix } from 'node:path';
import { LegworkError } from '../../../core/index.js';
import { fitsInHeap, MORE_HEAP } from '../../cells/heap.js';
import type { ReadContext } from '../options.js';
import type { WorkbookArchive } from './archive.js';
import { type CellFormat, cellFormatOf } from './cell-formats.js';

export interface Worksheet {
  name: string;
  part: string;
  isHidden: boolean;
}

export interface WorkbookContents {
  worksheets: Worksheet[];
  sharedStrings: string[];
  /** By the number of a cell's style. */
  formats: CellFormat[];
  /** Whether days are counted from 1904, as old Macs did. */
  from1904: boolean;
}

/** Gathers the text of a string, which may come in several runs. A guide to its pronunciation is no part of it. */
export class RichText {
  #text = '';
  #isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.#isInGuide = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.#isInGuide = false;
    else if (name === 't' && !this.#isInGuide) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return unescaped(text);
  }
}

/** A character that XML cannot hold is written as `_x000D_`. */
export const unescaped = (text: string) =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));

async function relationsOf(archive: WorkbookArchive, part: string) {
  const folder = posix.dirname(part);
  const relations: { id: string; kind: string; part: string }[] = [];
  await archive.read(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(name, { Id = '', Type = '', Target = '' }) {
      const target = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target);
      if (name === 'Relationship') relations.push({ id: Id, kind: posix.basename(Type), part: target });
    },
  });
  return relations;
}

async function sharedStringsIn(archive: WorkbookArchive, part: string, reading: ReadContext): Promise<string[]> {
  const strings: string[] = [];
  const text = new RichText();
  let characters = 0;
  const close = (name: string, inside: string) => {
    if (name !== 'si') return text.close(name, inside);
    strings.push(text.take());
    characters += strings.at(-1)?.length ?? 0;
    if (strings.length % 1000 > 0 || fitsInHeap(0, strings.length, characters)) return;
    throw new LegworkError(
      'LIMIT',
      `There is no room for the text of ${reading.name}; save it as CSV, or ${MORE_HEAP}`,
    );
  };
  await archive.read(part, { open: (name) => text.open(name), close });
  return strings;
}

async function formatsIn(archive: WorkbookArchive, part: string): Promise<CellFormat[]> {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  let list = '';
  await archive.read(part, {
    open(name, { numFmtId, formatCode }) {
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) list = name;
      else if (list === 'numFmts' && name === 'numFmt') codes.set(Number(numFmtId), formatCode);
      else if (list === 'cellXfs' && name === 'xf') ids.push(Number(numFmtId));
    },
  });
  return ids.map((id) => cellFormatOf(id, codes.get(id)));
}

export async function contentsOf(archive: WorkbookArchive, reading: ReadContext): Promise<WorkbookContents> {
  const main =
    (await relationsOf(archive, '')).find(({ kind }) => kind === 'officeDocument')?.part ?? 'xl/workbook.xml';
  if (!/workbook\d*\.xml$/i.test(main) || !archive.has(main)) {
    const advice = 'unpack it, or save the sheet as .xlsx or CSV';
    throw new LegworkError('BAD_INPUT', `${reading.name} is a ZIP archive, but no .xlsx workbook; ${advice}`);
  }
  const relations = await relationsOf(archive, main);
  const partOf = (wanted: string) => relations.find(({ kind }) => kind === wanted)?.part ?? `xl/${wanted}.xml`;
  const worksheets: Worksheet[] = [];
  let from1904 = false;
  await archive.read(main, {
    open(element, { name = '', state = 'visible', date1904 = '', ...others }) {
      if (element === 'workbookPr') from1904 ||= date1904 === '1' || date1904 === 'true';
      const id = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
      const relation = element === 'sheet' ? relations.find((each) => each.id === id) : undefined;
      if (relation?.kind === 'worksheet') worksheets.push({ name, part: relation.part, isHidden: state !== 'visible' });
    },
  });
  const sharedStrings = await sharedStringsIn(archive, partOf('sharedStrings'), reading);
  return { worksheets, sharedStrings, formats: await formatsIn(archive, partOf('styles')), from1904 };
}
