const LINE_END = /\r\n?|\n/;

/** The lines of a block, whatever ends them. */
export function linesOf(text: string): string[] {
  const lines = text.split(text.includes('\r') ? LINE_END : '\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) if (text[at + 1] !== '\n') count++;
  return count;
}

/** Text without its first lines. */
export function afterLines(text: string, count: number): string {
  const end = new RegExp(LINE_END, 'g');
  for (let line = 0; line < count; line++) if (!end.test(text)) return '';
  return text.slice(end.lastIndex);
}

/** The first lines of a text, with their ends. */
export function firstLines(text: string, count: number): string {
  return text.slice(0, text.length - afterLines(text, count).length);
}
