// Names in scripts that have capitals and spaces.
import { bareShape, isVouchedFor, type NameShape } from './shape.js';
import { type Token, tokenOf } from './tokens.js';

const MOST_WORDS = 7;
const MOST_IRREGULAR_WORDS = 4;
const TOKEN = /["“„(][^"”“)]*["”“)]|\S+/g;
const JOINT = /(?<=\p{L}{2}\.)(?=\p{Lu})|(?<=\p{L}\.)(?=\p{Lu}\p{L}{2})/u;
/** No name begins with an abbreviation in lower case, but honorifics do, as "hr." and the end of "Dr. h.c." do. */
const SHORT_FORM = /^(?:\p{Ll}{1,5}\.){1,2}$/u;

/** "Dr.O.Marsh" is three, but "Ph.D." and "O.M." are one each. */
function tokensOf(text: string): Token[] {
  const tokens = (text.match(TOKEN) ?? []).map(tokenOf);
  if (!text.includes('.')) return tokens;
  return tokens.flatMap((token) =>
    token.degree || token.title ? token : token.text.split(JOINT).map((part) => tokenOf(part)),
  );
}

/** Whether a text holds nothing but degrees or honorifics, as "M.D., Ph.D." and "Mrs" do. */
export function isOnlyDegrees(text: string): boolean {
  const tokens = text
    .split(/[\s,/]+/)
    .filter(Boolean)
    .map((token) => tokenOf(token));
  return tokens.every(({ degree, title, rank, form }) => degree || (title && !rank && form !== 'generation'));
}

/** Takes honorifics and roles from the front of `tokens`, and notes them in `shape`. */
function trimFront(tokens: Token[], shape: NameShape): void {
  for (let token = tokens[0]; token && tokens.length > 1; token = tokens[0]) {
    const goesOn = SHORT_FORM.test(token.text) && !token.particle;
    if (token.title || goesOn || (token.plain === 'the' && tokens[1]?.title)) shape.honorific = true;
    else if (!token.role || tokens.length <= 2) return;
    if (token.rank) shape.rank = `${shape.rank} ${token.text}`.trim();
    tokens.shift();
  }
}

/** Takes degrees from the end of `tokens`. Letters after a whole name are a qualification, even one that no list has. */
function trimEnd(tokens: Token[], shape: NameShape): void {
  if (tokens.length <= 2) return;
  // Whatever follows a degree is more of them.
  const firstDegree = tokens.findIndex(({ degree, family }, at) => at > 1 && degree && !family);
  if (firstDegree > 0 && !tokens[firstDegree - 1]?.text.endsWith('.')) {
    shape.honorific = true;
    tokens.length = firstDegree;
  }
  const [first, second] = tokens;
  const isWholeName = first?.given && second?.form === 'capitalised' && !second.given && /\p{Ll}/u.test(second.text);
  for (let token = tokens.at(-1); token && tokens.length > 2; token = tokens.at(-1)) {
    if (token.degree || (token.title && token.text.includes('.') && token.form !== 'generation'))
      shape.honorific = true;
    else if (token.form !== 'acronym' || token.family || !(isWholeName || /^[^AEIOUY]{3,}$/.test(token.text))) return;
    tokens.pop();
  }
}

/** Whether a token belongs to a name without being one of its words. */
function isFiller({ text, form, particle }: Token, at: number, count: number): boolean {
  const isInner = at > 0 && at < count - 1;
  if (text === '-' || form === 'generation' || (form === 'nickname' && isInner)) return true;
  return particle && count > 1 && (isInner || form === 'other');
}

/**
 * The shape of a text that is a name and nothing else, in either order. `lenient` takes any few words, for a place where
 * only names stand.
 */
export function westernShape(text: string, lenient = false): NameShape | undefined {
  const isNoName = lenient ? /[@:!?]|^\d|(?:\d\D*){5}/ : /[\d@:;!?&=]|^[a-z]{6}/;
  if (text.length > 80 || text.length < 2 || isNoName.test(text)) return undefined;
  const sides = text.split(',').map(tokensOf);
  const shape = bareShape('', []);
  let unlikely = 0;
  let acronyms = 0;
  for (const tokens of sides) {
    trimFront(tokens, shape);
    trimEnd(tokens, shape);
    if (tokens.length === 0) return undefined;
    let at = -1;
    for (const token of tokens) {
      at++;
      const { form, given, family } = token;
      shape.initial ||= form === 'initials';
      if (form === 'initials' || isFiller(token, at, tokens.length)) continue;
      shape.irregular ||= form === 'other' || form === 'nickname';
      shape.given ||= given;
      shape.family ||= family && !(given && shape.words.length === 0);
      shape.words.push(token.plain);
      if (token.common) shape.commonWords++;
      if (token.unlikely) unlikely++;
      if (form === 'acronym' && !given && !family) acronyms++;
    }
  }
  // Between an honorific or initials and the end, any word is a family name.
  if (shape.honorific && shape.initial && shape.words.length === 1) [unlikely, shape.commonWords] = [0, 0];
  const { length } = shape.words;
  if (length === 0 || length > (shape.irregular ? MOST_IRREGULAR_WORDS : MOST_WORDS) || unlikely >= Math.min(2, length))
    return undefined;
  if (text.includes('&') && !shape.given) return undefined;
  if (!lenient && (shape.irregular || (unlikely > 0 && !isVouchedFor(shape)))) return undefined;
  shape.name = sides.map((tokens) => tokens.map((token) => token.text).join(' ')).join(', ');
  if (length === 1 && /^\p{Lu}{2,3}$/u.test(shape.name)) [shape.given, shape.family] = [false, false];
  shape.single = length - (shape.given ? 0 : acronyms) < 2 && !shape.initial;
  return shape;
}
