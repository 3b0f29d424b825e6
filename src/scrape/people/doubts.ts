import { plural } from '../../core/index.js';
import type { Person } from './fields/person.js';
import type { Judged } from './mining/choose.js';
import { median } from './mining/containers.js';
import type { Entry } from './mining/entries.js';
import { marginOf, NARROW_PASS } from './mining/evidence.js';
import type { SlottedPage } from './mining/slots.js';
import { isSound } from './names/shape.js';
import type { Line } from './outline/model.js';
import { isPlaceholder } from './words/vocabulary.js';

/** What was read from a page, for asking how far to trust it. */
export interface Findings {
  page: SlottedPage;
  judged: Judged[];
  entries: Entry[];
  /** The person of each entry. */
  people: Person[];
  /** Those whose only address was a neighbour's. */
  misaddressed: Person[];
}

/** A name that fails by less than this may yet be a person's. */
const NEAR_MISS = 1.5;

/** With this share of repeats, the page is likely to show several views of the same people. */
const MANY_REPEATS = 0.2;
export const OFFICE_ADDRESS =
  /^(?:info|office|contact|kontakt|mail|post|admin|hello|enquir|web|secr|sekr|support|press|jobs|hr)/i;
const HIDDEN_ADDRESS = /\[email.protected\]|spam ?bots?|enable javascript/i;

/** The first few of some texts, for a message. */
export function examples(texts: string[]): string {
  const shown = texts.slice(0, 3).map((text) => `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`);
  return shown.join(', ') + (texts.length > shown.length ? ', …' : '');
}

/** Texts that may be people and are in no entry: near misses, and the odd ones out among entries of one kind. */
function passedOver({ page, judged }: Findings, isOwned: Uint8Array): string[] {
  const isTaken = new Uint8Array(page.lines.length);
  for (const { taken, repeats, candidate } of judged) if (taken || repeats) isTaken[candidate.line.index] = 1;
  const nearMisses = judged
    .filter(
      ({ candidate: { line }, verdict, place }) =>
        !isTaken[line.index] &&
        place !== 'field of each entry' &&
        marginOf(verdict) >= -NEAR_MISS &&
        verdict.name + verdict.entry >= 0,
    )
    .map(({ candidate }) => candidate.line);
  const oddOnes = page.slots.flatMap(({ lines, candidates }) => {
    if (candidates.length === 0) return [];
    const others = lines.filter((line) => !isTaken[line.index]);
    return others.length * 3 <= lines.length
      ? others.filter(
          ({ text, index }) =>
            text.length > 2 &&
            !isPlaceholder(text) &&
            (page.candidateAt[index] || (page.contentAt[index]?.hasRole === false && text.length < 60)),
        )
      : [];
  });
  // Within an entry, only what is plainly a name is worth a warning: other lines there are fields.
  const isCertain = (index: number) => {
    const candidate = page.candidateAt[index];
    return (
      (page.slotAt[index]?.likeness ?? 0) > 0.7 ||
      (candidate?.shape.given && isSound(candidate.shape) && candidate.label === undefined && candidate.after === '')
    );
  };
  return [...new Set([...nearMisses, ...oddOnes])].flatMap(({ index, text }) =>
    isOwned[index] && !isCertain(index) ? [] : text,
  );
}

/** Personal addresses in the body of the page that went to nobody. */
function strayAddresses({ page, people }: Findings, isOwned: Uint8Array): string[] {
  const emailsOf = ({ index, linkedEmails }: Line) => [...(page.contentAt[index]?.emails ?? []), ...linkedEmails];
  const unowned = page.lines.filter((line) => !isOwned[line.index] && !line.box.margin && emailsOf(line).length > 0);
  if (unowned.length === 0) return [];
  const given = new Set<string>();
  for (const person of people) for (const email of person.values('Email')) given.add(email.toLowerCase());
  const isGiven = (email: string) => given.has(email.toLowerCase());
  const stray = new Set(
    unowned
      .map(emailsOf)
      .filter((emails) => !emails.some(isGiven))
      .flat(),
  );
  return [...stray].filter((email) => !OFFICE_ADDRESS.test(email));
}

/** The warnings for a page: whatever was left out that may be people, and whatever was a guess. */
export function doubtsAbout(findings: Findings, pageName: string): string[] {
  const { page, entries, people } = findings;
  const isOwned = new Uint8Array(page.lines.length);
  for (const { lines } of entries) for (const { index } of lines) isOwned[index] = 1;
  const warnings: string[] = [];

  const left = passedOver(findings, isOwned);
  if (left.length > 0)
    warnings.push(`${pageName}: passed over ${plural(left.length, 'line')} that may name a person: ${examples(left)}`);
  const stray = strayAddresses(findings, isOwned);
  if (stray.length > (entries.length > 0 ? 0 : 2)) warnings.push(`${pageName}: found no person for ${examples(stray)}`);
  if (entries.length > 0 && median(entries.map(({ judged }) => marginOf(judged.verdict))) < NARROW_PASS) {
    warnings.push(
      `${pageName}: there is little to show that these are entries for people: ${examples(people.map((person) => person.text('Name')))}`,
    );
  }
  const hidden = people.filter(
    (person, at) =>
      !person.has('Email') && entries[at]?.lines.some(({ text, scripted }) => scripted || HIDDEN_ADDRESS.test(text)),
  );
  if (hidden.length > 0)
    warnings.push(
      `${pageName}: only a script would show the address of ${examples(hidden.map((person) => person.text('Name')))}`,
    );
  const slots = new Set(entries.map(({ judged }) => judged.candidate.slot));
  const mayRepeat = slots.size > 1 || [...slots].some(({ variety }) => variety < 1);
  const repeated = !mayRepeat
    ? 0
    : people.length - new Set(people.map((person) => person.text('Name') + person.text('Email'))).size;
  if (repeated > 2 && repeated >= MANY_REPEATS * people.length)
    warnings.push(`${pageName}: ${repeated} of the ${people.length} entries repeat a person who is listed above them`);
  const { misaddressed } = findings;
  if (misaddressed.length > 0)
    warnings.push(
      `${pageName}: left out the address of ${examples(misaddressed.map((person) => person.text('Name')))}, as it is made from a neighbour's name`,
    );
  const apart = entries.filter(({ judged }) => judged.place === 'apart from the entries');
  if (apart.length > 0)
    warnings.push(
      `${pageName}: took ${examples(apart.map(({ judged }) => judged.candidate.shape.name))} from another part of the page than the directory`,
    );
  return warnings;
}
