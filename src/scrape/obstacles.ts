import { LegworkError } from '../core/index.js';
import type { Document } from './document.js';
import { badInput } from './errors.js';
import { formsOf, isLoginForm } from './forms/form.js';
import { rawText, readableLines } from './text.js';

const ASKS_FOR_SCRIPT =
  /\b(enable|turn on|activate|requires?|needs?)\b.{0,30}\bjavascript|javascript\b.{0,30}\b(required|disabled|enabled|turned off)/i;
/** A page with scripts and less text than this is a shell for them to fill. */
const SHELL_TEXT = 40;

export function hasLoginForm(document: Document): boolean {
  return formsOf(document).some((form) => isLoginForm(document, form));
}

export function loginError({ name }: Document): LegworkError {
  return new LegworkError(
    'AUTH',
    `${name} is a login page; log in first with the same agent, or give the login option (--login USER)`,
  );
}

export function hasScripts({ tree }: Document): boolean {
  return tree.find(['script']).some((script) => !/json/i.test(tree.attribute(script, 'type') ?? ''));
}

/** Whether a page says that it needs JavaScript, or is all but empty without it. */
export function needsScript(document: Document): boolean {
  const { tree } = document;
  const notes = tree.find(['noscript']);
  if (notes.some((note) => /javascript/i.test(rawText(tree, note)))) return true;
  // Before the body has begun, the words of a <noscript> fall out of it.
  if (notes.length === 0 && !hasScripts(document)) return false;
  const lines = readableLines(tree);
  if (lines.some((line) => ASKS_FOR_SCRIPT.test(line))) return true;
  return lines.join('').length < SHELL_TEXT && tree.find(['form']).length === 0;
}

export function scriptError({ name }: Document): LegworkError {
  return badInput(`${name} needs JavaScript, which Legwork does not run; find the request that a browser makes for it`);
}

/** Why a page lacks what was looked for, where that can be told. */
export function obstacleIn(document: Document): LegworkError | undefined {
  if (hasLoginForm(document)) return loginError(document);
  return needsScript(document) ? scriptError(document) : undefined;
}
