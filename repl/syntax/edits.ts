export interface Span {
  start: number;
  end: number;
}

/** Changes to a text, each given by its place in the original. */
export class Edits {
  readonly #text: string;
  readonly #openers = new Map<number, string>();
  readonly #closers = new Map<number, string>();
  readonly #replacements = new Map<number, { end: number; text: string }>();

  constructor(text: string) {
    this.#text = text;
  }

  /** Puts text around a span. Where spans share an edge, the later call goes inside. */
  wrap({ start, end }: Span, before: string, after: string): void {
    this.#openers.set(start, (this.#openers.get(start) ?? '') + before);
    this.#closers.set(end, after + (this.#closers.get(end) ?? ''));
  }

  /** Replaces a span that is not empty, and with it any edit inside. */
  replace({ start, end }: Span, text: string): void {
    this.#replacements.set(start, { end, text });
  }

  render({ start, end }: Span = { start: 0, end: this.#text.length }): string {
    let result = '';
    for (let at = start; at < end; ) {
      const replacement = this.#replacements.get(at);
      result += (this.#openers.get(at) ?? '') + (replacement?.text ?? this.#text.charAt(at));
      at = replacement?.end ?? at + 1;
      result += this.#closers.get(at) ?? '';
    }
    return result;
  }
}
