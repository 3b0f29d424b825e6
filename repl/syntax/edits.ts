export interface Span {
  start: number;
  end: number;
}

interface Wrapping extends Span {
  before: string;
  after: string;
}

/** Changes to a text, each given by its place in the original. */
export class Edits {
  readonly #text: string;
  readonly #byStart = new Map<number, Wrapping[]>();
  readonly #byEnd = new Map<number, Wrapping[]>();
  readonly #replacements = new Map<number, { end: number; text: string }>();

  constructor(text: string) {
    this.#text = text;
  }

  /** Puts text around a span. Where spans share an edge the shorter goes inside, and of two equal ones the later. */
  wrap({ start, end }: Span, before: string, after: string): void {
    const wrapping = { start, end, before, after };
    const outermostFirst = [...(this.#byStart.get(start) ?? []), wrapping].sort((a, b) => b.end - a.end);
    const innermostFirst = [wrapping, ...(this.#byEnd.get(end) ?? [])].sort((a, b) => b.start - a.start);
    this.#byStart.set(start, outermostFirst);
    this.#byEnd.set(end, innermostFirst);
  }

  /** Replaces a span that is not empty, and with it any edit inside. */
  replace({ start, end }: Span, text: string): void {
    this.#replacements.set(start, { end, text });
  }

  render({ start, end }: Span = { start: 0, end: this.#text.length }): string {
    let result = '';
    for (let at = start; at < end; ) {
      const replacement = this.#replacements.get(at);
      for (const { before } of this.#byStart.get(at) ?? []) result += before;
      result += replacement?.text ?? this.#text.charAt(at);
      at = replacement?.end ?? at + 1;
      for (const { after } of this.#byEnd.get(at) ?? []) result += after;
    }
    return result;
  }
}
