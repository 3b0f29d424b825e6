// C0 and C1 controls, and the bidirectional overrides that make a terminal show text in another order.
const CONTROLS = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

function visible(character: string): string {
  if (character === '\n') return '\\n';
  if (character === '\r') return '\\r';
  const code = character.charCodeAt(0);
  return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`;
}

/** Text that is safe on a terminal: control characters are spelt out; tabs and line ends stay. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (character, at: number) =>
    character === '\n' || (character === '\r' && text[at + 1] === '\n') ? character : visible(character),
  );
}

/** As `printable`, with line ends spelt out too. */
export function printableLine(text: string): string {
  return text.replace(CONTROLS, visible);
}

/** A byte count for people, such as `1.5 MB`. */
export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  let value = bytes;
  let unit = 0;
  for (; value >= 999.95 && unit < units.length - 1; unit++) value /= 1000;
  return `${unit === 0 ? Math.round(value) : value.toFixed(1)} ${units[unit]}`;
}

/** A count with its noun: `1 message`, `2 messages`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
