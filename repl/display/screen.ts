import { styleText } from 'node:util';

export function hasColour(stream: NodeJS.WriteStream = process.stdout): boolean {
  return Boolean(stream.isTTY) && !process.env.NO_COLOR && stream.hasColors();
}

export function styled(style: 'bold' | 'dim' | 'red', text: string, stream = process.stdout as NodeJS.WriteStream) {
  return hasColour(stream) ? styleText(style, text, { validateStream: false } as never) : text;
}

/** The room for one result: on a terminal, what leaves the line that asked for it in sight. A pipe has no limit. */
export function screenSpace(): { width: number; height: number } {
  const { isTTY, columns, rows } = process.stdout;
  if (!isTTY) return { width: Infinity, height: Infinity };
  return { width: columns || 80, height: Math.max(5, (rows || 24) - 4) };
}
