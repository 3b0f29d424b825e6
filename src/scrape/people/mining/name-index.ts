import { isSameName, type NameShape } from '../names/shape.js';

/** Of a word that very many names have, only so many are compared. */
const MOST_COMPARED = 30;

const keyOf = ({ words }: NameShape) => words.toSorted().join(' ');

/** Finds things by a person's name, however that is written. */
export class NameIndex<Item> {
  readonly #items: [NameShape, Item][] = [];
  readonly #byKey = new Map<string, Item>();
  readonly #byWord = new Map<string, [NameShape, Item][]>();
  /** Most pages never ask, so items are filed only when one does. */
  #filed = 0;

  get size(): number {
    return this.#items.length;
  }

  add(shape: NameShape, item: Item): void {
    this.#items.push([shape, item]);
  }

  /** The first with the same words, in any order. */
  exact(shape: NameShape): Item | undefined {
    this.#file();
    return this.#byKey.get(keyOf(shape));
  }

  /** The same, or else one that has more or fewer of the words. */
  similar(shape: NameShape): Item | undefined {
    return this.exact(shape) ?? this.#sharing(shape).find(([other]) => isSameName(shape, other))?.[1];
  }

  /** All that have a word in common with it. */
  related(shape: NameShape): Item[] {
    return this.#sharing(shape).map(([, item]) => item);
  }

  #sharing({ words }: NameShape): [NameShape, Item][] {
    this.#file();
    return words.flatMap((word) => this.#byWord.get(word)?.slice(0, MOST_COMPARED) ?? []);
  }

  #file(): void {
    for (const pair of this.#items.slice(this.#filed)) {
      const [shape, item] = pair;
      if (!this.#byKey.has(keyOf(shape))) this.#byKey.set(keyOf(shape), item);
      for (const word of shape.words) if (!this.#byWord.get(word)?.push(pair)) this.#byWord.set(word, [pair]);
    }
    this.#filed = this.#items.length;
  }
}
