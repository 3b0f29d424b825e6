const NONE: readonly never[] = [];

/** A map that holds a list for each key. */
export class ListMap<Value> extends Map<string, Value[]> {
  add(key: string, value: Value): void {
    const values = this.get(key);
    if (values) values.push(value);
    else this.set(key, [value]);
  }

  /** The values of `key`, perhaps none. */
  at(key: string): readonly Value[] {
    return this.get(key) ?? NONE;
  }
}
