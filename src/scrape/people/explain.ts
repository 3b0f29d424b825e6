import { plural } from '../../core/index.js';
import { examples } from './doubts.js';
import type { Judged } from './mining/choose.js';
import { reasonsFor } from './mining/evidence.js';
import { grouped } from './mining/slots.js';

/** What was left is worth a line only if it looked this much like a name. */
const WORTH_TELLING = -1;

function placeOf({ candidate }: Judged): string {
  const { block } = candidate.line.box;
  return `<${block.tag}> in <${block.parent?.tag}>`;
}

function sentenceOn(names: Judged[]): string[] {
  const [first] = names;
  if (!first) return [];
  const what = `${plural(names.length, 'name')} from ${placeOf(first)} (${examples(names.map(({ candidate }) => candidate.shape.name))})`;
  if (first.repeats) return [`Left ${what}: the same people are taken elsewhere.`];
  const reasons = reasonsFor(names);
  const listed = (heading: string, all: string[]) => (all.length > 0 ? ` ${heading}: ${all.join('; ')}.` : '');
  const against = first.taken || reasons.against.length > 0 ? reasons.against : ['too little evidence'];
  return [`${first.taken ? 'Took' : 'Left'} ${what}.${listed('For', reasons.for)}${listed('Against', against)}`];
}

/** What was taken and what was left, a sentence for each place on the page, with the evidence that decided. */
export function explanationOf(judged: Judged[]): string[] {
  return grouped(judged, ({ candidate }) => candidate.slot).flatMap((names) => {
    const taken = names.filter((one) => one.taken);
    const left = names.filter(
      (one) => !one.taken && !one.repeats && (taken.length > 0 || one.verdict.name >= WORTH_TELLING),
    );
    return [taken, names.filter((one) => one.repeats), left].flatMap(sentenceOn);
  });
}
