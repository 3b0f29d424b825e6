const LINE_END = /\r\n?|\n/;
export const SAMPLE_LINES = 200;
export const SAMPLE_LENGTH = 500_000;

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

/** The start of a text, from which its format is worked out. */
export function sampleOf(text: string): string {
  const start = text.slice(0, SAMPLE_LENGTH);
  return start.slice(0, start.length - afterLines(start, SAMPLE_LINES).length);
}
