// Shares the width of a page among the columns of a table.

/** The widths of a column with its padding: without breaking a word, and without breaking a line. */
export interface ColumnNeeds {
  least: number;
  most: number;
}

export const sum = (numbers: readonly number[]) => numbers.reduce((total, number) => total + number, 0);

/** Gives each column its least, and then raises one level for all, so that short columns are whole before long ones. */
export function sharedWidths(needs: readonly ColumnNeeds[], width: number): number[] {
  const widthsAt = (level: number) => needs.map(({ least, most }) => Math.max(least, Math.min(most, level)));
  let [low, high] = [0, width];
  if (sum(widthsAt(high)) <= width) return widthsAt(high);
  while (high - low > 0.1) {
    const level = (low + high) / 2;
    if (sum(widthsAt(level)) <= width) low = level;
    else high = level;
  }
  return widthsAt(low);
}

/** The indexes of the columns in as many groups as it takes to fit. Each begins with the first, which names the rows. */
export function columnGroups(needs: readonly ColumnNeeds[], width: number): number[][] {
  const groups = [[0]];
  for (let column = 1; column < needs.length; column++) {
    const group = groups.at(-1) ?? [];
    const fits = sum([...group, column].map((at) => needs[at]?.least ?? 0)) <= width;
    if (fits || group.length === 1) group.push(column);
    else groups.push([0, column]);
  }
  return groups;
}
