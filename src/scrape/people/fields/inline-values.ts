// One line may hold several values, set apart by elements or only by commas and dashes.
import { tidy } from '../../text.js';
import { isInvitation } from '../../words/labels.js';
import type { PlacedName } from '../mining/line-facts.js';
import { nameInText } from '../names/find.js';
import { isSound } from '../names/shape.js';
import type { Line, Phrase } from '../outline/model.js';
import { namesRole } from '../words/vocabulary.js';
import { bareLabelOf, type Segment, segmentsOf } from './segments.js';

/** A line of more phrases is running text. */
const MOST_PHRASES = 12;
const PAUSE = /([,;] | [–—-] )/;
const ENDS_WITH_NUMBER = /(?:\d[ .()-]{0,2}){7}$/;

const fieldOfPhrase = ({ box, icon }: Phrase) =>
  icon ?? (box.phrase === box.block ? undefined : box.phrase.marks.field);

/** The values of a line whose elements are classed as different fields. */
export function classedValues({ text, phrases }: Line): Segment[] | undefined {
  if (phrases.length < 2 || /[:：]/.test(text)) return undefined;
  if (new Set(phrases.map(fieldOfPhrase).filter(Boolean)).size < 2) return undefined;
  return phrases.flatMap((phrase) =>
    segmentsOf(phrase.text).map((value) => (value.field ? value : { ...value, field: fieldOfPhrase(phrase) })),
  );
}

/** Puts bars into "Clerk, Room 12, ext. 4102". An extension stays with the number before it. */
function barredAtLabels(text: string): string {
  const parts = text.split(PAUSE);
  for (let at = 1; at < parts.length; at += 2) {
    const [left = '', right = ''] = [parts[at - 1], parts[at + 1]];
    const isExtension = ENDS_WITH_NUMBER.test(left) && /^(?:ext|x\d|poste|int)/i.test(right);
    if ((bareLabelOf(right) && !isExtension) || bareLabelOf(left.trim())?.field === 'Room') parts[at] = ' | ';
  }
  return parts.join('');
}

/** What stands beside the name in its own line. Elements that follow one another there are values of their own. */
export function besideName({ line, before, after }: PlacedName): readonly Segment[] {
  if (!before && !after.trim()) return [];
  const phrases = (line.phrases.length > MOST_PHRASES ? [] : line.phrases)
    .map((phrase) => ({ ...phrase, text: tidy(phrase.text) }))
    .filter(({ text }) => text && after.includes(text));
  const texts = phrases.map(({ text }) => text);
  const areValues =
    texts.length > 1 && texts.join(' ').length >= tidy(after.replaceAll('|', '')).length - 1 && !/[:：]/.test(after);
  let rest = areValues ? texts.join(' | ') : after;
  for (const { text, box } of phrases.toReversed()) {
    const at = box.href !== undefined && !/[@\d:]/.test(text) && isInvitation(text) ? rest.lastIndexOf(text) : -1;
    if (at >= 0) rest = `${rest.slice(0, at)} | ${rest.slice(at + text.length)}`;
  }
  rest = rest.replace(/^[\s|]*\((?!\d{1,5}\))([^()]*)\)(?=\s*(?:$|[,;:|–—-]|[+(]?\d))/, '$1 |');
  return segmentsOf(`${before} | ${barredAtLabels(rest)}`).map((value) => {
    const phrase = value.field ? undefined : phrases.find(({ text }) => text === value.text);
    const field = phrase && fieldOfPhrase(phrase);
    return field && field !== 'Name' ? { ...value, field } : value;
  });
}

/** In "Assistant: Odile Marsh, Tel: 555-0109", the name and the contacts after it are somebody else's. */
export function withAssistant(values: readonly Segment[]): readonly Segment[] {
  const first = values.findIndex(
    ({ label, field, text }) => label && !field && namesRole(label) && isSound(nameInText(text)?.shape),
  );
  if (first < 0) return values;
  return values.map((value, at) => (at < first ? value : { ...value, field: at === first ? 'Relation' : 'Shared' }));
}
