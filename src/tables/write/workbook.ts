import type { CellObject } from 'write-excel-file/node';
import { LegworkError } from '../../core/index.js';
import { type Cell, cellText, quote, type Rows } from '../cells/cell.js';
import { fitsInHeap, MORE_HEAP } from '../cells/heap.js';
import packages from '../packages.cjs';
import type { NumberForms } from '../values/numbers/display.js';
import { displayWidth } from './width.js';
import { typedColumn } from './workbook-cells.js';

const MOST_ROWS = 1_048_576;
const MOST_COLUMNS = 16_384;
/** While a workbook is made, a cell takes about so many times its usual room. */
const HEAP_FACTOR = 10;
const LONGEST_TEXT = 32_767;
const [NARROWEST, WIDEST] = [8, 60];
/** The rows from which the width of a column is chosen. */
const SAMPLE_ROWS = 1000;
/** What XML cannot hold or would change, and text that would itself be read as such an escape. */
const NEEDS_ESCAPE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\ufdd0-\ufdef\ufffd-\uffff]|_(?=x[\dA-Fa-f]{4})/g;

/** Without it, openpyxl and so pandas warn that the workbook has no default style. */
const NORMAL_STYLE = {
  files: {
    transform: {
      'xl/styles.xml': {
        transform: (xml: string) =>
          xml
            .replace(
              '<cellXfs',
              '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>$&',
            )
            .replace(
              '</cellXfs>',
              '$&<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
            ),
      },
    },
  },
};

const escaped = (text: string) =>
  text.replace(
    NEEDS_ESCAPE,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );

const tooLarge = (problem: string) => new LegworkError('LIMIT', `${problem}; save the table as CSV`);

/** Stored as text, a cell is no formula. Formatted as text, it does not become one or lose its zeros when edited. */
function textCell(cell: Cell): CellObject {
  const text = cellText(cell);
  if (text.length > LONGEST_TEXT) {
    throw tooLarge(`A workbook's cell holds ${LONGEST_TEXT} characters, and ${quote(text)} has ${text.length}`);
  }
  return { type: String, value: escaped(text), ...(/^[-+=@\d\s]|\s$/.test(text) && { format: '@' }) };
}

/** The bytes of an .xlsx workbook of one sheet, with its header in bold and kept in view. */
export async function workbookBytes(
  columns: readonly string[],
  rows: Rows,
  forms: NumberForms | undefined,
  sheet = 'Sheet1',
): Promise<Buffer> {
  if (rows.length >= MOST_ROWS || columns.length > MOST_COLUMNS) {
    throw tooLarge(`A workbook holds ${MOST_ROWS} rows, with the header, and ${MOST_COLUMNS} columns`);
  }
  if (!fitsInHeap(rows.length, rows.length * columns.length * HEAP_FACTOR, 0)) {
    throw tooLarge(`There is no room to make a workbook of ${rows.length} rows unless you ${MORE_HEAP}`);
  }
  if (typeof sheet !== 'string' || !/^(?!')[^\x00-\x1f[\]:*?/\\]{1,31}(?<!')$/.test(sheet)) {
    const rule = 'give up to 31 characters, none of them [ ] : * ? / or \\';
    throw new LegworkError('BAD_INPUT', `A sheet cannot be called ${quote(sheet)}; ${rule}`);
  }
  const cellsOf = columns.map((_, index) => rows.map((row) => row[index] ?? null));
  const typed = columns.map((name, index) => typedColumn(cellsOf[index] ?? [], forms?.get(name)));
  const header = columns.map((name): CellObject => ({ ...textCell(name), fontWeight: 'bold' }));
  const body = rows.map((row) =>
    row.map((cell, index) => (cell === null || cell === '' ? null : (typed[index]?.(cell) ?? textCell(cell)))),
  );
  const widths = columns.map((name, index) => {
    const shown = [name, ...(cellsOf[index] ?? []).slice(0, SAMPLE_ROWS)].map((cell) =>
      cellText(cell).slice(0, WIDEST),
    );
    return { width: Math.max(NARROWEST, ...shown.map(displayWidth)) + 3 };
  });
  const writeWorkbook = packages.writeWorkbook();
  return writeWorkbook(
    [header, ...body],
    { sheet, columns: widths, stickyRowsCount: 1 },
    { features: [NORMAL_STYLE] },
  ).toBuffer();
}
