const PLAIN: Record<string, string> = { ø: 'o', ł: 'l', đ: 'd', ð: 'd', ı: 'i', ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th' };

/** A word as the word lists hold it: in lower case, without accents. */
export function plainWord(word: string): string {
  const lower = word.toLowerCase();
  if (!/[^\0-\x7f]/.test(lower)) return lower;
  return lower
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize()
    .replace(/[øłđðıßæœþ]/g, (letter) => PLAIN[letter] ?? letter);
}

/** A test for the words of a list, which is split at its first use. */
export function wordList(words: string): (plain: string) => boolean {
  let set: Set<string> | undefined;
  return (plain) => {
    set ??= new Set(plainWord(words).trim().split(/\s+/));
    return set.has(plain);
  };
}

/** The words of a text, as the lists hold them. */
export function plainWords(text: string): string[] {
  return plainWord(text).match(/\p{L}+/gu) ?? [];
}

/** One pattern that matches where any of these does. */
export const anyOf = (patterns: RegExp[]) => new RegExp(patterns.map(({ source }) => source).join('|'), 'u');
