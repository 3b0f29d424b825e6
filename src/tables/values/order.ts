import { type Cell, cellText } from '../cells/cell.js';

/** Compares two rows, given by index, on one column: by `numbers` where it has them, else as text. Gaps come last. */
export function rowOrder(cells: readonly Cell[], numbers: readonly (number | null)[] | undefined, descending = false) {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const texts = cells.map(cellText);
  const isGap = (index: number) => (numbers ? numbers[index] === null : texts[index] === '');
  const byText = (a: number, b: number) => compare(texts[a] ?? '', texts[b] ?? '');
  const byValue = (a: number, b: number) => {
    const value = numbers?.[a] ?? 0;
    // Long ids that round to the same double still differ in their digits.
    return (
      value - (numbers?.[b] ?? 0) || (Math.abs(value) > Number.MAX_SAFE_INTEGER ? Math.sign(value) * byText(a, b) : 0)
    );
  };
  const ascending = numbers ? byValue : byText;
  return (a: number, b: number) => {
    if (isGap(a) || isGap(b)) return Number(isGap(a)) - Number(isGap(b));
    return descending ? ascending(b, a) : ascending(a, b);
  };
}
