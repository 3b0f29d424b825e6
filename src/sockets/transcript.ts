import { isSecretField, isSecretPrompt, printableLine, type TraceOption, tracerFor } from '../core/index.js';

const MASK = '********';
// POP3 and FTP, SASL, IMAP, NNTP and Redis logins: the first group is safe to show.
const LOGIN =
  /^((?:PASS|APOP \S+|AUTH (?:PLAIN|LOGIN|XOAUTH2|OAUTHBEARER)|AUTH(?! [A-Z\d-]+$)|AUTHINFO PASS|(?!AUTH |SASL )\w{1,16} (?:LOGIN \S+|AUTHENTICATE \S+)) +)(\S.*)$/i;
const HEADER = /^(([\w-]{1,64}): +)(\S.*)$/;
const SASL_CHALLENGE = /(?:^|\n)(?:\+|(?:\+|334) \S*)\s*$/;
const SHOWN_BYTES = 2048;

/** A login command, or a header that holds a secret, split where the secret begins. */
function splitAtSecret(line: string): { shown: string; secret: string } | undefined {
  const [, command, argument = ''] = LOGIN.exec(line) ?? [];
  if (command) return { shown: command, secret: argument };
  const [, label, name = '', value = ''] = HEADER.exec(line) ?? [];
  return label && isSecretField(name) ? { shown: label, secret: value } : undefined;
}

/** Whether what was heard ends in a SASL challenge, or in a prompt that names a secret. */
function asksForSecret(heard: string): boolean {
  return SASL_CHALLENGE.test(heard) || isSecretPrompt(heard);
}

/** What a dialogue shows of its traffic, in a trace or an error, with every secret masked. */
export class Transcript {
  readonly #secrets = new Set<string>();
  readonly #option: TraceOption | undefined;
  /** The end of what was last read. */
  #lastHeard = '';

  constructor(option: TraceOption | undefined) {
    this.#option = option;
  }

  /** Masks this text from now on, since a peer may quote back what it was sent. */
  hide(secret: string): void {
    // Masking a character or two wherever they occur would ruin the text, and give them away.
    if (secret.length > 2) this.#secrets.add(secret);
    if (this.#secrets.size > 64) this.#secrets.delete([...this.#secrets][0] ?? '');
  }

  mask(text: string): string {
    return [...this.#secrets].reduce((masked, secret) => masked.replaceAll(secret, MASK), text);
  }

  remark(text: string): void {
    tracerFor(this.#option)?.(`* ${text}`);
  }

  sent(bytes: Buffer, secret: boolean | undefined): void {
    const asked = asksForSecret(this.#lastHeard);
    this.#lastHeard = '';
    const lines = this.#lines(bytes);
    for (const line of lines) this.hide(splitAtSecret(line)?.secret ?? ((secret ?? asked) ? line : ''));
    this.#show('>', lines, bytes, secret ?? asked);
  }

  heard(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.#lastHeard = bytes.toString('latin1', Math.max(0, bytes.length - 200));
    if (tracerFor(this.#option)) this.#show('<', this.#lines(bytes), bytes, false);
  }

  /** The end of `unread`, quoted for an error message. */
  tail(unread: Buffer): string {
    const text = this.mask(unread.subarray(-SHOWN_BYTES).toString());
    return JSON.stringify(text.length > 120 ? `…${text.slice(-120)}` : text);
  }

  #lines(bytes: Buffer): string[] {
    const text = bytes.toString('utf8', 0, 8 * SHOWN_BYTES);
    return text.replace(/\r?\n$|\r$/, '').split(/\r?\n/);
  }

  #show(mark: string, lines: string[], bytes: Buffer, secret: boolean | undefined): void {
    const trace = tracerFor(this.#option);
    if (!trace) return;
    if (bytes.length > SHOWN_BYTES) trace(`${mark} (${bytes.length} bytes)`);
    else {
      for (const line of lines) {
        const safeStart = splitAtSecret(line)?.shown ?? (secret && line ? '' : undefined);
        trace(`${mark} ${printableLine(safeStart === undefined ? this.mask(line) : safeStart + MASK)}`);
      }
    }
  }
}
