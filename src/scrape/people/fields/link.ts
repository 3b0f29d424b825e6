import { tidy } from '../../text.js';
import { fieldOf, isInvitation } from '../../words/labels.js';
import type { Line } from '../outline/model.js';
import type { NamedLines } from './values.js';

const NO_PAGE =
  /^\s*(?:#|$|mailto:|tel:|callto:|javascript:)|\/email-protection|^[^/]*@|\.(?:jpe?g|png|gif|webp|vcf)$/i;
const NO_PROFILE = /linkedin|twitter|\/x\.com|facebook|instagram|github\.com|youtube|scholar\.google|orcid|\.pdf$/i;

const isPage = (href: string | undefined): href is string => href !== undefined && !NO_PAGE.test(href);

function offersProfile(line: Line, text: string): boolean {
  if (line.picture !== undefined || line.box.cell?.field === 'Link' || /^(?:https?:|www\.)/.test(text)) return true;
  return isInvitation(text) || fieldOf(text) === 'Link' || fieldOf(line.text.split(':', 1)[0] ?? '') === 'Link';
}

/** The link of the name itself, or else that of the person's picture, "Read more" or web page. */
export function linkOf({ name: { line, shape }, lines }: NamedLines): string | undefined {
  const isOfName = (text: string) => shape.name.includes(text) || text.includes(shape.name.slice(-4));
  const own = line.phrases.find(({ box, text }) => isPage(box.href) && isOfName(tidy(text)));
  if (own) return own.box.href;
  for (const other of lines) {
    for (const { box, text } of other.text ? other.phrases : [other]) {
      if (isPage(box.href) && !NO_PROFILE.test(box.href) && offersProfile(other, tidy(text))) return box.href;
    }
  }
  return undefined;
}
