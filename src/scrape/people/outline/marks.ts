import type { Node, Tree } from '../../html/tree.js';
import type { Field } from '../../words/labels.js';

/** What an element's tag, classes and microdata say about it. Elements that are written alike share one. */
export interface Marks {
  /** Equal for the same tag and leading class, whatever their numbering and striping. */
  kind: number;
  classed: boolean;
  field: Field | undefined;
  /** `declared` is h-card or schema.org's Person; `classed` is a class such as `staff-card`. */
  person: 'declared' | 'classed' | undefined;
  /** A `menu` is one wherever it stands. An `edge`, such as a footer, may also be a part of each card. */
  margin: 'menu' | 'edge' | undefined;
  /** A place where people are named in passing: a byline, a testimonial, a citation. */
  mention: boolean;
  heading: boolean;
  /** Text that nobody is meant to read: an icon's ligature, a hint for screen readers, a carousel's copy. */
  filler: boolean;
}

const anyOf = (words: string) => new RegExp(`(?:^| )(?:${words})(?: |$)`);
const endingIn = (words: string) => new RegExp(`(?:^| )(?:${words})(?: [|]|$)`);

const FIELDS: [Field, RegExp][] = [
  ['Fax', anyOf('fax|printer|print')],
  ['Email', anyOf('e?mail|envelope')],
  ['Phone', anyOf('tel|(?:tele)?phone|telefon|ext|extension')],
  ['Given', anyOf('(?:first|given) ?name|vorname|prenom')],
  ['Family', anyOf('(?:last|family|sur) ?name|nachname')],
  ['Department', endingIn('department|dept|division|org|organization(?: name| unit)?|affiliation|works for')],
  ['Title', endingIn('job(?: ?title)?|position|role|designation|function|funktion|fonction|cargo|occupation')],
  ['Room', endingIn('room|office|raum')],
  [
    'Name',
    endingIn(
      '(?<!(?:team|group|site|company|product|file|category|field|section) )name|fullname|fn|nom|nombre|nome|naam|navn',
    ),
  ],
];
const DECLARED = anyOf('h card|vcard');
const PERSON = anyOf(
  'persons?|people|staff|members?|team|faculty|employees?|profiles?|bio|teachers?|councill?ors?|attorneys?|directory|mitarbeiter|personnel',
);
const MENU = anyOf(
  '(?<!(?:has|with|no|tabs?|open) )(?:(?:top|side|main|site|sub|mega|left|right|s)?(?:nav|navbar|navigation|menu)|breadcrumbs?|pagination|pager|cookies?|toc)',
);
const EDGE = anyOf(
  '(?<!(?:has|with|no|without|card|modal|panel|entry|sticky|fixed) )(?:footer|sidebar|masthead|colophon|copyright|topbar)',
);
const MENTION = anyOf(
  'byline|(?:post|entry|article|comment|blog|news|book|paper|pub) authors?|authors|testimonials?|reviews?|comments?|quote|citation|bibliography|publications?|posted',
);
const HEADING = anyOf(
  'heading|headline|(?:section|group|accordion|panel|toggle|tab|category) (?:title|header|label|name|button)',
);
const FILLER = anyOf(
  'sr only|visually ?hidden|screen reader(?: text| only)?|material (?:icons|symbols)|slick cloned|slide duplicate|cloned',
);
const VARYING = /^(?:odd|even|alt|first|last|active|current|selected|open|show|hidden|hide|clearfix)$/;

const MARGIN_TAGS: Record<string, Marks['margin']> = { nav: 'menu', header: 'edge', footer: 'edge', aside: 'edge' };
const MARGIN_ROLES = /^(?:navigation|menu|menubar|banner|contentinfo|complementary)$/;
const HEADING_TAGS = new Set(['caption', 'summary', 'legend']);

/** Class names as words, with a bar between one name and the next: `staffCard job-title` is `staff card | job title`. */
const wordsOf = (names: string) =>
  names
    .trim()
    .split(/\s+/)
    .map((name) =>
      name
        .replace(/([a-z])([A-Z])/g, '$1 $2')
        .replace(/[^a-z]+/gi, ' ')
        .trim()
        .toLowerCase(),
    )
    .join(' | ');

/** Reads the marks of a page's elements. */
export class MarkReader {
  readonly #tree: Tree;
  readonly #byTag = new Map<string, Map<string, Marks>>();
  readonly #kinds = new Map<string, number>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  of(node: Node, tag: string): Marks {
    const written = this.#written(node);
    let known = this.#byTag.get(tag);
    if (!known) {
      known = new Map();
      this.#byTag.set(tag, known);
    }
    let marks = known.get(written);
    if (!marks) {
      marks = this.#read(tag, written);
      known.set(written, marks);
    }
    return marks;
  }

  /** The attributes that count, one to a line. */
  #written(node: Node): string {
    const tree = this.#tree;
    if (!tree.hasAttributes(node)) return '';
    const classes = tree.attribute(node, 'class') ?? '';
    const [id, role, property, type] = [
      tree.attribute(node, 'id'),
      tree.attribute(node, 'role'),
      tree.attribute(node, 'itemprop'),
      tree.attribute(node, 'itemtype'),
    ];
    return (id ?? role ?? property ?? type) === undefined
      ? classes
      : [classes, id?.replace(/\d+/g, ''), role, property, type].join('\0');
  }

  #read(tag: string, written: string): Marks {
    const [classes = '', id = '', role = '', property = '', type = ''] = written.split('\0');
    const whole = tag === 'body' || tag === 'html' || tag === 'main';
    const words = whole ? '' : wordsOf(`${property} ${classes}`);
    const withId = whole ? '' : `${words} | ${wordsOf(id)}`;
    const leading = tag === 'tr' ? '' : (classes.split(/\s+/).find((name) => name && !VARYING.test(name)) ?? '');
    const key = `${tag} ${leading.replace(/[\da-f]*\d[\da-f]*/g, '')}`;
    if (!this.#kinds.has(key)) this.#kinds.set(key, this.#kinds.size);
    const declared = /\/Person$/.test(type) || DECLARED.test(words);
    const isMenu = MARGIN_ROLES.test(role) || MENU.test(withId);
    return {
      kind: this.#kinds.get(key) ?? 0,
      classed: leading !== '' || property !== '',
      field: FIELDS.find(([, pattern]) => pattern.test(words))?.[0],
      person: declared ? 'declared' : PERSON.test(withId) ? 'classed' : undefined,
      margin: MARGIN_TAGS[tag] ?? (isMenu ? 'menu' : EDGE.test(withId) ? 'edge' : undefined),
      mention: tag === 'cite' || tag === 'blockquote' || property === 'author' || MENTION.test(words),
      heading: HEADING_TAGS.has(tag) || role === 'heading' || role === 'tab' || HEADING.test(words),
      filler: FILLER.test(words),
    };
  }
}
