import type { Readable } from 'node:stream';
import { LegworkError, markedEncoding } from '../../src/core/index.js';

/** Lines of piped text, each as soon as it is whole, with a view of what has come after it. */
export class LineReader {
  /** The number of the last line read. */
  number = 0;
  /** What has arrived and is not yet read. */
  following = '';
  readonly #chunks: AsyncIterator<Buffer>;
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  #ended = false;

  constructor(input: Readable) {
    this.#chunks = input[Symbol.asyncIterator]();
  }

  #decode(chunk: Buffer | undefined): string {
    this.#decoder ??= new TextDecoder(chunk && markedEncoding(chunk), { fatal: true });
    try {
      return this.#decoder.decode(chunk, { stream: Boolean(chunk) });
    } catch (cause) {
      throw new LegworkError('BAD_INPUT', 'The input is neither UTF-8 nor UTF-16; save it as UTF-8', { cause });
    }
  }

  async next(): Promise<string | undefined> {
    let end = this.following.indexOf('\n');
    while (end < 0 && !this.#ended) {
      const { value, done = false } = await this.#chunks.next();
      this.#ended = done;
      const text = this.#decode(value);
      end = text.includes('\n') ? this.following.length + text.indexOf('\n') : -1;
      this.following += text;
    }
    if (this.following === '') return undefined;
    const line = end < 0 ? this.following : this.following.slice(0, end);
    this.following = this.following.slice(line.length + 1);
    this.number++;
    return line.replace(/\r{1,2}$/, '');
  }
}
