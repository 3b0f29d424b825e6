// The driver manager's INI files. Edits touch only the lines that they must, whatever the file's code page.
import { isUtf8 } from 'node:buffer';
import { decodeAs, LegworkError, markedEncoding, readIfPresent } from '../../core/index.js';

export type Settings = Record<string, string>;

interface Line {
  /** As in the file, with its line end. */
  bytes: Buffer;
  section?: string | undefined;
  key?: string;
  value?: string;
}

export const sameName = (a: string | undefined, b: string) => a?.toLowerCase() === b.toLowerCase();

/** The value of a setting, whatever the case of its name. */
export function settingOf(settings: Settings, name: string): string | undefined {
  const key = Object.getOwnPropertyNames(settings).find((other) => sameName(other, name));
  return key === undefined ? undefined : settings[key];
}

export class IniFile {
  #lines: Line[] = [];
  #lineEnd = '\n';

  /** A file that is not there is empty. */
  static async read(path: string): Promise<IniFile> {
    const bytes = (await readIfPresent(path)) ?? Buffer.alloc(0);
    if (markedEncoding(bytes)?.startsWith('utf-16')) {
      throw new LegworkError('CONFIG', `${path} is in UTF-16, which the driver manager cannot read; save it as UTF-8`);
    }
    const file = new IniFile();
    const raw = bytes.toString('latin1');
    file.#lineEnd = /\r\n|\n|\r/.exec(raw)?.[0] ?? '\n';
    let section: string | undefined;
    for (const [piece] of raw.matchAll(/[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+/g)) {
      const line = Buffer.from(piece, 'latin1');
      const text = (isUtf8(line) ? line.toString() : await decodeAs(line, 'windows-1252')).trim();
      if (text === '' || /^[#;]/.test(text)) file.#lines.push({ bytes: line });
      else if (text.startsWith('[')) {
        section = text.slice(1).split(']', 1)[0]?.trim();
        file.#lines.push({ bytes: line, section });
      } else {
        const [key = '', ...value] = text.split('=');
        file.#lines.push({ bytes: line, section, key: key.trim(), value: value.join('=').trim() });
      }
    }
    return file;
  }

  /** Each section's settings. Of two values for one name the first counts, as it does for the driver manager. */
  sections(): { name: string; settings: Settings }[] {
    const found = new Map<string, { name: string; entries: Map<string, [string, string]> }>();
    for (const { section, key, value = '' } of this.#lines) {
      if (section === undefined) continue;
      const entry = found.get(section.toLowerCase()) ?? { name: section, entries: new Map() };
      found.set(section.toLowerCase(), entry);
      if (key && !entry.entries.has(key.toLowerCase())) entry.entries.set(key.toLowerCase(), [key, value]);
    }
    return [...found.values()].map(({ name, entries }) => ({ name, settings: Object.fromEntries(entries.values()) }));
  }

  /** Sets a value, adding the section if need be. */
  set(section: string, key: string, value: string): void {
    const at = this.#lines.findIndex((line) => sameName(line.section, section) && sameName(line.key, key));
    const line = this.#line(`${this.#lines[at]?.key ?? key} = ${value}`, { section, key, value });
    if (at >= 0) {
      this.#lines[at] = line;
      return;
    }
    const last = this.#lines.findLastIndex((other) => sameName(other.section, section));
    if (last >= 0) this.#insert(last + 1, line);
    else {
      const gap = this.#lines.at(-1)?.bytes.toString().trim() ? [this.#line('', {})] : [];
      this.#insert(this.#lines.length, ...gap, this.#line(`[${section}]`, { section }), line);
    }
  }

  /** Removes one setting. */
  unset(section: string, key: string): void {
    this.#lines = this.#lines.filter((line) => !(sameName(line.section, section) && sameName(line.key, key)));
  }

  /** Removes a section and the blank line before it. Comments stay, since they may be about its neighbours. */
  remove(section: string): void {
    const inside = (line: Line | undefined) => sameName(line?.section, section);
    const isGap = (line: Line, at: number) => inside(this.#lines[at + 1]) && line.bytes.toString().trim() === '';
    this.#lines = this.#lines.filter((line, at) => !inside(line) && !isGap(line, at));
  }

  bytes(): Buffer {
    return Buffer.concat(this.#lines.map((line) => line.bytes));
  }

  #line(text: string, meaning: Omit<Line, 'bytes'>): Line {
    return { ...meaning, bytes: Buffer.from(text + this.#lineEnd) };
  }

  #insert(at: number, ...lines: Line[]): void {
    const before = this.#lines[at - 1];
    if (before && !/[\r\n]$/.test(before.bytes.toString('latin1'))) {
      before.bytes = Buffer.concat([before.bytes, Buffer.from(this.#lineEnd)]);
    }
    this.#lines.splice(at, 0, ...lines);
  }
}
