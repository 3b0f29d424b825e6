// What the name of a column says about its cells.

/** Numbers that tell rows apart, and measure nothing. */
const IDENTIFIER = /^(|#|no\.?|key|index|ext|extension|phone|zip|port|(.*[ _-])?id)$/i;
export const PERIOD = /^(year|quarter|month|week|day|date|hour|minute)$/i;
/** The names that a tally gives its figures. All columns before the first of them are its groups. */
export const FIGURE = /^(count|(sum|mean|min|max) of .+)$/;

/** Beside "Yes", "No" is an answer and not a serial number. */
export function isIdentifier(name: string, columns: readonly string[]): boolean {
  return IDENTIFIER.test(name) && !(/^no$/i.test(name) && columns.some((other) => /^yes$/i.test(other)));
}
