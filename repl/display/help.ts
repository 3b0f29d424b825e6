import { readFileSync } from 'node:fs';
import { builtFile } from '../modules/built-files.js';
import { screenSpace, styled } from './screen.js';

interface Member {
  name: string;
  signatures: string[];
  summary: string;
  examples: string[];
}

/** One declaration, as scripts/build/repl-help.mjs wrote it down. */
interface Article extends Member {
  topic: string;
  kind: string;
  inScope: boolean;
  members: Member[];
}

let loaded: Article[] | undefined;
function articles(): Article[] {
  loaded ??= JSON.parse(readFileSync(builtFile('help.json'), 'utf8')) as Article[];
  return loaded;
}

const inScope = () => articles().filter((article) => article.inScope);
const articleNamed = (name: string) => articles().find((article) => article.name === name);
const globalNamed = (name: string) => (globalThis as Record<string, unknown>)[name];
const width = () => Math.min(screenSpace().width, 120);
const firstSentence = ({ summary }: Member) => summary.replace(/(?<=\.) [A-Z`].*/, '');

function topics(): string[] {
  return [...new Set(inScope().map(({ topic }) => topic))].sort();
}

/** Topics and names, for completion. */
export function helpSubjects(): string[] {
  return [...topics(), ...inScope().map(({ name }) => name)];
}

function wrapped(text: string, first: string, indent = first): string {
  const lines = [first];
  for (const [index, word] of text.split(' ').entries()) {
    const line = lines.pop() ?? '';
    if (index > 0 && line.length + word.length >= width()) lines.push(line, indent + word);
    else lines.push(index > 0 ? `${line} ${word}` : line + word);
  }
  return lines.join('\n');
}

/** Names beside their explanations. */
export function listed(rows: [name: string, text: string][]): string {
  const column = Math.max(...rows.map(([name]) => name.length));
  const lines = rows.map(([name, text]) => wrapped(text, `  ${name.padEnd(column)}  `, ' '.repeat(column + 4)));
  return lines.map((line) => line.trimEnd()).join('\n');
}

/** A type's members, with those of the types that it extends outright. */
function membersOf({ members, signatures }: Article, depth = 0): Member[] {
  const bases = / extends (.*?)(?: implements|$)/.exec(signatures[0] ?? '')?.[1]?.replace(/\w+<.*>/, '') ?? '';
  const inherited = bases.split(', ').flatMap((name) => {
    const base = depth < 5 && articleNamed(name);
    return base ? membersOf(base, depth + 1) : [];
  });
  return [...members, ...inherited.filter(({ name }) => !members.some((own) => own.name === name))];
}

function page(subject: Member | Article): string {
  const parts = subject.signatures.map((signature) => styled('bold', wrapped(signature, '', '    ')));
  if (subject.summary) parts.push(wrapped(subject.summary, '  '));
  for (const example of subject.examples) parts.push(`  Example: ${example}`);
  const members = 'members' in subject ? membersOf(subject).filter(({ name }) => name !== 'constructor') : [];
  const label = ({ name, signatures: [text = ''] }: Member) =>
    /(?<!get) \w+[(<]/.test(` ${text.split(':')[0]}`) ? `${name}()` : name;
  if (members.length > 0) parts.push('', listed(members.map((member) => [label(member), member.summary])));
  const types = [...new Set(subject.signatures.join(' ').match(/\b[A-Z]\w+/g))].filter(
    (name) => name !== subject.name && articleNamed(name),
  );
  if (types.length > 0)
    parts.push(styled('dim', wrapped(`See ${types.map((name) => `.help ${name}`).join(', ')}`, '  ')));
  return parts.join('\n');
}

function topicPage(topic: string): string {
  const all = inScope().filter((article) => article.topic === topic);
  const isConstant = ({ name }: Article) => /^[A-Z\d_]+$/.test(name);
  const constants = all.filter(isConstant).map(({ name }) => name);
  return [
    listed(all.filter((article) => !isConstant(article)).map((article) => [article.name, firstSentence(article)])),
    ...(constants.length > 0 ? [wrapped(`Constants: ${constants.join(', ')}`, '  ')] : []),
  ].join('\n');
}

function overview(): string {
  const rows = topics().map((topic): [string, string] => {
    const names = inScope().filter((article) => article.topic === topic && article.kind !== 'const');
    const byKind = names.toSorted((a, b) => b.kind.localeCompare(a.kind));
    return [topic, byKind.map(({ name }) => name).join(', ')];
  });
  return `${styled('bold', 'Topics')} (.help TOPIC lists one; help(NAME) explains a name)\n${listed(rows)}`;
}

function byName(text: string): string {
  // `report` is a topic and a function, and the function's page leads to the rest.
  const isName = inScope().some(({ name }) => name === text);
  if (topics().includes(text) && !isName) return topicPage(text);
  const [name = '', member] = text.replace(/\(\)$/, '').split('.');
  const article = articleNamed(name);
  const found = member && article ? membersOf(article).find((each) => each.name === member) : article;
  if (found) return page(found);
  const word = (member ?? name).toLowerCase();
  const near = inScope()
    .flatMap((each) => [each, ...each.members.map((one) => ({ ...one, name: `${each.name}.${one.name}` }))])
    .filter((each) => `${each.name} ${each.summary}`.toLowerCase().includes(word));
  if (near.length === 0) return `There is no help on ${text}; the topics are ${topics().join(', ')}`;
  return listed(near.slice(0, 20).map((each) => [each.name, firstSentence(each)]));
}

/** The article on a value: a function or class of the library, one of its methods, or what it returned. */
function byValue(value: unknown): Member | undefined {
  const exact = inScope().find(({ name }) => globalNamed(name) === value);
  if (exact) return exact;
  if (typeof value !== 'function') return articleNamed(Object(value).constructor?.name);
  for (const { name, members } of inScope()) {
    const owner = Object(globalNamed(name));
    const holds = (holder: unknown) => Object.getOwnPropertyDescriptor(Object(holder), value.name)?.value === value;
    if (holds(owner) || holds(owner.prototype)) return members.find((member) => member.name === value.name);
  }
  return undefined;
}

/** Help on a topic, a name or a value; with none, the topics. */
export function helpOn(subject: unknown): string {
  if (subject === undefined || subject === '') return overview();
  if (typeof subject === 'string') return byName(subject);
  const found = byValue(subject);
  return found ? page(found) : 'That is not part of Legwork; help() lists what is';
}
