import { mkdir, open, rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { inspect } from 'node:util';
import type { Email } from 'postal-mime';
import { codeOf, formatBytes, writeError } from '../../core/index.js';
import { parseMime } from './mime.js';

/** A sender's file name as one harmless name: no folders, no hidden file, no flag, no Windows device. */
function safeName(given: string | null): string {
  const name = (given?.split(/[/\\]/).at(-1) ?? '')
    .replace(/[\p{Cc}\p{Cf}<>:"|?*]/gu, '_')
    .replace(/^[\s.-]+/, '')
    .replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))/i, '_');
  const extension = /^\.[\w+-]{1,16}$/.test(extname(name)) ? extname(name) : '';
  // At 4 bytes a character, this leaves room in the usual 255 bytes for the extension and a number.
  const stem = [...name.slice(0, name.length - extension.length)].slice(0, 55).join('');
  return (stem.replace(/[\s.]+$/, '') || 'attachment') + extension;
}

/** Writes under the first free name. Exclusive creation also refuses to follow a link. */
async function saveAsNew(folder: string, name: string, content: string | Uint8Array): Promise<string> {
  const extension = extname(name);
  for (let copy = 1; ; copy++) {
    const path = join(
      folder,
      copy === 1 ? name : `${name.slice(0, name.length - extension.length)}-${copy}${extension}`,
    );
    const file = await open(path, 'wx').catch((error: unknown) =>
      codeOf(error) === 'EEXIST' ? undefined : Promise.reject(error),
    );
    if (!file) continue;
    try {
      await file.writeFile(content).finally(() => file.close());
      return path;
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    }
  }
}

/**
 * One message from `box.messages()`: its exact bytes, parsed only when asked.
 * @example const { subject, from, text } = await message.parse(); await message.saveAttachments('inbox');
 */
export class MailMessage {
  /** The bytes as the server sent them. */
  readonly raw: Buffer;
  /** Its number in this session, for `box.delete`. */
  readonly number: number;
  /** Its lasting name, where the server has UIDL. */
  readonly uid: string | undefined;
  #parsed: Promise<Email> | undefined;

  constructor(raw: Buffer, number: number, uid: string | undefined) {
    this.raw = raw;
    this.number = number;
    this.uid = uid;
  }

  /** Decoded headers, text, HTML and attachments, as postal-mime gives them. */
  parse(): Promise<Email> {
    this.#parsed ??= parseMime(this.raw);
    return this.#parsed;
  }

  /** Saves each attachment in `folder`, under a safe name that replaces no file, and returns the paths. */
  async saveAttachments(folder: string): Promise<string[]> {
    const { attachments } = await this.parse();
    const paths: string[] = [];
    try {
      await mkdir(folder, { recursive: true });
      for (const { filename, content } of attachments) {
        paths.push(
          await saveAsNew(folder, safeName(filename), typeof content === 'string' ? content : new Uint8Array(content)),
        );
      }
    } catch (error) {
      throw writeError(error, folder);
    }
    return paths;
  }

  [inspect.custom](): string {
    return `MailMessage ${this.number} (${formatBytes(this.raw.length)})`;
  }
}
