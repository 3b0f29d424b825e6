// Names in Chinese, Japanese and Korean script, which have no capitals and often no spaces.
import { tidy } from '../../text.js';
import { fieldOf } from '../../words/labels.js';
import { beginsWithFamilyName } from '../words/person-names.js';
import { EASTERN_COMMON, namesRole } from '../words/vocabulary.js';
import { bareShape, type NameShape } from './shape.js';

export const EASTERN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

const HAN = String.raw`[\p{sc=Han}々ヶノ]`;
const KANA = String.raw`[\p{sc=Hiragana}\p{sc=Katakana}ー]`;
const FOREIGN = String.raw`[\p{sc=Katakana}\p{sc=Han}ー]{1,10}`;
const NAME = new RegExp(
  `^(?:${[
    `(?:${HAN} ?){1,6}(?:${HAN}|${KANA}{1,4})`,
    String.raw`\p{sc=Hiragana}{2,4} ?${HAN}{1,3}`,
    String.raw`\p{sc=Hangul} ?\p{sc=Hangul}{1,3}`,
    `${FOREIGN}(?:[・·･ ]${FOREIGN}){1,2}`,
  ].join('|')})$`,
  'u',
);
const RANK =
  /(?:特任|特命|特聘|特别|名誉|客員|客座|讲席|長聘|长聘|助理|招へい|高级|[准副準])*(?:教授|講師|讲师|助教|助手|研究[員员]|工程师|博士(?:生|后)?|院士|[部課社所][長长])/g;

function easternShape(text: string): NameShape | undefined {
  const name = text.replace(/(?<=..) ?(?:君|氏|さん|先生|様|女士|老师)$/, '');
  const joined = name.replaceAll(' ', '');
  if (!NAME.test(name) || namesRole(joined) || fieldOf(joined)) return undefined;
  const family = beginsWithFamilyName(joined);
  if (joined.length > 5 && name === joined && !family && name === text && !/[・·･]/.test(name)) return undefined;
  // A space between two short groups of characters is seldom anything but that between the two names.
  const isSpaced = /^\p{sc=Han}\S{0,2} \S{1,4}$/u.test(name);
  return {
    ...bareShape(name, [joined]),
    given: (family && joined.length > 2) || isSpaced,
    family,
    honorific: name !== text,
    commonWords: EASTERN_COMMON.test(joined) ? 2 : 0,
  };
}

/** The name in a short text, with a rank before or after it, and what follows the name. */
export function easternName(text: string): [NameShape, string] | undefined {
  if (text.length >= 40) return undefined;
  const tokens = tidy(text.replace(RANK, ' $& ')).split(' ');
  const isOther = (token: string) => namesRole(token) || !EASTERN.test(token) || token.length > 16;
  const start = tokens.findIndex((token) => !isOther(token));
  if (start < 0) return undefined;
  const length = tokens.slice(start).findIndex(isOther);
  const rank = tokens.slice(0, start).join(' ');
  for (let end = length < 0 ? tokens.length : start + length; end > start; end--) {
    const shape = easternShape(tokens.slice(start, end).join(' '));
    if (!shape) continue;
    const others = tokens.slice(end).join(' ');
    const honorific = shape.honorific || (shape.family && namesRole(`${rank} ${others}`));
    return [{ ...shape, rank, honorific }, others && ` ${others}`];
  }
  return undefined;
}
