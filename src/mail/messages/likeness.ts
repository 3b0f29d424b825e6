import { HeaderReader } from './fingerprint.js';
import { CHANGING_HEADERS } from './keys.js';

const READERS_HEADERS = /^(?:Lines|X-Label|X-Mozilla-\w+|X-Evolution[\w-]*):.*\r?\n/gim;
/** What delivery adds to a message or takes from it: line ends, and the quoting of an mbox. */
const STORAGE_MARKS = /[\r\n>]/g;

/** What a message can be compared with, where the state in format 1 kept no fingerprint of it. */
export interface Likeness {
  /** The same for a message as a server sends it, and as it lies in a Maildir or an mbox. */
  stored: string;
  /** The name that format 1 gave it on a server without UIDL. */
  hashedName: string;
}

/** Works out the likeness of a message that may come cut anywhere. */
export class LikenessReader {
  readonly #headers = new HeaderReader();
  readonly #stored = process.getBuiltinModule('node:crypto').createHash('sha256');
  readonly #name = process.getBuiltinModule('node:crypto').createHash('sha256');
  #inBody = false;

  update(piece: Buffer): void {
    const body = this.#headers.read(piece);
    if (!this.#headers.complete) return;
    this.#endHeaders();
    this.#name.update(body);
    this.#stored.update(body.toString('latin1').replace(STORAGE_MARKS, ''), 'latin1');
  }

  #endHeaders(): void {
    if (this.#inBody) return;
    this.#inBody = true;
    const lasting = this.#headers.text.replace(CHANGING_HEADERS, '');
    this.#name.update(lasting, 'latin1');
    this.#stored.update(lasting.replace(READERS_HEADERS, '').replace(STORAGE_MARKS, ''), 'latin1');
  }

  finish(): Likeness {
    this.#endHeaders();
    return { stored: this.#stored.digest('base64url'), hashedName: ` ${this.#name.digest('base64url')}` };
  }
}
