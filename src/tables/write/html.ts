import { printable } from '../../core/index.js';
import { type Cell, cellText, type Rows } from '../cells/cell.js';
import { isAlignedRight } from '../values/numbers/number-text.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const STYLE = `body { margin: 1.5rem; font: 15px/1.4 system-ui, sans-serif; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35em 0.8em; border-bottom: 1px solid #8884; text-align: left; vertical-align: top; }
th { border-bottom: 2px solid #888; }`;

const escaped = (cell: Cell | undefined) =>
  printable(cellText(cell).replace(/\r\n?/g, '\n'))
    .replace(/[&<>"]/g, (character) => ENTITIES[character] ?? '')
    .replaceAll('\n', '<br>');

/** The pieces of a `<table>`. Figures are aligned in the cells themselves, since mail programs drop style sheets. */
export function htmlTable(columns: readonly string[], sample: Rows) {
  const styles = columns.map((_, index) => (isAlignedRight(sample, index) ? ' style="text-align:right"' : ''));
  const line = (tag: string, row: readonly Cell[]) =>
    `<tr>${styles.map((style, index) => `<${tag}${style}>${escaped(row[index])}</${tag}>`).join('')}</tr>\n`;
  return {
    head: `<table>\n<thead>\n${line('th', columns)}</thead>\n<tbody>\n`,
    line: (row: readonly Cell[]) => line('td', row),
    foot: '</tbody>\n</table>\n',
  };
}

/** What stands before and after a table to make it a page of its own. */
export function htmlPage(title: string) {
  const head = [
    '<!doctype html>\n<html>\n<head>\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escaped(title.replace(/\s+/g, ' '))}</title>\n<style>\n${STYLE}\n</style>\n</head>\n<body>\n`,
  ];
  return { head: head.join('\n'), foot: '</body>\n</html>\n' };
}
